"""A layer of lines with their attributes, as every GIS format holds it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from solver.core.errors import InputError
from solver.core.geometry import Floats, distances, fit_degrees
from solver.formats.cells import Cells, Indices, TextCells
from solver.formats.coordinates.positions import FARTHEST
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


def feature_table(
    source: Source,
    header: Sequence[str],
    texts: Callable[[int, slice], list[str]],
    numbers: Sequence[int],
) -> Table:
    """``texts`` gives some rows of a column. ``numbers`` counts each row's feature from 1."""

    def read(wanted: Sequence[int]) -> list[Cells]:
        return [TextCells.of(texts(index, slice(None))) for index in wanted]

    samples = [list(map(str.strip, texts(at, slice(SAMPLE_ROWS)))) for at in range(len(header))]
    return Table(source, header, samples, read, lambda row: f"feature {numbers[row]}")


def check_kinds(source: Source, lines: int, others: Counter[str]) -> None:
    """``others`` counts the features that are no lines, by what they are."""
    kinds = ", ".join(f"{kind}: {count:,}" for kind, count in others.most_common())
    if not lines:
        found = f", only other features ({kinds})" if kinds else ""
        raise source.error(f"there are no lines{found}. Export the layer that has the roads.")
    if others:
        source.warn(f"features that are no lines were left out ({kinds}).")


def in_degrees_if_known(features: Features) -> tuple[Floats, bool, str]:
    """The points, whether they are now degrees, and the projected system that they were in."""
    source, points, system = features.table.source, features.points, features.system
    _refuse_beyond(features, points, (FARTHEST, FARTHEST), "is no position. Mend it.")
    if system is None:
        if not fit_degrees(points):
            source.warn("it has no coordinate system, so lengths are in its own units.")
            return points, False, ""
        source.warn(
            "it has no coordinate system. Its coordinates could be longitude and latitude, and "
            "were read as such."
        )
        return points, True, ""
    if is_wgs84(system):
        advice = "Degrees are expected here. Export the layer again with its coordinate system"
        if fit_degrees(points[:, ::-1]):
            advice = "The longitude comes first, and may reach ±180, and the latitude ±90"
        _refuse_beyond(features, points, (180, 90), f"is out of range. {advice}.")
        return points, True, ""
    try:
        own = look_up(system)
        if own.is_engineering:  # A local system is tied to no place on Earth.
            return points, False, ""
        if own.is_projected and _are_degrees(points):
            source.warn(
                f"it claims the projected system {quoted(own.name)}, but its coordinates are "
                "plainly degrees, and were read as longitude and latitude."
            )
            return points, True, ""
        points = np.column_stack(to_degrees(system, points[:, 0], points[:, 1]))
    except InputError as fault:
        raise source.error(str(fault)) from None
    advice = "It does not fit the file's coordinate system. Assign the right one."
    _refuse_beyond(features, points, (180, 90), f"is out of range. {advice}")
    return points, True, system if own.is_projected else ""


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
