"""Places given as a street's name, or as a crossing such as ``A & B``."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import chain, islice

from solver.core.arrays import np
from solver.core.components import component_roots
from solver.core.errors import InputError, listing, near_matches
from solver.core.geometry import Indices
from solver.core.graph import Graph
from solver.problems.paths.places.place import Place, distance_text, distances_from

#: Pieces of a street this many metres from the chosen one are likely another street of its name.
_ELSEWHERE_METRES = 1000
_MOST_COMPARED = 50_000
_MOST_AMPERSANDS = 4


def street_names(graph: Graph) -> list[str]:
    return sorted(_codes(graph), key=_loose)


def node_text(graph: Graph, node: int) -> str:
    """What people call a node: its label, or else the streets that meet there, or else its id."""
    label = graph.nodes.label(node)
    if label != str(graph.nodes[node]) or not label.lstrip("-").isdecimal():
        return label
    return " & ".join(_streets_at(graph, [node])[:2]) or label


def chosen_text(graph: Graph, node: int) -> str:
    name, text = str(graph.nodes[node]), node_text(graph, node)
    return f"node {text}" if text == name or f"({name})" in text else f"node {name} ({text})"


def on_streets(graph: Graph, text: str, option: str) -> Place | None:
    """None where the graph names no streets, or the text is not meant as one."""
    if not _codes(graph):
        return None
    if names := _matching(graph, text):
        return _on_street(graph, names, option)
    parts = [part.strip() for part in text.split("&")]
    if len(parts) == 1 or not all(parts):
        if not text.lstrip("-").isdecimal():
            raise _unknown(graph, text, option, "node or street")
        if graph.reading.format == "osm":
            raise InputError(
                f"{graph.name} has no node {text!r} (the {option}). Only junctions and ends of the "
                "profile's roads are nodes. Give another, a street's name, or @LAT,LON.",
                option,
            )
        return None
    # A street's own name may hold an ampersand.
    halves = [(text[: at.start()], text[at.end() :]) for at in re.finditer("&", text)]
    for tried in (*halves[:_MOST_AMPERSANDS], parts):
        if all(streets := [_matching(graph, part) for part in tried]):
            return _at_crossing(graph, streets, option)
    raise _unknown(graph, parts[streets.index([])], option, "street")


def _on_street(graph: Graph, names: Sequence[str], option: str) -> Place:
    edges = _edges(graph, names)
    nodes, ends = np.unique([graph.tails[edges], graph.heads[edges]], return_inverse=True)
    tails, heads = ends.reshape(2, -1)
    roots = component_roots(len(nodes), tails, heads)
    costs = graph.costs[0].units[edges].astype(float)
    longest = nodes[roots == np.bincount(roots[tails], costs + 1e-9).argmax()]
    return _middle(graph, option, names[0], longest, nodes, f"in the middle of {names[0]}")


def _at_crossing(graph: Graph, streets: Sequence[Sequence[str]], option: str) -> Place:
    along = [_nodes(graph, names) for names in streets]
    nodes = reduce(np.intersect1d, along)
    names = [each[0] for each in streets]
    if not len(nodes):
        met = [name for name in _streets_at(graph, along[0]) if name not in streets[0]]
        hint = f"{names[0]!r} meets {listing(met)}." if met else "Give one of them alone."
        raise InputError(
            f"The streets {' and '.join(map(repr, names))} do not meet in {graph.name} "
            f"(the {option}). {hint}",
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
                f"was chosen as the {option}. To mean that one, give a crossing or @LAT,LON."
            )
    says_more = node_text(graph, node) != text and "&" not in text
    named = chosen_text(graph, node) if says_more else f"node {graph.nodes.label(node)}"
    note = f"The {option} is {named}, {where}."
    return Place(option, node, note, tuple(warnings), text, point, nodes)


def _unknown(graph: Graph, text: str, option: str, kind: str) -> InputError:
    known = [*islice(_codes(graph), _MOST_COMPARED)]
    if "node" in kind:
        names = map(str, islice(chain(graph.nodes.aliases, graph.nodes), _MOST_COMPARED))
        known += (name for name in names if not name.isdecimal())
    near = near_matches(text, known)
    hint = (
        f"Did you mean {listing(near)}?" if near else f"Its streets are {listing(_codes(graph))}."
    )
    return InputError(f"{graph.name} has no {kind} {text!r} (the {option}). {hint}", option)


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
            by_loose.setdefault(_loose(name), []).append(name)
        return by_loose

    if text.strip() in _codes(graph):
        return [text.strip()]
    return graph.derived("street spellings", build).get(_loose(text), []) if _loose(text) else []


def _loose(name: str) -> str:
    bare = re.sub("[\u0300-\u036f.'\u2019]", "", unicodedata.normalize("NFKD", name.casefold()))
    return " ".join(bare.replace("-", " ").split())


def _edges(graph: Graph, names: Sequence[str]) -> Indices:
    assert graph.streets is not None
    codes = [code for name in names for code in _codes(graph)[name]]
    return np.flatnonzero(np.isin(graph.streets.codes, codes))


def _nodes(graph: Graph, names: Sequence[str]) -> Indices:
    edges = _edges(graph, names)
    return np.union1d(graph.tails[edges], graph.heads[edges])


def _streets_at(graph: Graph, nodes: Sequence[int] | Indices) -> list[str]:
    if graph.streets is None:
        return []
    edges = np.flatnonzero(np.isin(graph.tails, nodes) | np.isin(graph.heads, nodes))
    return sorted({name for text in graph.streets.texts_of(edges) for name in _names(text)})
