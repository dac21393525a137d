"""The views of /hierarchy."""
