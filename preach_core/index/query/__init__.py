"""Answering: `rules` decide a pair in constant time, and `search` handles the pairs that they leave."""
