"""GraphML. NetworkX's reader would turn the digits into floats and reorder the edges."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from xml.parsers import expat

from solver.formats.edges.records import Records
from solver.formats.network import Network
from solver.formats.source.content import MAX_NESTING, Source, quoted

#: yEd keeps the text that it draws in elements of its own.
_DRAWN_LABELS = ("NodeLabel", "EdgeLabel")
_EDGE_SYNTAX = ("id", "source", "target", "sourceport", "targetport", "xmlns")
_STEP_BYTES = 2**19
_NAMESPACE = "graphml.graphdrawing.org"
#: Whatever these hold is a value, even if it looks like GraphML.
_VALUES = ("data", "default", "desc")


@dataclass
class _Element:
    tag: str
    attributes: Mapping[str, str]
    line: int
    #: The namespace of each prefix.
    namespaces: Mapping[str, str]
    is_graphml: bool
    data: dict[str, str] = field(default_factory=dict)
    text: list[str] = field(default_factory=list)


def read(source: Source) -> Network:
    return _Reader(source).network()


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._records = Records(source)
        self._two_way: list[bool] = []
        self._names: dict[str, str] = {}
        self._defaults: dict[str, str] = {}
        self._open: list[_Element] = []
        self._undirected: list[bool] = []
        self._has_graph = False
        self._own = ""
        # XML allows nothing before its declaration, but editors leave blank lines there.
        self._data = source.data.lstrip()
        self._skipped = source.data.count(b"\n", 0, len(source.data) - len(self._data))
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = lambda text: self._open[-1].text.append(text)
        self._parser.EntityDeclHandler = self._refuse_entity

    def network(self) -> Network:
        try:
            for start in range(0, len(self._data), _STEP_BYTES):
                if start:
                    self._source.progress(start, len(self._data))
                self._parser.Parse(self._data[start : start + _STEP_BYTES], False)
            self._parser.Parse(b"", True)
        except expat.ExpatError as fault:
            raise self._source.error(
                f"the XML is malformed or cut short ({expat.ErrorString(fault.code)}). "
                "Save the graph again.",
                fault.lineno + self._skipped,
            ) from None
        return self._records.network("graphml", self._two_way, self._defaults)

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped

    def _refuse_entity(self, *_: object) -> None:
        raise self._source.error(
            "XML entity declarations are refused. Delete the DOCTYPE, and write the text in place.",
            self._line,
        )

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        prefix, _, tag = name.rpartition(":")
        if not self._open and tag != "graphml":
            raise self._source.error(
                f"this is XML of the kind {quoted(tag)}. Export it as GraphML.", self._line
            )
        if len(self._open) >= MAX_NESTING:
            raise self._source.too_deep(self._line)
        namespaces = self._open[-1].namespaces if self._open else {}
        if "xmlns" in "".join(attributes):
            declared = {key[6:]: uri for key, uri in attributes.items() if key[:5] == "xmlns"}
            namespaces = {**namespaces, **declared}
        is_graphml = self._is_graphml(namespaces.get(prefix, prefix))
        if is_graphml and tag == "hyperedge":
            raise self._source.error("a hyperedge has no route. Split it into edges.", self._line)
        if is_graphml and tag == "graph":
            self._start_graph(attributes.get("edgedefault", "").strip().lower())
        self._open.append(_Element(tag, attributes, self._line, namespaces, is_graphml))

    def _is_graphml(self, namespace: str) -> bool:
        if not self._open:
            self._own = namespace
            return True
        parent = self._open[-1]
        is_own = namespace in (self._own, "") or _NAMESPACE in namespace
        return is_own and parent.is_graphml and parent.tag not in _VALUES

    def _start_graph(self, default: str) -> None:
        if self._has_graph and not self._undirected:
            raise self._source.error("a second graph starts here. Keep only one.", self._line)
        if default not in ("directed", "undirected") and self._source.options.directed is None:
            self._source.warn(
                "the graph has no valid edgedefault, and was read as undirected. Give "
                "`directed=True` if it is not.",
                self._line,
            )
        self._has_graph = True
        self._undirected.append(default != "directed")

    def _end(self, _: str) -> None:
        element = self._open.pop()
        tag, attributes = element.tag, element.attributes
        if not element.is_graphml:
            self._end_drawing(element)
        elif tag == "data":
            name = self._names.get(key := attributes.get("key", ""), key)
            if text := "".join(element.text).strip():
                self._open[-1].data[name] = text
        elif tag == "edge" and self._undirected:
            self._add_edge(element)
        elif tag == "node":
            self._records.add_node(attributes.get("id"), element.data, element.line)
        elif tag == "key":
            self._add_key(element)
        elif tag == "default":
            self._open[-1].data["default"] = "".join(element.text).strip()
        elif tag == "graph":
            self._undirected.pop()
            self._records.crs = element.data.get("crs", self._records.crs)

    def _end_drawing(self, element: _Element) -> None:
        """Of other namespaces, only what yEd draws is read."""
        if element.tag == "Arrows":
            self._check_arrows(element)
        if element.tag not in (*_DRAWN_LABELS, "Geometry"):
            return
        owners = [
            other for other in self._open if other.is_graphml and other.tag in ("node", "edge")
        ]
        for owner in owners[-1:]:
            if element.tag in _DRAWN_LABELS:
                owner.data.setdefault("label", "".join(element.text).strip())
            elif owner.tag == "node":
                owner.data.setdefault("pos", _centre(element.attributes))

    def _add_key(self, key: _Element) -> None:
        short = key.attributes.get("id", "")
        name = self._names[short] = key.attributes.get("attr.name", short)
        if key.data.get("default") and key.attributes.get("for", "all") in ("edge", "all"):
            self._defaults[name] = key.data["default"]

    def _add_edge(self, edge: _Element) -> None:
        values = {**edge.attributes, **edge.data}
        for name in _EDGE_SYNTAX:
            if name not in edge.data:
                values.pop(name, None)
        ends = edge.attributes.get("source"), edge.attributes.get("target")
        self._records.add_edge(*ends, values, edge.line)
        if len(self._two_way) < len(self._records.ends):
            self._two_way.append(self._undirected[-1])

    def _check_arrows(self, arrows: _Element) -> None:
        """yEd saves every graph as directed, however its edges are drawn."""
        is_even = arrows.attributes.get("source") == arrows.attributes.get("target")
        if is_even and self._undirected[-1:] == [False] and self._source.options.directed is None:
            self._source.warn(
                "edges drawn with no arrow, or with two, were read as one-way. Give "
                "`directed=False` if all run both ways."
            )


def _centre(box: Mapping[str, str]) -> str:
    """On yEd's page, y grows downwards."""
    try:
        x, y, width, height = (float(box.get(name, 0)) for name in ("x", "y", "width", "height"))
    except ValueError:
        return ""
    return f"{x + width / 2} {-y - height / 2}"
