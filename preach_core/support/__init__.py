"""Helpers that know nothing of the index: arrays, compiling, progress, wording numbers and writing files."""
