"""Loose matching of typed text, for pickers, filters and the command palette."""

import re
from collections.abc import Callable, Iterable
from heapq import nsmallest
from typing import TypeVar

from solver.core.text import folded

Item = TypeVar("Item")

#: The rank of a name that only has the letters in order. Such names count where no other does.
_SCATTERED = 6
_WORD = re.compile(r"[^\W_]+")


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

    def rank(own: str) -> int | None:
        plain = folded(own)
        if wanted in plain:
            starts_word = not plain[plain.index(wanted) - 1].isalnum()
            tests = (own == typed, plain == wanted, plain.startswith(wanted), starts_word, True)
            return tests.index(True)
        if words and all(word in plain for word in words):
            return _SCATTERED - 1
        # Scattered digits would only ever find the wrong number.
        return _SCATTERED if any(map(str.isalpha, wanted)) and letters.match(plain) else None

    ranked = ((rank(name(item)), item) for item in items)
    found = ((place, item) for place, item in ranked if place is not None)
    best = nsmallest(most, found, key=lambda pair: pair[0])
    return [item for place, item in best if place < _SCATTERED or best[0][0] == _SCATTERED]
