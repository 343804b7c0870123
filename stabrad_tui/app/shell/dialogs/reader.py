"""A page to read over the panes, such as the help."""

from collections.abc import Callable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import ModalScreen

from stabrad_tui.app.shell.pane import Note, Pane
from stabrad_tui.app.shell.sheet import TextSheet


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
