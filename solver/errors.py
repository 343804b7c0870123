"""The errors that the solver raises on purpose."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from solver.result import Route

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


class NotOptimalError(Exception):
    """The given route loses before any cost is wrong: ``better`` beats it by ``gap``.

    ``gap`` has one entry for each criterion.
    """

    def __init__(self, message: str, better: Route, gap: tuple[Fraction, ...]) -> None:
        super().__init__(message, better, gap)
        self.better = better
        self.gap = gap

    def __str__(self) -> str:
        return str(self.args[0])


class CertificateError(Exception):
    """A certificate does not prove its claim. The message gives the first thing that fails."""


class StoppedError(Exception):
    """The run was stopped before it had any answer."""


def check_seed(seed: int, option: str = "seed") -> None:
    if seed < 0:
        raise InputError(f"--{option.replace('_', '-')} {seed} is negative. Use 0 or more.", option)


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
