"""Places as people give them."""

from solver.core.graph import Graph


def node_text(graph: Graph, node: int) -> str:
    return graph.nodes.label(node)
