"""Places as people give them: a node, a position, a street, a crossing, an address or a name."""

from __future__ import annotations

import unicodedata
from collections.abc import Hashable
from dataclasses import replace
from itertools import chain, islice

from solver.core.errors import InputError, listing, near_matches
from solver.core.geometry import Floats
from solver.core.graph import Graph
from solver.problems.paths.places.named import at_named, place_names
from solver.problems.paths.places.nearest import OnEdge, nearest_node, nearest_point_on_edges
from solver.problems.paths.places.place import Place, loose, role
from solver.problems.paths.places.positions import at_position, is_position, position_text
from solver.problems.paths.places.streets import at_crossing, node_text, on_street, street_names

__all__ = [
    "OnEdge",
    "Place",
    "find_place",
    "look_up_place",
    "nearest_node",
    "nearest_point_on_edges",
    "node_text",
    "place_names",
    "position_text",
    "street_names",
]

_MOST_COMPARED = 50_000
_MOST_COMMAS = 6


def find_place(graph: Graph, given: Hashable, option: str) -> Place:
    """The node for what was given as ``option``. A node's own name or label always comes first."""
    nodes, text = graph.nodes, _tidied(given)
    if isinstance(given, str | int) and nodes.lookup(given) is None and text not in nodes.aliases:
        if place := look_up_place(graph, text, option):
            return place
        _refuse_unknown(graph, text, option)
    return Place(option, nodes.find(given, option, graph.name))


def look_up_place(graph: Graph, text: str, option: str) -> Place | None:
    """The place that is meant by a text that names no node, or None if nothing is called so."""
    text = _tidied(text)
    if is_position(graph, text):
        return at_position(graph, text, option)
    if place := _called(graph, text, option):
        return place
    # As in "Mill Road 12, Oldtown": what follows a comma tells which one is meant.
    parts = text.split(",", _MOST_COMMAS)
    for count in range(len(parts) - 1, 0, -1):
        name, rest = ",".join(parts[:count]), parts[count:]
        if place := _called(graph, name, option):
            return _narrowed(graph, name, place, rest)
    return None


def _called(graph: Graph, text: str, option: str, near: Floats | None = None) -> Place | None:
    if place := on_street(graph, text, option, near) or at_crossing(graph, text, option):
        return place
    # A number is a node's id, and no reason to read the file again.
    return None if _is_number(text) else at_named(graph, text, option, near)


def _narrowed(graph: Graph, name: str, place: Place, rest: list[str]) -> Place:
    for part in rest:
        town = " ".join(word for word in part.split() if not word.replace("-", "").isdecimal())
        beside = _called(graph, part, place.option) or _called(graph, town, place.option)
        if beside and (nearest := _called(graph, name, place.option, beside.point)):
            return nearest
    warning = (
        f"{graph.name} has no place called {','.join(rest).strip()!r}, so the "
        f"{role(place.option)} was looked for as {name!r} alone."
    )
    return replace(place, warnings=(warning, *place.warnings))


def _refuse_unknown(graph: Graph, text: str, option: str) -> None:
    """With the nearest names, unless the graph has none but its nodes'."""
    if _is_number(text):
        if graph.reading.format == "osm":
            raise InputError(
                f"{graph.name} has no node {text!r} (the {role(option)}). Only junctions and ends "
                "of the profile's roads are nodes. Give another, a street's name, or @LAT,LON.",
                option,
            )
        return
    streets, places = street_names(graph), place_names(graph)
    if not (streets or places):
        return
    labels = map(str, islice(chain(graph.nodes.aliases, graph.nodes), _MOST_COMPARED))
    known = [*streets, *places, *(label for label in labels if not label.isdecimal())]
    kind = "node, street or place" if places else "node or street"
    # If a part of a crossing is a street, another part is at fault.
    parts = [part.strip() for part in text.split("&")]
    if 0 < len(lost := [part for part in parts if not on_street(graph, part, option)]) < len(parts):
        text, known, kind = lost[0], streets, "street"
    if near := _nearest_names(text, known):
        hint = f"Did you mean {listing(near)}?"
    else:
        hint = f"Its streets are {listing(streets)}." if streets else f"It has {listing(places)}."
    raise InputError(f"{graph.name} has no {kind} {text!r} (the {role(option)}). {hint}", option)


def _nearest_names(text: str, names: list[str]) -> list[str]:
    # Numbers go last, as they do in the addresses that are known.
    words = sorted(loose(text).split(), key=lambda word: word[0].isdecimal())
    by_spelling = {loose(name): name for name in reversed(names)}
    spellings = list(by_spelling)
    if len(spellings) > _MOST_COMPARED:
        stems = {stem for word in words if len(word) > 3 for stem in (word[:4], word[-4:])}
        spellings.sort(key=lambda spelling: -sum(stem in spelling for stem in stems))
    near = near_matches(" ".join(words), spellings[:_MOST_COMPARED])
    return [by_spelling[str(spelling)] for spelling in near]


def _is_number(text: str) -> bool:
    return text.lstrip("-").isdecimal()


def _tidied(given: Hashable) -> str:
    return unicodedata.normalize("NFC", str(given).strip())
