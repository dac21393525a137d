"""A child process that runs Graphviz: DOT on standard input, positions as JSON on standard output.

Graphviz holds the GIL and cannot be interrupted, so it never runs in the server's own process.
"""

import json
import sys

import pygraphviz

if __name__ == "__main__":
    graph = pygraphviz.AGraph(string=sys.stdin.read())
    graph.layout("dot")
    nodes = {node.name: node.attr["pos"] for node in graph.nodes_iter()}
    edges = {f"{edge[0]} {edge[1]}": edge.attr["pos"] for edge in graph.edges_iter()}
    json.dump({"nodes": nodes, "edges": edges}, sys.stdout)
