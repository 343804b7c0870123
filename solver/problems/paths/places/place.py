"""A node that stands for a place."""

from __future__ import annotations

from dataclasses import dataclass

from solver.core.arrays import np
from solver.core.geometry import Floats, Indices, distances
from solver.core.graph import Graph
from solver.core.text import folded

_PUNCTUATION = str.maketrans("-", " ", ".'\u2019")


@dataclass(frozen=True, eq=False)
class Place:
    #: ``source``, ``target`` or ``via``.
    option: str
    node: int
    #: Which node was chosen. It is empty where the node was given by its own name.
    note: str = ""
    warnings: tuple[str, ...] = ()
    #: What was given. It too is empty for a node.
    text: str = ""
    #: Where the place itself lies, which may be off the roads. For a street it is a node.
    point: Floats | None = None
    #: The nodes that fit the text as well as ``node`` does.
    alternatives: Indices | None = None
    #: The one of its warnings that says how far off the nearest node is, if it has that.
    far_warning: str = ""


def role(option: str) -> str:
    """What a sentence calls the place that this option gives."""
    return "via place" if option == "via" else option


def distances_from(graph: Graph, point: Floats, nodes: Indices | slice) -> Floats:
    """Infinite for a node with no coordinates."""
    assert graph.coordinates is not None
    found = distances(graph.coordinates[nodes], point, graph.in_degrees)
    return np.where(np.isnan(found), np.inf, found)


def distance_text(graph: Graph, distance: float) -> str:
    if not graph.in_degrees:
        return f"{float(f'{distance:.3g}'):,.12g} units"
    return f"{distance:.0f} m" if distance < 999.5 else f"{distance / 1000:,.1f} km"


def loose(name: str) -> str:
    """A name without what people type in many ways: case, accents, stops and hyphens."""
    return " ".join(folded(name).translate(_PUNCTUATION).split())
