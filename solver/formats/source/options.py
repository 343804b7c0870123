"""The arguments of ``load``, checked."""

from __future__ import annotations

import csv
import math
import os
from collections.abc import Iterable
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any

from solver.core.errors import InputError
from solver.core.numbers import MAX_DIGITS

FORMATS = (
    *("edges", "matrix", "dimacs", "tntp", "graphml", "gml", "json", "mtx", "tsplib"),
    *("repetita", "parquet", "osm", "geojson", "gpkg", "shapefile"),
    *("flatgeobuf", "kml", "gpx", "topojson", "arcgis"),
)
PROFILES = ("car", "bike", "foot")
#: In metres. It closes the gaps that rounding leaves, and none that was drawn.
DEFAULT_SNAP = 0.01


class CostChoiceError(InputError):
    """The cost could not be chosen. ``columns`` are those that could serve."""

    def __init__(self, message: str, columns: tuple[str, ...] = ()) -> None:
        super().__init__(message, "cost")
        self.columns = columns


@dataclass(frozen=True)
class Options:
    cost: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    directed: bool | None = None
    input_format: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    no_edge: tuple[str, ...] = ()
    parallel: str = "keep"
    round: int | None = None
    coordinates: str | None = None
    profile: str | None = None
    layer: str | None = None
    scenarios: tuple[str, ...] = ()
    rules: str = "full"
    snap: float = DEFAULT_SNAP
    one_way: str | None = None

    @classmethod
    def checked(cls, **given: Any) -> Options:
        if isinstance(given.get("columns"), str):
            given["columns"] = split_names(given["columns"])
        for name in ("cost", "columns", "no_edge", "scenarios"):
            given[name] = _texts(given.get(name))
        for name in ("sheet", "layer"):
            if given.get(name) is not None:
                given[name] = str(given[name])
        if (path := given.get("coordinates")) is not None:
            if not isinstance(path, str | os.PathLike):
                kind = type(path).__name__
                raise InputError(f"`coordinates` takes a path, not a {kind}.", "coordinates")
            given["coordinates"] = os.fspath(path)
        snap = DEFAULT_SNAP if given.get("snap") is None else given["snap"]
        if isinstance(snap, bool) or not (isinstance(snap, Real) and 0 <= float(snap) < math.inf):
            raise InputError(f"`snap={snap!r}` must be a distance of 0 or more metres.", "snap")
        given["snap"] = float(snap)
        return cls(**given)

    def __post_init__(self) -> None:
        self._choose("input_format", None, *FORMATS)
        self._choose("decimal", None, ".", ",")
        self._choose("parallel", "keep", "cheapest")
        self._choose("profile", None, *PROFILES)
        self._choose("rules", "full", "basic")
        self._choose("directed", None, True, False)
        if self.one_way is not None:
            one_way_codes(self.one_way)
        if self.columns and len(self.columns) != 2:
            given = ",".join(self.columns)
            raise InputError(f"`columns={given!r}` must name two columns: FROM,TO.", "columns")
        if self.round is not None and not (
            type(self.round) is int and 0 <= self.round <= MAX_DIGITS
        ):
            raise InputError(
                f"`round={self.round!r}` must be a count of decimals from 0 to {MAX_DIGITS}.",
                "round",
            )

    def is_undirected(self, as_stated: bool) -> bool:
        """What the file states, unless ``directed`` overrules it."""
        return as_stated if self.directed is None else not self.directed

    def _choose(self, option: str, *choices: object) -> None:
        if (value := getattr(self, option)) not in choices:
            known = ", ".join(repr(choice) for choice in choices if choice is not None)
            raise InputError(f"`{option}={value!r}` is unknown. Use one of {known}.", option)

    def as_json(self) -> dict[str, Any]:
        """Those that differ from their defaults."""
        return {
            item.name: list(value) if isinstance(value, tuple) else value
            for item in fields(self)
            if (value := getattr(self, item.name)) != item.default
        }


def one_way_codes(text: str) -> tuple[str, str, str]:
    """The column, its code for one-way as drawn, and that for against. One code may be empty.

    >>> one_way_codes("TRAFDIR=W,A"), one_way_codes("single=Y")
    (('TRAFDIR', 'W', 'A'), ('single', 'Y', ''))
    """
    name, _, codes = (part.strip() for part in str(text).rpartition("="))
    along, _, against = (part.strip() for part in codes.partition(","))
    if not isinstance(text, str) or not name or "," in against or along.lower() == against.lower():
        raise InputError(
            f"`one_way={text!r}` must name a column and two different codes, for one-way as drawn "
            "and against that: COLUMN=WITH,AGAINST.",
            "one_way",
        )
    return name, along, against


def split_names(text: str) -> list[str]:
    """Names split by commas or lines, with quotes round those that hold a comma.

    >>> split_names('Turku, "Paris, TX"')
    ['Turku', 'Paris, TX']
    """
    try:
        rows = list(csv.reader(text.splitlines(), skipinitialspace=True))
    except csv.Error as fault:
        raise InputError(f"{text[:40]!r} is no list of names: {fault}.") from None
    return [name.strip() for row in rows for name in row if name.strip()]


def _texts(value: object) -> tuple[str, ...]:
    if value is None:
        return ()
    if isinstance(value, Iterable) and not isinstance(value, str):
        return tuple(map(str, value))
    return (str(value),)
