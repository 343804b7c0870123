"""The edge that a user means."""

from collections.abc import Hashable, Sequence
from numbers import Integral

import numpy as np

from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.formats.notation import is_whole
from solver.formats.source.options import split_names

_ADVICE = "Give an edge's number, or its ends as FROM,TO."


def find_edge(graph: Graph, link: int | str | Sequence[Hashable]) -> int:
    """``link`` is the edge's number, or its two ends, perhaps as the text ``FROM,TO``."""
    if isinstance(link, str) and is_whole(link.strip().removeprefix("-")):
        link = int(link)
    if isinstance(link, Integral | int) and not isinstance(link, bool):
        if not 0 <= int(link) < graph.edge_count:
            raise InputError(
                f"{graph.name} has no edge {link}. `link` takes 0 to {graph.edge_count - 1}, in "
                "input order, or an edge's ends as FROM,TO.",
                "link",
            )
        return int(link)
    names = _split(graph, link) if isinstance(link, str) else link
    if not isinstance(names, Sequence) or len(names) != 2:
        raise InputError(f"`link={link!r}` names no edge. {_ADVICE}", "link")
    tail, head = (graph.nodes.find(name, "link", graph.name) for name in names)
    found, ends = _between(graph, tail, head), "from {!r} to {!r}".format(*names)
    if len(found) == 1:
        return found[0]
    if found:
        choices = ", ".join(f"`link={edge}`" for edge in found[:8])
        raise InputError(f"{graph.name} has {len(found)} edges {ends}. Choose: {choices}.", "link")
    back = _between(graph, head, tail)
    hint = f"`link={back[0]}` runs the other way." if back else _ADVICE
    raise InputError(f"{graph.name} has no edge {ends}. {hint}", "link")


def _split(graph: Graph, text: str) -> Sequence[str]:
    """Names may hold commas, so the comma that leaves two nodes decides."""
    cuts = ((text[:at], text[at + 1 :]) for at, mark in enumerate(text) if mark == ",")
    known = [cut for cut in cuts if None not in map(graph.nodes.lookup, cut)]
    return known[0] if len(known) == 1 else split_names(text)


def _between(graph: Graph, tail: int, head: int) -> list[int]:
    along = (graph.tails == tail) & (graph.heads == head)
    against = (graph.tails == head) & (graph.heads == tail) & graph.two_way
    return list(np.flatnonzero(along | against).tolist())
