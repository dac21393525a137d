"""From a file's bytes to UTF-8 text."""
