"""Places given as positions: ``@LAT,LON``, a pasted pair, a ``geo:`` link, or ``@X,Y``."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import suppress

from solver.core.arrays import np
from solver.core.errors import InputError
from solver.core.geometry import Floats, distances
from solver.core.graph import Graph
from solver.problems.paths.places.nearest import nearest_node
from solver.problems.paths.places.place import Place, distance_text, role
from solver.problems.paths.places.streets import chosen_text

_NUMBER = r"\s*([-+]?(?:\d{1,30}\.?\d*|\.\d+)(?:[eE][-+]?\d\d?)?)\s*"
_DECIMAL = r"\s*([-+]?\d{1,30}\.\d+)\s*"
#: Without the @, a decimal point or a space must show that a comma is no decimal mark. A web map's
#: address adds its zoom, as in ``,15z``.
_PAIRS = (
    re.compile(rf"@{_NUMBER},{_NUMBER}(?:,[\d.]+[zm])?"),
    re.compile(rf"[(\[]?{_DECIMAL}[,;\s]{_DECIMAL}[)\]]?"),
    re.compile(rf"[(\[]?{_NUMBER},\s{_NUMBER}[)\]]?"),
)
#: RFC 5870, and Android's form for a pin.
_GEO = re.compile(rf"(?i)geo:(?:0,0\?q=)?+{_NUMBER},{_NUMBER}(?:[,;?&(].*)?")
_PART = r"(\d{1,3}(?:\.\d+)?)\s*"
_ANGLE = rf"([-+]?){_PART}(?:[°º]\s*(?:{_PART}(?:'\s*(?:{_PART}(?:\"|'')?)?)?)?)?"
#: The compass letters follow their angles, or lead them, or are missing.
_ANGLES = (
    re.compile(rf"{_ANGLE}\s*([NSEW])[,;\s]*{_ANGLE}\s*([NSEW])"),
    re.compile(rf"([NSEW])\s*{_ANGLE}[,;\s]*([NSEW])\s*{_ANGLE}"),
    re.compile(rf"(?=.*[°º]){_ANGLE}[,;\s]+{_ANGLE}"),
)
_LIKE_ANGLES = re.compile(r"(?i)(?=.*\d°)[\d\WNSEW]+")
_PLAIN_MARKS = str.maketrans("−\u2032\u2019\u2033\u201d", "-''\"\"")
_LONGEST = 200
#: A node within so many metres is never far, however short the edges are.
_NEAR_METRES = 250
_EDGES_MEASURED = 10_000


def position_text(graph: Graph, node: int) -> str:
    """Where a node lies, as it can be given."""
    assert graph.coordinates is not None
    return point_text(graph, graph.coordinates[node])


def point_text(graph: Graph, point: Floats) -> str:
    x, y = point.tolist()
    return f"@{round(y, 7):.10g},{round(x, 7):.10g}" if graph.in_degrees else f"@{x:.12g},{y:.12g}"


def is_position(graph: Graph, text: str) -> bool:
    """Whether the text is meant as one, well written or not. A street so called comes first."""
    if text.startswith("@") or text.lower().startswith("geo:"):
        return "," in text or graph.coordinates is not None
    if not (_pair(text) or _degrees(text) or _LIKE_ANGLES.fullmatch(text[:_LONGEST])):
        return False
    streets = graph.streets.texts if graph.streets else ()
    is_street = text in graph.derived("street texts", lambda: frozenset(streets))
    return not is_street and graph.coordinates is not None


def at_position(graph: Graph, text: str, option: str) -> Place:
    if graph.coordinates is None:
        raise _no_coordinates(graph, text, option)
    point = _point(graph, text, option)
    far = far_off(graph)

    def nearest(point: Floats, limit: float = math.inf) -> tuple[int, float]:
        x, y = point.tolist()
        is_possible = not graph.in_degrees or (abs(x) <= 180 and abs(y) <= 90)
        return nearest_node(graph, x, y, limit) if is_possible else (0, math.inf)

    (node, away), warnings = nearest(point), []
    if away > far:
        # Another reading must be on the map, or at least beside it where this one is nowhere.
        limit = far if away == math.inf else max(far, away / 100)
        for other, is_swapped in _other_readings(graph, point):
            if (found := nearest(other, limit))[1] < math.inf:
                point, (node, away) = other, found
                if is_swapped:
                    warnings.append(_swapped(graph, text, point, option))
                    text = point_text(graph, point)
                break
    if away == math.inf:
        raise _nowhere(graph, text, option)
    return _place(graph, text, option, point, (node, away), warnings)


def at_point(graph: Graph, text: str, option: str, point: Floats, warnings: list[str]) -> Place:
    """For a place whose position is known."""
    return _place(graph, text, option, point, nearest_node(graph, *point), warnings)


def _place(
    graph: Graph,
    text: str,
    option: str,
    point: Floats,
    nearest: tuple[int, float],
    warnings: list[str],
) -> Place:
    node, away = nearest
    far = ""
    if away > far_off(graph):
        far = (
            f"The {role(option)} {text} is far from the network: its nearest node is "
            f"{distance_text(graph, away)} away. {_extent(graph)}"
        )
        warnings.append(far)
    where = f"{distance_text(graph, away)} from {text}"
    note = f"The {role(option)} is {chosen_text(graph, node)}, {where}."
    return Place(option, node, note, tuple(warnings), text, point, far_warning=far)


def _point(graph: Graph, text: str, option: str) -> Floats:
    if pair := _pair(text):
        return np.array(pair[::-1] if graph.in_degrees else pair)
    if not (degrees := _degrees(text)):
        form = "LAT,LON" if graph.in_degrees else "X,Y"
        raise InputError(
            f"The {role(option)} {text!r} is no position. Write @{form} with decimal points, "
            f"such as `{option}={_example(graph, text, option)!r}`.",
            option,
        )
    if not graph.in_degrees:
        raise InputError(
            f"The {role(option)} {text} is in degrees, but {graph.name} lies on a plane. "
            f"Write @X,Y, such as `{option}={_example(graph, text, option)!r}`.",
            option,
        )
    return np.array(degrees[::-1])


def _pair(text: str) -> tuple[float, float] | None:
    text = text[:_LONGEST].translate(_PLAIN_MARKS)
    found = next(filter(None, (form.fullmatch(text) for form in _PAIRS)), None)
    return (float(found[1]), float(found[2])) if found else None


def _degrees(text: str) -> tuple[float, float] | None:
    """The latitude and longitude, in the forms that can be nothing else.

    >>> _degrees("geo:60.5,24.25;u=30"), _degrees("24°15'W 60°30′00″N")
    ((60.5, 24.25), (60.5, -24.25))
    """  # noqa: RUF002
    text = text[:_LONGEST].translate(_PLAIN_MARKS)
    if found := _GEO.fullmatch(text):
        return float(found[1]), float(found[2])
    if not (found := next(filter(None, (form.fullmatch(text.upper()) for form in _ANGLES)), None)):
        return None
    letters = [part for part in found.groups("") if part.isalpha()] or ["N", "E"]
    numbers = [part for part in found.groups("") if not part.isalpha()]
    angles = {}
    for letter, (sign, *parts) in zip(letters, (numbers[:4], numbers[4:]), strict=True):
        degrees, minutes, seconds = (float(part or 0) for part in parts)
        if max(minutes, seconds) >= 60:
            return None
        angle = degrees + minutes / 60 + seconds / 3600
        angles[letter in "NS"] = -angle if sign == "-" or letter in "SW" else angle
    return (angles[True], angles[False]) if len(angles) == 2 else None


def _other_readings(graph: Graph, point: Floats) -> Iterator[tuple[Floats, bool]]:
    """What else may be meant, and whether its two numbers were swapped."""
    if graph.in_degrees:
        yield point[::-1], True
    if graph.in_degrees and graph.crs:
        from solver.formats.coordinates.systems import to_degrees

        # A GIS shows the layer's own X and Y, and some countries write the northing first.
        for own, is_swapped in ((point[::-1], False), (point, True)):
            with suppress(InputError):
                if np.isfinite(degrees := np.array(to_degrees(graph.crs, *own))).all():
                    yield degrees, is_swapped


def _swapped(graph: Graph, text: str, point: Floats, option: str) -> str:
    return (
        f"The {role(option)} {text} seems to have its two numbers swapped, so it was read as "
        f"{point_text(graph, point)}. The latitude comes first"
        + (", or X in the layer's own coordinates." if graph.crs else ".")
    )


def far_off(graph: Graph) -> float:
    """Further than a usual edge is long."""

    def measure() -> float:
        assert graph.coordinates is not None
        some = slice(None, None, 1 + graph.edge_count // _EDGES_MEASURED)
        ends = graph.coordinates[graph.tails[some]], graph.coordinates[graph.heads[some]]
        lengths = distances(*ends, graph.in_degrees)
        lengths = lengths[lengths > 0]
        usual = float(np.median(lengths)) if len(lengths) else 0.0
        return max(usual, _NEAR_METRES if graph.in_degrees else 0)

    return graph.derived("far", measure)


def _extent(graph: Graph) -> str:
    def measure() -> str:
        assert graph.coordinates is not None
        low, high = (
            np.array([extreme.reduce(axis) for axis in graph.coordinates.T])
            for extreme in (np.fmin, np.fmax)
        )
        corners = f"{point_text(graph, low)} to {point_text(graph, high)}"
        form = "as @LAT,LON" if graph.in_degrees else "as @X,Y on a plane, and not in degrees"
        return f"reaches from {corners}, {form}."

    return f"{graph.name} {graph.derived('extent in words', measure)}"


def _example(graph: Graph, text: str, option: str) -> str:
    """A position near the middle of the map. Without any, the fault lies elsewhere."""

    def find() -> str:
        assert graph.coordinates is not None
        if np.isnan(graph.coordinates).all():
            return ""
        node, away = nearest_node(graph, *np.nanmedian(graph.coordinates, axis=0))
        return position_text(graph, node) if away < math.inf else ""

    if not (example := graph.derived("example of a position", find)):
        raise _no_coordinates(graph, text, option)
    return example


def _nowhere(graph: Graph, text: str, option: str) -> InputError:
    own = ", or @X,Y on the map in the layer's own coordinates" if graph.crs else ""
    return InputError(
        f"The {role(option)} {text} is out of range. Give @LAT,LON in degrees, such as "
        f"`{option}={_example(graph, text, option)!r}`{own}.",
        option,
    )


def _no_coordinates(graph: Graph, text: str, option: str) -> InputError:
    remedy = "give a table of its nodes as `coordinates`"
    if graph.reading.format == "networkx":
        remedy = "give its nodes the attributes x and y"
    return InputError(
        f"{graph.name} has no coordinates, so the {role(option)} cannot be {text!r}. Name a node, "
        f"such as {graph.nodes.examples()}, or {remedy}.",
        option,
    )
