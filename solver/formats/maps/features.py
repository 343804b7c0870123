"""A layer of lines with their attributes, as every GIS format holds it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from solver.core.errors import InputError
from solver.core.geometry import Floats, fit_degrees
from solver.formats.cells import Cells, Indices, TextCells
from solver.formats.network import SAMPLE_ROWS, Table
from solver.formats.source.content import Source, quoted

#: The usual names of longitude and latitude on WGS 84, which need no library.
_PLAIN_DEGREES = re.compile(r"(.*[:/])?(CRS:?84h?|4326|4979)", re.IGNORECASE)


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


def in_degrees_if_known(features: Features) -> tuple[Floats, bool]:
    """The points, and whether they are now longitude and latitude."""
    source, points, system = features.table.source, features.points, features.system
    _refuse_beyond(features, points, (np.finfo(float).max,) * 2, "is no position. Mend it.")
    if system is None:
        if not fit_degrees(points):
            source.warn("it has no coordinate system, so lengths are in its own units.")
            return points, False
        source.warn(
            "it has no coordinate system. Its coordinates could be longitude and latitude, and "
            "were read as such."
        )
        return points, True
    if not _PLAIN_DEGREES.fullmatch(system):
        if (degrees := _transformed(source, points, system)) is None:
            return points, False
        points = degrees
    advice = "The longitude comes first, and may reach ±180, and the latitude ±90"
    if not _PLAIN_DEGREES.fullmatch(system):
        advice = "It does not fit the file's coordinate system. Assign the right one"
    elif not fit_degrees(points[:, ::-1]):
        advice = "Degrees are expected here. Export the layer again with its coordinate system"
    _refuse_beyond(features, points, (180, 90), f"is out of range. {advice}.")
    return points, True


def missing_extra(source: Source, what: str) -> InputError:
    return source.error(
        f"{what} needs the extra 'gis'. In a clone of the project, run: pip install \".[gis]\""
    )


def _transformed(source: Source, points: Floats, system: str) -> Floats | None:
    """None for a local system, which is tied to no place on Earth."""
    try:
        from pyproj import CRS, Transformer
        from pyproj.exceptions import ProjError
    except ImportError:
        raise missing_extra(source, f"its coordinate system, {quoted(system)},") from None
    try:
        if (own := CRS(system)).is_engineering:
            return None
        transformer = Transformer.from_crs(own, "EPSG:4326", always_xy=True)
    except ProjError:
        raise source.error(
            f"its coordinate system, {quoted(system)}, is unknown. Export it as EPSG:4326."
        ) from None
    return np.column_stack(transformer.transform(points[:, 0], points[:, 1]))


def _refuse_beyond(
    features: Features, points: Floats, limits: tuple[float, float], fault: str
) -> None:
    if len(beyond := np.flatnonzero(~(np.abs(points) <= limits).all(axis=1))):
        x, y = features.points[beyond[0]].tolist()
        row = np.repeat(features.rows, features.sizes)[beyond[0]]
        table = features.table
        raise table.source.error(f"the point ({x}, {y}) {fault}", table.place(int(row)))
