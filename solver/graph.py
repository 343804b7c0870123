"""A multigraph with exact costs, as every reader hands it to every problem."""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar, cast

from solver.arrays import np
from solver.column import Column
from solver.errors import InputError, listing
from solver.nodes import Nodes

if TYPE_CHECKING:
    from numpy.typing import NDArray

T = TypeVar("T")

MAX_EDGES = 100_000_000


@dataclass(frozen=True)
class Reading:
    """How a graph was read."""

    format: str
    encoding: str | None = None
    #: The columns or edge attributes that could serve as a cost or an uncertainty.
    columns: tuple[str, ...] = ()
    #: The keyword arguments of ``load`` that read the same graph again, as JSON values.
    options: Mapping[str, Any] = field(default_factory=dict)


@dataclass(eq=False, repr=False)
class Graph:
    """A graph ready for queries, from any number of threads. Its attributes are internal.

    Edge ``i`` runs from ``tails[i]`` to ``heads[i]``, and back too where ``two_way[i]``. Nothing
    changes once it is built.
    """

    name: str
    nodes: Nodes
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    two_way: NDArray[np.bool_]
    #: One column for each criterion.
    costs: tuple[Column, ...]
    reading: Reading
    warnings: tuple[str, ...] = ()
    #: Nodes that may start or end a route, but that no route passes through.
    ends_only: frozenset[int] = frozenset()
    #: The nodes between which a TNTP file has demand.
    zones: tuple[int, ...] = ()
    #: The source and target to use when none is given.
    default_pair: tuple[int, int] | None = None
    #: An (x, y) row for each node. For drawing only.
    coordinates: NDArray[np.float64] | None = None
    #: Reads another column of the same edges on demand, or raises ``InputError``.
    read_column: Callable[[str], Column] | None = None

    def __post_init__(self) -> None:
        self._derived: dict[Hashable, Any] = {}
        self._lock = threading.RLock()

    def __repr__(self) -> str:
        return f"<Graph {self.name!r}: {self.node_count} nodes, {self.edge_count} edges>"

    @property
    def node_count(self) -> int:
        return len(self.nodes)

    @property
    def edge_count(self) -> int:
        return len(self.tails)

    @cached_property
    def direction(self) -> str:
        """``directed``, ``undirected`` or ``mixed``."""
        if not self.two_way.any():
            return "directed"
        return "undirected" if self.two_way.all() else "mixed"

    def column(self, name: str) -> Column:
        """The column that holds an uncertainty for each edge."""
        return self.derived(("column", name), lambda: self._find_column(name))

    def derived(self, key: Hashable, build: Callable[[], T]) -> T:
        """What ``build`` makes of this graph, made once for all queries."""
        if key not in self._derived:
            with self._lock:
                if key not in self._derived:
                    self._derived[key] = build()
        return cast(T, self._derived[key])

    def _find_column(self, name: str) -> Column:
        for column in self.costs:
            if column.name == name:
                return column
        if self.read_column:
            return self.read_column(name)
        raise InputError(
            f"{self.name} has no column {name!r}. Use --errors absolute, relative, or one of "
            f"{listing(column.name for column in self.costs)}.",
            "errors",
        )

    def __getstate__(self) -> dict[str, Any]:
        """A copy for another process has the columns read so far, but no file to read more."""
        state = {item.name: getattr(self, item.name) for item in fields(self)}
        columns = {key: made for key, made in self._derived.items() if isinstance(made, Column)}
        return state | {"read_column": None, "_derived": columns}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__post_init__()
        vars(self).update(state)
