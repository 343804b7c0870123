"""A layer of lines with their attributes, as every GIS format holds it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from solver.core.arrays import distinct
from solver.core.errors import InputError, listing
from solver.core.geometry import Floats, Indices, distances, fit_degrees
from solver.formats.cells import Cells, TextCells
from solver.formats.coordinates.positions import FARTHEST
from solver.formats.coordinates.shapes import MALFORMED, Drawing, Shape
from solver.formats.coordinates.systems import is_wgs84, look_up, to_degrees
from solver.formats.network import SAMPLE_ROWS, Table
from solver.formats.source.content import Source, quoted

#: In metres or feet. The points of a road are further apart.
_SHORTEST_USUAL_STEP = 0.5


@dataclass(frozen=True)
class Features:
    format: str
    #: A row for each feature that has a line.
    table: Table
    #: For each line its row, and how many of the ``points`` are its own. A row may have several.
    rows: Indices
    sizes: Indices
    points: Floats
    #: The coordinate system, if the file has one.
    system: str | None


class Placed(NamedTuple):
    """A layer's points, in degrees unless they have no place on Earth."""

    points: Floats
    in_degrees: bool
    #: Whether only the values speak for ``in_degrees``.
    guessed: bool = False
    #: The projected system that they were in.
    projection: str = ""


def chosen_layer(source: Source, has_lines: Mapping[str, bool]) -> str:
    """The layer that was asked for, or else the only one that has lines."""
    names = listing(has_lines, 30)
    if (given := source.options.layer) is not None:
        for layer in sorted(has_lines, key=lambda layer: layer != given):
            if layer.casefold() == given.casefold():
                return layer
        fault = f"there is no layer {quoted(given)}. Its layers are {names}."
        raise source.error(fault, option="layer")
    lines = [layer for layer in has_lines if has_lines[layer]]
    if len(lines) == 1 or len(has_lines) == 1:
        return next(iter(lines or has_lines))
    if not lines:
        raise source.error(
            f"none of its layers has lines: {names or 'it has none'}.", option="layer"
        )
    raise source.error(
        f"the layers {listing(lines, 30)} have lines. Choose one, such as `layer={lines[0]!r}`.",
        option="layer",
    )


def record_features(
    source: Source,
    name: str,
    shapes: Sequence[Shape],
    records: Sequence[Mapping[str, Any]],
    as_text: Callable[[Any], str],
    system: str | None,
) -> Features:
    """From each feature's shape, and its properties by name."""
    _refuse_malformed(source, shapes, lambda row: f"feature {row + 1}")
    drawing = Drawing.of(shapes)
    kept = distinct(drawing.owners)
    records = [records[row] for row in kept.tolist()]
    names = list({name: None for record in records for name in record})

    def texts(column: int, part: slice) -> list[str]:
        return [as_text(record.get(names[column])) for record in records[part]]

    table = feature_table(source, list(map(as_text, names)), texts, kept)
    return features_of(name, table, drawing, system)


def table_features(
    name: str, table: Table, column: int, shapes: Sequence[Shape], system: str | None
) -> Features:
    """From a table with each row's shape in this column, which is then left out."""
    _refuse_malformed(table.source, shapes, table.place)
    drawing = Drawing.of(shapes)
    others = [index for index in range(len(table.header)) if index != column]
    bare = replace(
        table,
        header=[table.header[index] for index in others],
        samples=[table.samples[index] for index in others],
        read=lambda wanted: table.read([others[index] for index in wanted]),
    )
    return features_of(name, bare.take(distinct(drawing.owners)), drawing, system)


def _refuse_malformed(source: Source, shapes: Sequence[Shape], place: Callable[[int], str]) -> None:
    for row, shape in enumerate(shapes):
        if shape.kind == MALFORMED:
            fault = "the geometry is malformed. A line is a list of points, each with its x and y."
            raise source.error(fault, place(row))


def feature_table(
    source: Source, header: Sequence[str], texts: Callable[[int, slice], list[str]], kept: Indices
) -> Table:
    """``texts`` gives some rows of a column. ``kept`` has each row's feature, from 0."""

    def read(wanted: Sequence[int]) -> list[Cells]:
        return [TextCells.of(texts(index, slice(None))) for index in wanted]

    samples = [list(map(str.strip, texts(at, slice(SAMPLE_ROWS)))) for at in range(len(header))]
    return Table(source, header, samples, read, lambda row: f"feature {kept[row] + 1}")


def features_of(name: str, table: Table, drawing: Drawing, system: str | None) -> Features:
    """``table`` has the shapes that have lines. A system that they name overrules the file's."""
    source = table.source
    kinds = ", ".join(f"{kind}: {count:,}" for kind, count in drawing.others.most_common())
    if not len(drawing.owners):
        found = f", only other features ({kinds})" if kinds else ""
        raise source.error(f"there are no lines{found}. Export the layer that has the roads.")
    if kinds:
        source.warn(f"features that are no lines were left out ({kinds}).")
    if len(systems := sorted(drawing.systems)) > 1 and not all(map(is_wgs84, systems)):
        raise source.error(f"its lines are in the systems {listing(systems)}. Export all in one.")
    _, rows = np.unique(drawing.owners, return_inverse=True)
    return Features(name, table, rows, drawing.sizes, drawing.points, next(iter(systems), system))


def place_on_earth(features: Features) -> Placed:
    source, points, system = features.table.source, features.points, features.system
    _refuse_beyond(features, points, (FARTHEST, FARTHEST), "is no position. Mend it.")
    if system is None:
        if not fit_degrees(points):
            source.warn("it has no coordinate system, so lengths are in its own units.")
            return Placed(points, False)
        source.warn(
            "it has no coordinate system. Its coordinates could be longitude and latitude, and "
            "were read as such."
        )
        return Placed(points, True, guessed=True)
    if is_wgs84(system):
        advice = "Degrees are expected here. Export the layer again with its coordinate system"
        if fit_degrees(points[:, ::-1]):
            advice = "The longitude comes first, and may reach ±180, and the latitude ±90"
        _refuse_beyond(features, points, (180, 90), f"is out of range. {advice}.")
        return Placed(points, True)
    try:
        own = look_up(system)
        if own.is_engineering:  # A local system is tied to no place on Earth.
            return Placed(points, False)
        if own.is_projected and _are_degrees(points):
            source.warn(
                f"it claims the projected system {quoted(own.name)}, but its coordinates are "
                "plainly degrees, and were read as longitude and latitude."
            )
            return Placed(points, True)
        points = np.column_stack(to_degrees(system, points[:, 0], points[:, 1]))
    except InputError as fault:
        raise source.error(str(fault)) from None
    advice = "It does not fit the file's coordinate system. Assign the right one."
    _refuse_beyond(features, points, (180, 90), f"is out of range. {advice}")
    return Placed(points, True, projection=system if own.is_projected else "")


def _are_degrees(points: Floats) -> bool:
    """Whether, as metres, the whole map would lie beside the origin and have tiny streets."""
    steps = distances(points[:-1], points[1:], in_degrees=False)
    return fit_degrees(points) and bool(np.median(steps) < _SHORTEST_USUAL_STEP)


def _refuse_beyond(
    features: Features, points: Floats, limits: tuple[float, float], fault: str
) -> None:
    if len(beyond := np.flatnonzero(~(np.abs(points) <= limits).all(axis=1))):
        x, y = features.points[beyond[0]].tolist()
        row = np.repeat(features.rows, features.sizes)[beyond[0]]
        table = features.table
        raise table.source.error(f"the point ({x}, {y}) {fault}", table.place(int(row)))
