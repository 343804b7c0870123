"""Fit text into a picture whose font the viewer chooses."""

import textwrap

from rich.cells import cell_len


def text_width(text: str) -> float:
    """An estimate in ems, made for a broad font such as DejaVu Sans so that others fit too."""
    return sum(map(_letter_width, text))


def wrap(text: str, ems: float) -> list[str]:
    lines: list[str] = []
    text = " ".join(text.split())
    while text:
        line = textwrap.wrap(text, _fitting(text, ems))[0]
        lines.append(line)
        text = text[len(line) :].lstrip()
    return lines


def cut(text: str, ems: float) -> str:
    return text if text_width(text) <= ems else text[: _fitting(text, ems - 1)] + "…"


def _fitting(text: str, ems: float) -> int:
    """How many of the first letters fit."""
    for count, letter in enumerate(text):
        ems -= _letter_width(letter)
        if ems < 0:
            return count
    return len(text)


def _letter_width(letter: str) -> float:
    if letter in " .,:;'()-fijlrt":
        return 0.38
    if letter in "mwMW" or cell_len(letter) == 2:
        return 1.0
    if letter.islower() or letter.isdigit():
        return 0.64
    return 0.78 if letter.isupper() else 1.0
