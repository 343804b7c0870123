"""TSPLIB's ``.tsp`` and ``.atsp`` files, as complete graphs."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from solver.core.geometry import Floats, Indices
from solver.core.nodes import Nodes, Numbered
from solver.formats.network import Field, Links, Network, Table
from solver.formats.notation import is_whole, parse
from solver.formats.readers.matrix.reader import LAYOUTS, link_matrix, square_table
from solver.formats.source.content import Source, quoted
from solver.formats.tables.rows import Row, limit_lines
from solver.formats.values.fixed import FixedCells

#: Floats count no further in ones.
_FARTHEST = 2**53

_SECTION = re.compile(r"(\w+_SECTION)\b[\s:]*(.*)", re.IGNORECASE)
_KEYWORD = re.compile(r"([A-Za-z_]+)\s*:(.*)")


# The published optima depend on these very digits.
_PI = 3.141592
_EARTH_KM = 6378.388


def read(source: Source) -> Network:
    limit_lines(source)
    file = read_sections(source)
    _check_problem(file)
    undirected = source.options.is_undirected(file.word("TYPE") != "ATSP")
    kind = file.word("EDGE_WEIGHT_TYPE")
    if kind == "EXPLICIT" or (not kind and "EDGE_WEIGHT_SECTION" in file.sections):
        return _explicit(file, undirected)
    if kind not in DISTANCES:
        raise file.error("EDGE_WEIGHT_TYPE", f"Use EXPLICIT, {', '.join(DISTANCES)}.")
    return _computed(file, kind, undirected)


def _check_problem(file: Sections) -> None:
    source, problem = file.source, file.word("TYPE")
    if problem == "TOUR" or list(file.sections) == ["TOUR_SECTION"]:
        raise source.error("this is a tour. Give its .tsp file, and this one as `route`.")
    if problem == "HCP":
        raise source.error(
            "this is TSPLIB's HCP, a Hamiltonian cycle problem, which has no costs. Save the edges "
            "of EDGE_DATA_SECTION in a file of their own, as FROM TO on each line and with no -1. "
            "Then give `cost='hops'`, `directed=False` and `tour=True`."
        )
    if problem == "CVRP":
        source.warn("only the distances were read, not the demands or the capacity.")
    elif problem not in ("TSP", "ATSP", ""):
        raise file.error("TYPE", "Give a file of type TSP or ATSP.")
    for section in ("FIXED_EDGES_SECTION", "EDGE_DATA_SECTION"):
        if section in file.sections:
            raise source.error(
                f"{section} restricts the tours, which is not supported. Delete the section to "
                "allow all tours."
            )


def _explicit(file: Sections, undirected: bool) -> Network:
    if (layout := file.word("EDGE_WEIGHT_FORMAT")) not in LAYOUTS:
        raise file.error("EDGE_WEIGHT_FORMAT", f"Use one of {', '.join(LAYOUTS)}.")
    if (size := file.dimension()) is None:
        raise file.error("DIMENSION", "Add the number of nodes.")
    table = square_table(file.source, file.sections.get("EDGE_WEIGHT_SECTION", []), size, layout)
    numbers = np.arange(1, size + 1)

    def link(fields: Sequence[Field]) -> Links:
        links = link_matrix(Nodes(Numbered(numbers)), undirected, fields, warns=False)
        return replace(links, coordinates=_display(file, numbers))

    return Network("tsplib", table, link, [0])


def _computed(file: Sections, kind: str, undirected: bool) -> Network:
    source = file.source
    axes, distance = DISTANCES[kind]
    numbers, points = _points(source, file.sections.get("NODE_COORD_SECTION", []), axes)
    size = len(numbers)
    if size < 2:
        raise source.error(
            "NODE_COORD_SECTION has fewer than two nodes. The file may be cut short."
        )
    source.compare_count("nodes", file.dimension(), size)
    source.limit_edges(size * (size - 1) // (2 if undirected else 1))
    everyone = np.arange(size, dtype=np.int32)
    reached = [
        everyone[tail + 1 :] if undirected else np.delete(everyone, tail) for tail in everyone
    ]
    with np.errstate(all="ignore"):
        costs = np.concatenate(
            [distance(point, points[heads]) for point, heads in zip(points, reached, strict=True)]
        )
    if not costs.max() < _FARTHEST:
        raise source.error("the nodes are too far apart for exact distances. Scale them down.")
    tails, heads = np.repeat(everyone, list(map(len, reached))), np.concatenate(reached)
    drawn = _display(file, numbers, ("DISPLAY_DATA_SECTION",))
    if drawn is None:
        drawn = _degrees(points)[:, ::-1].copy() if kind == "GEO" else points[:, :2]
    links = Links(
        Nodes(Numbered(numbers)),
        tails,
        heads,
        np.full(len(tails), undirected),
        default_pair=(0, size - 1),
        coordinates=drawn,
    )
    table = Table.of_costs(
        source,
        FixedCells(costs.astype(np.int64), 0),
        lambda edge: f"from {numbers[tails[edge]]} to {numbers[heads[edge]]}",
    )
    return Network("tsplib", table, lambda _: links, units={"cost": "km" if kind == "GEO" else ""})


def _display(
    file: Sections,
    numbers: Indices,
    sections: Sequence[str] = ("DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"),
) -> Floats | None:
    for section in sections:
        if rows := file.sections.get(section):
            placed, points = _points(file.source, rows, 3 if len(rows[0].cells) == 4 else 2)
            if np.array_equal(placed, numbers):
                return points[:, :2]
            file.source.warn(f"{section} does not list each node once, and was left out.")
    return None


def _points(source: Source, rows: Sequence[Row], axes: int) -> tuple[Indices, Floats]:
    """The nodes' numbers in order, and their coordinates."""
    points: dict[int, list[float]] = {}
    for line, (number, *texts) in rows:
        if len(texts) != axes or not is_whole(number):
            fault = f"{quoted(' '.join([number, *texts]))} is not a node's number and {axes}"
            raise source.error(f"{fault} coordinates. Correct the line.", line)
        if int(number) in points:
            raise source.error(f"node {number} is listed twice. Delete or renumber one.", line)
        points[int(number)] = [_coordinate(source, text, line) for text in texts]
    numbers = sorted(points)
    return np.array(numbers, dtype=np.int64), np.array([points[number] for number in numbers])


