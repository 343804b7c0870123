"""Names, numbers and routes as text that is safe to show."""

import math
import unicodedata
from collections.abc import Hashable, Sequence
from fractions import Fraction
from itertools import groupby

from solver import Result, Route
from solver.core.numbers import Level
from solver.core.stretches import Stretch
from solver.core.text import decimal_text
from solver.problems.kinds import KINDS, Kind
from solver.result import model_of

UNKNOWN = "–"
_LONGEST_FRACTION = 15
_SHOWN_DIGITS, _COST_DIGITS = 4, 7
_EDGES_PER_NAME = 3

_ASCII = str.maketrans(
    {"→": "->", "…": "...", "≤": "<=", "≥": ">=", "≈": "~", "∞": "inf", "ρ": "rho", "·": "|"}
    | {"–": "-", "−": "-", "×": "x", "±": "+/-", "█": "#", "©": "(c)"}
)
#: Controls, surrogates and line separators, and the marks that reorder the text round them.
_UNSAFE_CATEGORIES = {"Cc", "Cs", "Zl", "Zp"}
_REORDERING = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}


def literal(name: object) -> str:
    r"""The text with each character that a terminal would obey spelt out, as in ``\x1b``."""
    text = str(name)
    return text if text.isprintable() else "".join(map(_spelt_out, text))


def _spelt_out(character: str) -> str:
    unsafe = (
        unicodedata.category(character) in _UNSAFE_CATEGORIES
        or unicodedata.bidirectional(character) in _REORDERING
    )
    return character.encode("unicode_escape").decode() if unsafe else character


def to_ascii(text: str) -> str:
    """Symbols become their usual stand-ins, accents drop, and the rest is escaped."""
    if text.isascii():
        return text
    parts = unicodedata.normalize("NFKD", text.translate(_ASCII))
    bare = "".join(part for part in parts if not unicodedata.combining(part))
    return bare.encode("ascii", "backslashreplace").decode()


def spreadsheet_safe(name: object) -> str:
    """A CSV cell that no spreadsheet runs as a formula."""
    text = literal(name)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def fraction_text(value: Level | None) -> str:
    if value is None:
        return UNKNOWN
    return "∞" if value == math.inf else str(value)


def number_text(value: Level | None, digits: int = _SHOWN_DIGITS, *, percent: bool = False) -> str:
    """A decimal, which starts with ≈ where it is rounded."""
    if not isinstance(value, Fraction):
        return fraction_text(value)
    shown = 100 * value if percent else value
    text = decimal_text(shown, digits)
    return ("" if Fraction(text) == shown else "≈") + text + ("%" if percent else "")


def cost_text(costs: Sequence[Fraction]) -> str:
    return ", ".join(number_text(cost, _COST_DIGITS) for cost in costs)


def level_text(value: Level | None, *, percent: bool = False) -> str:
    """A level as a short decimal. Only ``exact_text`` gives its fraction."""
    return number_text(value, percent=percent)


def exact_text(value: Level | None, *, percent: bool = False) -> str:
    """A level as a decimal and as a fraction, or the decimal alone where that says as much."""
    decimal, fraction = number_text(value, percent=percent), fraction_text(value)
    if len(fraction) > _LONGEST_FRACTION or "/" not in fraction:
        return decimal
    return f"{decimal} ({fraction})"


def in_percent(result: Result) -> bool:
    """Whether this result's levels are shares of the costs."""
    return model_of(result).in_percent


def kind_of(result: Result) -> Kind:
    return KINDS[result.question.kind]


def amount_text(result: Result, level: Level) -> str:
    """A level as a short decimal, with its unit."""
    return number_text(level, percent=in_percent(result)) + literal(model_of(result).unit)


def seconds_text(seconds: float) -> str:
    return f"{1000 * seconds:.1f} ms" if seconds < 1 else f"{seconds:.2f} s"


def counted(count: int, one: str, many: str | None = None) -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def route_text(nodes: Sequence[Hashable], most: int = 9) -> str:
    """The nodes joined by arrows, with the middle left out where there are more than ``most``."""
    if len(nodes) > most:
        ends = (most - 1) // 2
        nodes = [*nodes[:ends], f"… {len(nodes) - 2 * ends} more …", *nodes[-ends:]]
    return " → ".join(map(literal, nodes))


def way_text(way: Route | Stretch, most: int = 9) -> str:
    """A route or a part of one as people know it: by its streets, its labels, or else its nodes."""
    if by_streets(way):
        return route_text([street for street, _ in groupby(filter(None, way.streets))], most)
    if way.streets and not way.labels and all(str(node).isdigit() for node in way.nodes):
        # On a street map, the numbers between the ends would tell nobody anything.
        return f"unnamed ways ({route_text([way.nodes[0], way.nodes[-1]])})"
    return route_text(way.labels or way.nodes, most)


def by_streets(way: Route | Stretch) -> bool:
    """Whether enough of its edges are named for the names to stand for it."""
    return _EDGES_PER_NAME * sum(map(bool, way.streets)) >= len(way.edges) > 0
