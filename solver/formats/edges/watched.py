"""Long loops over a file's records, which must stop when they are told to."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

from solver.formats.source.progress import check_stop

T = TypeVar("T")


def watched(items: Iterable[T], every: int = 2**13) -> Iterator[T]:
    """The same items. Between batches of them it may raise ``StoppedError``."""
    rest = iter(items)

    def batch() -> list[T]:
        check_stop()
        return list(islice(rest, every))

    return chain.from_iterable(iter(batch, []))
