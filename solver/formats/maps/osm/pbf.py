"""The objects in a block of OpenStreetMap's binary format, PBF, as arrays.

osmium hands Python one object at a time, and a country has a hundred million. So they are decoded
here, some thousands at once. That is possible because a block's texts are all in one table, and the
objects themselves are nothing but Protocol Buffers' integers of varying length, "varints".

The numbers of the fields are those of ``fileformat.proto`` and ``osmformat.proto``. Whatever is
malformed raises one of ``FAULTS``.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from solver.core.components import Mask
from solver.core.geometry import Indices
from solver.core.memo import Memo

Integers: TypeAlias = NDArray[np.int64]
Tags: TypeAlias = dict[str, str]

NODE, WAY, RELATION = range(3)
#: A position counts ten-millionths of a degree. osmium writes the largest one for "unknown".
PER_DEGREE = 10**7
NOWHERE = 2**31 - 1
FAULTS = (ValueError, TypeError, LookupError, OverflowError, zlib.error)
MOST_BLOCK_BYTES = 2**25

#: For each field of a group, what it holds. Field 2 holds nodes column by column.
_KINDS = {1: NODE, 2: NODE, 3: WAY, 4: RELATION}
_CODECS = {6: "lz4_raw", 7: "zstd"}
_MOST_FIELDS = 11
_NONE = np.zeros(0, np.int64)


class Lists(NamedTuple):
    """List ``i`` has the next ``sizes[i]`` values."""

    sizes: Integers
    values: Integers

    def owners(self) -> Integers:
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    def summed(self) -> Lists:
        """From signed differences to the values themselves."""
        if not len(self.values):
            return self
        sums = np.cumsum(_signed(self.values))
        before = np.concatenate([[0], sums])[np.cumsum(self.sizes) - self.sizes]
        return Lists(self.sizes, sums - np.repeat(before, self.sizes))


@dataclass(frozen=True)
class Objects:
    """Some thousands of nodes, or of ways, or of relations."""

    kind: int
    strings: Sequence[bytes]
    ids: Integers
    #: 0 where the file has none.
    versions: Integers
    visible: Mask
    #: For each tag, the index of its object, and those of its key and its value in ``strings``.
    tags: tuple[Integers, Integers, Integers]
    #: The ids of each way's nodes, or of each relation's members.
    members: Lists
    #: A (longitude, latitude) row for each node, or for each node of the ways if they carry them.
    points: Integers
    #: For each member of a relation, its kind, and the index of its role in ``strings``.
    member_kinds: Integers
    roles: Integers

    def text(self, index: int) -> str:
        return self.strings[index].decode(errors="replace")

    def having(self, *keys: str) -> Mask:
        found = np.zeros(len(self.ids), dtype=bool)
        found[self.tags[0][self._columns(keys) >= 0]] = True
        return found

    def values(self, key: str) -> Integers:
        """For each object, the index of this key's value in ``strings``, or 0 for none."""
        found, tags = np.zeros(len(self.ids), np.int64), self._columns([key]) == 0
        found[self.tags[0][tags]] = self.tags[2][tags]
        return found

    def judged(self, chosen: Mask, keys: Collection[str], judge: Callable[[Tags], int]) -> Integers:
        """What ``judge`` says of each chosen object's tags with these keys.

        It is asked once for each different set of them, in the order of the file.
        """
        owners, _, values = self.tags
        names, columns = list(keys), self._columns(keys)
        matter = np.flatnonzero((columns >= 0) & chosen[owners])
        is_present = np.bincount(columns[matter], minlength=len(names)) > 0
        names = list(compress(names, is_present))
        table = np.zeros((len(chosen), len(names) + 1), np.int32)
        table[owners[matter], (np.cumsum(is_present) - 1)[columns[matter]]] = values[matter]

        def ask(row: bytes) -> int:
            pairs = zip(names, memoryview(row).cast("i"), strict=False)
            return judge({key: self.text(value) for key, value in pairs if value})

        rows = table[chosen].view(f"V{table.strides[0]}").ravel().tolist()
        return np.fromiter(map(Memo(ask).__getitem__, rows), np.int64, len(rows))

    def _columns(self, keys: Collection[str]) -> Integers:
        """For each tag, the index of its key among ``keys``, or -1."""
        wanted = {key.encode(): column for column, key in enumerate(keys)}
        columns = np.full(len(self.strings), -1)
        columns[self._keys] = [wanted.get(self.strings[key], -1) for key in self._keys]
        return columns[self.tags[1]]

    @cached_property
    def _keys(self) -> list[int]:
        return list(np.flatnonzero(np.bincount(self.tags[1])).tolist())


