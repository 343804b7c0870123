"""Random choices for the operators' inner loops, where ``Random``'s own are too slow."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from random import Random
from typing import TypeVar

T = TypeVar("T")

#: An operator that finds no place among so many gives up, or long routes would be read in vain.
_MOST_PLACES = 1_000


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


def places_to_try(places: Iterable[T], rng: Random) -> Iterator[T]:
    """Places along a route, in random order."""
    return islice(in_random_order(places, rng), _MOST_PLACES)
