"""Many queries at once.

The first test decides most pairs, in less time than one mispredicted branch or one read from main memory
takes. So a batch first sifts a block of pairs without a branch, while it fetches the records of later pairs,
and then searches for those that are left. Hubs and filters have a sieve of their own between the two.

In every kernel here, pair i asks whether `sources[i]` reaches `targets[i]`, and its answer is `answers[i]`. `left`
lists the i that are still open. A sieve writes that list and returns its length.
"""

from preach_core.index.branch_free import append_if
from preach_core.index.prefetching import outgrows_cache, prefetch_neighbours
from preach_core.index.query.rules import (
    IN_OWN_RANGE,
    NO_RULE,
    ON_LEVELS,
    ON_RANGES,
    SAYS_YES,
    USE_RCH,
    extension_rules,
    side_rules,
)
from preach_core.index.query.search import MARK, Structure, query, reserve_stamps, says_yes, search
from preach_core.index.records import BACKWARD, FIRST_EDGE, FORWARD, LEVEL, RECORD, Records
from preach_core.index.tables import HIGHEST_BYTE
from preach_core.support.arrays import Bools, Ints
from preach_core.support.intrinsics import natural, prefetch, shaped
from preach_core.support.jit import inlined, kernel

BLOCK = 1 << 17
"""Pairs sifted at a time: few enough that a search still finds their records in the cache."""
_AHEAD = 32
_PILOT, _MOST_OPEN = 256, 64
"""The levels get a sieve of their own in a block if they leave at most so many of its first pairs open."""
_MOST_STEPS = 1 << 20
"""Compiled loops ignore Ctrl-C, so a batch returns to Python after this much searching."""


@kernel
def sift(
    records: Records,
    byte_levels: Ints | None,
    sources: Ints,
    targets: Ints,
    switches: int,
    answers: Bools,
    left: Ints,
) -> int:
    """The paper's first test. Each side tests its own level only, since the other side does the same with the other.

    Where the levels alone say no to most pairs, as among random ones, they are tested first and by themselves.
    """
    records, count, n_pairs = shaped(records, RECORD), 0, len(answers)
    levels_first = (
        switches & ON_LEVELS == ON_LEVELS and n_pairs > _PILOT and _levels_pay(records, sources, targets)
    )
    if levels_first:
        n_pairs = _sift_by_levels(records, byte_levels, sources, targets, answers, left)
    for place in range(n_pairs):
        if outgrows_cache(records) and switches & (ON_LEVELS | ON_RANGES):
            later = natural(min(place + _AHEAD, n_pairs - 1))
            later = natural(left[later]) if levels_first else later
            prefetch(records, sources[later])
            prefetch(records, targets[later])
        pair = natural(left[place]) if levels_first else place
        source, target = sources[pair], targets[pair]
        rules = side_rules(records, source, target, FORWARD, switches)
        rules |= side_rules(records, target, source, BACKWARD, switches)
        rules = IN_OWN_RANGE if source == target else rules
        answers[pair] = rules & SAYS_YES != 0
        count = append_if(rules == NO_RULE, left, count, pair)
    return count


@inlined
def _levels_pay(records: Records, sources: Ints, targets: Ints) -> bool:
    n_open = 0
    for pair in range(_PILOT):
        n_open += not _levels_say_no(records, None, sources[pair], targets[pair])
    return n_open <= _MOST_OPEN


@inlined
def _sift_by_levels(
    records: Records, byte_levels: Ints | None, sources: Ints, targets: Ints, answers: Bools, left: Ints
) -> int:
    """It reads `byte_levels` where there are any, which stay in the cache when the records do not."""
    count = 0
    for pair in range(len(answers)):
        if outgrows_cache(records):
            later = natural(min(pair + _AHEAD, len(answers) - 1))
            _prefetch_levels(records, byte_levels, sources[later])
            _prefetch_levels(records, byte_levels, targets[later])
        source, target = sources[pair], targets[pair]
        answers[pair] = False
        count = append_if(
            (not _levels_say_no(records, byte_levels, source, target)) | (source == target), left, count, pair
        )
    return count


@inlined
def _prefetch_levels(records: Records, byte_levels: Ints | None, node: int) -> None:
    if byte_levels is not None:
        prefetch(shaped(byte_levels, (2,)), node)
    else:
        prefetch(records, node)


