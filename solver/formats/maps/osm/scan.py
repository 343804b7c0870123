"""The highways of a file with their nodes' locations, found by osmium.

Handing each node to Python would take ten times as long as reading the file. So osmium writes the
ways as OPL, its plain format of a way to a line, which is then split in bulk.
"""

from __future__ import annotations

import ctypes
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import osmium
from osmium.filter import EntityFilter, KeyFilter
from osmium.io import File, FileBuffer, Reader
from osmium.osm import NODE, WAY

from solver.core.errors import InputError
from solver.formats.maps.osm.blocks import Block, blocks, xml_text
from solver.formats.source.content import Source

_OPL = "opl,add_metadata=version,locations_on_ways=true"
_FAULTS = (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError)
_NODES_PER_WAY = 1000
_NODES_PER_BLOCK = 500_000


class Scan:
    """One pass over a file, after which it knows where every node lies."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._index = osmium.index.create_map("flex_mem")
        self._locator = osmium.NodeLocationsForWays(self._index)
        self._locator.ignore_errors()

    def highways(self, located: bool = True) -> Iterator[bytes]:
        """Unless ``located``, the ways keep any locations that the file gives along with them."""
        handlers = [*([self._locator] if located else []), EntityFilter(WAY), KeyFilter("highway")]
        for block in blocks(self._source):
            with self._explaining(block):
                text = _as_opl(FileBuffer(block.content, block.format), handlers)
            yield text

    def located(self, nodes: np.ndarray[Any, Any]) -> Iterator[bytes]:
        """Ways through just these nodes, which may have come after their own ways in the file."""
        for start in range(0, len(nodes), _NODES_PER_BLOCK):
            self._source.progress(start, len(nodes))
            ids = list(map(str, nodes[start : start + _NODES_PER_BLOCK].tolist()))
            ways = "".join(
                f"w1 Nn{',n'.join(ids[at : at + _NODES_PER_WAY])}\n"
                for at in range(0, len(ids), _NODES_PER_WAY)
            ).encode()
            with self._explaining(None):
                text = _as_opl(FileBuffer(ways, "opl"), [self._locator])
            yield text

    def nodes(self) -> Iterator[osmium.osm.Node]:
        """The slow way, for those that the index cannot hold: an editor's new nodes, below 0."""
        for block in blocks(self._source):
            for node in osmium.FileProcessor(FileBuffer(block.content, block.format), NODE):
                assert isinstance(node, osmium.osm.Node)
                yield node

    @contextmanager
    def _explaining(self, block: Block | None) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except _FAULTS as fault:
            raise self._explained(fault, block) from None
        except OSError as fault:
            raise self._source.error(
                f"reading it needs a temporary file, which failed ({fault}). Set TMPDIR to a "
                "folder with room."
            ) from None

    def _explained(self, fault: Exception, block: Block | None) -> InputError:
        source, reason = self._source, str(fault)
        if value := re.match(r"(?:wrong format for|characters after) coordinate: (.*)", reason):
            return source.error(f"the coordinate {value[1]} is out of range or no number. Mend it.")
        if isinstance(fault, osmium.InvalidLocationError):
            nodes = (node for node in self.nodes() if not node.location.valid())
            return next(map(self.out_of_range, nodes), source.error("a node is out of range."))
        if block and (at := re.match(r"XML parsing error at line (\d+), column \d+: (.*)", reason)):
            line = xml_text(source).count(b"\n", 0, block.start) + int(at[1])
            return source.error(f"the XML is malformed ({at[2]}). Correct it.", line)
        if block and block.format == "osm":
            return source.error(f"the XML is malformed ({reason}). Correct it.")
        return source.error(f"the file is damaged ({reason}). Fetch it again.")

    def out_of_range(self, node: osmium.osm.Node) -> InputError:
        at = node.location
        return self._source.error(
            f"the latitude {at.lat_without_check()} or the longitude {at.lon_without_check()} is "
            "out of range. They may reach ±90 and ±180: check that they are not swapped.",
            f"node {node.id}",
        )


def _as_opl(content: FileBuffer, handlers: Iterable[Any]) -> bytes:
    with TemporaryDirectory(prefix="stabrad-", ignore_cleanup_errors=True) as folder:
        path = Path(folder, "ways.opl")
        writer = osmium.SimpleWriter(File(path, _OPL))
        try:
            with Reader(content, NODE | WAY) as reader:
                osmium.apply(reader, *handlers, writer)
            writer.close()
        except BaseException:
            # A writer that has failed aborts the process when it is freed, so it never is.
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(writer))
            raise
        return path.read_bytes()
