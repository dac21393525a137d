"""JSON that holds labels of any type."""

import json
from typing import Any

import numpy as np

_PLAIN = {"b": bool, "i": int, "u": int, "f": float}


def json_text(value: Any) -> str:
    """NumPy's numbers stay numbers. Any other label that JSON cannot hold is written as text.

    >>> print(json_text([np.int64(1), (np.float32(2), np.True_), b"x"]))
    [1, [2.0, true], "b'x'"]
    """
    return json.dumps(value, ensure_ascii=False, default=_plain)


def _plain(label: Any) -> Any:
    return _PLAIN.get(label.dtype.kind, str)(label) if isinstance(label, np.generic) else str(label)
