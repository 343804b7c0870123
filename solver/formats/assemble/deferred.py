"""A graph whose coordinates are read when they are first needed. Most runs never need them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields
from typing import Any

from solver.core.graph import Graph
from solver.formats.network import Geometry

_DEFERRED = ("coordinates", "in_degrees", "bends")


class _Deferred:
    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, graph: DeferredGraph, owner: type | None = None) -> Any:
        return getattr(graph.derived("geometry", graph.read_geometry), self._name)


class DeferredGraph(Graph):
    coordinates: Any = _Deferred()
    in_degrees: Any = _Deferred()
    bends: Any = _Deferred()
    _locate: Callable[[], tuple[Geometry, list[str]]]

    @classmethod
    def of(cls, graph: Graph, locate: Callable[[], tuple[Geometry, list[str]]]) -> DeferredGraph:
        """``locate`` returns the geometry, and the warnings that reading it gave."""
        deferred = cls(**{item.name: getattr(graph, item.name) for item in fields(graph)})
        for name in _DEFERRED:
            del vars(deferred)[name]
        deferred._locate = locate
        return deferred

    def read_geometry(self) -> Geometry:
        geometry, warnings = self._locate()
        self.warnings += tuple(text for text in warnings if text not in self.warnings)
        return geometry
