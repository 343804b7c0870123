"""Columns that seem to set direction or access, in ways that differ from one file to the next."""

from __future__ import annotations

import re
from collections.abc import Sequence

from solver.core.errors import listing
from solver.formats.edges.cost_columns import is_missing
from solver.formats.network import Network
from solver.formats.source.content import quoted
from solver.formats.tables.headers import is_numeric, key, words

#: These match a whole name, without its spaces.
_DIRECTION_NAMES = re.compile(
    r".*(oneway|twoway|bothway|duplex|bidir|unidir|directed|direction|reversible|contraflow).*"
    r"|(link|road|edge|travel|traffic|traf|flow)?dir(flag|code|travel|trav)?|(is)?symmetric"
    r"|mutual|reciprocal|both|sentido.*|sens(unique)?|senso.*|.*richtung|einbahn.*|.*richting"
    r"|(ajo)?suunta|rcost|rev(erse|cost).*|.+(back|reverse)|(is)?(forward|backward).*"
)
#: TransCAD and its like keep a value for each direction, as in ab_time and ba_time.
_PAIRED_NAMES = re.compile(r"^(ba|tf|rev|bwd|return) .| (ba|tf|rev|bwd|return|backward)$")
_WAYS = re.compile(r"(one|two|1|2|both)ways?|(bi|uni)directional|backwards?|reversed?|tf")
_OTHER_WAYS = re.compile(r"both|forwards?|ft|b|n|none")
_MODES = "car|auto|foot|walk|pedestrian|bike|bicycle|bus|truck|hgv|motorcar|(motor)?vehicle"
_ACCESS_NAMES = re.compile(
    r".*(allow|access(?!or)|restrict|permit|permission|prohibit|forbid|banned|passable).*"
    r"|(is|road|link|edge)?(closed|closure|blocked|open|enabled|disabled|active|inactive|private"
    rf"|available|usable|status|inservice)|(travel|transport)?(modes?|uses)|(is|can|no)?({_MODES})"
)
_UNRESTRICTED = frozenset({"", "yes", "all", "designated", "permissive", "destination", "public"})
_ONE_WAY = frozenset({"1", "1.0", "true", "t", "yes", "y"})
#: A column of numbers with more values than this is a measure, such as a time of access.
_MOST_CODES = 4


def suspect_columns(network: Network) -> list[int]:
    table = network.table
    used = {*network.structure, *network.reserved}
    # A column such as ONEWAY_DIR_CODE_DESC only spells out one that is obeyed.
    spelt = {key(table.header[index]) + "desc" for index in used}
    used |= {index for index, name in enumerate(table.header) if key(name) in spelt}
    return [
        index
        for index, (name, sample) in enumerate(zip(table.header, table.samples, strict=True))
        if index not in used
        and (_may_set_direction(network, name, sample) or _may_set_access(name, sample))
    ]


def warn_of_unused(network: Network, suspects: Sequence[int]) -> None:
    table = network.table
    for index, field in table.fields(suspects).items():
        values = {"" if is_missing(text) else text.strip() for text in field.cells.distinct()[0]}
        plain = {text.lower() for text in values}
        if _may_set_direction(network, field.name, table.samples[index]):
            is_flag = re.search("oneway|dirflag", key(field.name)) is not None
            agrees = network.assumes_one_way and is_flag and plain <= _ONE_WAY
            if any(values) and not agrees:
                table.source.warn(_of_direction(network, field.name))
        elif len(plain) > 1 and not plain <= _UNRESTRICTED:
            table.source.warn(
                f"the column {quoted(field.name)} is not used, though it seems to say who may "
                f"pass ({listing(sorted(filter(None, values)), 4)}). Every edge was read as "
                "open: delete those that are closed to you."
            )


def _of_direction(network: Network, name: str) -> str:
    codes = f"`one_way={name + '=WITH,AGAINST'!r}`"
    if "one_way" in network.heeds:
        return (
            f"the column {quoted(name)} is not used, though it seems to set directions. If so, "
            f"give its codes for one-way as drawn and against that, as in {codes}."
        )
    if network.assumes_one_way:
        return (
            f"the column {quoted(name)} is not used, and each row is one arc. To give the way "
            "back, write a column 'directed' of true and false, or 'cost' and 'reverse_cost'."
            + (f" Or give its codes, as in {codes}." if network.structure else "")
        )
    return (
        f"the column {quoted(name)} is not used, though it seems to set directions. Only "
        "'directed', of true and false, sets that of a single edge."
    )


def _may_set_direction(network: Network, name: str, sample: Sequence[str]) -> bool:
    table, bare = network.table, key(name[:100])
    # OSMnx lists a two-way street twice, and pgRouting's reverse costs already say it all.
    if table.source.options.directed is not None or "osmid" in table.header or network.reverses:
        return False
    # Beside 'directed', GMNS's flag only tells which way a line is drawn.
    if bare == "dirflag" and not network.assumes_one_way:
        return False
    if _DIRECTION_NAMES.fullmatch(bare) or _PAIRED_NAMES.search(words(name[:100])):
        return True
    if not (filled := next(filter(None, sample), "")[:1]).isalpha() and filled not in "12":
        return False
    if len(texts := set(filter(None, sample))) > 2 * _MOST_CODES:
        return False
    ways = [way for way in map(key, texts) if not _OTHER_WAYS.fullmatch(way)]
    return bool(ways) and all(map(_WAYS.fullmatch, ways))


def _may_set_access(name: str, sample: Sequence[str]) -> bool:
    if not _ACCESS_NAMES.fullmatch(bare := key(name[:100])):
        return False
    if not is_numeric(sample):
        return True
    if re.fullmatch(_MODES, bare):
        return set(sample) <= {"", "0", "1", "0.0", "1.0"}
    return len(set(sample)) <= _MOST_CODES
