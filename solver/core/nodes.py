"""The names of a graph's nodes, which the solver itself knows by index."""

from __future__ import annotations

import unicodedata
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, overload

from solver.core.arrays import np
from solver.core.errors import InputError, listing, near_matches

if TYPE_CHECKING:
    from numpy.typing import NDArray

_MOST_COMPARED = 50_000
_MOST_SCANS = 6


class Numbered(Sequence[str]):
    """Names that are rising whole numbers. A million of them need no million strings."""

    def __init__(self, numbers: NDArray[np.integer[Any]]) -> None:
        # In any other type, NumPy would convert the whole array for each search.
        self.numbers = np.ascontiguousarray(numbers, dtype=np.int64)

    def __len__(self) -> int:
        return len(self.numbers)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[str]: ...
    def __getitem__(self, index: int | slice) -> str | Sequence[str]:
        if isinstance(index, slice):
            return Numbered(self.numbers[index])
        return str(self.numbers.item(index))

    def __iter__(self) -> Iterator[str]:
        return map(str, map(self.numbers.item, range(len(self))))

    def names_of(self, indices: Sequence[int]) -> tuple[str, ...]:
        return tuple(map(str, self.numbers.take(indices).tolist()))

    def index_of(self, name: Hashable) -> int | None:
        if not (isinstance(name, str) and name.isdecimal() and len(name) <= 18):
            return None
        index = int(self.numbers.searchsorted(int(name)))
        return index if index < len(self) and self[index] == name else None


class Nodes:
    """Node ``i`` is called ``names[i]``.

    ``aliases`` gives the nodes that go by a second name, such as a label beside an id. ``merged``
    has the names of nodes that became part of another, each with the name of that one.
    """

    def __init__(
        self,
        names: Sequence[Hashable],
        aliases: Mapping[str, Sequence[int]] | None = None,
        merged: Mapping[Hashable, Hashable] | None = None,
    ) -> None:
        self.names = names
        self.aliases = aliases or {}
        self.merged = merged or {}
        self._scans_left = _MOST_SCANS

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, index: int) -> Hashable:
        return self.names[index]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.names)

    @property
    def are_numbered(self) -> bool:
        return type(self.names) is Numbered

    @property
    def numbers(self) -> NDArray[np.integer[Any]]:
        """The names as numbers, in a format that numbers its nodes."""
        assert isinstance(self.names, Numbered)
        return self.names.numbers

    def names_of(self, indices: Sequence[int]) -> tuple[Hashable, ...]:
        if type(self.names) is Numbered:
            return self.names.names_of(indices)
        return tuple(map(self.names.__getitem__, indices))

    def label(self, index: int) -> str:
        """What people call the node: its second name, with its id only to tell twins apart."""
        return self._labels.get(index) or str(self[index])

    def labels_of(self, indices: Sequence[int]) -> tuple[str, ...]:
        return tuple(map(self.label, indices))

    def index_of(self, name: Hashable) -> int | None:
        """The node with exactly this name."""
        name = self.merged.get(name, name)
        if type(self.names) is Numbered:
            return self.names.index_of(name)
        # A run asks for only a few names, and a scan is much quicker than an index of them all.
        if self._scans_left > 0 and type(name) in (int, str):
            self._scans_left -= 1
            with suppress(Exception):  # Other nodes may refuse to be compared.
                return self.names.index(name)
        return self._indices.get(name)

    def lookup(self, name: Hashable) -> int | None:
        """The node with this name, or the only one with this label."""
        if (index := self.index_of(name)) is not None:
            return index
        text = _tidied(name)
        if (index := self.index_of(text)) is not None:
            return index
        labelled = self.aliases.get(text, ())
        return labelled[0] if len(labelled) == 1 else None

    def find(self, name: Hashable, option: str, graph_name: str) -> int:
        """The node that a user means by ``name``, given as ``option``."""
        try:
            hash(name)
        except TypeError:
            raise InputError(f"`{option}={name!r}` cannot be the name of a node.", option) from None
        if (index := self.lookup(name)) is not None:
            return index
        text = _tidied(name)
        labelled = self.aliases.get(text, ())
        if labelled:
            ids = listing(self.names_of(labelled))
            raise InputError(
                f"{graph_name} has {len(labelled)} nodes called {name!r}. "
                f"Give the {option} by its id: {ids}.",
                option,
            )
        if not len(self):
            raise InputError(f"{graph_name} has no nodes at all.", option)
        near = near_matches(text, islice(chain(self.aliases, self), _MOST_COMPARED))
        hint = f"Did you mean {listing(near)}?" if near else f"Its nodes are {self.examples()}."
        raise InputError(f"{graph_name} has no node {name!r} (the {option}). {hint}", option)

    def examples(self) -> str:
        """A few names to try."""
        return listing(self.aliases or self)

    @cached_property
    def _labels(self) -> dict[int, str]:
        labels: dict[int, str] = {}
        for text, indices in self.aliases.items():
            for index in indices:
                alone = len(indices) == 1 and self.index_of(text) in (None, index)
                labels.setdefault(index, text if alone else f"{text} ({self[index]})")
        return labels

    @cached_property
    def _indices(self) -> dict[Hashable, int]:
        return {name: index for index, name in enumerate(self.names)}


def _tidied(name: Hashable) -> str:
    return unicodedata.normalize("NFC", str(name).strip())
