"""Columns chosen by name or by a pattern such as ``day_*``."""

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase

from solver.core.errors import InputError, listing, near_matches
from solver.core.text import folded


def matching_columns(patterns: Iterable[str], names: Sequence[str], option: str) -> list[str]:
    """Each name that some pattern matches, once, in the order of ``names``.

    A column's own name means only that column, even if it holds a ``*``, ``?`` or ``[``. Case and
    accents count only if some name matches with them.

    >>> matching_columns(["day_?", "t[0]"], ["t[0]", "t0", "day_1", "day_10"], "scenarios")
    ['t[0]', 'day_1']
    """
    known, chosen = set(names), set()
    for pattern in patterns:
        found = [pattern] if pattern in known else [n for n in names if fnmatchcase(n, pattern)]
        found = found or [name for name in names if fnmatchcase(folded(name), folded(pattern))]
        if not found:
            near = near_matches(pattern.strip("*?"), names)
            hint = f"The nearest are {listing(near)}" if near else f"There are {listing(names)}"
            raise InputError(
                f"No column matches {pattern!r} in `{option}`. "
                f"{hint if names else 'The edges have no named columns'}.",
                option,
            )
        chosen.update(found)
    return [name for name in dict.fromkeys(names) if name in chosen]
