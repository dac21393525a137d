"""The controls and panels of /timing."""
