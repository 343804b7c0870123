"""The edges of a NetworkX graph, and their attributes as exact columns.

A float means its shortest decimal form.
"""

from __future__ import annotations

import datetime
import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import chain, compress
from operator import countOf, itemgetter, methodcaller
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.column import INT64_LIMIT, Column, TextColumn
from solver.core.components import Mask
from solver.core.errors import InputError, listing, near_matches
from solver.core.numbers import exact
from solver.formats.cells import WHOLE_FLOATS, stored_text
from solver.formats.edges.cost_columns import HOPS
from solver.formats.edges.units import unit_of
from solver.formats.notation import INFINITIES
from solver.formats.tables.scan import SpanCells
from solver.formats.values.exact import plain_values

_SPREAD = 16
_values = methodcaller("values")

#: No two decimals of this many digits are the same float.
_SAFE_DIGITS = 15
_SAMPLE = 100
_DURATIONS = (datetime.timedelta, np.timedelta64)


@dataclass(frozen=True)
class EdgeData:
    """In the order of ``graph.edges``. These are also the graph's ``Attributes``."""

    nodes: Sequence[Hashable]
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    records: Sequence[Mapping[Any, Any]]

    @classmethod
    def of(cls, graph: Any) -> EdgeData:
        """In one sweep, with no step for each edge: ``graph.edges`` alone outlasts a search."""
        nodes = list(graph)
        # A view may list its nodes in one order and their neighbours in another.
        swept, degrees = [], []
        neighbours: list[Hashable] = []
        records: list[Any] = []
        for node, adjacent in graph.adjacency():
            swept.append(node)
            neighbours += adjacent
            records += adjacent.values()
            degrees.append(len(adjacent))
        numbered = _numbering(nodes)
        starts = np.arange(len(nodes), dtype=np.int32) if swept == nodes else numbered(swept)
        tails, heads = starts.repeat(np.array(degrees, dtype=np.intp)), numbered(neighbours)
        edges = cls(nodes, tails, heads, records)
        if not graph.is_directed():
            turns = np.argsort(starts)
            edges = edges.where(turns[tails] <= turns[heads])
        if not graph.is_multigraph():
            return edges
        counts = np.fromiter(map(len, edges.records), np.intp, len(edges.records))
        records = list(chain.from_iterable(map(_values, edges.records)))
        return cls(edges.nodes, edges.tails.repeat(counts), edges.heads.repeat(counts), records)

    def where(self, kept: Mask) -> EdgeData:
        records = list(compress(self.records, kept.tolist()))
        return replace(self, tails=self.tails[kept], heads=self.heads[kept], records=records)

    def ends(self, edge: int) -> tuple[Hashable, Hashable]:
        return self.nodes[self.tails.item(edge)], self.nodes[self.heads.item(edge)]

    def called(self, edge: int) -> str:
        return "The edge from {!r} to {!r}".format(*self.ends(edge))

    @cached_property
    def keys(self) -> dict[str, Hashable]:
        """Each attribute by its name as text."""
        return {str(key): key for key in dict.fromkeys(chain.from_iterable(self.records))}

    @property
    def names(self) -> Sequence[str]:
        return list(self.keys)

    def numbers(self, names: Sequence[str], option: str) -> list[Column]:
        return [self.column(name, option)[0] for name in names]

    def texts(self, name: str, option: str) -> TextColumn:
        if self.records and name not in self.keys:
            raise self._unknown(name, option)
        values = map(methodcaller("get", self.keys.get(name)), self.records)
        return TextColumn.of_texts(name, map(str, map(stored_text, values)))

    def column(self, name: str, option: str) -> tuple[Column, Mask]:
        """The attribute, and where it is infinite, which only a weight may be."""
        try:
            values = list(map(itemgetter(name), self.records))
        except KeyError:
            if name not in self.keys:
                if name != HOPS:
                    raise self._unknown(name, option) from None
                return Column.of_ones(name, len(self.records)), np.zeros(len(self.records), bool)
            values = self._under_any_key(name, option)
        return self.exact(name, values, option)

    def exact(self, name: str, values: Sequence[object], option: str) -> tuple[Column, Mask]:
        try:
            column, infinite = _exact_column(name, values, may_be_infinite=option == "weight")
        except BadValueError as fault:
            found = f"the {name} {values[fault.index]!r}, which {fault.reason}"
            raise self._refusal(fault.index, found, option) from None
        others = list(map(str, self.records[0])) if self.records else []
        return replace(column, unit=column.unit or unit_of(name, others)), infinite

    def _under_any_key(self, name: str, option: str) -> list[object]:
        key = self.keys[name]
        for edge, record in enumerate(self.records):
            if key not in record:
                raise self._refusal(edge, f"no {name!r}", option)
        return [record[key] for record in self.records]

    def _refusal(self, edge: int, found: str, option: str) -> InputError:
        advice = "Give it a number of at least 0, or remove the edge."
        return InputError(f"{self.called(edge)} has {found}. {advice}", option)

    def _unknown(self, name: str, option: str) -> InputError:
        near = near_matches(name, self.keys)
        hint = f" Did you mean {listing(near)}?" if near else ""
        if self.keys:
            hint += f" The edges have {listing(self.keys)}."
        if option == "weight" and (name.endswith("()") or name.startswith("mean of ")):
            hint = " That cost was computed, so pass the graph that solver.from_networkx returns."
        elif option == "weight":
            hint += f" Name one as `weight`, or give `weight={HOPS!r}` to count edges."
        return InputError(f"{self.called(0)} has no {name!r}, nor has any other.{hint}", option)


