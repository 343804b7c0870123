"""Names, routes and a result's figures as text that is safe to show."""

import math
import unicodedata
from collections.abc import Hashable, Sequence
from fractions import Fraction
from itertools import groupby

from solver import Result, Route
from solver.core.numbers import Level
from solver.core.stretches import Stretch
from solver.problems.kinds import KINDS, Kind
from solver.result import model_of
from solver.uncertainty.models import ABSOLUTE
from stabrad_tui.report.numbers import bound_text, cost_text, number_text

_EDGES_PER_NAME = 3

_ASCII = str.maketrans(
    {"→": "->", "…": "...", "≤": "<=", "≥": ">=", "≈": "~", "∞": "inf", "ρ": "rho", "·": "|"}
    | {"–": "-", "−": "-", "×": "x", "±": "+/-", "©": "(c)"}
    | dict(zip("█▒│┊└─━┬▲", "#:|:+-=+^", strict=True))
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


def in_percent(result: Result) -> bool:
    """Whether this result's levels are shares of the costs."""
    return model_of(result).in_percent


def kind_of(result: Result) -> Kind:
    return KINDS[result.question.kind]


def unit_of(result: Result, criterion: int = 0) -> str:
    """What a cost counts, or "" where the network does not say."""
    return result.question.units[criterion]


def costs_text(result: Result, costs: Sequence[Fraction]) -> str:
    """One cost for each criterion, each with its unit."""
    return ", ".join(cost_text(cost, unit_of(result, place)) for place, cost in enumerate(costs))


def level_text(result: Result, level: Level | None, *, exact: bool = True) -> str:
    """A level as a short decimal, marked where it is only an upper bound.

    An absolute error stays in the cost's own unit, since that is how a level is typed.
    """
    units = {unit_of(result, place) for place in range(len(result.question.costs))}
    text = number_text(level, percent=in_percent(result))
    if model_of(result) is ABSOLUTE and len(units) == 1 and isinstance(level, Fraction) and level:
        text = f"{text} {units.pop()}".strip()
    return text if exact else bound_text(text)


def amount_text(result: Result, level: Level) -> str:
    """A level inside a sentence, as in "off by 2 times its sd"."""
    return level_text(result, level) + literal(model_of(result).unit)


def bar(value: float, most: float, width: int) -> str:
    """A bar of a chart. Anything above 0 shows."""
    return "█" * math.ceil(width * value / most) if most else ""


def progress_bar(done: int, total: int, width: int) -> tuple[str, str]:
    """The part that is done, and the rest. It is full only once all is done."""
    filled = width * done // total if total else width
    return "━" * filled, "─" * (width - filled)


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
    if is_on_map(way):
        return f"unnamed ways ({route_text([way.nodes[0], way.nodes[-1]])})"
    return route_text(way.labels or way.nodes, most)


def is_on_map(way: Route | Stretch) -> bool:
    """Whether its nodes are a street map's numbers and positions, which tell nobody anything."""
    names = map(str, way.nodes)
    return bool(way.streets) and not way.labels and all(x.isdigit() or x[:1] == "@" for x in names)


def by_streets(way: Route | Stretch) -> bool:
    """Whether enough of its edges are named for the names to stand for it."""
    return _EDGES_PER_NAME * sum(map(bool, way.streets)) >= len(way.edges) > 0
