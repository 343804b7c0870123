"""The error levels as a ruler, which shows how the radius, the cap and the margin relate."""

from fractions import Fraction

from solver import Result
from stabrad_tui.app.shell.sheet import Part, Sheet
from stabrad_tui.app.shell.theme import GOOD, MUTED, RIVAL
from stabrad_tui.report.text import in_percent, number_text

#: Where the margin stands, as a share of the ruler.
_MARGIN_AT = Fraction(3, 5)
_LONGEST = 100


def write_scale(sheet: Sheet, result: Result) -> None:
    """Nothing, unless the margin is exact, finite and above 0."""
    margin, cap = result.margin, result.cap
    if not (result.exact and isinstance(margin, Fraction) and margin):
        return
    width = min(sheet.width, _LONGEST) - 4
    safe = int(_MARGIN_AT * width)
    ruler = ["━"] * safe + ["◆"] + ["─"] * (width - safe - 1)
    labels = [(safe, f"margin {number_text(margin, percent=in_percent(result))}", "bold")]
    if isinstance(cap, Fraction) and cap != margin and (column := int(safe * cap / margin)) < width:
        column += column == safe
        ruler[column] = "┯" if column < safe else "┬"
        text = f"{'radius = ' * (cap < margin)}cap {number_text(cap, percent=in_percent(result))}"
        start = min(column, safe - sheet.measure(text) - 2)
        if cap > margin:
            start = max(column, safe + sheet.measure(labels[0][1]) + 2)
        labels.append((max(start, 0), text, MUTED))
    sheet.gap()
    sheet.line("  ", (sheet.fit("the route holds", safe + 2), GOOD), ("a rival can win", RIVAL))
    sheet.line("0 ", ("".join(ruler[: safe + 1]), GOOD), ("".join(ruler[safe + 1 :]), RIVAL), " ρ")
    line: list[Part] = ["  "]
    for start, text, style in sorted(labels):
        line += [" " * (start + 2 - sheet.measure(*line)), (text, style)]
    sheet.line(*line)
