"""Formats that list nodes and edges as records of attributes: GraphML, GML and JSON."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from solver.core.nodes import Nodes
from solver.formats.cells import Cells, TextCells
from solver.formats.edges.directions import is_two_way, overruled
from solver.formats.edges.ends import node_name, warn_of_lookalikes, without_exponents
from solver.formats.network import SAMPLE_ROWS, Links, Network, Table
from solver.formats.source.content import Source, quoted
from solver.formats.source.progress import watched

_USUAL_COSTS = (("weight",), ("length",), ("cost",))
_LABELS = ("label", "Label", "name", "Name")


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
    #: Each node's attributes, among which its position may be.
    nodes: list[Mapping[str, object]] = field(default_factory=list)
    #: The name of each node that has a label too, by the node's position.
    other_names: dict[int, str] = field(default_factory=dict)
    #: The coordinate system that the file states.
    crs: str | None = None
    left_out: int = 0

    def add_node(
        self, name: str | None, attributes: Mapping[str, object], place: int | str
    ) -> None:
        if not (name := node_name(name or "")):
            raise self.source.error("a node has no id. Give it one.", place)
        if name in self.labels:
            raise self.source.error(f"two nodes have the id {quoted(name)}. Change one.", place)
        labels = [text for text in map(attributes.get, _LABELS) if text and isinstance(text, str)]
        self.labels[name], *others = list(map(node_name, labels)) or [""]
        if others and others[0] != self.labels[name]:
            self.other_names[len(self.nodes)] = others[0]
        self.nodes.append(attributes)

    def add_edge(
        self, tail: str | None, head: str | None, attributes: dict[str, str], place: int | str
    ) -> None:
        ends = node_name(tail or ""), node_name(head or "")
        if not all(ends):
            if "" in self.source.options.no_edge:
                if not self.left_out:
                    self.source.warn("edges that lack an end were left out, as this one.", place)
                self.left_out += 1
                return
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
        self,
        name: str,
        two_way: bool | Sequence[bool] | None,
        defaults: Mapping[str, str] | None = None,
    ) -> Network:
        """``two_way`` is None where the file does not say."""
        if not self.ends:
            raise self.source.error("there are no edges. Check that this is the right file.")
        table = record_table(self.source, self.attributes, defaults or {}, self._place)
        return Network(
            name,
            table,
            lambda _: self._links(two_way or False),
            usual_costs=_USUAL_COSTS,
            assumes_one_way=two_way is None and not self.two_way,
            node_attributes=self.nodes,
            crs=self.crs,
        )

    def _place(self, edge: int) -> str:
        place = self.places[edge]
        tail, head = map(quoted, self.ends[edge])
        return f"{f'line {place}' if isinstance(place, int) else place}, from {tail} to {head}"

    def _links(self, two_way: bool | Sequence[bool]) -> Links:
        indices = {name: index for index, name in enumerate(watched(self.labels))}
        ends = [end for pair in watched(self.ends) for end in pair]
        if unlisted := [end for end in dict.fromkeys(watched(ends)) if end not in indices]:
            merged = without_exponents(self.source, [*indices, *unlisted])[len(indices) :]
            ends = list(map(dict(zip(unlisted, merged, strict=True)).get, ends, ends))
        numbered = [indices.setdefault(end, len(indices)) for end in watched(ends)]
        if unlisted:
            warn_of_lookalikes(self.source, list(indices))
        if 0 < len(self.labels) < len(indices):
            self.source.warn(
                f"edges name {len(indices) - len(self.labels):,} nodes that the file does not "
                f"list, such as {quoted(list(indices)[len(self.labels)])}. They were added."
            )
        tails, heads = np.array(numbered, dtype=np.int32).reshape(-1, 2).T.copy()
        directions = np.full(len(tails), two_way, dtype=bool)
        directions[list(self.two_way)] = list(self.two_way.values())
        nodes, directions = self._nodes(list(indices)), overruled(self.source, directions)
        return Links(nodes, tails, heads, directions, left_out=self.left_out)

    def _nodes(self, names: list[str]) -> Nodes:
        labels = list(self.labels.values())
        ids = set(names)
        clashes = (
            label for name, label in watched(self.labels.items()) if label != name and label in ids
        )
        if clash := next(clashes, None):
            by_label = self.ids_are_arbitrary and len(set(labels) - {""}) == len(names)
            if by_label:
                names, labels = labels, names
            self.source.warn(
                f"{quoted(clash)} is one node's id and another's label. Such a name means the "
                f"{'label' if by_label else 'id'}."
            )
        aliases: dict[str, list[int]] = {}
        for index, label in watched(chain(enumerate(labels), self.other_names.items())):
            if label and label != names[index]:
                aliases.setdefault(label, []).append(index)
        return Nodes(names, aliases)


def record_table(
    source: Source,
    records: Sequence[Mapping[str, str]],
    defaults: Mapping[str, str],
    place: Callable[[int], str],
) -> Table:
    samples = {name: [text] for name, text in defaults.items()}
    for record in watched(records):
        for name, text in record.items():
            if len(sample := samples.setdefault(name, [])) < SAMPLE_ROWS:
                sample.append(text.strip())
    header = list(samples)

    def column(name: str) -> Cells:
        default = defaults.get(name, "")
        return TextCells.of(record.get(name, default) for record in watched(records))

    def read(wanted: Sequence[int]) -> list[Cells]:
        return [column(header[index]) for index in wanted]

    return Table(source, header, list(samples.values()), read, place)