def _numbering(nodes: Sequence[Any]) -> Callable[[Sequence[Any]], NDArray[np.int32]]:
    """Finds nodes' positions. Small whole numbers index an array, which is quicker than hashing."""
    if countOf(map(type, nodes), int) == len(nodes) > 0:
        with suppress(OverflowError):
            numbers = np.fromiter(nodes, np.intp, len(nodes))
            if numbers.min() >= 0 and numbers.max() < _SPREAD * len(nodes):
                table = np.zeros(numbers.max() + 1, np.int32)
                table[numbers] = np.arange(len(nodes))
                return lambda some: table[np.fromiter(some, np.intp, len(some))]
    indices = dict(zip(nodes, range(len(nodes)), strict=True))
    return lambda some: np.fromiter(map(indices.__getitem__, some), np.int32, len(some))


class BadValueError(ValueError):
    def __init__(self, index: int, reason: str) -> None:
        self.index = index
        #: The rest of a sentence that starts with the value.
        self.reason = reason


def _exact_column(
    name: str, values: Sequence[object], may_be_infinite: bool
) -> tuple[Column, Mask]:
    """The values, and which are infinite. Those count as 0."""
    kinds = set(map(type, values))
    if kinds <= {int, np.int64, float, np.float64}:
        are_whole = kinds <= {int, np.int64}
        try:
            array: NDArray[Any] = np.fromiter(values, np.int64 if are_whole else float, len(values))
        except OverflowError:
            return _one_by_one(name, values, may_be_infinite)
        infinite = (array == math.inf) & may_be_infinite
        array[infinite] = 0
        if ((array >= 0) & (array < (INT64_LIMIT - 1 if are_whole else WHOLE_FLOATS))).all():
            return (Column(name, array) if are_whole else _of_floats(name, array)), infinite
    return _one_by_one(name, values, may_be_infinite)


def _of_floats(name: str, floats: NDArray[np.float64]) -> Column:
    def fits(part: NDArray[np.float64], scale: int) -> bool:
        return bool((np.rint(part * scale) / scale == part).all())

    for places in range(_SAFE_DIGITS + 1 - len(str(int(floats.max())))):
        if fits(floats[:_SAMPLE], 10**places) and fits(floats, 10**places):
            return Column(name, np.rint(floats * 10**places).astype(np.int64), 10**places)
    text = "\n".join(map(repr, floats.tolist())).encode() + b"\n"
    ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))
    return plain_values(SpanCells(text, np.concatenate([[0], ends[:-1] + 1]), ends)).column(name)


def _one_by_one(name: str, values: Sequence[object], may_be_infinite: bool) -> tuple[Column, Mask]:
    infinite = np.zeros(len(values), dtype=bool)
    has_durations = any(isinstance(value, _DURATIONS) for value in values)
    fractions = []
    for index, value in enumerate(values):
        try:
            infinite[index] = may_be_infinite and _is_infinite(value)
            fractions.append(Fraction(0) if infinite[index] else _fraction(value, has_durations))
        except ValueError as fault:
            raise BadValueError(index, str(fault)) from None
    return replace(Column.of_fractions(name, fractions), unit="s" * has_durations), infinite


def _is_infinite(value: object) -> bool:
    return isinstance(value, float | np.floating | Decimal | str) and (
        str(value).strip().lower() in INFINITIES
    )


def _fraction(value: object, among_durations: bool) -> Fraction:
    if isinstance(value, np.timedelta64):
        if np.isnat(value) or np.datetime_data(value.dtype)[0] in ("Y", "M", "generic"):
            raise ValueError("is no fixed length of time")
        seconds, rest = divmod(value, np.timedelta64(1, "s"))
        fraction = int(seconds) + Fraction(int(rest // np.timedelta64(1, "ns")), 10**9)
    elif isinstance(value, datetime.timedelta):
        # Those of pandas are finer than Python's.
        nanoseconds = 1000 * value.microseconds + getattr(value, "nanoseconds", 0)
        fraction = 86_400 * value.days + value.seconds + Fraction(nanoseconds, 10**9)
    elif (fraction := exact(value)) and among_durations:
        raise ValueError("has no unit, though others are durations")
    if fraction < 0:
        raise ValueError("is negative")
    return fraction
