"""Random choices for the operators' inner loops, where ``Random``'s own are too slow."""

from collections.abc import Iterable, Iterator, Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


def pick(items: Sequence[T], rng: Random) -> T:
    return items[int(rng.random() * len(items))]


def in_random_order(items: Iterable[T], rng: Random) -> Iterator[T]:
    """A shuffle that only pays for the items that are read."""
    rest = list(items)
    while rest:
        index = int(rng.random() * len(rest))
        yield rest[index]
        rest[index] = rest[-1]
        rest.pop()
