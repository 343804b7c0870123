"""Turn restrictions: from relations to the sequences of moves that they forbid."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from solver.core.components import Mask
from solver.core.geometry import Indices
from solver.formats.maps.osm.extract import RelationList
from solver.formats.maps.osm.pbf import NODE, WAY, Objects, Tags
from solver.formats.maps.osm.profiles import Profile
from solver.formats.maps.osm.roads import Parts
from solver.formats.maps.osm.ways import Ways, among
from solver.formats.source.content import Source
from solver.formats.source.progress import check_stop

#: Moves as ``Rules`` has them, but on parts: ``2·p`` runs along part ``p``, and ``2·p + 1`` back.
Moves: TypeAlias = tuple[int, ...]

_KIND = re.compile(r"(no|only)_(left_turn|right_turn|straight_on|u_turn)|no_entry|no_exit")
#: The older keys for hours and days. They stand beside a plain ``restriction``, which is obeyed.
_HOURS = ("hour_on", "day_on", "date_on", "time", "opening_hours")
_OF_LARGE_VEHICLES = re.compile(r"weight|length|height|width|axle")
_OTHER_MODES = ("hgv", "bus", "psv", "taxi", "goods", "motorcycle", "moped", "agricultural")
_MODES = ("vehicle", "motor_vehicle", "motorcar", "bicycle", "foot", *_OTHER_MODES)
_KEYS = (
    *("type", "except", *_HOURS),
    *(f"restriction{mode}" for mode in ("", *(f":{mode}" for mode in _MODES))),
    *(f"restriction{mode}:conditional" for mode in ("", *(f":{mode}" for mode in _MODES))),
)
#: Via ways that can be followed in more ways than this are no restriction.
_MOST_TRIED = 1000


class Restriction(NamedTuple):
    id: int
    #: Such as ``no_left_turn``. It is empty where it is missing or conditional.
    kind: str
    is_timed: bool
    #: The kind and the id of each member, by its role.
    members: dict[str, list[tuple[int, int]]]


class Ban(NamedTuple):
    moves: Moves
    restriction: Restriction


class Restrictions:
    """Collects those that bear on a profile."""

    def __init__(self, profile: Profile) -> None:
        self._modes = profile.access[:0:-1]
        self._relations = RelationList()
        self._kinds: list[tuple[str, bool]] = []

    def add(self, relations: Objects) -> None:
        every = np.full(len(relations.ids), True)
        self._relations.add(relations, relations.judged(every, _KEYS, self._code))

    def current(self) -> list[Restriction]:
        return [
            Restriction(id, self._kinds[code][0], self._kinds[code][1], members)
            for id, code, members in self._relations.finish()
        ]

    def _code(self, tags: Tags) -> int:
        if (kind := self._kind(tags)) is None:
            return -1
        self._kinds.append(kind)
        return len(self._kinds) - 1

    def _kind(self, tags: Tags) -> tuple[str, bool] | None:
        """Its kind, and whether it has hours. None where it is no restriction for this profile."""
        name, _, for_mode = tags.get("type", "").partition(":")
        exempt = re.split(r" *[;,] *", tags.get("except", ""))
        if name != "restriction" or for_mode not in ("", *self._modes):
            return None
        if any(mode in exempt for mode in self._modes):
            return None
        keys = [f"restriction:{mode}" for mode in self._modes]
        # A sign for all binds vehicles, but not walkers.
        if binds_all := "vehicle" in self._modes or bool(for_mode):
            keys.append("restriction")
        if kind := next((tags[key] for key in keys if key in tags), ""):
            if kind in ("none", "give_way", "stop") or kind.endswith("_on_red"):
                return None
            return kind, any(key in tags for key in _HOURS)
        if condition := "".join(tags.get(f"{key}:conditional", "") for key in keys):
            return None if _OF_LARGE_VEHICLES.search(condition) else ("", True)
        is_for_others = any(key.startswith("restriction") for key in tags)
        return None if is_for_others or not binds_all else ("", False)


def find_bans(
    source: Source, restrictions: list[Restriction], ways: Ways, parts: Parts, is_open: Mask
) -> list[Ban]:
    """``is_open`` tells for each move whether the profile may make it."""
    if not restrictions:
        return []
    roads = _Roads(restrictions, ways, parts, is_open)
    bans: list[Ban] = []
    ignored: list[Restriction] = []
    for restriction in restrictions:
        check_stop()
        if (found := roads.forbidden_by(restriction)) is None:
            ignored.append(restriction)
        else:
            bans += (Ban(moves, restriction) for moves in found)
    _warn(source, restrictions, ignored)
    return bans


class _Roads:
    """The few parts that restrictions speak of, and those that touch them."""

    def __init__(
        self, restrictions: list[Restriction], ways: Ways, parts: Parts, is_open: Mask
    ) -> None:
        members = (each for one in restrictions for role in one.members.values() for each in role)
        named = np.array([member for kind, member in members if kind == WAY], np.int64)
        self._in_file = set(ways.all_ids[among(ways.all_ids, named)].tolist())
        is_named = among(ways.ids, named)[parts.way]
        is_near = np.zeros(len(parts.ids), dtype=bool)
        is_near[parts.tails[is_named]] = is_near[parts.heads[is_named]] = True
        near = np.flatnonzero(is_near[parts.tails] | is_near[parts.heads])
        moves = np.concatenate([2 * near, 2 * near + 1])
        ends = np.concatenate([parts.heads[near], parts.tails[near]])
        self._open = set(moves[is_open[moves]].tolist())
        #: For each move, the ids of its way and of the node that it leads to.
        self._way = _table(moves, ways.ids[parts.way[moves // 2]])
        self._end = _table(moves, parts.ids[ends])
        self._on_way: dict[int, list[int]] = {}
        self._leaving: dict[int, list[int]] = {}
        for move, way in self._way.items():
            self._on_way.setdefault(way, []).append(move)
            self._leaving.setdefault(self._end[move ^ 1], []).append(move)

    def forbidden_by(self, restriction: Restriction) -> list[Moves] | None:
        """None where it cannot be used. One that forbids only what is closed anyway gives []."""
        kind, members = restriction.kind, restriction.members
        starts, via, ends = (members.get(role, []) for role in ("from", "via", "to"))
        if not (
            _KIND.fullmatch(kind)
            and (len(starts) == 1 or (starts and kind == "no_entry"))
            and (len(ends) == 1 or (ends and kind == "no_exit"))
            and {member for member, _ in starts + ends} == {WAY}
            and ([member for member, _ in via] == [NODE] or {member for member, _ in via} == {WAY})
        ):
            return None
        is_only = kind.startswith("only")
        turns = [self._turn(start, via, end, is_only) for _, start in starts for _, end in ends]
        if all(turn is None for turn in turns):
            return None
        if is_only:
            return list(self._other_ways_on(turns[0] or ()))
        return [turn for turn in turns if turn]

    def _turn(
        self, start: int, via: list[tuple[int, int]], end: int, is_only: bool
    ) -> Moves | None:
        """The moves that the members mean: () if nobody can make them, or None if unclear."""
        if start in self._in_file and start not in self._on_way:
            return ()
        closed = None if is_only else ()
        via_ways = [member for kind, member in via if kind == WAY]
        if any(way in self._in_file and way not in self._on_way for way in (*via_ways, end)):
            return closed
        entries: list[Moves] = [(move,) for move in self._on_way.get(start, ())]
        if via_ways:
            entries = self._by_way_of(entries, via_ways)
        else:
            entries = [entry for entry in entries if self._end[entry[0]] == via[0][1]]
        turns = [
            (*entry, move)
            for entry in entries
            for move in self._leaving[self._end[entry[-1]]]
            if self._way[move] == end
        ]
        # A way that goes on past the junction is unclear, unless it is one-way.
        usable = [turn for turn in turns if self._open.issuperset(turn)]
        if usable or not turns:
            return usable[0] if len(usable) == 1 else None
        return closed if any(turn[0] in self._open for turn in turns) else ()

    def _by_way_of(self, entries: list[Moves], via: list[int]) -> list[Moves]:
        """Each entry, carried on along all the via ways, in whichever order they are listed."""
        found: list[Moves] = []
        waiting = list(entries)
        for _ in range(_MOST_TRIED):
            if not waiting:
                return found
            moves = waiting.pop()
            if {self._way[move] for move in moves[1:]}.issuperset(via):
                found.append(moves)
            waiting += (
                (*moves, move)
                for move in self._leaving[self._end[moves[-1]]]
                if self._way[move] in via and move not in moves and move ^ 1 not in moves
            )
        return []

    def _other_ways_on(self, turn: Moves) -> Iterator[Moves]:
        """Whoever has made the first move must make them all."""
        for done in range(1, len(turn)):
            for move in self._leaving[self._end[turn[done - 1]]]:
                if move != turn[done] and move in self._open:
                    yield (*turn[:done], move)


def _table(keys: Indices, values: Indices) -> dict[int, int]:
    return dict(zip(keys.tolist(), values.tolist(), strict=True))


def _warn(source: Source, restrictions: list[Restriction], ignored: list[Restriction]) -> None:
    total, doubts = len(restrictions), []
    if unusable := sum(not each.is_timed for each in ignored):
        doubts.append(f"{unusable:,} cannot be used")
    if timed := sum(each.is_timed for each in restrictions):
        doubts.append(f"{timed:,} hold{'s' if timed == 1 else ''} only at certain hours")
    always = timed > len(ignored) - unusable
    if doubts:
        source.warn(
            f"of {total:,} turn restriction{'' if total == 1 else 's'}, {' and '.join(doubts)}. "
            f"Routes obey {total - len(ignored):,}{', at all hours' * always}."
        )
