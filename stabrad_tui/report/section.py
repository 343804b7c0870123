"""What the reports need of each question. Every format, and the app, is built from these."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from solver import Result, Route
from solver.core.numbers import Level
from stabrad_tui.report.csv_values import Row
from stabrad_tui.report.json_values import Json
from stabrad_tui.report.rows import ReportTable


class Drawn(NamedTuple):
    """A route for a map."""

    #: Such as ``rival``. It is the GeoJSON feature's ``role``.
    role: str
    route: Route
    #: For a legend.
    caption: str
    figures: Mapping[str, Level | int]


class EdgeFigures(NamedTuple):
    """One figure of some edges, by which a map can colour them."""

    #: The GeoJSON property, and the words for a legend.
    name: str
    title: str
    values: Mapping[int, Level]
    percent: bool = False
    #: Whether the least values are those to look at, as for a weak stretch.
    least_matters: bool = True
    unit: str = ""


@dataclass(frozen=True)
class Section:
    """Its functions are only called on a result whose ``field`` is not None."""

    field: str
    sentence: Callable[[Result], str]
    #: The fields that it adds to the JSON.
    json: Callable[[Result], Json]
    #: With at most so many rows each, or with None whole.
    tables: Callable[[Result, int | None], list[ReportTable]] = lambda result, most: []
    #: The cells that it adds to every row of the CSV, and its own rows by their kind.
    columns: Callable[[Result], Row] = lambda result: {}
    rows: Callable[[Result], Mapping[str, Iterable[Row]]] = lambda result: {}
    routes: Callable[[Result], list[Drawn]] = lambda result: []
    edges: Callable[[Result], list[EdgeFigures]] = lambda result: []
