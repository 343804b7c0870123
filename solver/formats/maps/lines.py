"""A layer of lines as a network. Its ends come from id columns, or else from shared vertices."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Context, Decimal
from functools import partial
from itertools import accumulate, pairwise

import numpy as np

from solver.core.components import Mask
from solver.core.geometry import Floats, Indices, distances
from solver.core.graph import Bends
from solver.formats.cells import Stored, TextCells, first
from solver.formats.coordinates.lines import fit_lines, join_parts
from solver.formats.edges import pgrouting
from solver.formats.edges.cost_columns import (
    GEOMETRY,
    is_missing,
    is_named_as_cost,
    numeric_columns,
)
from solver.formats.edges.directions import direction_column
from solver.formats.edges.ends import link_ends
from solver.formats.maps.features import Features, Placed, place_on_earth
from solver.formats.maps.junctions import cut_at_junctions, warn_of_pieces
from solver.formats.maps.one_way import Directions, directed_links, read_rule
from solver.formats.maps.snapping import snapped
from solver.formats.network import Field, Links, Network, Table
from solver.formats.source.content import quoted
from solver.formats.tables.headers import end_columns, key, known_ends
from solver.formats.values.exact import read_costs

#: With a larger share of the lines away from their nodes, the columns hold something else.
_SHARE_MISFITTING = 0.2
_ALONG = re.compile(r"^(ab|ft)(?=_)|(?<=_)(ab|ft)$")
#: A share has this many more decimals than its column, so that a short part still gets one.
_MORE_PLACES = 3
_EXACT = Context(prec=10_000)


def line_network(features: Features) -> Network:
    placed = place_on_earth(features)
    ends = _id_columns(features.table)
    network = (ends and _by_ids(features, placed, ends)) or _by_vertices(features, placed)
    return replace(network, projection=placed.projection)


def _id_columns(table: Table) -> tuple[int, int] | None:
    if not table.source.options.columns:
        known = known_ends(table.header)
        if not any(all(_is_filled(table, end) for end in pair) for pair in known):
            return None
        # OSMnx saves u and v, and beside them from and to, which run the way that the line does.
        if {"u", "v", "from", "to"} <= set(table.header):
            return table.header.index("from"), table.header.index("to")
    return end_columns(table, has_header=True)


def _is_filled(table: Table, column: int) -> bool:
    return 2 * sum(map(is_missing, table.samples[column])) < len(table.samples[column])


def _by_ids(features: Features, placed: Placed, ends: tuple[int, int]) -> Network | None:
    """An edge for each feature, as in an edge list. None if the columns hold no nodes after all."""
    table, in_degrees = features.table, placed.in_degrees
    source, count = table.source, int(features.rows[-1]) + 1
    lines, lengths, has_gaps = join_parts(
        features.rows, features.sizes, placed.points, count, in_degrees
    )
    own_ends = lines.points[np.stack([lines.first[:-1], lines.first[1:] - 1])]
    fields = table.fields(ends)
    tails, heads = _completed([fields[end] for end in ends], lines, own_ends)
    links = link_ends(tails, heads, two_way=False)
    fitted = fit_lines(None, links.tails, links.heads, len(links.nodes), lines, in_degrees)
    assert fitted.coordinates is not None
    links = links.located(
        fitted._replace(guessed=placed.guessed, lengths=np.where(has_gaps, lengths, np.nan))
    )
    nodes = fitted.coordinates[np.stack([links.tails, links.heads])]
    as_drawn, reverse = (
        distances(nodes, way, in_degrees).sum(axis=0) for way in (own_ends, own_ends[::-1])
    )
    if not _fit(
        table, ends, np.minimum(as_drawn, reverse), distances(own_ends[0], own_ends[1], in_degrees)
    ):
        return None
    warn_of_pieces(source, links, "Check the ids of the lines' ends.")
    if routing := pgrouting.network(table, ends):
        arcs = routing.links()
        assert arcs.rows is not None
        drawn = replace(links.take(arcs.rows, arcs.backward), two_way=arcs.two_way)
        return replace(routing, format=features.format, link=lambda _: drawn)
    rule = read_rule(table, lists_arcs=True)
    if rule and source.options.rules == "full" and direction_column(table) is None:
        rule = _as_meant(table, ends, rule, is_reversed=reverse < as_drawn)
    network = _network(features.format, table, links, ends, rule)
    names = [table.header[index] for index in numeric_columns(network)]
    named = list(filter(is_named_as_cost, names))
    if any(key(name) in ("cost", "weight") for name in named):
        return replace(network, own_cost="")
    return replace(network, own_cost=named[0]) if len(named) == 1 else network


def _completed(fields: list[Field], lines: Bends, own_ends: Floats) -> list[Field]:
    """A line that lacks an id gets that of the node where it ends, or else a new one."""
    columns = [field.cells.distinct() for field in fields]
    missing = np.array([np.array(list(map(is_missing, texts)))[codes] for texts, codes in columns])
    whole = np.flatnonzero(~missing.any(axis=0))
    if len(whole) in (0, missing.shape[1]):
        return fields
    known = link_ends(fields[0].take(whole), fields[1].take(whole), two_way=False)
    fitted = fit_lines(None, known.tails, known.heads, len(known.nodes), lines, False, whole)
    assert fitted.coordinates is not None
    names = dict(zip(map(tuple, fitted.coordinates.tolist()), map(str, known.nodes), strict=True))
    cells = [[texts[code] for code in codes.tolist()] for texts, codes in columns]
    lacking = []
    for row in np.flatnonzero(missing.any(axis=0)).tolist():
        start, end = map(tuple, own_ends[:, row].tolist())
        if names.get(start) == cells[1][row].strip() or names.get(end) == cells[0][row].strip():
            start, end = end, start
        for side, point in enumerate((start, end)):
            if missing[side, row]:
                lacking.append((side, row, point))
            else:
                names.setdefault(point, cells[side][row])
    for side, row, point in lacking:
        cells[side][row] = names.setdefault(point, f"end {side + 1} of {fields[0].place(row)}")
    side, row, _ = lacking[0]
    fields[0].source.warn(
        f"{quoted(fields[side].name)} is empty, so the line's end was taken for the node that "
        f"lies there, or for a new one ({len(lacking):,} in all).",
        fields[side].place(row),
    )
    return [
        replace(field, cells=TextCells.of(own)) for field, own in zip(fields, cells, strict=True)
    ]


def _fit(table: Table, ends: tuple[int, int], gaps: Floats, spans: Floats) -> bool:
    """Whether the lines end at their nodes. Columns called from and to may also name streets."""
    astray = gaps > np.maximum(spans, np.median(spans)) / 2
    names = " and ".join(quoted(table.header[end]) for end in ends)
    if astray.mean() > _SHARE_MISFITTING and not table.source.options.columns:
        table.source.warn(
            f"{names} do not fit where the lines end, so lines were joined at shared vertices. "
            "If they do name the nodes, give them as `columns`."
        )
        return False
    if astray.any():
        table.source.warn(
            f"by {names}, this line has a node that other lines put elsewhere ({astray.sum():,} "
            "in all). Check the ids.",
            table.place(first(astray)),
        )
    return True


def _as_meant(
    table: Table, ends: tuple[int, int], rule: Directions, is_reversed: Mask
) -> Directions:
    """A rule counts from the first id, unless it is stated for the lines as they are drawn.

    OpenStreetMap's is, and the ``u`` and ``v`` of an undirected graph come in any order.
    """
    if not (doubtful := is_reversed & (rule.exists[:, 0] != rule.exists[:, 1])).any():
        return rule
    tail, head = (table.header[end] for end in ends)
    options = table.source.options
    follows_line = (key(tail), key(head)) == ("u", "v") or bool(options.one_way)
    if options.directed is not False:
        reading = "holds for the line as drawn" if follows_line else f"counts from {quoted(tail)}"
        table.source.warn(
            f"this one-way line is drawn from {quoted(head)} to {quoted(tail)} "
            f"({doubtful.sum():,} in all). It was assumed that its rule {reading}.",
            table.place(first(doubtful)),
        )
    return rule._replace(exists=rule.exists ^ (doubtful & follows_line)[:, None])


def _by_vertices(features: Features, placed: Placed) -> Network:
    source, in_degrees = features.table.source, placed.in_degrees
    vertices = _vertices(placed)
    parts = drawn = cut_at_junctions(features.sizes, vertices, placed.points)
    if placed.projection:
        drawn = cut_at_junctions(features.sizes, vertices, features.points)
    if len(parts.lines):
        parts, nodes = snapped(source, parts, drawn, in_degrees, placed.projection)
    if not len(parts.lines):
        raise source.error("there are no lines with two different points.")
    links = parts.links(nodes, np.ones(len(parts.lines), dtype=bool), in_degrees)
    warn_of_pieces(source, links, "Lines join at a shared vertex, or at an end within `snap`.")
    rows = features.rows[parts.lines]
    table, links = features.table.take(rows), replace(links, guessed=placed.guessed)
    network = _network(features.format, table, links, (), read_rule(table, lists_arcs=False))
    if (np.diff(rows) > 0).all():
        return network
    return replace(network, divide=partial(_shared_by_length, rows, parts.lengths(in_degrees)))


def _vertices(placed: Placed) -> Indices:
    """For each point, the place where it first appears."""
    x, y = placed.points.T
    if placed.in_degrees:  # RFC 7946 has lines cut at the antimeridian, which goes by two numbers.
        x = np.where(x == -180, 180, x)
    _, firsts, which = np.unique(x + 1j * y, return_index=True, return_inverse=True)
    return np.asarray(firsts[which])


def _shared_by_length(features: Indices, lengths: Floats, field: Field) -> Field:
    """A line's amount, such as its travel time, shared among the edges that it was cut into.

    Row ``i`` is a part of ``features[i]``, in order. The shares add up to the amount exactly.
    """
    starts = np.flatnonzero(np.diff(features, prepend=-1, append=-1))
    values = read_costs(field.take(starts[:-1]), signed=True)
    places = values.places + _MORE_PLACES
    texts, codes = field.cells.distinct()
    cells = [texts[code] for code in codes.tolist()]
    for line, (start, stop) in enumerate(pairwise(starts.tolist())):
        # A clock time becomes seconds even on a line that is not cut, as no column may hold both.
        needs_shares = stop - start > 1 or ":" in cells[start]
        if needs_shares and not values.absent[line] and values.units[line] >= 0:
            amount = int(values.units[line]) * 10**_MORE_PLACES
            weights = [max(round(1e6 * length), 1) for length in lengths[start:stop].tolist()]
            whole = sum(weights)
            marks = [amount * along // whole for along in accumulate(weights, initial=0)]
            shares = (Decimal(high - low).scaleb(-places, _EXACT) for low, high in pairwise(marks))
            cells[start:stop] = [Stored(f"{share:f}") for share in shares]
    return replace(field, cells=TextCells.of(cells), unit=values.unit)


def _network(
    name: str, table: Table, links: Links, ends: Sequence[int], rule: Directions | None
) -> Network:
    """With no rule, a line is two-way, unless it has ``ends`` and so is an arc of an edge list."""
    source = table.source
    both_ways = not ends and not source.options.directed
    exists = rule.exists if rule else np.tile([True, both_ways], (len(links.tails), 1))
    links = directed_links(source, links, exists)
    reverses = _reverses(table)
    if {key(table.header[index]) for index in reverses} & set(map(key, source.options.cost)):
        arcs = links.both_ways(np.column_stack([np.ones_like(links.two_way), links.two_way]))
        links = replace(arcs, two_way=np.zeros_like(arcs.two_way))
    return Network(
        name,
        table,
        lambda _: links,
        reserved=[*ends, *(rule.columns if rule else ())],
        reverses=reverses,
        own_cost=GEOMETRY,
        assumes_one_way=bool(ends) and not rule,
        heeds=("one_way",) if ends else ("one_way", "snap"),
    )


def _reverses(table: Table) -> dict[int, int]:
    """Columns in pairs such as ``time_ab`` and ``time_ba``, for along the line and against it."""
    columns = {name.lower(): index for index, name in enumerate(table.header)}
    pairs = [
        (_ALONG.sub(lambda mark: mark[0][::-1], name), index) for name, index in columns.items()
    ]
    return {index: columns[other] for other, index in pairs if columns.get(other, index) != index}
