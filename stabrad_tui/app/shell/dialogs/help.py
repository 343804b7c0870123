"""The help page of a screen: its terms, and the keys of the screen and of each pane."""

from collections.abc import Iterable, Mapping, Sequence

from stabrad_tui.app.shell.keys import explained, key_text
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.theme import KEY

#: Terms and their meanings, under headings.
Glossary = Mapping[str, Mapping[str, str]]

TERMS: Glossary = {
    "How wrong may my costs be before another route wins?": {
        "route": "The cheapest way from the source to the target. A rival is any other way.",
        "margin": "How far every cost may be off at once, before some rival can be cheaper.",
        "cap": "The error level at which the first cost could reach 0.",
        "radius": "The lesser of the margin and the cap: the paper's stability radius.",
    }
}
_ANYWHERE = {
    "↑ ↓": "Move or scroll; so do k, j, PgUp, PgDn, Home and End",
    "esc": "Leave a zoom, a filter, a dialog or a screen",
    "^p": "Find any action or setting by name",
    "^z": "Go to the shell, from where fg comes back",
}
_TWO_COLUMNS = 96


def write_help(sheet: TextSheet, screen: object, panes: Sequence[Pane], glossary: Glossary) -> None:
    first, *others = glossary.items()
    _define(sheet, first[0], first[1].items())
    sheet.gap()
    split = sheet.width >= _TWO_COLUMNS
    columns = [sheet.fresh((sheet.width - 3) // 2) for _ in "lr"] if split else [sheet]
    _define(columns[0], "Keys", [*_keys(screen), *_ANYWHERE.items()])
    for pane in panes:
        _define(columns[-1], f"{pane.number} {pane.heading}", _keys(pane))
    if split:
        sheet.beside(columns, 3)
    for heading, terms in others:
        _define(sheet, heading, terms.items())


def _keys(owner: object) -> list[tuple[str, str]]:
    return [(key_text(binding), binding.tooltip) for binding in explained(owner)]


def _define(sheet: TextSheet, heading: str, entries: Iterable[tuple[str, str]]) -> None:
    if entries := list(entries):
        sheet.gap()
        sheet.paragraph((heading, "bold"))
        sheet.terms(entries, KEY)
