"""Networks, edges and pairs as the studies name them: by label for people, by id for programs."""

from collections.abc import Hashable

from solver import Graph
from solver.problems.paths.places import node_text
from stabrad_tui.report.json_values import Json
from stabrad_tui.report.text import literal


def edge_text(graph: Graph, edge: int) -> str:
    """Its street, unless that is unknown, and its ends, unless they are a street's bare ids."""
    ends = graph.nodes.labels_of((graph.tails.item(edge), graph.heads.item(edge)))
    text = (" – " if graph.two_way[edge] else " → ").join(ends)
    street = graph.streets[edge] if graph.streets else ""
    if street and not graph.nodes.aliases:
        return literal(street)
    return literal(f"{street}, {text}" if street else text)


def pair_text(graph: Graph, source: Hashable, target: Hashable) -> str:
    """On a street map the ends go by their streets, since their ids tell nobody anything."""
    nodes = ((name, graph.nodes.index_of(name)) for name in (source, target))
    texts = (str(name) if node is None else node_text(graph, node) for name, node in nodes)
    return literal(" → ".join(texts))


def instance_json(graph: Graph) -> Json:
    return {
        "name": graph.name,
        "nodes": graph.node_count,
        "edges": graph.edge_count,
        "directed": graph.direction != "undirected",
        **({"credit": graph.credit} if graph.credit else {}),
    }


def pair_json(graph: Graph, source: Hashable, target: Hashable) -> Json:
    ids = {"source": str(source), "target": str(target)}
    if not graph.nodes.aliases:
        return ids
    return ids | {"source_label": _label(graph, source), "target_label": _label(graph, target)}


def edge_json(graph: Graph, edge: int) -> Json:
    ends = pair_json(
        graph, graph.nodes[graph.tails.item(edge)], graph.nodes[graph.heads.item(edge)]
    )
    return {"edge": edge, **ends, **({"street": graph.streets[edge]} if graph.streets else {})}


def _label(graph: Graph, name: Hashable) -> str:
    index = graph.nodes.index_of(name)
    return str(name) if index is None else graph.nodes.label(index)
