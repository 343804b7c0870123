"""Themes, the styles that panes draw with, and the ASCII stand-ins for their glyphs."""

from dataclasses import replace
from typing import NamedTuple

from rich.cells import cell_len
from rich.segment import Segment
from rich.terminal_theme import TerminalTheme
from textual.color import Color
from textual.filter import LineFilter
from textual.theme import BUILTIN_THEMES, Theme

from stabrad_tui.report.text import literal, to_ascii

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


def printable(text: str, ascii_only: bool) -> str:
    """The text as it will appear, which may be longer."""
    return in_ascii(literal(text)) if ascii_only else literal(text)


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


class ColourScheme(NamedTuple):
    theme: Theme
    #: What each of the styles' colours looks like.
    colours: TerminalTheme


def _palette(name: str, colours: str) -> ColourScheme:
    background, foreground, muted, red, green, yellow, blue, magenta, cyan = (
        f"#{each}" for each in colours.split()
    )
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
        dark=name == "dark",
        variables={"border": blue, "border-blurred": f"{muted} 60%", "footer-key-foreground": blue},
    )
    hues = [Color.parse(hue).rgb for hue in (red, green, yellow, blue, magenta, cyan, foreground)]
    paper, grey = Color.parse(background).rgb, Color.parse(muted).rgb
    return ColourScheme(theme, TerminalTheme(paper, hues[-1], [paper, *hues], [grey, *hues]))


#: Dark and light, by Rich's name for the terminal's colours. With 256 or 16, each colour is one
#: that the terminal has, since the nearest to a soft green, blue or magenta is a grey.
PALETTES: dict[str | None, tuple[ColourScheme, ColourScheme]] = {
    "truecolor": (
        _palette("dark", "14171f d8dee9 8790a5 ff7b86 8fd694 f2c66d 7aa9ff e39bf0 62d0dd"),
        _palette("light", "fafafa 23272f 667085 c4262e 1a7a37 9a6200 1d5bd0 9a2fb0 04747f"),
    ),
    "256": (
        _palette("dark", "1c1c1c dadada 949494 ff5f5f 87d787 ffd75f 87afff ff87ff 5fd7d7"),
        _palette("light", "ffffff 262626 6c6c6c d70000 008700 af5f00 005fd7 af00af 008787"),
    ),
    "standard": (
        _palette("dark", "000000 ffffff aaaaaa ff5555 55ff55 ffff55 5555ff ff55ff 55ffff"),
        _palette("light", "ffffff 000000 555555 aa0000 00aa00 aa5500 0000aa aa00aa 00aaaa"),
    ),
}
#: The terminal's own colours and background.
TERMINAL = replace(
    BUILTIN_THEMES["ansi-dark"],
    name="terminal",
    variables=BUILTIN_THEMES["ansi-dark"].variables
    | {"border": "ansi_blue", "border-blurred": "ansi_bright_black"}
    | {"footer-key-foreground": "ansi_blue"},
)
NAMES = ("dark", "light", TERMINAL.name)
