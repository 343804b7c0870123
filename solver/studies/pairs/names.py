"""The nodes that a list of pairs or of demand means, in a file or in Python."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Any

from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.formats.edges.ends import node_name
from solver.formats.notation import whole_float

_NAMES_REMEMBERED = 2**16


def node_finder(graph: Graph) -> Callable[[str], int | None]:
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
