"""Who may use a way or pass a node, and how fast, as the OpenStreetMap wiki reads their tags."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from solver.formats.maps.osm.speeds import (
    CAR_SPEEDS,
    FERRY_SPEED,
    duration,
    speed_limit,
    zone_limit,
)

Tags: TypeAlias = Mapping[str, str]

_STREETS = frozenset(CAR_SPEEDS) - {"motorway", "motorway_link"}
_PATHS = frozenset(
    {"track", "path", "cycleway", "bridleway", "busway", "footway", "pedestrian", "corridor"}
)
_GRANTS = frozenset({"yes", "true", "1", "designated", "official", "permissive", "destination"})
#: These neither open a way nor close it. Every other value keeps out the general public.
_SILENT = frozenset({"", "unknown", "discouraged", "public", "optional_sidepath"})
#: Whether one may go along the way, and against it. A reversible way changes by the hour.
_DIRECTIONS = {
    **dict.fromkeys(("yes", "true", "1"), (True, False)),
    **dict.fromkeys(("-1", "reverse"), (False, True)),
    **dict.fromkeys(("no", "false", "0", "alternating"), (True, True)),
    "reversible": (False, False),
}
_SIDES = ("forward", "backward")
_CYCLEWAYS = ("cycleway", "cycleway:left", "cycleway:right", "cycleway:both")
#: The barriers that even a car passes, and those that stop even a walker.
_GATES = frozenset({
    "", "no", "gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam", "bump_gate",
    "hampshire_gate", "entrance", "arch", "sally_port", "toll_booth", "border_control",
    "checkpoint", "cattle_grid", "height_restrictor", "kerb",
})  # fmt: skip
_WALLS = frozenset({"wall", "city_wall", "retaining_wall", "fence", "hedge", "ditch"})
_STILES = frozenset({"stile", "kissing_gate", "turnstile", "full-height_turnstile"})


class Access(IntEnum):
    OPEN = 0
    #: Only for a trip that starts or ends there.
    DESTINATION = 1
    CLOSED = 2


class Use(NamedTuple):
    highway: str
    #: In km/h along the way and against it, and 0 where that direction is closed.
    speeds: tuple[float, ...]
    #: For each direction, whether no tag gave its speed, and whether it is for access only.
    assumed: tuple[bool, ...]
    access_only: tuple[bool, ...]
    #: What a ferry takes for the whole way, or 0.
    seconds: int = 0


@dataclass(frozen=True)
class Profile:
    #: The keys that grant or deny access. Each overrides those before it.
    access: tuple[str, ...]
    #: The classes that are open unless a tag closes them, and those that a tag may open.
    usual: frozenset[str]
    possible: frozenset[str]
    #: In km/h. A car goes at this speed only on a class that is not in ``CAR_SPEEDS``.
    speed: float
    is_motor: bool = False
    #: Without the full rules there are no ferries, zones or streets for access only.
    has_full_rules: bool = True

    @property
    def keys(self) -> set[str]:
        """Every key that ``use`` looks at."""
        sided = [*self.access, *(["maxspeed"] if self.is_motor else [])]
        return {
            *("highway", "area", "motorroad", "junction", "oneway", *sided),
            *(f"{key}:{side}" for key in sided for side in _SIDES),
            *(f"oneway:{mode}" for mode in self.access[1:]),
            *(_CYCLEWAYS if "bicycle" in self.access else ()),
            *(("route", "duration", "service", "foot", "bicycle") if self.has_full_rules else ()),
        }

    @property
    def node_keys(self) -> set[str]:
        """Every key that ``passage`` looks at."""
        return {"barrier", "locked", "kerb", "highway", *self.access}

    def use(self, tags: Tags) -> Use | None:
        """None where the way is closed in both directions."""
        is_ferry = tags.get("route") == "ferry"
        highway = "ferry" if is_ferry else tags.get("highway", "")
        is_road = highway in self.usual or highway in self.possible
        if not (is_road or is_ferry) or (self.is_motor and _is(tags, "area")):
            return None
        speeds, assumed, access_only = [], [], []
        for side, may_go in zip(_SIDES, self._directions(tags), strict=True):
            access = self._access(tags, highway, side) if may_go else Access.CLOSED
            limit = self._limit(tags, side) if self.is_motor and is_road else 0
            usual = CAR_SPEEDS.get(highway, self.speed) if self.is_motor else self.speed
            speeds.append(
                0 if access is Access.CLOSED else limit or (FERRY_SPEED if is_ferry else usual)
            )
            assumed.append(not limit)
            access_only.append(access is Access.DESTINATION and self.has_full_rules)
        if not any(speeds):
            return None
        seconds = duration(tags.get("duration", "")) if is_ferry else 0
        return Use(highway, tuple(speeds), tuple(assumed), tuple(access_only), seconds)

    def passage(self, tags: Tags) -> Access:
        """Through a node. Its access tags override its barrier."""
        barrier = tags.get("barrier", "")
        # On a crossing they say who may cross the road, not who may go along it.
        if not barrier and tags.get("highway") == "crossing":
            return Access.OPEN
        for key in reversed(self.access):
            value = tags.get(key, "")
            if (access := _stated("yes" if value == "dismount" else value)) is not None:
                return access
        if self.is_motor:
            stops = barrier not in _GATES or (barrier == "kerb" and tags.get("kerb") == "raised")
        else:
            stops = barrier in _WALLS or (barrier in _STILES and "vehicle" in self.access)
        return Access.CLOSED if stops or (barrier and _is(tags, "locked")) else Access.OPEN

    def _limit(self, tags: Tags, side: str) -> float:
        for key in (f"maxspeed:{side}", "maxspeed"):
            if not (text := tags.get(key)):
                continue
            if limit := speed_limit(text) or (zone_limit(text) if self.has_full_rules else 0):
                return limit
        return 0

    def _access(self, tags: Tags, highway: str, side: str) -> Access:
        is_usual = self._is_usual(tags, highway)
        for key in reversed(self.access):
            if (access := _stated(tags.get(f"{key}:{side}") or tags.get(key, ""))) is not None:
                # Open to all does not let cars on to a footway, but a track is made for them.
                is_general = key in ("access", "vehicle") and highway not in ("track", "ferry")
                return access if is_usual or not is_general else Access.CLOSED
        return Access.OPEN if is_usual else Access.CLOSED

    def _is_usual(self, tags: Tags, highway: str) -> bool:
        """Whether the way is open if no access tag speaks of this profile."""
        if highway == "ferry":
            # One that welcomes walkers or cyclists, and says nothing of cars, takes none.
            return not self.is_motor or _GRANTS.isdisjoint([tags.get("foot"), tags.get("bicycle")])
        if self.is_motor:
            return highway in self.usual and tags.get("service") != "emergency_access"
        return highway in self.usual and not _is(tags, "motorroad")

    def _directions(self, tags: Tags) -> tuple[bool, bool]:
        for mode in reversed(self.access[1:]):
            if stated := _DIRECTIONS.get(tags.get(f"oneway:{mode}", "")):
                return stated
        has_contraflow = not self.is_motor and any(
            tags.get(key, "").startswith("opposite") for key in _CYCLEWAYS
        )
        if "vehicle" not in self.access or has_contraflow:
            return True, True
        is_circle = tags.get("junction") in ("roundabout", "circular")
        implied = is_circle or tags.get("highway") == "motorway"
        along, against = _DIRECTIONS.get(tags.get("oneway", ""), (True, not implied))
        mode = self.access[-1]
        return along, against or tags.get(f"{mode}:backward") in _GRANTS


PROFILES = {
    "car": Profile(
        ("access", "vehicle", "motor_vehicle", "motorcar"),
        frozenset(CAR_SPEEDS),
        _PATHS,
        speed=10,
        is_motor=True,
    ),
    "bike": Profile(
        ("access", "vehicle", "bicycle"),
        _STREETS | {"track", "path", "cycleway"},
        _PATHS | frozenset(CAR_SPEEDS),
        speed=15,
    ),
    "foot": Profile(
        ("access", "foot"),
        _STREETS
        | {"track", "path", "footway", "pedestrian", "steps", "corridor", "platform", "elevator"},
        _PATHS | frozenset(CAR_SPEEDS),
        speed=5,
    ),
}


def _is(tags: Tags, key: str) -> bool:
    return tags.get(key) == "yes"


@lru_cache(maxsize=256)
def _stated(text: str) -> Access | None:
    """What an access tag says, if anything."""
    values = re.split(r" *; *", text)
    if grants := _GRANTS.intersection(values):
        return Access.DESTINATION if grants == {"destination"} else Access.OPEN
    return None if _SILENT.issuperset(values) else Access.CLOSED
