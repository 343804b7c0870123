"""From a user's choice of demand to the demand."""

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from solver.core.column import Column
from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.core.numbers import exact
from solver.studies.demand.amounts import UNKNOWN, Demand, Entries, summed, unit_demand
from solver.studies.pairs import PairChoice, choose_pairs
from solver.studies.pairs.names import PlaceFinder, records_of

#: A file, amounts by pair, or rows of source, target and amount.
DemandChoice: TypeAlias = (
    str | os.PathLike[str] | Mapping[tuple[Hashable, Hashable], Any] | Iterable[Iterable[Any]]
)


def choose_demand(
    graph: Graph,
    pairs: PairChoice | None = None,
    demand: DemandChoice | None = None,
    seed: int = 0,
    **reading: Any,
) -> Demand:
    """``reading`` has the options of a demand file. Without any demand, each pair counts 1."""
    reading = {name: value for name, value in reading.items() if value is not None}
    if reading and not isinstance(demand, str | os.PathLike):
        name = next(iter(reading))
        raise InputError(f"`{name}` applies to a `demand` file. Give one, or leave it out.", name)
    if demand is None:
        return unit_demand(graph, choose_pairs(graph, "all" if pairs is None else pairs, seed))
    if pairs is not None and not (isinstance(pairs, str) and pairs == "all"):
        raise InputError("`demand` names its own pairs. Leave out `pairs`.", "pairs")
    if isinstance(demand, str | os.PathLike):
        from solver.studies.demand.files import read_demand

        entries = read_demand(graph, os.fspath(demand), reading)
    else:
        entries = _given(graph, demand)
    return summed(graph, entries, "listed demand")


def _given(graph: Graph, demand: Any) -> Entries:
    if isinstance(demand, Mapping):
        demand = ((*pair, amount) if type(pair) is tuple else () for pair, amount in demand.items())
    rows = list(records_of(demand, 3, "demand"))
    amounts = []
    for source, target, value in rows:
        try:
            if (amount := exact(value)) < 0:
                raise ValueError("is negative")
        except ValueError as fault:
            raise InputError(
                f"The demand {value!r} from {source!r} to {target!r} {fault}. "
                "Give an amount of 0 or more.",
                "demand",
            ) from None
        amounts.append(amount)
    find = PlaceFinder(graph)
    found = (find.given(name) for row in rows for name in row[:2])
    ends = np.fromiter((UNKNOWN if index is None else index for index in found), np.int64)
    column = Column.of_fractions("demand", amounts)
    return Entries("`demand`", ends[::2], ends[1::2], column, rows.__getitem__, find.warnings)
