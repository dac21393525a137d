"""The code that makes the sample graphs."""
