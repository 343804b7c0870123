"""A screen of numbered panes, with a footer, zoom and help."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import ClassVar, cast

from textual import events
from textual.actions import parse
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container
from textual.dom import DOMNode
from textual.screen import Screen

from stabrad_tui.app.shell.footer import Footer, key_text
from stabrad_tui.app.shell.palette import Command, Palette
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.reader import Reader
from stabrad_tui.app.shell.sheet import Sheet
from stabrad_tui.app.shell.terminal_app import TerminalApp
from stabrad_tui.app.shell.theme import GOOD, KEY

_LEAST_WIDTH, _LEAST_HEIGHT = 72, 20
_KEY_WIDTH = 7
_TWO_COLUMNS = 96
_GLOSSARY = {
    "route": "The cheapest way from the source to the target. A rival is any other way.",
    "margin": "How far every cost may be off at once, before some rival can be cheaper.",
    "cap": "The error level at which the first cost could reach 0.",
    "radius": "The lesser of the margin and the cap: the paper's stability radius.",
    "f1, f2": "A rival's extra cost, and the uncertainty of the edges where it differs from the "
    "route. Up to the cap, it catches up at the level f1/f2.",
}


class PaneScreen(Screen[None]):
    """Lay out ``#panes`` in CSS. In a small terminal only the current pane shows.

    A binding's description is for the footer, and its tooltip for the help and the palette.
    """

    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("1", "jump(1)", "pane", key_display="1-4", tooltip="Jump to a pane", id="jump"),
        *(Binding(str(n), f"jump({n})", show=False) for n in (2, 3, 4, 5)),
        Binding("tab", "step_pane(1)", show=False, tooltip="Next pane", id="next-pane"),
        Binding("shift+tab", "step_pane(-1)", show=False, id="previous-pane"),
        Binding("z", "zoom", "zoom", tooltip="Zoom the pane in or out", id="zoom"),
        Binding("d", "app.next_theme", show=False, tooltip="Dark, light or terminal colours"),
        Binding("ctrl+p", "palette", "commands", key_display="^p", id="palette"),
        Binding("escape", "back", "back", key_display="esc", id="back"),
        Binding("question_mark", "help", "help", key_display="?", tooltip="This help", id="help"),
        Binding("q", "app.quit", "quit", tooltip="Quit, as does Ctrl+C", id="quit"),
    ]

    def __init__(self, *panes: Pane) -> None:
        """The panes come in the order of their numbers."""
        super().__init__()
        self.panes = panes
        self.current = panes[0]
        self._footer = Footer()
        for number, pane in enumerate(panes, 1):
            pane.number = str(number)

    @property
    def terminal(self) -> TerminalApp:
        return cast(TerminalApp, self.app)

    def compose(self) -> ComposeResult:
        self.current.add_class("-current")
        self._fit(*self.app.size)
        yield Container(*self.panes, id="panes")
        yield self._footer

    def on_mount(self) -> None:
        self.set_focus(self.current)

    def on_resize(self, event: events.Resize) -> None:
        self._fit(*event.size)

    def _fit(self, width: int, height: int) -> None:
        self.set_class(width < _LEAST_WIDTH or height < _LEAST_HEIGHT, "-tiny")
        self.set_class(width >= 116, "-wide")
        self.set_class(width >= 160, "-vast")

    def say(self, message: str, style: str = GOOD) -> None:
        self._footer.say(message, style)

    def go_to(self, pane: Pane) -> None:
        before, self.current = self.current, pane
        before.remove_class("-current")
        pane.add_class("-current")
        self.set_focus(pane, scroll_visible=False)
        before.redraw()
        pane.redraw()

    def action_jump(self, number: int) -> None:
        if number <= len(self.panes):
            self.go_to(self.panes[number - 1])

    def action_step_pane(self, step: int) -> None:
        self.go_to(self.panes[(self.panes.index(self.current) + step) % len(self.panes)])

    def action_zoom(self) -> None:
        self.toggle_class("-zoomed")
        self.refresh_bindings()

    def action_back(self) -> None:
        if self.has_class("-zoomed"):
            self.action_zoom()
        else:
            self.app.pop_screen()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "back" or self.has_class("-zoomed") or self.app.screen_stack[0] is not self

    def commands(self) -> Iterator[Command]:
        """What the palette offers: each binding with a tooltip that can act now. Add to it."""
        for pane in self.panes:
            yield Command(f"Go to {pane.heading}", partial(self.go_to, pane), pane.number)
        for owner in (self, *self.panes):
            for binding in _explained(owner):
                if binding.id != "jump" and owner.check_action(*parse(binding.action)[1:]):
                    about = owner.heading if isinstance(owner, Pane) else ""
                    act = partial(self._act, owner, binding.action)
                    yield Command(binding.tooltip, act, key_text(binding), about)

    async def _act(self, owner: DOMNode, action: str) -> None:
        if isinstance(owner, Pane):
            self.go_to(owner)
        await self.app.run_action(action, owner)

    async def action_palette(self) -> None:
        await self.app.push_screen(Palette(list(self.commands())))

    async def action_help(self) -> None:
        await self.app.push_screen(Reader("Help", self._write_help))

    def _write_help(self, sheet: Sheet) -> None:
        _define(sheet, "How wrong may my costs be before another route wins?", _GLOSSARY.items())
        sheet.gap()
        split = sheet.width >= _TWO_COLUMNS
        columns = [sheet.fresh((sheet.width - 3) // 2) for _ in "lr"] if split else [sheet]
        _define(columns[0], "Keys", _keys(self))
        for pane in self.panes:
            _define(columns[-1], f"{pane.number} {pane.heading}", _keys(pane))
        moves = [("↑ ↓", "Move or scroll; so do k, j, PgUp, PgDn, Home and End")]
        _define(columns[-1], "Any pane", [*moves, ("esc", "Leave a zoom, a dialog or a screen")])
        if split:
            sheet.beside(columns, 3)


def _keys(owner: object) -> list[tuple[str, str]]:
    return [(key_text(binding), binding.tooltip) for binding in _explained(owner)]


def _explained(owner: object) -> list[Binding]:
    declared = (each for kind in type(owner).__mro__ for each in vars(kind).get("BINDINGS", ()))
    return [b for b in declared if isinstance(b, Binding) and b.tooltip]


def _define(sheet: Sheet, heading: str, entries: Iterable[tuple[str, str]]) -> None:
    if entries := list(entries):
        sheet.gap()
        sheet.paragraph((heading, "bold"))
    for term, meaning in entries:
        left, right = sheet.fresh(_KEY_WIDTH), sheet.fresh(sheet.width - _KEY_WIDTH - 1)
        left.line((term, KEY))
        right.paragraph(meaning)
        sheet.beside([left, right], 1)
