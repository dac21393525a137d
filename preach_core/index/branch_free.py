"""Append to a list without a branch.

Whether a node joins a queue or a stack is as good as random, and a processor that guesses a branch wrongly
loses more time than a needless write takes.
"""

from preach_core.support.arrays import Ints
from preach_core.support.intrinsics import natural
from preach_core.support.jit import inlined


@inlined
def append_if(wanted: bool, items: Ints, length: int, item: int) -> int:
    """Append `item` to the list `items[:length]` if it is `wanted`, and return the list's new length.

    The item is written in any case, so `items[length]` must exist. An unwanted one is overwritten by the next.
    """
    items[natural(length)] = item
    return length + wanted
