"""Places as people give them: a node's name, a position, a street, or a crossing of streets."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable

from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.problems.paths.places.place import Place
from solver.problems.paths.places.positions import at_position, nearest_node, position_text
from solver.problems.paths.places.streets import node_text, on_streets, street_names

__all__ = ["Place", "find_place", "nearest_node", "node_text", "position_text", "street_names"]

_BARE_POSITION = re.compile(r"\(?(-?\d+\.\d+) ?[, ] ?(-?\d+\.\d+)\)?")


def find_place(graph: Graph, given: Hashable, option: str) -> Place:
    """The node for what was given as ``option``. A node's own name or label always comes first."""
    nodes, text = graph.nodes, unicodedata.normalize("NFC", str(given).strip())
    if isinstance(given, str | int) and nodes.lookup(given) is None and text not in nodes.aliases:
        if text.startswith("@") and (graph.coordinates is not None or "," in text):
            return at_position(graph, text, option)
        if (bare := _BARE_POSITION.fullmatch(text)) and graph.coordinates is not None:
            raise InputError(
                f"{graph.name} has no node {text!r}. A position starts with @: give "
                f"`{option}='@{bare[1]},{bare[2]}'`.",
                option,
            )
        if place := on_streets(graph, text, option):
            return place
    return Place(option, nodes.find(given, option, graph.name))
