"""The views of /ranges."""