def blob_header(data: bytes) -> tuple[bytes, int]:
    """The type of the blob that follows, and its size."""
    header = dict(_fields(data))
    return header[1], _number(header[3])


def objects_in(blob: bytes, kinds: Collection[int]) -> tuple[set[int], list[Objects]]:
    """The kinds of object that the blob holds, and its objects of these kinds."""
    parts = dict(_fields(blob))
    if (only := _only_kind(parts)) is not None and only not in kinds:
        return {only}, []
    fields = list(_fields(_unpacked(parts)))
    groups = [data for field, data in fields if field == 2 and data and data[0] >> 3 in _KINDS]
    held = {_KINDS[data[0] >> 3] for data in groups}
    if not (groups := [data for data in groups if _KINDS[data[0] >> 3] in kinds]):
        return held, []
    block = dict(fields)
    strings = _strings(block[1])
    # In billionths of a degree.
    step = _number(block[17]) if 17 in block else 100
    origin = [_number(block.get(field, b"")) for field in (20, 19)]

    def points(longitudes: Integers, latitudes: Integers) -> Integers:
        steps = np.column_stack([longitudes, latitudes])
        if step == 100 and not any(origin):
            return steps
        return ((steps * step + origin) / 100).astype(np.int64)

    found = [(_dense if data[0] >> 3 == 2 else _listed)(data, strings, points) for data in groups]
    for objects in found:
        _check(objects)
    return held, found


_Points: TypeAlias = Callable[[Integers, Integers], Integers]


