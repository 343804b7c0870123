"""The bottom line: the main keys, or a message until the next key."""

from typing import cast

from textual.binding import Binding

from stabrad_tui.app.shell.pane import Drawn
from stabrad_tui.app.shell.sheet import Part, Sheet
from stabrad_tui.app.shell.terminal_app import TerminalApp
from stabrad_tui.app.shell.theme import KEY

_ALWAYS_SHOWN = ("back", "palette", "help", "quit")


def key_text(binding: Binding) -> str:
    return binding.key_display or binding.key.split(",")[0]


class Footer(Drawn):
    #: The bindings to show before all others, since a narrow footer has room for only a few.
    first_ids: tuple[str, ...] = ()
    _message: Part | None = None

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _: self.redraw())
        cast(TerminalApp, self.app).key_signal.subscribe(self, self._forget, immediate=True)

    def say(self, message: str, style: str) -> None:
        self._message = (message, style)
        self.redraw()

    def _forget(self, key: str) -> None:
        if self._message:
            self._message = None
            self.redraw()

    def draw(self, sheet: Sheet, height: int) -> None:
        if self._message:
            sheet.line(self._message)
            return
        active = (each.binding for each in self.screen.active_bindings.values())
        shown = {binding.action: binding for binding in reversed(list(active)) if binding.show}
        ranks = {name: rank for rank, name in enumerate(self.first_ids)}
        bindings = list(reversed(shown.values()))
        bindings.sort(key=lambda binding: ranks.get(binding.id or "", len(ranks)))
        last = [
            part for name in _ALWAYS_SHOWN for b in bindings if b.id == name for part in _hint(b)
        ]
        room = sheet.width - sheet.measure(*last) + 2
        first: list[Part] = []
        for binding in bindings:
            if binding.id not in _ALWAYS_SHOWN:
                if sheet.measure(*first, *_hint(binding)) > room:
                    break
                first += _hint(binding)
        sheet.line(*first, " " * (room - sheet.measure(*first)), *last[:-1])


def _hint(binding: Binding) -> list[Part]:
    return [(key_text(binding), KEY), f" {binding.description}", "  "]
