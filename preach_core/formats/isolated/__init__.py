"""Parsers written in C or Rust, which run in a child process."""
