"""Speed limits and durations, as mappers write them."""

from __future__ import annotations

import re

#: In km/h, for a car where ``maxspeed`` gives no limit.
CAR_SPEEDS = {
    "motorway": 110, "motorway_link": 60, "trunk": 90, "trunk_link": 50,
    "primary": 60, "primary_link": 40, "secondary": 50, "secondary_link": 40,
    "tertiary": 40, "tertiary_link": 30, "unclassified": 40, "road": 30,
    "residential": 30, "service": 20, "living_street": 10,
}  # fmt: skip
#: In km/h, where no ``duration`` is given.
FERRY_SPEED = 10

#: For each zone, its usual limit, and the countries that have another.
_ZONES = {
    "urban": ("50", {"30": "be-bru", "40": "ar ph", "60": "by ru za", "30 mph": "gb uk"}),
    "rural": ("90", {
        "70": "be-bru be-vlg se", "80": "ca-on ch dk fi fr nl no ph rs", "100": "at de za",
        "110": "ar", "60 mph": "gb uk",
    }),
    "trunk": ("110", {"90": "es", "100": "at ch nl pt ro"}),
    "motorway": ("130", {
        "none": "de", "100": "ph", "110": "by no ru se", "120": "be ch es fi pt za",
        "140": "bg pl", "70 mph": "gb uk",
    }),
    "living_street": ("20", {"walk": "at", "7": "de"}),
    "bicycle_road": ("30", {}),
    "nsl_restricted": ("30 mph", {}),
    "nsl_single": ("60 mph", {}),
    "nsl_dual": ("70 mph", {}),
}  # fmt: skip
_ZONE = re.compile(r"([a-z]{2}(?:-\w+)?):(?:zone:?)?(\w+)")
_SPEED = re.compile(r"(\d{1,3}(?:\.\d+)?) ?(km/h|kmh|kph|mph|knots|)")
_KMH_PER_UNIT = {"mph": 1.609344, "knots": 1.852}
_DURATIONS = (
    re.compile(r"()()(\d{1,5})()"),
    re.compile(r"()(\d{1,3}):([0-5]?\d)(?::([0-5]\d))?"),
    re.compile(r"P(?:(\d{1,2})D)?(?:T(?:(\d{1,3})H)?(?:(\d{1,5})M)?(?:(\d{1,6})S)?)?"),
)


def speed_limit(text: str) -> float:
    """In km/h, or 0 for a value such as ``none``, ``walk`` or ``FI:urban``.

    >>> speed_limit("50"), speed_limit("25 mph"), speed_limit("signals")
    (50.0, 40.2336, 0)
    """
    found = _SPEED.fullmatch(text.strip().lower())
    return float(found[1]) * _KMH_PER_UNIT.get(found[2], 1) if found else 0


def zone_limit(text: str) -> float:
    """In km/h, or 0 for what is no zone with a known limit.

    >>> zone_limit("FR:urban"), zone_limit("DE:zone:30"), zone_limit("DE:motorway")
    (50.0, 30.0, 0)
    """
    if not (found := _ZONE.fullmatch(text.strip().lower())):
        return 0
    country, zone = found.groups()
    if zone.isdecimal():
        return speed_limit(f"{zone} mph" if country in ("gb", "uk", "us") else zone)
    usual, others = _ZONES.get(zone, ("", {}))
    own = (limit for limit, countries in others.items() if country in countries.split())
    return speed_limit(next(own, usual))


def duration(text: str) -> int:
    """In seconds, or 0 for what is no duration. A bare number counts minutes.

    >>> duration("5"), duration("01:30"), duration("0:02:30"), duration("PT1H5M"), duration("1-2")
    (300, 5400, 150, 3900, 0)
    """
    for form in _DURATIONS:
        if found := form.fullmatch(text.strip()):
            days, hours, minutes, seconds = (int(part or 0) for part in found.groups())
            return ((days * 24 + hours) * 60 + minutes) * 60 + seconds
    return 0
