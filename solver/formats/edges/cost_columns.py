"""Which columns could be a cost, and which one is unless ``cost`` says."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import numpy as np

from solver.core.column import Column
from solver.core.components import Mask
from solver.core.errors import listing
from solver.formats.network import Field, Network, Table
from solver.formats.notation import INFINITIES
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
_MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "none", "null", "\\n", "<na>"})
_ZERO = re.compile(r"[-+]?(?=[.,]?0)[0.,:]+([eE][-+]?\d+)?")
_DIGITS = re.compile(r"\d+")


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
    """The one column that is most likely the cost. One of only zeros or blanks is passed over."""
    table = network.table
    likely = _likely(network)
    blank: list[int] = []
    for group in _groups(network, likely, blank):
        # A matrix has no other column, and a look at all its cells would be wasted.
        is_alone = len(_free(network)) == 1 and any(map(any, (table.samples[at] for at in group)))
        found = [index for index in group if is_alone or not is_blank(table, index)]
        blank += [index for index in group if index not in (*found, *blank)]
        if len(found) == 1:
            _warn_of_blank(table, found[0], blank)
            _warn_of_ones(table, found[0], likely)
            return found[0]
        if found:
            fault = (
                f"{listing((table.header[index] for index in found), 30)} could each be the cost."
            )
            raise table.source.error(
                f"{_passed_over(table, blank)}{fault} Choose one as `cost`.", option="cost"
            )
    if zeros := [index for index in blank if _has_digits(table.samples[index])]:
        return zeros[0]
    others = listing((table.header[index] for index in numeric_columns(network)), 30)
    advice = f"Give `cost={HOPS!r}` to count edges"
    advice += f", or `cost` with one of {others}." if others else "."
    if not others and (names := listing(filter(None, table.header), 30)):
        advice += f" The columns are {names}."
    fault = f"{_passed_over(table, blank)}no column holds a cost."
    raise table.source.error(f"{fault} {advice}", option="cost")


def _groups(network: Network, likely: list[int], blank: Sequence[int]) -> Iterator[list[int]]:
    """The candidates, surest first. ``blank`` grows as they are tried."""
    table = network.table
    yield from _usual(network)
    if blank:
        yield [index for index in likely if is_named_as_cost(table.header[index])]
    yield likely
    # The first rows may only list nodes.
    unseen = [index for index in _free(network) if not any(table.samples[index])]
    yield [
        index
        for index, field in table.fields(unseen).items()
        if field.name and _may_be_cost(field.name) and is_numeric(field.texts().texts)
    ]


def cost_beside(network: Network, scenarios: Sequence[int]) -> int | None:
    """The file's own cost, if it has one beside these columns of observed costs."""
    table = network.table
    series = {_DIGITS.sub("", table.header[index]) for index in scenarios}
    named = [
        index
        for index in numeric_columns(network)
        if is_named_as_cost(name := table.header[index]) and _DIGITS.sub("", name) not in series
    ]
    for group in (*_usual(network), named):
        if found := [index for index in group if not is_blank(table, index)]:
            return found[0] if len(found) == 1 else None
    return None


def _free(network: Network) -> list[int]:
    return [index for index in range(len(network.table.header)) if index not in network.reserved]


def _usual(network: Network) -> list[list[int]]:
    keys = {index: key(network.table.header[index]) for index in _free(network)}
    return [[index for index in keys if keys[index] in usual] for usual in network.usual_costs]


def _likely(network: Network) -> list[int]:
    return [at for at in numeric_columns(network) if _may_be_cost(network.table.header[at])]


def is_missing(text: str) -> bool:
    return text.strip().lower() in _MISSING


def is_blank(table: Table, column: int) -> bool:
    """Whether every cell is empty or 0."""

    def all_blank(texts: Sequence[str]) -> bool:
        return all(is_missing(text) or _ZERO.fullmatch(text.strip()) for text in texts)

    if not all_blank(table.samples[column]):
        return False
    return all_blank(table.fields([column])[column].cells.distinct()[0])


def _passed_over(table: Table, blank: Sequence[int]) -> str:
    names = listing(table.header[index] for index in blank)
    return f"every value of {names} is 0 or empty, and " if blank else ""


def _warn_of_blank(table: Table, chosen: int, blank: Sequence[int]) -> None:
    if blank:
        name = quoted(table.header[chosen])
        table.source.warn(f"{_passed_over(table, blank)}so the cost is {name}.")


def warn_of_zeros(network: Network, chosen: int, cost: Column) -> None:
    """For a cost that was not asked for by name, such as a toll that few roads have."""
    if cost.least_units or 2 * (zeros := int((cost.units == 0).sum())) <= len(cost.units):
        return
    table = network.table
    others = [table.header[index] for index in _likely(network) if index != chosen]
    if others or not cost.most_units:
        table.source.warn(
            f"the cost is {quoted(cost.name)}, which is 0 on {zeros:,} of {len(cost.units):,} "
            f"edges. `cost` also takes {listing([*others, HOPS])}."
        )


def _may_be_cost(name: str) -> bool:
    return is_named_as_cost(name) or not _NOT_COSTS.search(words(name))


def _warn_of_ones(table: Table, chosen: int, likely: Sequence[int]) -> None:
    """Gephi gives each edge the weight 1, beside the costs that it was given."""
    others = [table.header[index] for index in likely if index != chosen]
    is_weight = key(table.header[chosen]) == "weight"
    if others and is_weight and set(table.samples[chosen]) <= {"1", "1.0"}:
        table.source.warn(
            f"the cost is {quoted(table.header[chosen])}, which seems to be 1 throughout. "
            f"`cost` also takes {listing(others)}."
        )


def count_marked(fields: Sequence[Field], gone: Mask, signed: bool) -> int:
    """How many of the edges that are gone would not be without ``no_edge``."""
    if not len(rows := np.flatnonzero(gone)):
        return 0
    anyway = np.zeros(len(rows), dtype=bool)
    for field in fields:
        texts, codes = field.cells.take(rows).distinct()
        marks = [text.strip().lower() for text in texts]
        anyway |= np.array([it in INFINITIES or (signed and it[:1] == "-") for it in marks])[codes]
    return int(np.count_nonzero(~anyway))
