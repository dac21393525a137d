"""The index as its users see it: built from a graph, and asked in terms of labels."""

from preach_core.api.building import build_index
from preach_core.api.index import SIGNATURE_BYTES, Index, is_saved_index, load_index

__all__ = ["SIGNATURE_BYTES", "Index", "build_index", "is_saved_index", "load_index"]
