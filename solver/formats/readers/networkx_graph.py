"""Graphs from NetworkX, which this module never needs to import."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from solver.core.column import Column, TextColumn
from solver.core.errors import InputError, listing, near_matches
from solver.core.graph import Graph, Reading
from solver.core.nodes import Nodes
from solver.core.numbers import exact
from solver.formats.edges.cost_columns import HOPS

_Edges: TypeAlias = Sequence[tuple[Hashable, Hashable, Mapping[Any, Any]]]


def from_networkx(graph: Any, weight: str | Sequence[str] = "weight") -> Graph:
    """A graph with the same node objects, and its edges in the order of ``graph.edges``.

    ``weight`` names the attribute that holds the cost, or one for each criterion.
    """
    if not all(hasattr(graph, method) for method in ("is_directed", "is_multigraph", "edges")):
        raise InputError(
            f"A {type(graph).__name__} is no graph. Pass a NetworkX graph, or what solver.load "
            "returns.",
            "graph",
        )
    weights = [weight] if isinstance(weight, str) or not isinstance(weight, Sequence) else weight
    if not weights or not all(isinstance(name, str) for name in weights):
        raise InputError(
            f"weight={weight!r} must name an edge attribute, or be {HOPS!r} to count edges.",
            "weight",
        )
    edges: _Edges = list(graph.edges(data=True))
    indices = {node: index for index, node in enumerate(graph)}
    return Graph(
        str(graph.name or "the graph"),
        Nodes(list(indices)),
        np.array([indices[tail] for tail, _, _ in edges], dtype=np.int32),
        np.array([indices[head] for _, head, _ in edges], dtype=np.int32),
        np.full(len(edges), not graph.is_directed()),
        tuple(_column(edges, "weight", name) for name in weights),
        Reading("networkx", columns=_numeric_attributes(edges)),
        attributes=_Attributes(edges),
    )


class _Attributes:
    def __init__(self, edges: _Edges) -> None:
        self._edges = edges

    @property
    def names(self) -> Sequence[str]:
        return list(dict.fromkeys(str(name) for _, _, own in self._edges for name in own))

    def numbers(self, names: Sequence[str], option: str) -> list[Column]:
        return [_column(self._edges, option, name) for name in names]

    def texts(self, name: str, option: str) -> TextColumn:
        if self._edges and name not in self.names:
            raise _unknown(self._edges, option, name)
        values = (own.get(name) for _, _, own in self._edges)
        return TextColumn.of_texts(name, ("" if value is None else str(value) for value in values))


def _numeric_attributes(edges: _Edges) -> tuple[str, ...]:
    first = edges[0][2] if edges else {}
    return tuple(
        str(name)
        for name, value in first.items()
        if isinstance(value, Real | Decimal) and not isinstance(value, bool)
    )


def _column(edges: _Edges, option: str, name: str) -> Column:
    if not any(name in attributes for _, _, attributes in edges):
        if name == HOPS or not edges:
            return Column.of_ones(name, len(edges))
        raise _unknown(edges, option, name)
    ratios = []
    for tail, head, attributes in edges:
        try:
            ratios.append(_ratio(attributes[name]))
        except (KeyError, ValueError) as fault:
            found = f"no {name!r}"
            if name in attributes:
                found = f"the {name} {attributes[name]!r}, which {fault}"
            raise InputError(
                f"The edge from {tail!r} to {head!r} has {found}. Give it a number of at least 0, "
                "or remove the edge.",
                option,
            ) from None
    scale = math.lcm(*{below for _, below in ratios})
    return Column.of_units(name, [above * (scale // below) for above, below in ratios], scale)


def _ratio(value: object) -> tuple[int, int]:
    if type(value) is int:
        ratio = value, 1
    elif type(value) is float and math.isfinite(value):
        ratio = Decimal(repr(value)).as_integer_ratio()
    else:
        ratio = exact(value).as_integer_ratio()
    if ratio[0] < 0:
        raise ValueError("is negative")
    return ratio


def _unknown(edges: _Edges, option: str, name: str) -> InputError:
    known = dict.fromkeys(other for _, _, attributes in edges for other in attributes)
    near = near_matches(name, known)
    hint = f" Did you mean {listing(near)}?" if near else ""
    if known:
        hint += f" The edges have {listing(known)}."
    if option == "weight":
        hint += f" Name one with weight=, or use weight={HOPS!r} to count edges."
    tail, head, _ = edges[0]
    return InputError(
        f"The edge from {tail!r} to {head!r} has no {name!r}, nor has any other.{hint}", option
    )
