"""Loose matching of typed text, for pickers, filters and the command palette."""

import re
from collections.abc import Callable, Iterable
from enum import IntEnum, auto
from heapq import nsmallest
from typing import TypeVar

from solver.core.text import folded

Item = TypeVar("Item")

_WORD = re.compile(r"[^\W_]+")


class _Match(IntEnum):
    """How a name holds the typed text, from the best way to the worst."""

    AS_TYPED = auto()
    BUT_FOR_CASE_AND_ACCENTS = auto()
    AT_ITS_START = auto()
    AT_THE_START_OF_A_WORD = auto()
    INSIDE_A_WORD = auto()
    WORD_BY_WORD = auto()
    #: Only its letters, in order. Such names count where no other does.
    SCATTERED = auto()


def best_matches(
    text: str, items: Iterable[Item], name: Callable[[Item], str], most: int = 200
) -> list[Item]:
    """The items that the text may mean, best first. Equally good ones keep their order.

    >>> best_matches("falls", ["Niagara", "waterfalls", "Sioux Falls", "Falls"], str)
    ['Falls', 'Sioux Falls', 'waterfalls']
    """
    typed = text.strip()
    wanted = folded(typed)
    words = _WORD.findall(wanted)
    # Each letter takes its first chance, so that no name makes the search go back.
    letters = re.compile("".join(f"[^{re.escape(c)}]*{re.escape(c)}" for c in "".join(words)))

    def match(own: str) -> _Match | None:
        plain = folded(own)
        if plain == wanted:
            return _Match.AS_TYPED if own == typed else _Match.BUT_FOR_CASE_AND_ACCENTS
        if plain.startswith(wanted):
            return _Match.AT_ITS_START
        if wanted in plain:
            is_inside = plain[plain.index(wanted) - 1].isalnum()
            return _Match.INSIDE_A_WORD if is_inside else _Match.AT_THE_START_OF_A_WORD
        if words and all(word in plain for word in words):
            return _Match.WORD_BY_WORD
        # Scattered digits would only ever find the wrong number.
        return _Match.SCATTERED if any(map(str.isalpha, wanted)) and letters.match(plain) else None

    found = ((how, item) for item in items if (how := match(name(item))))
    best = nsmallest(most, found, key=lambda pair: pair[0])
    close = [item for how, item in best if how is not _Match.SCATTERED]
    return close or [item for _, item in best]
