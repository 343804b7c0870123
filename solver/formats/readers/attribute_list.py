"""What NetworkX's ``write_edgelist`` writes: ``a b {'weight': 3}``, and nodes like ``(0, 1)``."""

from __future__ import annotations

import re

from solver.formats.edges.records import Records
from solver.formats.network import Network
from solver.formats.source.content import Source, quoted

_HEAD_BYTES = 2**12
#: It may hold others, or NumPy's numbers, two deep.
_TUPLE = r"""\((?:[^()"\r\n]|\((?:[^()"\r\n]|\([^()"\r\n]*+\))*+\))*+\)"""
_NODE = rf"({_TUPLE}(?=[\s,;|]|$)|[^\s,;|]++)"
_TWO_TUPLES = re.compile(rf"(?<![^\r\n]){_TUPLE}([ ,]) *{_TUPLE}(?=[\s,]|$)".encode())
_ENDS = re.compile(rf"(?<![^\r\n])(?!#){_NODE}([ ,]++){_NODE}".encode())
_EDGE = re.compile(rf"({_TUPLE}|[^\s,;]++)[\s,;]++({_TUPLE}|[^\s,;]++)[\s,;]++\{{('.*|)\}}\s*")
_TEXT = r"""'[^']*+'|"[^"]*+\""""
_ATTRIBUTE = re.compile(
    rf"""'([^']*+)': ((?:{_TEXT}|\[[^]]*+]|\([^)]*+\)|[^,'"{{}}\[(])++)(?:, |$)"""
)


def read_attribute_list(source: Source) -> Network | None:
    """The network, or None if the file has another form."""
    lines = (
        (number, line)
        for number, line in enumerate(source.lines(), 1)
        if line.strip() and not line.startswith("#")
    )
    records = Records(source)
    for number, line in lines:
        edge = _EDGE.fullmatch(line)
        if not edge and not records.ends:
            return None
        if not edge or (attributes := _attributes(edge[3])) is None:
            raise source.error(
                f"{quoted(line.strip())} is not of the form FROM TO {{'weight': COST}}. Correct "
                "it, or save the graph as GraphML.",
                number,
            )
        records.add_edge(edge[1], edge[2], attributes, number)
    return records.network("edges", two_way=None) if records.ends else None


def quote_tuples(source: Source) -> str | None:
    """Put quotes round nodes that are tuples, if they hold the delimiter, and then return that."""
    if not (found := _TWO_TUPLES.search(source.data, 0, _HEAD_BYTES)):
        return None

    def with_quotes(ends: re.Match[bytes]) -> bytes:
        return b"".join(b'"%b"' % part if part[:1] == b"(" else part for part in ends.groups())

    source.data = _ENDS.sub(with_quotes, source.data)
    return found[1].decode()


def _attributes(text: str) -> dict[str, str] | None:
    attributes, position = {}, 0
    while position < len(text):
        if not (match := _ATTRIBUTE.match(text, position)):
            return None
        value = re.sub(r"^(?:np\.\w+|Decimal)\((.*)\)$", r"\1", match[2])
        attributes[match[1]], position = value.strip("'"), match.end()
    return attributes
