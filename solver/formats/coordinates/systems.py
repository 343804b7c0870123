"""Coordinate systems. All but plain longitude and latitude need PROJ, from the extra ``gis``."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

from solver.core.errors import InputError

INSTALL_GIS = "needs the extra 'gis'. In a clone of the project, run: pip install \".[gis]\""

#: The usual names of longitude and latitude on WGS 84.
_WGS84 = re.compile(r"(.*[:/])?(CRS:?84h?|4326|4979)", re.IGNORECASE)
#: Other names that plainly mean degrees, and so need no look-up.
_DEGREES = re.compile(
    r"(?i)(?<!\d)(4326|4269|4258|4283|4979)\W*$|longlat|latlong|crs84|^wgs ?84$|^GEOGCR?S\["
)
#: The ways in which a PROJ string, WKT or PROJJSON names a file, which PROJ would then open. Web
#: Mercator's grid "@null" and "init=epsg:N" are no files. A backslash could disguise the others.
_NAMES_A_FILE = re.compile(
    r"""(?i)(init|grids?|file|model)["\s]*[=:](?!["\s]*(@null|epsg:\d+)(["\s]|$))"""
    r"""|PARAMETERFILE|PROJ4_GRIDS|file"|"PROJ [^"]*/|\\"""
)


def to_degrees(crs: str, x: Any, y: Any) -> tuple[Any, Any]:
    """The longitude and latitude of a point, or of arrays of them, in a system like ``Graph.crs``.

    They are infinite where the system has no such place.

    >>> [round(degrees, 5) for degrees in to_degrees("EPSG:3857", 2782987.27, 8399737.89)]
    [25.0, 60.0]
    """
    longitude, latitude = _transformer(crs).transform(x, y)
    return longitude, latitude


def is_wgs84(crs: str) -> bool:
    return _WGS84.fullmatch(crs) is not None


def is_in_degrees(crs: object) -> bool | None:
    """What the name of a coordinate system says. None if there is none, or it is unknown."""
    if not (name := "" if crs is None else str(crs).strip()):
        return None
    if _DEGREES.search(name):
        return True
    try:
        system = look_up(name)
    except InputError:
        return None
    return bool(system.is_geographic and system.axis_info[0].unit_name.lower() == "degree")


def refuse_file_names(crs: str) -> None:
    if _NAMES_A_FILE.search(crs):
        raise _error(crs, "names another file, which is not opened. Export it as EPSG:4326.")


def look_up(crs: str) -> Any:
    """The system as a ``pyproj.CRS``."""
    refuse_file_names(crs)
    try:
        from pyproj import CRS
        from pyproj.exceptions import ProjError
    except ImportError:
        raise _error(crs, INSTALL_GIS) from None
    try:
        return CRS(crs)
    except (ProjError, ValueError):
        raise _error(crs, "is unknown. Export it as EPSG:4326.") from None


@lru_cache(maxsize=8)
def _transformer(crs: str) -> Any:
    system = look_up(crs)
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    try:
        return Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except ProjError:
        raise _error(crs, "has no place on Earth. Export it as EPSG:4326.") from None


def _error(crs: str, fault: str) -> InputError:
    return InputError(f"its coordinate system, {crs[:60]!r}, {fault}")
