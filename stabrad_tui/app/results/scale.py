"""The error levels as a ruler, which shows how the radius, the cap and the margin relate."""

from fractions import Fraction

from solver import Result
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.theme import GOOD, MUTED, RIVAL
from stabrad_tui.report.text import level_text

#: Where the margin stands, as a share of the ruler.
_MARGIN_AT = Fraction(3, 5)
_LONGEST = 100


def write_scale(sheet: TextSheet, result: Result) -> None:
    """Nothing, unless the margin is exact and finite, and the cap makes the radius differ."""
    margin, cap = result.margin, result.cap
    if not (result.exact and isinstance(margin, Fraction) and cap < margin):
        return
    width = min(sheet.width, _LONGEST) - 4
    safe = int(_MARGIN_AT * width)
    ruler = ["━"] * safe + ["◆"] + ["─"] * (width - safe - 1)
    column = min(int(safe * cap / margin), safe - 1)
    ruler[column] = "┯"
    radius = f"radius = cap {level_text(result, cap)}"
    indent = max(min(column, safe - sheet.measure(radius) - 2), 0)
    sheet.gap()
    sheet.line("  ", (sheet.fit("the route holds", safe + 2), GOOD), ("a rival can win", RIVAL))
    sheet.line("0 ", ("".join(ruler[: safe + 1]), GOOD), ("".join(ruler[safe + 1 :]), RIVAL), " ρ")
    figure = f"margin {level_text(result, margin)}"
    sheet.line(((" " * (2 + indent) + radius).ljust(safe + 1), MUTED), " ", (figure, "bold"))
