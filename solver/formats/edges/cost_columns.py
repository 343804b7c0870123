"""Which columns could be a cost, and which one is unless ``--cost`` says."""

from __future__ import annotations

import re
from collections.abc import Sequence

from solver.core.errors import listing
from solver.formats.network import Network, Table
from solver.formats.source.content import quoted
from solver.formats.tables.headers import is_numeric, key, words

HOPS = "hops"
GEOMETRY = "geometry"

_COST_WORDS = re.compile(
    r"cost|weight|length|dist(?!rict)|time(?! ?stamp)|duration|latency|delay|price|toll|minutes"
)
_NOT_COSTS = re.compile(
    r"(^| )(id|[fo]id|gid|osmid|objectid|key|index|idx|unnamed|no|nr|number|row|code|type|class"
    r"|year|lanes|capacity|sigma|sd|std|stdev|error|uncertainty|oneway|reversed|ref|name|label"
    r"|[xy][12]?|lat|lon|lng|latitude|longitude|date|timestamp|seq|sequence)( |$)"
    r"|speed|^(edge|link|arc|)$"
)


def is_named_as_cost(name: str) -> bool:
    return _COST_WORDS.search(words(name)) is not None


def numeric_columns(network: Network) -> list[int]:
    """The columns that could serve as a cost or an uncertainty."""
    table = network.table
    return [
        index
        for index, (name, sample) in enumerate(zip(table.header, table.samples, strict=True))
        if index not in network.reserved
        and name
        # One that is named like a cost counts even if spoilt, so that the fault gets reported.
        and (is_numeric(sample) or (is_named_as_cost(name) and _has_digits(sample)))
    ]


def _has_digits(sample: Sequence[str]) -> bool:
    return any(re.match(r"\W{0,3}\d", text) for text in sample)


def default_cost(network: Network) -> int:
    header = network.table.header
    free = [index for index in range(len(header)) if index not in network.reserved]
    numeric = numeric_columns(network)
    likely = [index for index in numeric if _may_be_cost(header[index])]
    for usual in network.usual_costs:
        if found := [index for index in free if key(header[index]) in usual]:
            break
    else:
        found = likely
    if len(found) == 1:
        _warn_of_ones(network.table, found[0], likely)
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
    return is_named_as_cost(name) or not _NOT_COSTS.search(words(name))


def _warn_of_ones(table: Table, chosen: int, likely: Sequence[int]) -> None:
    """Gephi gives each edge the weight 1, beside the costs that it was given."""
    others = [table.header[index] for index in likely if index != chosen]
    is_weight = key(table.header[chosen]) == "weight"
    if others and is_weight and set(table.samples[chosen]) <= {"1", "1.0"}:
        table.source.warn(
            f"the cost is {quoted(table.header[chosen])}, which seems to be 1 throughout. "
            f"--cost also takes {listing(others)}."
        )