def _coordinate(source: Source, text: str, line: int) -> float:
    mark = source.options.decimal or "."
    try:
        if ":" in text or (mark == "." and "," in text):
            raise ValueError("is not a number with a decimal point")
        digits, places = parse(text, mark)
    except ValueError as fault:
        raise source.error(f"the coordinate {quoted(text)} {fault}. Correct it.", line) from None
    return float(f"{digits}e-{places}")


@dataclass
class Sections:
    source: Source
    #: The line of each keyword, and the words of its value.
    keywords: dict[str, Row] = field(default_factory=dict)
    sections: dict[str, list[Row]] = field(default_factory=dict)

    def word(self, keyword: str) -> str:
        return "".join(self.keywords.get(keyword, Row(0, [])).cells[:1]).upper()

    def error(self, keyword: str, advice: str) -> Exception:
        if keyword not in self.keywords:
            return self.source.error(f"{keyword} is missing. {advice}")
        fault = f"{keyword} {quoted(self.word(keyword))} cannot be read. {advice}"
        return self.source.error(fault, self.keywords[keyword].line)

    def dimension(self) -> int | None:
        if "DIMENSION" not in self.keywords:
            return None
        return self.source.count(self.word("DIMENSION"), self.keywords["DIMENSION"].line)


def read_sections(source: Source) -> Sections:
    file = Sections(source)
    section = None
    for line, raw in enumerate(source.lines(), 1):
        text = raw.strip()
        if text.upper() == "EOF":
            break
        if start := _SECTION.fullmatch(text):
            section, text = file.sections.setdefault(start[1].upper(), []), start[2]
        elif keyword := _KEYWORD.fullmatch(text):
            file.keywords[keyword[1].upper()] = Row(line, keyword[2].split())
            section, text = None, ""
        if not text or text.startswith("#"):
            continue
        if section is not None:
            section.append(Row(line, text.split()))
        elif file.sections:
            raise source.error(f"{quoted(text)} is in no section. Correct or delete it.", line)
    return file


def _degrees(points: Floats) -> Floats:
    """From degrees and minutes written as DDD.MM. The published optima truncate the degrees."""
    whole = np.trunc(points)
    return whole + 5.0 * (points - whole) / 3.0


def _nearest(values: Floats) -> Floats:
    return np.floor(values + 0.5)


def _squared(one: Floats, others: Floats) -> Floats:
    sums: Floats = np.square(others - one).sum(axis=1)
    return sums


def _euclidean(one: Floats, others: Floats) -> Floats:
    return _nearest(np.sqrt(_squared(one, others)))


def _ceiling(one: Floats, others: Floats) -> Floats:
    return np.ceil(np.sqrt(_squared(one, others)))


def _pseudo_euclidean(one: Floats, others: Floats) -> Floats:
    return np.ceil(np.sqrt(_squared(one, others) / 10.0))


def _manhattan(one: Floats, others: Floats) -> Floats:
    return _nearest(np.abs(others - one).sum(axis=1))


def _maximum(one: Floats, others: Floats) -> Floats:
    return _nearest(np.abs(others - one).max(axis=1))


def _geographical(one: Floats, others: Floats) -> Floats:
    latitude, longitude = _PI * _degrees(one) / 180.0
    latitudes, longitudes = (_PI * _degrees(others) / 180.0).T
    q1 = np.cos(longitude - longitudes)
    q2 = np.cos(latitude - latitudes)
    q3 = np.cos(latitude + latitudes)
    cosine = np.clip(0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3), -1.0, 1.0)
    kilometres: Floats = _EARTH_KM * np.arccos(cosine)
    return np.floor(kilometres + 1.0)


#: For each EDGE_WEIGHT_TYPE, its number of coordinates and its function. That takes one point and
#: many, and gives whole numbers as floats, since TSPLIB defines them in double precision.
DISTANCES: dict[str, tuple[int, Callable[[Floats, Floats], Floats]]] = {
    "EUC_2D": (2, _euclidean),
    "EUC_3D": (3, _euclidean),
    "CEIL_2D": (2, _ceiling),
    "ATT": (2, _pseudo_euclidean),
    "MAN_2D": (2, _manhattan),
    "MAN_3D": (3, _manhattan),
    "MAX_2D": (2, _maximum),
    "MAX_3D": (3, _maximum),
    "GEO": (2, _geographical),
}
