"""What the names of columns mean."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence

from solver.errors import listing, near_matches
from solver.formats.network import Network, Table
from solver.formats.notation import looks_numeric
from solver.formats.source import quoted

HOPS = "hops"

#: Names for the two ends of an edge. A pair comes before those that it overrules.
_ENDS = [
    pair.split("/")
    for pair in """
    source/target from/to u/v tail/head init/term src/dst src/dest src/tgt src/trg src/target
    source/destination source/dest source/sink origin/destination origin/dest orig/dest start/end
    origen/destino origem/destino origine/destination origine/destinazione desde/hasta von/nach
    start/ziel quelle/ziel van/naar fra/til fran/till mista/mihin f/t a/b 1/2 i/j
    """.split()  # noqa: SIM905
]
#: These say too little on their own, but do in node_a or vertex1.
_WEAK_ENDS = frozenset("ftab12")
_NODE_WORDS = re.compile(r"node|vertex|station|stop|city|zone|name|id$|^id")
_COST_WORDS = re.compile(r"cost|weight|length|dist|time|duration|latency|delay|price|toll|minutes")
_NOT_COSTS = re.compile(
    r"(^| )(id|[fo]id|gid|osmid|objectid|key|index|idx|unnamed|no|nr|number|row|code|type|class"
    r"|year|lanes|capacity|sigma|sd|std|stdev|error|uncertainty|oneway|reversed|ref|name|label"
    r"|[xy][12]?|lat|lon|lng|latitude|longitude)( |$)|speed|^$"
)


def words(name: str) -> str:
    """A name in lower case, without its accents and punctuation.

    >>> words(" FromNode_ID "), words("Distance (km)")
    ('from node id', 'distance km')
    """
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name))
    return " ".join(re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", bare).casefold()))


def key(name: str) -> str:
    return words(name).replace(" ", "")


def known_ends(header: Sequence[str]) -> list[tuple[int, int]]:
    """The pairs of columns whose names say most surely that they are an edge's ends."""
    keys = [key(name[:100]) for name in header]
    stems = [_NODE_WORDS.sub("", name) for name in keys]
    for names in (keys, stems):
        for tail, head in _ENDS:
            if tail not in names or head not in names:
                continue
            tails, heads = (
                [
                    index
                    for index, name in enumerate(names)
                    if name == end and (end not in _WEAK_ENDS or keys[index] != end)
                ]
                for end in (tail, head)
            )
            if tails and heads:
                return [(one, other) for one in tails[:2] for other in heads[:2]]
    return []


def find_column(table: Table, name: str, option: str) -> int | None:
    """The column with this name, however it is spelt, or with this number from 1."""
    for same in (str.strip, key):
        found = [index for index, other in enumerate(table.header) if same(other) == same(name)]
        if len(found) > 1 and same(name):
            numbers = " or ".join(str(index + 1) for index in found)
            raise table.source.error(
                f"{len(found)} columns are called {quoted(name)}. Give its number: {numbers}.",
                option=option,
            )
        if found and same(name):
            return found[0]
    numbered = {str(index + 1): index for index in range(len(table.header))}
    return numbered.get(name.strip()) if table.delimiter else None


def no_such_column(table: Table, name: str, option: str, known: Iterable[str]) -> Exception:
    near = near_matches(name, filter(None, table.header))
    hint = f"Did you mean {listing(near)}? " if near else ""
    return table.source.error(
        f"there is no column {quoted(name)}. {hint}--{option} takes {listing(known, 30)}.",
        option=option,
    )


def is_numeric(sample: Sequence[str]) -> bool:
    filled = [text for text in sample if text]
    return 2 * sum(map(looks_numeric, filled)) >= len(filled) > 0


def numeric_columns(network: Network) -> list[int]:
    """The columns that could serve as a cost or an uncertainty."""
    table = network.table
    return [
        index
        for index, (name, sample) in enumerate(zip(table.header, table.samples, strict=True))
        if index not in network.reserved
        and name
        # One that is named like a cost counts even if spoilt, so that the fault gets reported.
        and (is_numeric(sample) or (_COST_WORDS.search(key(name)) and _has_digits(sample)))
    ]


def _has_digits(sample: Sequence[str]) -> bool:
    return any(re.match(r"\W{0,3}\d", text) for text in sample)


def default_cost(network: Network) -> int:
    header = network.table.header
    free = [index for index in range(len(header)) if index not in network.reserved]
    numeric = numeric_columns(network)
    for usual in network.usual_costs:
        if found := [index for index in free if key(header[index]) in usual]:
            break
    else:
        found = [index for index in numeric if _may_be_cost(words(header[index]))]
    if len(found) == 1:
        return found[0]
    if found:
        fault = f"{listing((header[index] for index in found), 30)} could each be the cost."
        advice = "Choose with --cost NAME."
    else:
        fault = "no column holds a cost."
        others = listing((header[index] for index in numeric), 30)
        advice = f"Give --cost {HOPS} to count edges"
        advice += f", or --cost with one of {others}." if others else "."
        if not others and (names := listing(filter(None, header), 30)):
            advice += f" The columns are {names}."
    raise network.table.source.error(f"{fault} {advice}", option="cost")


def _may_be_cost(name: str) -> bool:
    return bool(_COST_WORDS.search(name)) or not _NOT_COSTS.search(name)
