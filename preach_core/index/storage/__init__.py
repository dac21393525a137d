"""The index file, which docs/index-file.md describes."""
