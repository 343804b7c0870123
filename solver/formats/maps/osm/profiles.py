"""Who may use a way, in which direction and how fast, as the OpenStreetMap wiki reads its tags."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

Tags: TypeAlias = Mapping[str, str]

#: In km/h, for a car where ``maxspeed`` gives no number.
CAR_SPEEDS = {
    "motorway": 110, "motorway_link": 60, "trunk": 90, "trunk_link": 50,
    "primary": 60, "primary_link": 40, "secondary": 50, "secondary_link": 40,
    "tertiary": 40, "tertiary_link": 30, "unclassified": 40, "road": 30,
    "residential": 30, "service": 20, "living_street": 10,
}  # fmt: skip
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
_SPEED = re.compile(r"(\d{1,3}(?:\.\d+)?) ?(km/h|kmh|kph|mph|knots|)")
_KMH_PER_UNIT = {"mph": 1.609344, "knots": 1.852}


class Use(NamedTuple):
    highway: str
    #: In km/h along the way and against it, and 0 where that direction is closed.
    speeds: tuple[float, float]
    #: For each direction, whether no tag gave its speed.
    assumed: tuple[bool, bool]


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

    @property
    def keys(self) -> set[str]:
        """Every key that ``use`` looks at."""
        sided = [*self.access, *(["maxspeed"] if self.is_motor else [])]
        return {
            *("highway", "area", "motorroad", "junction", "oneway", *sided),
            *(f"{key}:{side}" for key in sided for side in _SIDES),
            *(f"oneway:{mode}" for mode in self.access[1:]),
            *(_CYCLEWAYS if "bicycle" in self.access else ()),
        }

    def use(self, tags: Tags) -> Use | None:
        """None where the way is closed in both directions."""
        highway = tags.get("highway", "")
        if highway not in self.usual | self.possible or (self.is_motor and _is(tags, "area")):
            return None
        speeds, assumed = [], []
        for side, may_go in zip(_SIDES, self._directions(tags), strict=True):
            limit = _speed(tags.get(f"maxspeed:{side}", "")) or _speed(tags.get("maxspeed", ""))
            speed = limit or CAR_SPEEDS.get(highway, self.speed) if self.is_motor else self.speed
            speeds.append(speed if may_go and self._has_access(tags, side) else 0)
            assumed.append(not (limit and self.is_motor))
        if not any(speeds):
            return None
        return Use(highway, (speeds[0], speeds[1]), (assumed[0], assumed[1]))

    def _has_access(self, tags: Tags, side: str) -> bool:
        is_usual = tags["highway"] in self.usual and (self.is_motor or not _is(tags, "motorroad"))
        for key in reversed(self.access):
            values = re.split(r" *; *", tags.get(f"{key}:{side}") or tags.get(key, ""))
            if _GRANTS.intersection(values):
                # Open to all does not let cars on to a footway, but a track is made for them.
                is_general = key in ("access", "vehicle")
                return is_usual or not is_general or tags["highway"] == "track"
            if not _SILENT.issuperset(values):
                return False
        return is_usual

    def _directions(self, tags: Tags) -> tuple[bool, bool]:
        for mode in reversed(self.access[1:]):
            if stated := _DIRECTIONS.get(tags.get(f"oneway:{mode}", "")):
                return stated
        has_contraflow = not self.is_motor and any(
            tags.get(key, "").startswith("opposite") for key in _CYCLEWAYS
        )
        if "vehicle" not in self.access or has_contraflow:
            return True, True
        implied = tags["highway"] == "motorway" or tags.get("junction") in (
            "roundabout",
            "circular",
        )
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


def _speed(text: str) -> float:
    """In km/h, or 0 for a value such as ``none``, ``walk`` or ``FI:urban``.

    >>> _speed("50"), _speed("25 mph"), _speed("signals")
    (50.0, 40.2336, 0)
    """
    found = _SPEED.fullmatch(text.strip().lower())
    return float(found[1]) * _KMH_PER_UNIT.get(found[2], 1) if found else 0
