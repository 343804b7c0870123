"""Places given as an address, or as the name of a station, a shop or a building."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.core.arrays import np
from solver.core.gazetteer import Gazetteer
from solver.core.geometry import Floats, distances
from solver.core.graph import Graph
from solver.problems.paths.places.place import Place, distance_text, loose, role
from solver.problems.paths.places.positions import at_point, point_text

#: Entries of one name are one place within so many metres. Those of different kinds, such as a
#: station and its platforms, may lie further apart than two shops.
_SAME_METRES, _RELATED_METRES = 50, 200
_MOST_LISTED = 5
_NUMBER_FIRST = re.compile(r"(\d\S*) (.+)")
_NUMBER_AND_LETTER = re.compile(r"(?<=\d) (?=[a-z]\b)")


class _Index(NamedTuple):
    gazetteer: Gazetteer
    #: The entries for each name, as ``_key`` spells it.
    entries: dict[str, list[int]]


def place_names(graph: Graph) -> dict[str, str]:
    """Each named place and address once, with its kind. The first call reads the file again."""

    def build() -> dict[str, str]:
        (names, _, kinds), entries = _index(graph)
        return {names[first]: kinds[first] for _, (first, *_) in sorted(entries.items())}

    return graph.derived("place names", build) if graph.gazetteer else {}


def at_named(graph: Graph, text: str, option: str, near: Floats | None = None) -> Place | None:
    """The best known place of that name, or the one that is nearest to ``near``."""
    if graph.gazetteer is None:
        return None
    (names, points, kinds), entries = _index(graph)
    if not (fitting := next(filter(None, map(entries.get, _keys(text))), None)):
        return None
    places = _apart(points, kinds, fitting)
    if near is not None:
        places = [places[int(distances(points[places], near, True).argmin())]]
    chosen, *others = places

    def described(entry: int) -> str:
        return f"the {kinds[entry]} at {point_text(graph, points[entry].round(5))}"

    warnings = []
    if others:
        away = distances(points[others], points[chosen], True)
        listed = [
            f"{described(others[at])} ({distance_text(graph, away[at])} away)"
            for at in away.argsort()[:_MOST_LISTED]
        ]
        more = f" and {len(others) - len(listed):,} more" if len(others) > len(listed) else ""
        warnings.append(
            f"{len(places):,} places are called {names[chosen]}. The {role(option)} is "
            f"{described(chosen)}, and not {', '.join(listed)}{more}. To mean another, give its "
            "position, or add a comma and a street or a place near it."
        )
    return at_point(graph, names[chosen], option, points[chosen], warnings)


def _apart(points: Floats, kinds: Sequence[str], entries: list[int]) -> list[int]:
    """The first entry of each place."""
    waiting, kind, first = np.array(entries), np.array([kinds[entry] for entry in entries]), []
    while len(waiting):
        first.append(int(waiting[0]))
        away = distances(points[waiting], points[waiting[0]], True)
        is_other = away > np.where(kind == kind[0], _SAME_METRES, _RELATED_METRES)
        waiting, kind = waiting[is_other], kind[is_other]
    return first


def _index(graph: Graph) -> _Index:
    def build() -> _Index:
        assert graph.gazetteer is not None
        index = _Index(graph.gazetteer(), {})
        for entry, name in enumerate(index.gazetteer.names):
            index.entries.setdefault(_key(name), []).append(entry)
        index.entries.pop("", None)
        return index

    return graph.derived("gazetteer", build)


def _key(name: str) -> str:
    return _NUMBER_AND_LETTER.sub("", loose(name.replace(",", " ")))


def _keys(text: str) -> Iterator[str]:
    """As it is, and as an address whose number came first.

    >>> list(_keys("12 B, Mill Road"))[:2]
    ['12b mill road', 'mill road 12b']
    """
    yield (key := _key(text))
    # Folding would cut a number such as 12-14 in two.
    for spelling in dict.fromkeys([key, " ".join(text.replace(",", " ").split())]):
        if address := _NUMBER_FIRST.fullmatch(spelling):
            yield _key(f"{address[2]} {address[1]}")
