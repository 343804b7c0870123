"""Places given as a street's name, or as a crossing such as ``A & B``."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import reduce

from solver.core.arrays import np
from solver.core.components import component_roots
from solver.core.errors import InputError, listing
from solver.core.geometry import Floats, Indices
from solver.core.graph import Graph
from solver.problems.paths.places.nearest import edges_at
from solver.problems.paths.places.place import Place, distance_text, distances_from, loose, role

#: Pieces of a street this many metres from the chosen one are likely another street of its name.
_ELSEWHERE_METRES = 1000
_MOST_AMPERSANDS = 4


def street_names(graph: Graph) -> list[str]:
    return graph.derived("street names", lambda: sorted(_codes(graph), key=loose))


def node_text(graph: Graph, node: int) -> str:
    """What people call a node: its label, or else the streets that meet there, or else its id."""
    label = graph.nodes.label(node)
    # A trip's end that lies part-way along an edge has only its position for a name.
    is_cut = graph.own_edges is not None and label.startswith("@")
    if label != str(graph.nodes[node]) or not (is_cut or label.lstrip("-").isdecimal()):
        return label
    streets = _streets_of(graph, edges_at(graph, node)) if graph.streets else []
    return " & ".join(streets[:2]) or label


def chosen_text(graph: Graph, node: int) -> str:
    name, text = str(graph.nodes[node]), node_text(graph, node)
    return f"node {text}" if text == name or f"({name})" in text else f"node {name} ({text})"


def on_street(graph: Graph, text: str, option: str, near: Floats | None = None) -> Place | None:
    """The middle of the street's longest piece, among those that are ``near`` if that is given."""
    if not (names := _matching(graph, text)):
        return None
    edges = _edges(graph, names)
    nodes, ends = np.unique([graph.tails[edges], graph.heads[edges]], return_inverse=True)
    tails, heads = ends.reshape(2, -1)
    roots = component_roots(len(nodes), tails, heads)
    # A piece that costs nothing must still beat the nodes that are the root of none.
    costs = np.bincount(roots[tails], graph.costs[0].units[edges].astype(float) + 1e-9, len(nodes))
    if near is not None:
        away = distances_from(graph, near, nodes)
        is_near = np.isin(roots, roots[away <= away.min() + _ELSEWHERE_METRES])
        nodes, roots, costs = nodes[is_near], roots[is_near], np.where(is_near, costs, 0)
    piece = nodes[roots == costs.argmax()]
    return _middle(graph, option, names[0], piece, nodes, f"in the middle of {names[0]}")


def at_crossing(graph: Graph, text: str, option: str) -> Place | None:
    """None unless the text is two or more streets, joined by ampersands."""
    # A street's own name may hold an ampersand.
    halves = [(text[: at.start()], text[at.end() :]) for at in re.finditer("&", text)]
    for tried in (*halves[:_MOST_AMPERSANDS], text.split("&")) if halves else ():
        if all(streets := [_matching(graph, part) for part in tried]):
            return _where_they_meet(graph, streets, option)
    return None


def _where_they_meet(graph: Graph, streets: Sequence[Sequence[str]], option: str) -> Place:
    along = [_nodes(graph, names) for names in streets]
    nodes = reduce(np.intersect1d, along)
    names = [each[0] for each in streets]
    if not len(nodes):
        touching = (edge for node in along[0].tolist() for edge in edges_at(graph, node))
        met = [name for name in _streets_of(graph, touching) if name not in streets[0]]
        hint = f"{names[0]!r} meets {listing(met)}." if met else "Give one of them alone."
        raise InputError(
            f"The streets {' and '.join(map(repr, names))} do not meet in {graph.name} "
            f"(the {role(option)}). {hint}",
            option,
        )
    where = f"where {' meets '.join(names[:2])}"
    if len(nodes) > 1:
        where = f"one of {len(nodes)} {where}"
    return _middle(graph, option, " & ".join(names), nodes, nodes, where)


def _middle(
    graph: Graph, option: str, text: str, best: Indices, nodes: Indices, where: str
) -> Place:
    """The most central of the ``best`` among the nodes that fit the text."""
    node, point, warnings = int(best[len(best) // 2]), None, []
    if graph.coordinates is not None and not np.isnan(points := graph.coordinates[best]).all():
        centre = (np.nanmin(points, axis=0) + np.nanmax(points, axis=0)) / 2
        node = int(best[distances_from(graph, centre, best).argmin()])
        point = graph.coordinates[node]
        away = distances_from(graph, point, nodes)
        # A street's other pieces count from the end of this one, and other crossings from here.
        reach = 0 if best is nodes else distances_from(graph, point, best).max()
        elsewhere = away[np.isfinite(away) & (away > reach + _ELSEWHERE_METRES)]
        if graph.in_degrees and len(elsewhere):
            warnings.append(
                f"{text} is also found {distance_text(graph, elsewhere.max())} from the node that "
                f"was chosen as the {role(option)}. To mean that one, give a crossing or @LAT,LON."
            )
    says_more = node_text(graph, node) != text and "&" not in text
    named = chosen_text(graph, node) if says_more else f"node {graph.nodes.label(node)}"
    note = f"The {role(option)} is {named}, {where}."
    return Place(option, node, note, tuple(warnings), text, point, nodes)


def _codes(graph: Graph) -> dict[str, list[int]]:
    """For each street, the texts that name it. One edge may be on several, as in ``A; B``."""

    def build() -> dict[str, list[int]]:
        codes: dict[str, list[int]] = {}
        if graph.streets:
            for code in np.flatnonzero(np.bincount(graph.streets.codes)).tolist():
                for name in _names(graph.streets.texts[code]):
                    codes.setdefault(name, []).append(code)
        return codes

    return graph.derived("street codes", build)


def _names(text: str) -> Iterable[str]:
    return filter(None, map(str.strip, text.split(";")))


def _matching(graph: Graph, text: str) -> list[str]:
    """The street spelt just so, or else all that differ only in case, accents and punctuation."""

    def build() -> dict[str, list[str]]:
        by_loose: dict[str, list[str]] = {}
        for name in _codes(graph):
            by_loose.setdefault(loose(name), []).append(name)
        return by_loose

    if text.strip() in _codes(graph):
        return [text.strip()]
    spelling = loose(text)
    return graph.derived("street spellings", build).get(spelling, []) if spelling else []


def _edges(graph: Graph, names: Sequence[str]) -> Indices:
    assert graph.streets is not None
    codes = [code for name in names for code in _codes(graph)[name]]
    return np.flatnonzero(np.isin(graph.streets.codes, codes))


def _nodes(graph: Graph, names: Sequence[str]) -> Indices:
    edges = _edges(graph, names)
    return np.union1d(graph.tails[edges], graph.heads[edges])


def _streets_of(graph: Graph, edges: Iterable[int]) -> list[str]:
    assert graph.streets is not None
    return sorted({name for text in graph.streets.texts_of(edges) for name in _names(text)})
