"""Many queries at once.

The first test decides most pairs, in less time than one mispredicted branch or one read from main memory
takes. So a batch first sifts a block of pairs without a branch, while it fetches the records of later pairs,
and then searches for those that are left.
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
    holding_hub_rules,
    side_rules,
)
from preach_core.index.query.search import MARK, Structure, query, reserve_stamps, says_yes, search
from preach_core.index.records import BACKWARD, FIRST_EDGE, FORWARD, RECORD, Records
from preach_core.support.arrays import Bools, Ints
from preach_core.support.intrinsics import natural, prefetch, shaped
from preach_core.support.jit import inlined, kernel

BLOCK = 1 << 17
"""Pairs sifted at a time: few enough that a search still finds their records in the cache."""
_AHEAD = 32
_MOST_STEPS = 1 << 20
"""Compiled loops ignore Ctrl-C, so a batch returns to Python after this much searching."""


@kernel
def sift(records: Records, sources: Ints, targets: Ints, switches: int, answers: Bools, left: Ints) -> int:
    """Give the `answers` that the first test decides. List the other pairs in `left`, and count them.

    Pair i asks whether `sources[i]` reaches `targets[i]`, its answer is `answers[i]`, and `left` holds such i.
    Each side tests its own level only, since the other side does the same with the other.
    """
    records, count = shaped(records, RECORD), 0
    for pair in range(len(answers)):
        if outgrows_cache(records) and switches & (ON_LEVELS | ON_RANGES):
            later = natural(min(pair + _AHEAD, len(sources) - 1))
            prefetch(records, sources[later])
            prefetch(records, targets[later])
        source, target = sources[pair], targets[pair]
        rules = side_rules(records, source, target, FORWARD, switches)
        rules |= side_rules(records, target, source, BACKWARD, switches)
        rules = IN_OWN_RANGE if source == target else rules
        answers[pair] = rules & SAYS_YES != 0
        count = append_if(rules == NO_RULE, left, count, pair)
    return count


@kernel
def sift_by_hubs(masks: Ints, sources: Ints, targets: Ints, answers: Bools, left: Ints) -> int:
    """The same for the hub rules, on the pairs of `left`, which shrinks in place. One side says all that both would."""
    count = 0
    for place in range(len(left)):
        later = _pair_at(left, place + _AHEAD // 2)
        prefetch(masks, sources[later])
        prefetch(masks, targets[later])
        pair = natural(left[place])
        rules = holding_hub_rules(masks, sources[pair], targets[pair], FORWARD)
        answers[pair] = rules & SAYS_YES != 0
        count = append_if(rules == NO_RULE, left, count, pair)
    return count


@inlined
def _pair_at(left: Ints, place: int) -> int:
    return natural(left[natural(min(place, len(left) - 1))])


@kernel
def search_pairs(
    index: Structure, scratch: Ints, sources: Ints, targets: Ints, switches: int, answers: Bools, left: Ints
) -> int:
    """Search for the pairs of `left`, from the first on. Returns how many it has answered."""
    marks, steps = scratch[MARK], 0
    reserve_stamps(marks, len(left))
    for place in range(len(left)):
        if outgrows_cache(index.records):
            _prefetch_later_searches(index, marks, sources, FORWARD, switches, left, place)
            _prefetch_later_searches(index, marks, targets, BACKWARD, switches, left, place)
        pair = natural(left[place])
        outcome = search(index, scratch, sources[pair], targets[pair], switches, None)
        answers[pair] = says_yes(outcome.ending)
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
        prefetch_neighbours(records, index.edges, marks, ends[_pair_at(left, place + 1)], side)
    else:
        prefetch(index.first[side], far)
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
