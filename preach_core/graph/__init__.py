"""A graph as labels and adjacency arrays."""
