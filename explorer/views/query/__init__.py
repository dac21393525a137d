"""The views of /query."""
