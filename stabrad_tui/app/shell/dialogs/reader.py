"""A page to read over the panes, and the help that is written on one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import ModalScreen

from stabrad_tui.app.shell.keys import explained, key_text
from stabrad_tui.app.shell.pane import Note, Pane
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


class _Page(Pane, Note):
    """A framed note that scrolls."""


class Reader(ModalScreen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,enter,question_mark", "app.pop_screen", id="close"),
        Binding("q", "app.quit", id="quit"),
    ]

    def __init__(self, heading: str, write: Callable[[TextSheet], None]) -> None:
        super().__init__()
        self._page = _Page(write)
        self._page.heading, self._page.remark = heading, "esc closes"

    def compose(self) -> ComposeResult:
        yield self._page

    def on_mount(self) -> None:
        self.set_focus(self._page)


def write_help(
    sheet: TextSheet,
    screen: object,
    panes: Sequence[Pane],
    glossary: Glossary,
    skipped: Sequence[str],
) -> None:
    """``skipped`` are the ids of the keys to leave out."""
    first, *others = glossary.items()
    _define(sheet, first[0], first[1].items())
    sheet.gap()
    split = sheet.width >= _TWO_COLUMNS
    columns = [sheet.fresh((sheet.width - 3) // 2) for _ in "lr"] if split else [sheet]
    _define(columns[0], "Keys", [*_keys(screen, skipped), *_ANYWHERE.items()])
    for pane in panes:
        _define(columns[-1], f"{pane.number} {pane.heading}", _keys(pane, skipped))
    if split:
        sheet.beside(columns, 3)
    for heading, terms in others:
        _define(sheet, heading, terms.items())


def _keys(owner: object, skipped: Sequence[str]) -> list[tuple[str, str]]:
    return [(key_text(x), x.tooltip) for x in explained(owner) if x.id not in skipped]


def _define(sheet: TextSheet, heading: str, entries: Iterable[tuple[str, str]]) -> None:
    if entries := list(entries):
        sheet.gap()
        sheet.paragraph((heading, "bold"))
        sheet.terms(entries, KEY)
