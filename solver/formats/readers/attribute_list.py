"""What NetworkX's ``write_edgelist`` writes by default: ``a b {'weight': 3}``."""

from __future__ import annotations

import re

from solver.formats.edges.records import Records
from solver.formats.network import Network
from solver.formats.source.content import Source, quoted

_EDGE = re.compile(r"([^\s,;]++)[\s,;]++([^\s,;]++)[\s,;]++\{('.*|)\}\s*")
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
    return records.network("edges", two_way=False) if records.ends else None


def _attributes(text: str) -> dict[str, str] | None:
    attributes, position = {}, 0
    while position < len(text):
        if not (match := _ATTRIBUTE.match(text, position)):
            return None
        value = re.sub(r"^(?:np\.\w+|Decimal)\((.*)\)$", r"\1", match[2])
        attributes[match[1]], position = value.strip("'"), match.end()
    return attributes
