"""A multigraph with exact costs, as every reader hands it to every problem."""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar, cast

from solver.core.arrays import np
from solver.core.column import Column, TextColumn
from solver.core.errors import InputError, listing
from solver.core.gazetteer import Gazetteer
from solver.core.nodes import Nodes
from solver.core.rules import Rules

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
    #: Each option that changed what was read, with its effect: "`no_edge='9'`: 1 edge left out".
    effects: Sequence[str] = ()
    #: The absolute path of each file that belongs to the network: the one that was named, the other
    #: parts of a Shapefile, and the tables beside it, even those that are read only on demand.
    files: tuple[str, ...] = ()
    #: The column that holds each edge's own id in the file, by which results join back in a GIS.
    id_column: str | None = None


class Bends(NamedTuple):
    """The points between an edge's ends, from tail to head: ``points[first[i] : first[i + 1]]``."""

    first: NDArray[np.int64]
    points: NDArray[np.float64]


class Attributes(Protocol):
    """The edges' other columns, read on demand. An ``InputError`` blames ``option``."""

    @property
    def names(self) -> Sequence[str]:
        """Every column, whatever it holds."""

    def numbers(self, names: Sequence[str], option: str) -> list[Column]:
        """Read in one pass. An empty, negative or malformed cell is refused with its place."""

    def texts(self, name: str, option: str) -> TextColumn: ...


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
    #: An (x, y) row for each node, of NaN where it is unknown. They never change an answer.
    coordinates: NDArray[np.float64] | None = None
    #: Whether x and y are longitude and latitude.
    in_degrees: bool = False
    bends: Bends | None = None
    #: The name of each edge's street.
    streets: TextColumn | None = None
    #: The notice that outputs made from this data must carry.
    credit: str = ""
    attributes: Attributes | None = None
    rules: Rules | None = None
    #: Reads the map's addresses and named places. Most runs never need them.
    gazetteer: Callable[[], Gazetteer] | None = None
    #: The projected coordinate system of the file, where its positions were turned into degrees.
    crs: str = ""
    #: In a graph that was cut for one trip, the number of each edge in the network as it was read.
    own_edges: NDArray[np.integer[Any]] | None = None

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

    @cached_property
    def most_uses(self) -> int:
        """How often a route can have reason to use one edge.

        Under rules of the road it may go each way, on the way out of streets for access only and
        on the way into them, and once more on each of those for each ban that holds the edge.
        """
        if self.rules is None:
            return 1
        return 4 + 2 * int(np.bincount(self.rules.moves >> 1).max(initial=0))

    def most_on_a_route(self, column: Column) -> int:
        """A number of units that no shortest route or rival passes."""
        if self.rules is None:
            return min(column.total_units, column.most_units * self.node_count)
        # As ``most_uses`` counts them, but only the edges of bans are used more than four times.
        in_bans = len(self.rules.moves) * column.most_units
        return min(self.most_uses * column.total_units, 4 * column.total_units + 2 * in_bans)

    def column(self, name: str) -> Column:
        """The column that holds an uncertainty for each edge."""

        def read() -> Column:
            own = [column for column in self.costs if column.name == name]
            return (own or self.attributes_with(name, "errors").numbers([name], "errors"))[0]

        return self.derived(("column", name), read)

    def text_column(self, name: str, option: str) -> TextColumn:
        return self.derived(
            ("texts", name), lambda: self.attributes_with(name, option).texts(name, option)
        )

    def attributes_with(self, name: str, option: str) -> Attributes:
        """The other columns, among which ``option`` looks for ``name``."""
        if self.attributes is None:
            only = listing(column.name for column in self.costs)
            raise InputError(
                f"{self.name} has no column {name!r} for `{option}`, only {only}.", option
            )
        return self.attributes

    def derived(self, key: Hashable, build: Callable[[], T]) -> T:
        """What ``build`` makes of this graph, made once for all queries."""
        if key not in self._derived:
            with self._lock:
                if key not in self._derived:
                    self._derived[key] = build()
        return cast(T, self._derived[key])

    def __getstate__(self) -> dict[str, Any]:
        """A copy for another process has the columns read so far, but no file to read more."""
        state = {item.name: getattr(self, item.name) for item in fields(self)}
        columns = {
            key: made
            for key, made in self._derived.items()
            if isinstance(made, Column | TextColumn)
        }
        return state | {"attributes": None, "gazetteer": None, "_derived": columns}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__post_init__()
        vars(self).update(state)
