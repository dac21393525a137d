"""Judge the values that somebody's own implementation of PReaCH has computed.

`table` reads them into a `Case`. `structure` and `numbering` hold each column against its definition, and
`witnesses` finds a query that a wrong value spoils. Nothing is compared with our own choice among ties.
"""

from preach_core.checking.own_index.check import check_index
from preach_core.checking.own_index.report import Fault, IndexReport

__all__ = ["Fault", "IndexReport", "check_index"]
