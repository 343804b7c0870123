"""TSPLIB's ``.tsp`` and ``.atsp`` files, as complete graphs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.core.nodes import Nodes, Numbered
from solver.formats.cells import Indices
from solver.formats.network import Field, Links, Network, Table
from solver.formats.notation import is_whole, parse
from solver.formats.readers.matrix.reader import link_matrix
from solver.formats.readers.tsplib.distances import DISTANCES, Floats, degrees
from solver.formats.readers.tsplib.parts import Parts, read_parts
from solver.formats.source.content import Source, quoted
from solver.formats.tables.number_stream import LAYOUTS, square_table
from solver.formats.tables.rows import Row, limit_lines
from solver.formats.values.fixed import FixedCells

#: Floats count no further in ones.
_FARTHEST = 2**53


def read(source: Source) -> Network:
    limit_lines(source)
    parts = read_parts(source)
    _check_problem(parts)
    undirected = source.options.is_undirected(parts.word("TYPE") != "ATSP")
    kind = parts.word("EDGE_WEIGHT_TYPE")
    if kind == "EXPLICIT" or (not kind and "EDGE_WEIGHT_SECTION" in parts.sections):
        return _explicit(parts, undirected)
    if kind not in DISTANCES:
        raise parts.error("EDGE_WEIGHT_TYPE", f"Use EXPLICIT, {', '.join(DISTANCES)}.")
    return _computed(parts, kind, undirected)


def _check_problem(parts: Parts) -> None:
    source, problem = parts.source, parts.word("TYPE")
    if problem == "TOUR" or list(parts.sections) == ["TOUR_SECTION"]:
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
        raise parts.error("TYPE", "Give a file of type TSP or ATSP.")
    for section in ("FIXED_EDGES_SECTION", "EDGE_DATA_SECTION"):
        if section in parts.sections:
            raise source.error(
                f"{section} restricts the tours, which is not supported. Delete the section to "
                "allow all tours."
            )


def _explicit(parts: Parts, undirected: bool) -> Network:
    if (layout := parts.word("EDGE_WEIGHT_FORMAT")) not in LAYOUTS:
        raise parts.error("EDGE_WEIGHT_FORMAT", f"Use one of {', '.join(LAYOUTS)}.")
    if (size := parts.dimension()) is None:
        raise parts.error("DIMENSION", "Add the number of nodes.")
    table = square_table(parts.source, parts.sections.get("EDGE_WEIGHT_SECTION", []), size, layout)
    numbers = np.arange(1, size + 1)

    def link(fields: Sequence[Field]) -> Links:
        links = link_matrix(Nodes(Numbered(numbers)), undirected, fields, warns=False)
        return replace(links, coordinates=_display(parts, numbers))

    return Network("tsplib", table, link, [0])


def _computed(parts: Parts, kind: str, undirected: bool) -> Network:
    source = parts.source
    axes, distance = DISTANCES[kind]
    numbers, points = _points(source, parts.sections.get("NODE_COORD_SECTION", []), axes)
    size = len(numbers)
    if size < 2:
        raise source.error(
            "NODE_COORD_SECTION has fewer than two nodes. The file may be cut short."
        )
    source.compare_count("nodes", parts.dimension(), size)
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
    drawn = _display(parts, numbers, ("DISPLAY_DATA_SECTION",))
    if drawn is None:
        drawn = degrees(points)[:, ::-1].copy() if kind == "GEO" else points[:, :2]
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
    parts: Parts,
    numbers: Indices,
    sections: Sequence[str] = ("DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"),
) -> Floats | None:
    for section in sections:
        if rows := parts.sections.get(section):
            placed, points = _points(parts.source, rows, 3 if len(rows[0].cells) == 4 else 2)
            if np.array_equal(placed, numbers):
                return points[:, :2]
            parts.source.warn(f"{section} does not list each node once, and was left out.")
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
