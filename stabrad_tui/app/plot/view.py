"""What the plot pane needs of each of its views."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from rich.segment import Segment

from stabrad_tui.app.model.session import Session
from stabrad_tui.app.plot.cells import Figure
from stabrad_tui.app.shell.sheet import Part, Sheet
from stabrad_tui.app.shell.theme import MUTED

#: For what stays in the background. Dim as well as grey, so that it recedes without colour too.
FAINT = f"dim {MUTED}"


@dataclass(frozen=True)
class Picture:
    figure: Figure
    #: The glyph, style and meaning of each thing drawn.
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


def write_caption(sheet: Sheet, parts: Sequence[Part]) -> None:
    """One line, which is cut between words, since half a number would be another number."""
    whole = sheet.measure(*parts) <= sheet.width
    wrapped = sheet.fresh(sheet.width if whole else sheet.width - sheet.measure("…"))
    wrapped.paragraph(*parts)
    line = wrapped.lines[0] if wrapped.lines else []
    sheet.lines.append(line if whole else [*line, Segment(sheet.shown("…"))])
