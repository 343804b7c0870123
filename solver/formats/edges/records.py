"""Formats that list nodes and edges as records of attributes: GraphML, GML and JSON."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from solver.core.nodes import Nodes
from solver.formats.cells import Cells, TextCells
from solver.formats.edges.directions import is_two_way, overruled
from solver.formats.edges.ends import node_name
from solver.formats.network import SAMPLE_ROWS, Links, Network, Table
from solver.formats.source.content import Source, quoted

_USUAL_COSTS = (("weight",), ("length",), ("cost",))


@dataclass
class Records:
    """What a reader has met so far. A place is a line's number, or words."""

    source: Source
    #: Whether the format makes writers number the nodes, and keep the real names as labels.
    ids_are_arbitrary: bool = False
    #: Each node's id and label.
    labels: dict[str, str] = field(default_factory=dict)
    ends: list[tuple[str, str]] = field(default_factory=list)
    attributes: list[Mapping[str, str]] = field(default_factory=list)
    places: list[int | str] = field(default_factory=list)
    #: The edges that state a direction of their own.
    two_way: dict[int, bool] = field(default_factory=dict)

    def add_node(self, name: str | None, attributes: Mapping[str, str], place: int | str) -> None:
        if not (name := node_name(name or "")):
            raise self.source.error("a node has no id. Give it one.", place)
        if name in self.labels:
            raise self.source.error(f"two nodes have the id {quoted(name)}. Change one.", place)
        labels = (attributes.get(label) for label in ("label", "Label", "name", "Name"))
        self.labels[name] = node_name(next(filter(None, labels), ""))

    def add_edge(
        self, tail: str | None, head: str | None, attributes: dict[str, str], place: int | str
    ) -> None:
        ends = node_name(tail or ""), node_name(head or "")
        if not all(ends):
            raise self.source.error("an edge lacks its source or target. Give it both.", place)
        if stated := attributes.pop("directed", ""):
            if (two_way := is_two_way(stated)) is None:
                fault = f"'directed' is {quoted(stated)}. Write true or false."
                raise self.source.error(fault, place)
            self.two_way[len(self.ends)] = two_way
        self.ends.append(ends)
        self.attributes.append(attributes)
        self.places.append(place)

    def network(
        self, name: str, two_way: bool | Sequence[bool], defaults: Mapping[str, str] | None = None
    ) -> Network:
        if not self.ends:
            raise self.source.error("there are no edges. Check that this is the right file.")
        table = _table(self.source, self.attributes, defaults or {}, self._place)
        return Network(name, table, lambda _: self._links(two_way), usual_costs=_USUAL_COSTS)

    def _place(self, edge: int) -> str:
        place = self.places[edge]
        tail, head = map(quoted, self.ends[edge])
        return f"{f'line {place}' if isinstance(place, int) else place}, from {tail} to {head}"

    def _links(self, two_way: bool | Sequence[bool]) -> Links:
        indices = {name: index for index, name in enumerate(self.labels)}
        numbered = [indices.setdefault(end, len(indices)) for ends in self.ends for end in ends]
        if 0 < len(self.labels) < len(indices):
            self.source.warn(
                f"edges name {len(indices) - len(self.labels):,} nodes that the file does not "
                f"list, such as {quoted(list(indices)[len(self.labels)])}. They were added."
            )
        tails, heads = np.array(numbered, dtype=np.int32).reshape(-1, 2).T.copy()
        directions = np.full(len(tails), two_way, dtype=bool)
        directions[list(self.two_way)] = list(self.two_way.values())
        return Links(self._nodes(list(indices)), tails, heads, overruled(self.source, directions))

    def _nodes(self, names: list[str]) -> Nodes:
        labels = list(self.labels.values())
        ids = set(names)
        clashes = (label for name, label in self.labels.items() if label != name and label in ids)
        if clash := next(clashes, None):
            by_label = self.ids_are_arbitrary and len(set(labels) - {""}) == len(names)
            if by_label:
                names, labels = labels, names
            self.source.warn(
                f"{quoted(clash)} is one node's id and another's label. Such a name means the "
                f"{'label' if by_label else 'id'}."
            )
        aliases: dict[str, list[int]] = {}
        for index, label in enumerate(labels):
            if label and label != names[index]:
                aliases.setdefault(label, []).append(index)
        return Nodes(names, aliases)


def _table(
    source: Source,
    records: Sequence[Mapping[str, str]],
    defaults: Mapping[str, str],
    place: Callable[[int], str],
) -> Table:
    samples = {name: [text] for name, text in defaults.items()}
    for record in records:
        for name, text in record.items():
            if len(sample := samples.setdefault(name, [])) < SAMPLE_ROWS:
                sample.append(text.strip())
    header = list(samples)

    def column(name: str) -> Cells:
        default = defaults.get(name, "")
        return TextCells.of(record.get(name, default) for record in records)

    def read(wanted: Sequence[int]) -> list[Cells]:
        return [column(header[index]) for index in wanted]

    return Table(source, header, list(samples.values()), read, place)
