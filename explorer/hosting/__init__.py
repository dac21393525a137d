"""What lets many visitors use one server: a memory budget, lines to wait in, and shared results."""
