"""What every reader finds in a file: a table of text, and how its rows link nodes."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.core.column import TextColumn
from solver.core.components import Mask
from solver.core.errors import InputError
from solver.core.gazetteer import Gazetteer
from solver.core.geometry import Floats, Indices, take_bends
from solver.core.graph import Bends
from solver.core.nodes import Nodes
from solver.core.rules import Rules
from solver.formats.cells import Cells
from solver.formats.source.content import Source, quoted

#: How many rows are looked at to learn what a column holds.
SAMPLE_ROWS = 200


@dataclass(frozen=True)
class Field:
    """A column of text that knows where each of its cells came from."""

    name: str
    cells: Cells
    source: Source
    place: Callable[[int], str]
    delimiter: str = ""
    #: What its numbers count, if that is known.
    unit: str = ""

    def take(self, rows: Indices | None) -> Field:
        if rows is None:
            return self
        return replace(
            self, cells=self.cells.take(rows), place=lambda row: self.place(int(rows[row]))
        )

    def texts(self) -> TextColumn:
        """Without the spaces round them."""
        texts, codes = self.cells.distinct()
        merged = TextColumn.of_texts(self.name, (text.strip() for text in texts))
        return replace(merged, codes=merged.codes[codes])

    def error(self, row: int, fault: str, option: str | None = None) -> InputError:
        """``fault`` is the rest of a sentence that starts with the cell."""
        text = self.cells.text(row)
        cell = f"the value {quoted(text)} of" if text else "the value of"
        return self.source.error(f"{cell} {quoted(self.name)} {fault}", self.place(row), option)


@dataclass(frozen=True)
class Table:
    source: Source
    header: Sequence[str]
    #: Some cells of each column.
    samples: Sequence[Sequence[str]]
    #: Reads these columns, in one pass.
    read: Callable[[Sequence[int]], list[Cells]]
    #: Where a row is in the file, such as "line 12".
    place: Callable[[int], str]
    delimiter: str = ""

    @classmethod
    def of_costs(cls, source: Source, cells: Cells, place: Callable[[int], str]) -> Table:
        """A table whose one column is the cost."""
        return cls(source, ["cost"], [["0"]], lambda wanted: [cells for _ in wanted], place)

    def remembering(self, along: Sequence[int]) -> Table:
        """The same table, reading no column twice, and ``along`` with the first that it reads."""
        known: dict[int, Cells] = {}

        def read(wanted: Sequence[int]) -> list[Cells]:
            if any(index not in known for index in wanted):
                missing = [
                    index for index in dict.fromkeys([*along, *wanted]) if index not in known
                ]
                known.update(zip(missing, self.read(missing), strict=True))
            return [known[index] for index in wanted]

        return replace(self, read=read)

    def take(self, rows: Indices) -> Table:
        """These rows, with the samples of the whole table."""

        def read(wanted: Sequence[int]) -> list[Cells]:
            return [cells.take(rows) for cells in self.read(wanted)]

        return replace(self, read=read, place=lambda row: self.place(int(rows[row])))

    def fields(self, wanted: Sequence[int]) -> dict[int, Field]:
        wanted = list(dict.fromkeys(wanted))
        return {
            index: Field(self.header[index], cells, self.source, self.place, self.delimiter)
            for index, cells in zip(wanted, self.read(wanted), strict=True)
        }


class Geometry(NamedTuple):
    coordinates: Floats | None = None
    in_degrees: bool = False
    bends: Bends | None = None
    #: Whether only the values speak for ``in_degrees``.
    guessed: bool = False
    #: The length of each edge's own line, or NaN. A line may stop short of its nodes.
    lengths: Floats | None = None


@dataclass(frozen=True)
class Links:
    """A graph without its costs."""

    nodes: Nodes
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    two_way: Mask
    #: The table's row for each edge, unless they are the same.
    rows: Indices | None = None
    #: The edges that run against their row, and read the table's reverse columns.
    backward: Mask | None = None
    ends_only: frozenset[int] = frozenset()
    zones: tuple[int, ...] = ()
    default_pair: tuple[int, int] | None = None
    #: An (x, y) row for each node, of NaN where it is unknown.
    coordinates: NDArray[np.float64] | None = None
    in_degrees: bool = False
    #: For each edge, from its tail to its head.
    bends: Bends | None = None
    #: How many edges the reader itself left out because of ``no_edge``.
    left_out: int = 0
    #: As in ``Geometry``.
    guessed: bool = False
    lengths: Floats | None = None

    @property
    def geometry(self) -> Geometry:
        return Geometry(self.coordinates, self.in_degrees, self.bends, self.guessed, self.lengths)

    def located(self, geometry: Geometry) -> Links:
        return replace(self, **geometry._asdict())

    def take(self, edges: Indices, turned: Mask | None = None) -> Links:
        """These edges, with their ends swapped where ``turned``."""
        tails, heads = self.tails[edges], self.heads[edges]
        backward = None if self.backward is None else self.backward[edges]
        if turned is not None:
            tails, heads = np.where(turned, heads, tails), np.where(turned, tails, heads)
            backward = turned if backward is None else backward ^ turned
        return replace(
            self,
            tails=tails,
            heads=heads,
            two_way=self.two_way[edges],
            rows=edges if self.rows is None else self.rows[edges],
            backward=backward,
            bends=None if self.bends is None else take_bends(self.bends, edges, turned),
            lengths=None if self.lengths is None else self.lengths[edges],
        )

    def both_ways(self, exists: Mask) -> Links:
        """Each edge and then its reverse, as far as its row of ``exists`` says so."""
        edges, direction = np.nonzero(exists)
        return self.take(edges, turned=direction == 1)


@dataclass(frozen=True)
class Network:
    format: str
    table: Table
    #: Makes the links from the columns in ``structure``.
    link: Callable[[Sequence[Field]], Links]
    structure: Sequence[int] = ()
    #: The columns that cannot be costs.
    reserved: Sequence[int] = ()
    #: Groups of names for the default cost. The first group with a column in the table decides.
    usual_costs: Sequence[Sequence[str]] = (("cost", "weight"),)
    #: For a column, the one that holds its values in the other direction.
    reverses: Mapping[int, int] = field(default_factory=dict)
    #: Finds a column that is kept outside the table, with a cell for each of its rows.
    outside: Callable[[str], Field | None] | None = None
    #: The cost when none is given, such as "geometry". It overrules ``usual_costs``.
    own_cost: str = ""
    #: The column that names each row's street.
    streets: int | None = None
    #: The notice that outputs made from this data must carry.
    credit: str = ""
    #: Whether the graph holds on to the table, because reading the file again would take long.
    keeps_table: bool = False
    #: Shares an amount among the rows that are parts of one record.
    divide: Callable[[Field], Field] = field(default_factory=lambda: lambda column: column)
    #: Whether edges are one-way only because nothing says otherwise.
    assumes_one_way: bool = False
    #: Whether a negative cost means that there is no edge.
    negative_is_absent: bool = False
    #: The attributes of the first nodes, among which their positions may be.
    node_attributes: Sequence[Mapping[str, object]] = ()
    #: The coordinate system that the file states for those.
    crs: str | None = None
    #: The projected system from which the reader turned the positions into degrees.
    projection: str = ""
    #: Makes the rules of the road for the links that are left once the costs have been read.
    rules: Callable[[Links], Rules | None] = field(default_factory=lambda: lambda links: None)
    gazetteer: Callable[[], Gazetteer] | None = None
    #: The unit of each column for which the format itself fixes one.
    units: Mapping[str, str] = field(default_factory=dict)
    #: Which of the options ``snap`` and ``one_way`` were applied.
    heeds: Sequence[str] = ()

    def links(self) -> Links:
        fields = self.table.fields(self.structure)
        return self.link([fields[index] for index in self.structure])
