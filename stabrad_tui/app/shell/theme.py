"""Themes, the styles that panes draw with, and the ASCII stand-ins for their glyphs."""

from dataclasses import replace

from rich.cells import cell_len
from rich.segment import Segment
from rich.terminal_theme import TerminalTheme
from textual.color import Color
from textual.filter import LineFilter
from textual.theme import BUILTIN_THEMES, Theme

from stabrad_tui.report.text import to_ascii

# Styles name ANSI colours, and each theme says what those look like.
MUTED = "bright_black"
HEADING = "bold blue"
KEY = "bold blue"
ROUTE = "cyan"
RIVAL = "magenta"
GOOD = "green"
NOTABLE = "yellow"
BAD = "red"
CURSOR = "reverse"

#: Each stands for one cell, so that a drawing keeps its shape.
_STAND_INS = str.maketrans(
    "╭╮╰╯┏┓┗┛└┤┬┯─━│┃▁▂▃▄▅▆▇█•●○◉◆☆★▸✓✗▲▼↑↓⣀⠤⠒⠉",
    "++++####++++-=|#_.-:=+*#+*o@BEX>+!^v^v_.-'",
)


def in_ascii(text: str) -> str:
    return to_ascii(text.translate(_STAND_INS).replace("←", "<-"))


class Printable(LineFilter):
    """The last guard: no control character, nor in ASCII mode any other, reaches the terminal."""

    def __init__(self, *, ascii_only: bool) -> None:
        super().__init__()
        self._ascii_only = ascii_only

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(self._clean(text), style) for text, style, _ in segments]

    def _clean(self, text: str) -> str:
        if self._ascii_only:
            text = text.translate(_STAND_INS).replace("…", "~")
        if text.isprintable() and (text.isascii() or not self._ascii_only):
            return text
        return "".join(each if self._allows(each) else "?" * cell_len(each) for each in text)

    def _allows(self, character: str) -> bool:
        return character.isprintable() and (character.isascii() or not self._ascii_only)


def _palette(name: str, colours: str, *, dark: bool) -> tuple[Theme, TerminalTheme]:
    background, foreground, muted, red, green, yellow, blue, magenta, cyan = colours.split()
    theme = Theme(
        name,
        primary=blue,
        secondary=cyan,
        accent=magenta,
        success=green,
        warning=yellow,
        error=red,
        foreground=foreground,
        background=background,
        surface=background,
        dark=dark,
        variables={"border": blue, "border-blurred": f"{muted} 60%", "footer-key-foreground": blue},
    )
    hues = [Color.parse(hue).rgb for hue in (red, green, yellow, blue, magenta, cyan, foreground)]
    paper, grey = Color.parse(background).rgb, Color.parse(muted).rgb
    return theme, TerminalTheme(paper, hues[-1], [paper, *hues], [grey, *hues])


DARK, DARK_COLOURS = _palette(
    "dark", "#14171f #d8dee9 #8790a5 #ff7b86 #8fd694 #f2c66d #7aa9ff #e39bf0 #62d0dd", dark=True
)
LIGHT, LIGHT_COLOURS = _palette(
    "light", "#fafafa #23272f #667085 #c4262e #1a7a37 #9a6200 #1d5bd0 #9a2fb0 #04747f", dark=False
)
#: The terminal's own colours and background.
TERMINAL = replace(
    BUILTIN_THEMES["ansi-dark"],
    name="terminal",
    variables=BUILTIN_THEMES["ansi-dark"].variables
    | {"border": "ansi_blue", "border-blurred": "ansi_bright_black"}
    | {"footer-key-foreground": "ansi_blue"},
)
THEMES = (DARK, LIGHT, TERMINAL)