def _dense(group: bytes, strings: Sequence[bytes], points: _Points) -> Objects:
    columns = dict(_fields(dict(_fields(group))[2]))
    ids, north, east = (np.cumsum(_signed(_varints(columns.get(at, b"")))) for at in (1, 8, 9))
    about = dict(_fields(columns.get(5, b"")))
    versions = _varints(about[1]) if about.get(1) else np.zeros_like(ids)
    visible = _varints(about[6]) > 0 if about.get(6) else np.full(len(ids), True)
    # Each node's keys and values alternate, and a 0 in place of a key ends them.
    words = _varints(columns.get(10, b""))
    zeros = np.flatnonzero(words == 0)
    ends = zeros[np.diff(zeros, prepend=-1) % 2 == 1]
    keys, values = np.delete(words, ends).reshape(-1, 2).T
    owners = np.repeat(np.arange(len(ends)), np.diff(ends, prepend=-1) // 2)
    return Objects(
        NODE, strings, ids, versions.clip(0), visible, (owners, keys, values),
        Lists(_NONE, _NONE), points(east, north), _NONE, _NONE,
    )  # fmt: skip


def _listed(group: bytes, strings: Sequence[bytes], points: _Points) -> Objects:
    kind, messages = _KINDS[group[0] >> 3], _Messages.of(group)
    ids, keys, about = messages.one(1), messages.many(2), messages.inner(4)
    members, east, north, kinds, roles = Lists(_NONE, _NONE), _NONE, _NONE, _NONE, _NONE
    if kind == NODE:
        ids, north, east = _signed(ids), _signed(messages.one(8)), _signed(messages.one(9))
    elif kind == WAY:
        members = messages.many(8).summed()
        north, east = (_for_each_node(members, messages.many(at).summed()) for at in (9, 10))
    else:
        members = messages.many(9).summed()
        roles, kinds = messages.many(8).values, messages.many(10).values
    return Objects(
        kind, strings, ids, about.one(1).clip(0), about.one(6, missing=1) > 0,
        (keys.owners(), keys.values, messages.many(3).values),
        members, points(east, north), kinds, roles,
    )  # fmt: skip


def _for_each_node(nodes: Lists, positions: Lists) -> Integers:
    """Where some ways carry positions, the others get unknown ones."""
    if len(positions.values) in (0, len(nodes.values)):
        return positions.values
    filled = np.full(len(nodes.values), NOWHERE)
    filled[np.repeat(positions.sizes > 0, nodes.sizes)] = positions.values
    return filled


def _check(objects: Objects) -> None:
    """So that no later step can be led outside an array."""
    owners, keys, values = objects.tags
    count, members = len(objects.ids), len(objects.members.values)
    texts = np.concatenate([keys, values, objects.roles])
    if not (
        len(owners) == len(keys) == len(values)
        and count == len(objects.versions) == len(objects.visible) > owners.max(initial=-1)
        and (objects.kind != NODE or len(objects.points) == count)
        and (objects.kind != RELATION or len(objects.roles) == len(objects.member_kinds) == members)
        and ((texts >= 0) & (texts < len(objects.strings))).all()
    ):
        raise ValueError("its lists do not match")


class _Messages:
    """Messages of one type, of which each step reads one more field in all at once.

    Message ``i`` is ``numbers[starts[i] : stops[i]]``. If number ``n`` is the length of a field in
    bytes, that field ends before number ``skip(n)``.
    """

    def __init__(
        self,
        numbers: Integers,
        skip: Callable[[Integers], Indices],
        starts: Integers,
        stops: Integers,
    ) -> None:
        self._numbers, self._skip = numbers, skip
        self._starts, self._stops = np.zeros((2, _MOST_FIELDS + 1, len(starts)), np.int64)
        rows = np.flatnonzero(starts < stops)
        at, stops = starts[rows], stops[rows]
        while len(rows):
            key = numbers.take(at)
            field, has_length = np.minimum(key >> 3 & 0xFFFF, _MOST_FIELDS), key & 7 == 2
            after = np.where(has_length, skip(at + 1), at + 2)
            if (after < at + 2).any() or (after > stops).any():
                raise ValueError("a field runs past its message")
            cells = field * len(starts) + rows
            self._starts.ravel()[cells], self._stops.ravel()[cells] = at + 1 + has_length, after
            goes_on = np.flatnonzero(after < stops)
            rows, at, stops = rows.take(goes_on), after.take(goes_on), stops.take(goes_on)

    @classmethod
    def of(cls, group: bytes) -> _Messages:
        last = _last_bytes(group)
        numbers, numbers_to = _varints(group, last), np.zeros(len(group) + 1, np.int32)
        numbers_to[last] = np.arange(1, len(last) + 1, dtype=np.int32)

        def skip(at: Integers) -> Indices:
            return numbers_to.take(last.take(at) + numbers.take(at), mode="clip")

        # Any number like the first may start a message, but only the one before can confirm it.
        maybe = np.flatnonzero(numbers[:-1] == numbers[0])
        stops = skip(maybe + 1).astype(np.int64)
        starts = np.append(maybe, len(numbers))
        following = starts.searchsorted(stops)
        following[(starts[following] != stops) | (stops <= maybe)] = len(starts)
        steps, is_start, at, end = following.tolist(), bytearray(len(maybe)), 0, len(maybe)
        while at != end:
            is_start[at], at = True, steps[at]
        confirmed = np.frombuffer(is_start, bool)
        return cls(numbers, skip, maybe[confirmed] + 2, stops[confirmed])

    def one(self, field: int, missing: int = 0) -> Integers:
        starts = self._starts[field]
        return np.where(
            starts < self._stops[field], self._numbers.take(starts, mode="clip"), missing
        )

    def many(self, field: int) -> Lists:
        starts, stops = self._starts[field], self._stops[field]
        sizes = stops - starts
        shifts = np.repeat(stops - np.cumsum(sizes), sizes)
        return Lists(sizes, self._numbers[shifts + np.arange(len(shifts))])

    def inner(self, field: int) -> _Messages:
        return _Messages(self._numbers, self._skip, self._starts[field], self._stops[field])


def _only_kind(fields: dict[int, bytes]) -> int | None:
    """What a blob holds, if its start shows that: its texts, and then one group to the end.

    That spares the search for ways from unpacking all the nodes, which are most of a file.
    """
    if 3 not in fields:
        return None
    stream = zlib.decompressobj()
    head = stream.decompress(fields[3], 16)
    size, start = _varint(head, 1)
    if head[0] != 1 << 3 | 2 or (group := start + size) + 16 >= min(_number(fields[2]), 2**20):
        return None
    head += stream.decompress(stream.unconsumed_tail, group)
    size, start = _varint(head, group + 1)
    is_only = head[group] == 2 << 3 | 2 and start + size == _number(fields[2])
    return _KINDS.get(head[start] >> 3) if is_only else None


def _unpacked(fields: dict[int, bytes]) -> bytes:
    if 1 in fields:
        return fields[1]
    if not 0 < (size := _number(fields[2])) <= MOST_BLOCK_BYTES:
        raise ValueError(f"it declares {size:,} bytes")
    if 3 in fields:
        stream = zlib.decompressobj()
        data = stream.decompress(fields[3], size + 1)
        if not stream.eof:
            raise ValueError("its size is not the declared one")
        return data
    for field in _CODECS.keys() & fields.keys():
        import pyarrow

        return bytes(pyarrow.decompress(fields[field], size, _CODECS[field], asbytes=True))
    raise ValueError("its compression is unknown")


def _fields(message: bytes) -> Iterator[tuple[int, bytes]]:
    """The number and the bytes of each field."""
    at, end = 0, len(message)
    while at < end:
        key, start = _varint(message, at)
        size, at = _varint(message, start)
        if key & 7 == 2:
            start, at = at, at + size
        if at > end or key & 7 not in (0, 2):
            raise ValueError("a field is malformed")
        yield key >> 3, message[start:at]


def _strings(table: bytes) -> list[bytes]:
    """As ``_fields`` gives them, but sooner: a block has thousands, nearly all short."""
    strings, at, end = [], 0, len(table)
    while at < end:
        size, at = table[at + 1], at + 2
        if size >= 0x80:
            size, at = _varint(table, at - 1)
        strings.append(table[at : (at := at + size)])
    return strings


def _varint(data: bytes, at: int) -> tuple[int, int]:
    """The number that starts here, and where it ends. A byte has 7 bits, and 1 for "more"."""
    number = 0
    for place, byte in enumerate(data[at : at + 10]):
        number |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            return number, at + place + 1
    raise ValueError("a number has no end")


def _number(data: bytes) -> int:
    number = _varint(data, 0)[0] if data else 0
    return number - 2**64 if number >> 63 else number


def _last_bytes(data: bytes) -> Integers:
    return np.flatnonzero(np.frombuffer(data, np.uint8) < 0x80)


def _varints(data: bytes, last_bytes: Integers | None = None) -> Integers:
    """Each number is built from its last byte backwards, and most are done after one or two."""
    octets = np.frombuffer(data, np.uint8)
    if data.isascii():
        return octets.astype(np.int64)
    at = _last_bytes(data) if last_bytes is None else last_bytes
    numbers = octets.take(at).astype(np.int64)
    rows = np.flatnonzero(octets.take(at - 1) >= 0x80)
    at, longer = at.take(rows) - 1, numbers.take(rows)
    for _ in range(9):
        numbers[rows] = longer = longer << 7 | octets.take(at) & 0x7F
        if not len(more := np.flatnonzero(octets.take(at - 1) >= 0x80)):
            break
        rows, at, longer = rows.take(more), at.take(more) - 1, longer.take(more)
    return numbers


def _signed(numbers: Integers) -> Integers:
    """0, 1, 2, 3 stand for 0, -1, 1, -2."""
    return (numbers.view(np.uint64) >> 1).view(np.int64) ^ -(numbers & 1)
