"""The nodes that a list of pairs or of demand means, in a file or in Python."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import lru_cache
from typing import Any, TypeAlias

from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.core.memo import Memo
from solver.formats.detect import open_rows
from solver.formats.edges.ends import node_name
from solver.formats.notation import whole_float
from solver.formats.readers.text_table import head_of
from solver.formats.source.content import Source
from solver.formats.tables.rows import Rows
from solver.problems.paths.places import look_up_place

Finder: TypeAlias = Callable[[str], int | None]

_NAMES_REMEMBERED = 2**16
_MOST_DOUBTS = 3
#: An example for an option, which a cell of a list is not.
_OPTION = re.compile(r"`place=([^`]*)`")


def node_finder(graph: Graph) -> Finder:
    """Finds the node that a cell names. A NetworkX graph's nodes go by their text."""
    nodes = graph.nodes
    by_text = {}
    if not isinstance(nodes[0], str):
        by_text = {str(name): index for index, name in enumerate(nodes)}

    @lru_cache(_NAMES_REMEMBERED)
    def find(cell: str) -> int | None:
        name = node_name(cell)
        for spelling in (name, whole_float(name)):
            if spelling and (index := by_text.get(spelling, nodes.lookup(spelling))) is not None:
                return index
        return None

    return find


class PlaceFinder:
    """Finds the node for a cell that names a node, or any place that ``source`` could be.

    Unlike a run, it never moves a place that has no route.
    """

    def __init__(self, graph: Graph, node: Finder | None = None) -> None:
        self._graph = graph
        self.node = node or node_finder(graph)
        #: For a cell that names no node.
        self.place = Memo(self._look_up).__getitem__
        self._doubts: list[str] = []

    def __call__(self, cell: str) -> int | None:
        return self.place(cell) if (node := self.node(cell)) is None else node

    def given(self, name: Hashable) -> int | None:
        """For a name from Python, which is a node as it is, and a place only if it is text."""
        node = self._graph.nodes.lookup(name)
        return self.place(name) if node is None and isinstance(name, str) else node

    @property
    def warnings(self) -> tuple[str, ...]:
        """On the places that are unknown or in doubt: the first few, and how many more."""
        more = len(self._doubts) - _MOST_DOUBTS
        rest = [f"More places are unknown or in doubt: {more:,}."] if more > 0 else []
        return (*self._doubts[:_MOST_DOUBTS], *rest)

    def _look_up(self, cell: str) -> int | None:
        graph, text = self._graph, node_name(cell)
        try:
            place = None if text in graph.nodes.aliases else look_up_place(graph, text, "place")
        except InputError as fault:
            self._doubts.append(_OPTION.sub(r"\1", str(fault)))
            return None
        if place is None:
            if (graph.streets or graph.gazetteer) and not text.isdecimal():
                self._doubts.append(f"{graph.name} has no node, street or place {text!r}.")
            return None
        if place.warnings:
            self._doubts.append(" ".join(place.warnings))
        return place.node


def split_rows(source: Source, node: Finder, place: Finder) -> tuple[Rows, int]:
    """The known names show what splits the cells. Nodes go first, as places take long to read."""
    rows, line = open_rows(source, lambda cell: node(cell) is not None)
    cells = (row.cells for row in head_of(rows, line)[-1:])
    if all(len(row) > 1 and None not in map(node, row[:2]) for row in cells):
        return rows, line
    return open_rows(source, lambda cell: place(cell) is not None)


def records_of(given: Any, width: int, option: str) -> Iterator[tuple[Any, ...]]:
    """The rows of a Python list or of a data frame, each of that many items."""
    shape = "(source, target)" if width == 2 else "(source, target, amount)"
    if hasattr(given, "itertuples"):
        given = given.itertuples(index=False, name=None)
    elif hasattr(given, "iter_rows"):
        given = given.iter_rows()
    for row in given if isinstance(given, Iterable) else [given]:
        record = tuple(row) if isinstance(row, Iterable) and not isinstance(row, str) else ()
        try:
            hash(record[:2])
        except TypeError:
            record = ()
        if len(record) != width:
            raise InputError(f"`{option}` needs rows of {shape}, not {row!r:.60}.", option)
        yield record
