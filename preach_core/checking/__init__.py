"""Hold other people's answers against the index."""
