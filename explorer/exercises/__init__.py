"""Exercises in which a student carries out each phase by hand."""
