"""The questions that people ask about their own graph. Its nodes are the input's: no cycle is merged here."""
