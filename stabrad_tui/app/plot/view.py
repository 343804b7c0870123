"""What the plot pane needs of each of its views."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.plot.cells import Figure
from stabrad_tui.app.shell.sheet import Part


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
    def picture(self, run: Run) -> Picture | str:
        """The picture, or why there is none."""

    @abstractmethod
    def move(self, session: Session, steps: int) -> None:
        """Move the cursor."""


def line_sample(glyph: str, *, dotted: bool = False) -> str:
    """Stands for a stroke in a legend: its Braille, and then its ASCII form."""
    return ("⠂⠂" if dotted else "⠒⠒") + 2 * glyph
