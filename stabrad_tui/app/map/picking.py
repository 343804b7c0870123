"""From the cursor to a node, and from a node to the words that choose it."""

from solver import Graph
from solver.core.arrays import np
from solver.problems.paths.places import node_text as node_text
from stabrad_tui.app.map.viewport import Position
from stabrad_tui.report.maps.plane import plane_of


def nearest_node(graph: Graph, position: Position) -> int:
    xs, ys = plane_of(graph).nodes.T
    return int(np.nanargmin((xs - position[0]) ** 2 + (ys - position[1]) ** 2))


def end_text(graph: Graph, node: int) -> str:
    label = graph.nodes.label(node)
    return label if graph.nodes.aliases.get(label) else str(graph.nodes[node])


def node_called(graph: Graph, text: str) -> int | None:
    return graph.nodes.index_of(text)
