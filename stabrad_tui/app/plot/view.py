"""What the plot pane needs of each of its views."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from rich.segment import Segment

from stabrad_tui.app.model.session import Session
from stabrad_tui.app.plot.canvas import runs_of
from stabrad_tui.app.plot.cells import Figure, plot
from stabrad_tui.app.shell.sheet import Part, TextSheet
from stabrad_tui.app.shell.theme import MUTED

#: For what stays in the background. Dim as well as grey, so that it recedes without colour too.
FAINT = f"dim {MUTED}"
_ROOMY_HEIGHT = 14
_SHORT_NAMES = {"population": "pop", "true front": "true", "best = exact": "best=exact"}


@dataclass(frozen=True)
class Picture:
    figure: Figure
    #: The glyph, style and meaning of each thing drawn. A small pane has room for the first few.
    legend: Sequence[tuple[str, str, str]]
    #: What the cursor stands on. In a small pane it takes the legend's place.
    caption: Sequence[Part] = ()


class View(ABC):
    heading: str

    @abstractmethod
    def picture(self, session: Session) -> Picture | str:
        """The picture, or why there is none."""

    @abstractmethod
    def move(self, session: Session, steps: int) -> None:
        """Move the cursor."""


def line_sample(glyph: str, *, dotted: bool = False) -> str:
    """Stands for a stroke in a legend: its Braille, and then its ASCII form."""
    return ("⠂⠂" if dotted else "⠒⠒") + 2 * glyph


def write_caption(sheet: TextSheet, parts: Sequence[Part]) -> None:
    """One line, which is cut between words, since half a number would be another number."""
    whole = sheet.measure(*parts) <= sheet.width
    wrapped = sheet.fresh(sheet.width if whole else sheet.width - sheet.measure("…"))
    wrapped.paragraph(*parts)
    line = wrapped.lines[0] if wrapped.lines else []
    sheet.lines.append(line if whole else [*line, Segment(sheet.shown("…"))])


def write_picture(sheet: TextSheet, picture: Picture, height: int) -> None:
    notes = _notes(sheet.fresh(), picture, height)
    rows = height - len(notes.lines)
    for row in plot(picture.figure, sheet.width, rows, ascii_only=sheet.ascii_only):
        sheet.line(*runs_of(row))
    sheet.lines += notes.lines


def _notes(sheet: TextSheet, picture: Picture, height: int) -> TextSheet:
    """A roomy pane keeps a line for the caption, so that the plot does not jump when one comes."""
    items: list[list[Part]] = []
    for glyph, style, name in picture.legend:
        sample = glyph if len(glyph) == 1 else glyph[2:] if sheet.ascii_only else glyph[:2]
        items.append([(sample, style), (f" {name}", MUTED)])
    if height >= _ROOMY_HEIGHT:
        sheet.flow(items)
        if picture.caption or len(sheet.lines) == 1:
            del sheet.lines[1:]
            write_caption(sheet, picture.caption)
    elif picture.caption:
        write_caption(sheet, picture.caption)
    else:
        for item, (*_, name) in zip(items, picture.legend, strict=True):
            item[1] = (f" {_SHORT_NAMES.get(name, name)}", MUTED)
        sheet.flow(items)
        del sheet.lines[1:]
    return sheet