@inlined
def _levels_say_no(records: Records, byte_levels: Ints | None, source: int, target: int) -> bool:
    """Does either level rule hold? A byte says nothing about a level that it had to cut off."""
    source, target = natural(source), natural(target)
    if byte_levels is not None:
        own, other = shaped(byte_levels, (2,))[source], shaped(byte_levels, (2,))[target]
        by_level = (own[FORWARD] >= other[FORWARD]) & (other[FORWARD] != HIGHEST_BYTE)
        return by_level | (other[BACKWARD] >= own[BACKWARD]) & (own[BACKWARD] != HIGHEST_BYTE)
    by_level = records[source, FORWARD, LEVEL] >= records[target, FORWARD, LEVEL]
    return by_level | (records[target, BACKWARD, LEVEL] >= records[source, BACKWARD, LEVEL])


@kernel
def sift_by_extension(
    masks: Ints | None, filters: Ints | None, sources: Ints, targets: Ints, answers: Bools, left: Ints
) -> int:
    """The rules of hubs or filters, on the pairs of `left`, which shrinks in place. One side says all that both would."""
    count = 0
    for place in range(len(left)):
        later = _pair_at(left, place + _AHEAD // 2)
        _prefetch_sides(masks, sources[later], targets[later])
        _prefetch_sides(filters, sources[later], targets[later])
        pair = natural(left[place])
        rules = extension_rules(masks, filters, sources[pair], targets[pair], FORWARD)
        answers[pair] = rules & SAYS_YES != 0
        count = append_if(rules == NO_RULE, left, count, pair)
    return count


@inlined
def _prefetch_sides(masks: Ints | None, source: int, target: int) -> None:
    if masks is not None:
        for side in range(2):
            prefetch(masks[:, side], source)
            prefetch(masks[:, side], target)


@inlined
def _pair_at(left: Ints, place: int) -> int:
    return natural(left[natural(min(place, len(left) - 1))])


@kernel
def search_pairs(
    index: Structure, scratch: Ints, sources: Ints, targets: Ints, switches: int, answers: Bools, left: Ints
) -> int:
    """Search for the pairs of `left`, from the first on. Returns how many it has answered."""
    marks, steps = scratch[MARK], 0
    if len(left) == 0:
        return 0
    reserve_stamps(marks, len(left))
    following = sources[_pair_at(left, 0)], targets[_pair_at(left, 0)]
    for place in range(len(left)):
        if outgrows_cache(index.records):
            _prefetch_later_searches(index, marks, sources, FORWARD, switches, left, place)
            _prefetch_later_searches(index, marks, targets, BACKWARD, switches, left, place)
        # A search mostly ends in a mispredicted branch. With its ends read before that, the next starts sooner.
        source, target = following
        following = sources[_pair_at(left, place + 1)], targets[_pair_at(left, place + 1)]
        outcome = search(index, scratch, source, target, switches, None)
        answers[natural(left[place])] = says_yes(outcome.ending)
        steps += outcome.expanded + outcome.scanned
        if steps > _MOST_STEPS:
            return place + 1
    return len(left)


@inlined
def _prefetch_later_searches(
    index: Structure, marks: Ints, ends: Ints, side: int, switches: int, left: Ints, place: int
) -> None:
    """One side of the searches after `left[place]`, which begin at their `ends`: the nearer, the further along."""
    records, side = shaped(index.records, RECORD), natural(side)
    far, near = ends[_pair_at(left, place + 6)], natural(ends[_pair_at(left, place + 3)])
    prefetch(marks, near)
    if switches & USE_RCH:
        prefetch(records, far)
        prefetch(index.edges, records[near, side, FIRST_EDGE])
        prefetch_neighbours(records, index.edges, marks, index.filters, ends[_pair_at(left, place + 1)], side)
    else:
        prefetch(index.first[side], far)
        if side == FORWARD or switches:  # Without rules, many searches end before the backward side's turn.
            prefetch(index.head[side], index.first[side, near])
        if switches:
            prefetch(records, near)


@kernel
def answer_pair(index: Structure, scratch: Ints, source: int, target: int, switches: int) -> bool:
    return says_yes(query(index, scratch, source, target, switches, None).ending)


@kernel
def survey_pairs(
    index: Structure, scratch: Ints, sources: Ints, targets: Ints, switches: int, outcomes: Ints
) -> int:
    """Run whole queries, without sifting: `outcomes[i]` receives the `Outcome` of pair i. Returns how many it ran."""
    steps = 0
    for pair in range(len(sources)):
        outcome = query(index, scratch, sources[pair], targets[pair], switches, None)
        row = outcomes[pair]
        row[0], row[1], row[2], row[3], row[4], row[5], row[6] = outcome
        steps += outcome.expanded + outcome.scanned
        if steps > _MOST_STEPS:
            return pair + 1
    return len(sources)
