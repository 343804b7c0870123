"""The usual names of the node table that belongs to a network's file."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path

from solver.formats.source.content import Source

_PACKINGS = ("", ".gz", ".bz2", ".xz", ".zip")
_EDGE_WORD = re.compile(r"(?i)(?<![a-z])(net|network|links?|edges?|arcs?|edge_?list)$")
_NODE_WORDS = ("node", "nodes", "Node", "Nodes", "NODE", "NODES", "vertices")


def table_beside(source: Source, format: str) -> Path | None:
    """Once found it counts among the network's files, since it may be read much later."""
    network = source.path
    # Unlike Path's, this test takes a name that is too long for no file.
    is_file = os.path.isfile
    if not is_file(network):
        return None
    packing = next(end for end in reversed(_PACKINGS) if network.name.lower().endswith(end))
    bare = Path(network.name[: len(network.name) - len(packing)])
    for name in _names(bare.stem, bare.suffix, format):
        for end in dict.fromkeys(("", packing, ".gz")):
            if is_file(path := network.parent / f"{name}{end}") and path != network:
                source.claim(path)
                return path
    return None


def _names(stem: str, suffix: str, format: str) -> Iterator[str]:
    """
    >>> "Anaheim_node.tntp" in _names("Anaheim_net", ".tntp", "tntp")
    True
    """
    if format == "dimacs":
        yield f"{stem}.co"
        # Times and distances share the coordinates that are named after the distances.
        yield f"{stem.replace('-t.', '-d.')}.co"
    starts = [f"{stem}_", f"{stem}-"]
    if found := _EDGE_WORD.search(stem):
        starts.append(stem[: found.start()])
    is_table = suffix.lower() in (".tntp", ".tsv", ".txt", ".csv")
    for end in dict.fromkeys((suffix if is_table else ".csv", ".csv")):
        yield from (f"{start}{word}{end}" for start in starts for word in _NODE_WORDS)
