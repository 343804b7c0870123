"""Widgets that draw on a sheet, and send the terminal only the lines that changed."""

from collections.abc import Callable
from itertools import zip_longest
from typing import Any, ClassVar, cast

from textual.app import App
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from stabrad_tui.app.shell.sheet import Line, TextSheet
from stabrad_tui.app.shell.terminal_app import TerminalApp
from stabrad_tui.app.shell.theme import KEY


def new_sheet(app: App[Any], width: int) -> TextSheet:
    return TextSheet(width, ascii_only=cast(TerminalApp, app).ascii_only)


class SheetWidget(Widget):
    ALLOW_SELECT = False

    def __init__(self, *, id: str | None = None) -> None:
        super().__init__(id=id)
        self._lines: list[Line] = []
        self._drawn_size = (0, 0)

    def draw(self, sheet: TextSheet, height: int) -> None:
        """Fill the sheet with what the widget shows now."""
        raise NotImplementedError

    def new_sheet(self) -> TextSheet:
        return new_sheet(self.app, self.size.width)

    def redraw(self) -> None:
        """Call this when what ``draw`` would show may have changed."""
        if not self.is_attached or not self.size.area:
            self._drawn_size = (0, 0)
            return
        before = self._lines
        self._draw()
        for y, (old, new) in enumerate(zip_longest(before, self._lines)):
            if old != new:
                self.refresh(Region(0, y, self.size.width, 1))

    def render_lines(self, crop: Region) -> list[Strip]:
        if self._drawn_size != self.size:
            self._draw()
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        line = self._lines[y] if y < len(self._lines) else []
        strip = Strip(line).adjust_cell_length(self.size.width)
        return strip.apply_style(self.rich_style).simplify()

    def visible_lines(self, lines: list[Line], height: int) -> list[Line]:
        return lines[:height]

    def _draw(self) -> None:
        sheet, self._drawn_size = self.new_sheet(), self.size
        self.draw(sheet, self.size.height)
        self._lines = self.visible_lines(sheet.lines, self.size.height)


class Note(SheetWidget):
    """As high as what ``write`` puts on its sheet."""

    def __init__(self, write: Callable[[TextSheet], None], *, id: str | None = None) -> None:
        super().__init__(id=id)
        self._write = write

    def draw(self, sheet: TextSheet, height: int) -> None:
        self._write(sheet)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        sheet = self.new_sheet().fresh(width)
        self._write(sheet)
        return len(sheet.lines)


class Pane(SheetWidget, can_focus=True):
    """A framed part of a screen. What is drawn past its height scrolls."""

    #: Its name in the frame and in the help.
    heading = ""
    #: The key that jumps here, which its screen sets.
    number = ""
    #: The first line in view.
    top = 0
    #: ``draw`` may set these: the end of the title, and the text in the bottom of the frame.
    detail = remark = ""
    _labels = ("", "")

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,k", "move(-1)", show=False, id="up"),
        Binding("down,j", "move(1)", show=False, id="down"),
        Binding("pageup", "page(-1)", show=False, id="page-up"),
        Binding("pagedown", "page(1)", show=False, id="page-down"),
        Binding("home", "move(-1000000000)", show=False, id="first"),
        Binding("end", "move(1000000000)", show=False, id="last"),
    ]

    def on_mount(self) -> None:
        self._label(f"{self.number} {self.heading}".strip(), self.remark)

    def take_key(self, key: str, text: str) -> bool:
        """Whether the pane takes the key, which types this text or none, before any binding."""
        return False

    def action_move(self, steps: int) -> None:
        self.top += steps
        self.redraw()

    def action_page(self, pages: int) -> None:
        self.action_move(pages * max(self.size.height - 2, 1))

    def write_folded(self, sheet: TextSheet) -> None:
        """All that shows of a pane which the layout gives one line, and no frame."""
        sheet.line((f"▸ {self.number}", KEY), f" {self.heading} ")

    def reveal(self, first: int, last: int) -> None:
        """Scroll no more than it takes to show these lines."""
        self.top = min(max(self.top, last + 1 - self.size.height), first)

    def visible_lines(self, lines: list[Line], height: int) -> list[Line]:
        self.top = max(0, min(self.top, len(lines) - height))
        arrows = "▲" * (self.top > 0) + "▼" * (self.top + height < len(lines))
        self._label(
            " ".join(filter(None, [self.number, self.heading, self.detail])),
            " ".join(filter(None, [self.remark, arrows and f"{arrows} more"])),
        )
        return lines[self.top : self.top + height]

    def _label(self, title: str, subtitle: str) -> None:
        # Setting a label repaints the whole pane.
        if (title, subtitle) != self._labels:
            self._labels = title, subtitle
            shown = self.new_sheet().shown
            self.border_title = Content(shown(title))
            self.border_subtitle = Content(shown(subtitle))
