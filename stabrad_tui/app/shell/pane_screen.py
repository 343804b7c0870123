"""A screen of numbered panes, with a footer, zoom, help and the command palette."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import ClassVar, cast

from textual import events
from textual.actions import parse
from textual.app import ComposeResult
from textual.binding import ActiveBinding, Binding, BindingType
from textual.containers import Container
from textual.dom import DOMNode
from textual.screen import Screen
from textual.widgets import Footer

from stabrad_tui.app.shell.dialogs.palette import Command, Palette
from stabrad_tui.app.shell.dialogs.reader import TERMS, Glossary, Reader, write_help
from stabrad_tui.app.shell.keys import explained, for_footer, key_text
from stabrad_tui.app.shell.pane import Note, Pane, new_sheet
from stabrad_tui.app.shell.sheet import Part
from stabrad_tui.app.shell.terminal_app import TerminalApp
from stabrad_tui.app.shell.theme import BAD, GOOD
from stabrad_tui.options.spelling import as_fields

_LEAST_WIDTH, _LEAST_HEIGHT = 72, 20


class PaneScreen(Screen[None]):
    """Lay out ``#panes`` in CSS. In a small terminal only the current pane shows.

    A binding's description is for the footer, and its tooltip for the help and the palette.
    """

    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("z", "zoom", "zoom", tooltip="Zoom the pane in or out", id="zoom"),
        Binding("tab", "step_pane(1)", "pane", tooltip="Next pane, as do 1, 2, 3…", id="next-pane"),
        Binding("shift+tab", "step_pane(-1)", show=False, id="previous-pane"),
        *(Binding(str(n), f"jump({n})", show=False) for n in range(1, 6)),
        Binding("d", "app.next_theme", show=False, tooltip="Theme: dark, light or the terminal's"),
        Binding("ctrl+p", "palette", "commands", key_display="^p", id="palette"),
        Binding("escape", "back", "back", key_display="esc", id="back"),
        Binding("question_mark", "help", "help", key_display="?", tooltip="Help", id="help"),
        Binding("q", "app.quit", "quit", tooltip="Quit, as does Ctrl+C", id="quit"),
    ]
    glossary: Glossary = TERMS

    def __init__(self, *panes: Pane) -> None:
        """The panes come in the order of their numbers."""
        super().__init__()
        self.panes = panes
        self.current = panes[0]
        self._said: Part = ""
        self._message = Note(lambda sheet: sheet.paragraph(self._said), id="message")
        self._status_parts: Sequence[Part] = ()
        self._status = Note(lambda sheet: sheet.line(*self._status_parts), id="status")
        self._status.display = False
        for number, pane in enumerate(panes, 1):
            pane.number = str(number)

    @property
    def terminal(self) -> TerminalApp:
        return cast(TerminalApp, self.app)

    @property
    def active_bindings(self) -> dict[str, ActiveBinding]:
        """Only the footer asks, and would cut off what does not fit."""
        sheet = new_sheet(self.app, self.app.size.width)
        skipped = self.skipped_keys()
        active = {k: x for k, x in super().active_bindings.items() if x.binding.id not in skipped}
        return for_footer(active, self.first_keys(), sheet)

    def first_keys(self) -> Sequence[str]:
        """The ids of the bindings that lead the footer, which may have room for only a few."""
        return "stop", *self.pane_keys()

    def skipped_keys(self) -> Sequence[str]:
        """The ids of the bindings that the footer and the help leave out for now."""
        return ()

    def pane_keys(self) -> list[str]:
        return [binding.id or binding.key.split(",")[0] for binding in explained(self.current)]

    def arranged(self) -> Sequence[Pane]:
        """The panes in the order in which they fill the grid."""
        return self.panes

    def compose(self) -> ComposeResult:
        self.current.add_class("-current")
        self._fit(*self.app.size)
        yield Container(*self.arranged(), id="panes")
        yield self._status
        yield Footer(show_command_palette=False, compact=True)
        yield self._message

    def on_mount(self) -> None:
        self.set_focus(self.current)
        self.terminal.key_signal.subscribe(self, lambda _: self.say(""), immediate=True)

    def on_resize(self, event: events.Resize) -> None:
        self._fit(*event.size)
        self.refresh_bindings()

    def _fit(self, width: int, height: int) -> None:
        self.set_class(width < _LEAST_WIDTH or height < _LEAST_HEIGHT, "-tiny")
        self.set_class(width >= 116, "-wide")
        self.set_class(width >= 160, "-vast")

    def say(self, message: str, style: str = GOOD) -> None:
        """Show it over the footer until the next key."""
        if message or self._said:
            self._said = message and (message, style)
            self._message.display = bool(message)
            self._message.redraw()
            self._message.refresh(layout=True)

    def show_status(self, *parts: Part) -> None:
        """A line that stays above the footer. With no parts there is none."""
        if parts != self._status_parts:
            self._status_parts, self._status.display = parts, bool(parts)
            self._status.redraw()

    def refuse(self, error: Exception) -> None:
        self.say(as_fields(str(error)), BAD)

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

    async def action_back(self) -> None:
        if self.has_class("-zoomed"):
            self.action_zoom()
        else:
            self.app.pop_screen()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("zoom", "step_pane"):
            return len(self.panes) > 1
        return action != "back" or self.has_class("-zoomed") or self.app.screen_stack[0] is not self

    def commands(self) -> Iterator[Command]:
        """What the palette offers: each binding with a tooltip that can act now. Add to it."""
        for owner in (self, *self.panes):
            for binding in explained(owner):
                if owner.check_action(*parse(binding.action)[1:]):
                    about = owner.heading if isinstance(owner, Pane) else ""
                    act = partial(self._act, owner, binding.action)
                    yield Command(binding.tooltip, act, key_text(binding), about)
        for pane in self.panes:
            yield Command(f"Go to {pane.heading}", partial(self.go_to, pane), pane.number)

    async def _act(self, owner: DOMNode, action: str) -> None:
        if isinstance(owner, Pane):
            self.go_to(owner)
        await self.app.run_action(action, owner)

    async def action_palette(self) -> None:
        await self.app.push_screen(Palette(list(self.commands())))

    async def action_help(self) -> None:
        facts = self, self.panes, self.glossary, self.skipped_keys()
        await self.app.push_screen(Reader("Help", lambda sheet: write_help(sheet, *facts)))
