"""Bloom filters: an extension that is not in the paper, after BFL (Su, Zhu, Wei and Yu, 2017).

Every node has one of 256 bits on each side. `filters[v, FORWARD]` holds the bits of v and of all that v reaches, and
`filters[v, BACKWARD]` those of v and of all that reaches v. Together they fill one cache line.
"""

import numpy as np

from preach_core.index.build.masks import WORD
from preach_core.index.records import PHI, RECORD, SIDES, Records, aligned_zeros
from preach_core.support.arrays import Ints
from preach_core.support.intrinsics import QUAD, natural, shaped
from preach_core.support.jit import kernel, wide

FILTER = (len(SIDES), QUAD)
"""The shape of one node's filters."""
_GROUPS = 1024
_SCATTER = 2654435761
"""2³² divided by the golden ratio. The top byte of a 32-bit product with it is a good hash."""


def own_filter_bits(records: Records) -> Ints:
    """Filters in which each node holds only its own bit."""
    filters = aligned_zeros((len(records), *FILTER), np.int64)
    set_own_bits(records, filters)
    return filters


@kernel
def set_own_bits(records: Records, filters: Ints) -> None:
    """Nodes with nearby DFS numbers form a group and share a bit, so that a whole subtree sets only a few."""
    records, filters = shaped(records, RECORD), shaped(filters, FILTER)
    groups_per_number = (_GROUPS << 32) // max(len(records), 1)  # With 32 binary places.
    for node in range(len(records)):
        for side in range(2):
            group = wide(records[node, side, PHI] - 1) * groups_per_number >> 32
            bit = natural(group * _SCATTER >> 24 & 255)
            filters[node, side, bit // WORD] = wide(1) << bit % WORD
