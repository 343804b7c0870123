"""The errors that the solver raises on purpose.

A message, like a warning, names an option as Python does, in backticks: "set `directed=False`", or
"leave out `slack`". Each front end spells those in its own way, and may offer them as remedies.
"""

import difflib
from collections.abc import Iterable
from itertools import islice

_NAMES_SHOWN = 8


class InputError(ValueError):
    """A file, graph or argument cannot be used. The message gives the cause and the remedy.

    ``option`` names the argument at fault, where there is one, so that a form can mark it.
    """

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option


class NoRouteError(Exception):
    """The target cannot be reached from the source, or the graph has no tour."""


class CertificateError(Exception):
    """A certificate does not prove its claim. The message gives the first thing that fails."""


class BeatenError(Exception):
    """A rival wins with no error at all, so the route was not optimal. It is never passed on."""

    def __init__(self, rival: tuple[int, ...]) -> None:
        super().__init__(rival)
        self.rival = rival


class StoppedError(Exception):
    """The run was stopped before it had any answer."""


def check_seed(seed: int, option: str = "seed") -> None:
    if seed < 0:
        raise InputError(f"`{option}={seed}` is negative. Use 0 or more.", option)


def listing(names: Iterable[object], most: int = _NAMES_SHOWN) -> str:
    """The first few names, quoted so that spaces and control characters show."""
    shown = [repr(name) for name in islice(names, most + 1)]
    return ", ".join(shown[:most]) + (" and more" if len(shown) > most else "")


def near_matches(wanted: object, names: Iterable[object]) -> list[object]:
    """The names that a mistyped one most likely meant, best first."""
    by_text = {str(name).casefold(): name for name in names}
    text = str(wanted).casefold()
    close = difflib.get_close_matches(text, by_text, n=4)
    containing = islice((other for other in by_text if text and text in other), 4)
    return [by_text[match] for match in dict.fromkeys([*close, *containing])]
