"""GeoPackage and Shapefile, through pyogrio from the extra ``gis``."""

from __future__ import annotations

import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zipfile import ZipFile

import numpy as np

from solver.core.errors import InputError, listing
from solver.formats.coordinates.systems import INSTALL_GIS
from solver.formats.maps import zipped
from solver.formats.maps.features import Features, check_kinds, feature_table
from solver.formats.maps.wkb import parse_wkb
from solver.formats.source.compression import ZIP_MARK, read_limited
from solver.formats.source.content import Source, quoted
from solver.formats.values.stored import stored_text

#: Nothing can interrupt GDAL, so it is asked for this many features at a time.
_BATCH = 50_000
_TITLES = {"gpkg": "a GeoPackage", "shapefile": "a Shapefile"}
_SIDE_FILES = re.compile(r"(?i).*\.(shp|shx|dbf|prj|cpg|gpkg)")
_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg", ".qix", ".sbn", ".sbx", ".shp.xml")
_SHAPEFILE_MARK = b"\0\0\x27\x0a"
_UNDEFINED = re.compile(r'(?i)\w+\["(undefined|unknown)[^"]*SRS"')


def read_layer(source: Source, name: str) -> Features:
    try:
        import pyogrio
        from pyogrio.errors import DataLayerError, DataSourceError
    except ImportError:
        raise source.error(f"{_TITLES[name]} {INSTALL_GIS}") from None
    try:
        with _on_disk(source, name) as paths, warnings.catch_warnings():
            # GDAL remarks on what makes no difference here, such as dropped heights.
            warnings.simplefilter("ignore")
            for path in paths if name == "shapefile" else ():
                if not (index := _beside(path, ".shx")).exists():
                    raise source.error(f"{index.name} is not beside it. A Shapefile needs it.")
            layers = {
                str(layer): (path, kind)
                for path in paths
                for layer, kind in pyogrio.list_layers(path)
            }
            layer = _chosen(source, {layer: kind for layer, (_, kind) in layers.items()})
            if name == "shapefile":
                _check_shapefile(source, layers[layer][0])
            return _features(source, name, layers[layer][0], layer)
    except InputError:
        raise
    except (DataSourceError, DataLayerError, UnicodeError) as fault:
        if isinstance(fault, UnicodeError):
            raise source.error(
                "its text is not in the encoding that it declares. Give the right one, such as "
                "`encoding='cp1252'`.",
                option="encoding",
            ) from None
        # GDAL names the copy that it was given, and adds advice on its own drivers.
        reason = re.sub(r"\S*[/\\]stabrad-\w+[/\\]\S*", "it", str(fault).partition(";")[0])
        raise source.error(
            f"this cannot be read as {_TITLES[name]} ({quoted(reason)}). If it is one, it is "
            "damaged or cut short: fetch it again."
        ) from None


@contextmanager
def _on_disk(source: Source, name: str) -> Iterator[list[Path]]:
    """GDAL reads files, so what came packed or through a pipe is written out for it."""
    raw, path = source.raw, source.path
    is_plain = path.is_file() and path.stat().st_size == len(raw) and not raw.startswith(ZIP_MARK)
    if is_plain and path.suffix.lower() in (".gpkg", ".shp", ".shx", ".dbf"):
        for suffix in _SHAPEFILE_PARTS if name == "shapefile" else ():
            source.claim(_beside(path, suffix))
        yield [_beside(path, ".shp") if name == "shapefile" else path]
        return
    if name == "shapefile" and not raw.startswith(ZIP_MARK):
        raise source.error(
            "a Shapefile is several files. Give the .shp where it lies beside its .shx and .dbf, "
            "or a zip of them all."
        )
    with TemporaryDirectory(prefix="stabrad-", ignore_cleanup_errors=True) as folder:
        if raw.startswith(ZIP_MARK):
            _unzip(source, Path(folder))
            yield [Path(folder, Path(member).name) for member in zipped(raw, name)]
        else:
            Path(folder, "layers.gpkg").write_bytes(raw)
            yield [Path(folder, "layers.gpkg")]


def _unzip(source: Source, folder: Path) -> None:
    try:
        with ZipFile(io.BytesIO(source.raw)) as archive:
            for member in filter(_SIDE_FILES.fullmatch, archive.namelist()):
                if (path := folder / Path(member).name).exists():
                    raise source.error(
                        f"it holds {quoted(path.name)} twice. Unpack the one you need."
                    )
                path.write_bytes(read_limited(archive.open(member), source.name))
    except InputError:
        raise
    except Exception as fault:  # Each way of packing has errors of its own.
        raise source.error(f"it cannot be unpacked ({fault}). Fetch it again.") from None


def _beside(path: Path, suffix: str) -> Path:
    upper = path.with_suffix(suffix.upper())
    return upper if upper.exists() else path.with_suffix(suffix)


def _check_shapefile(source: Source, path: Path) -> None:
    """GDAL would read what is left of it without a word."""
    with path.open("rb") as file:
        header = file.read(28)
    if header.startswith(_SHAPEFILE_MARK) and path.stat().st_size < 2 * int.from_bytes(header[24:]):
        raise source.error(f"{path.name} is cut short. Fetch it again.")
    if not (table := _beside(path, ".dbf")).exists():
        source.warn(f"{table.name} is not beside it, so the lines have no columns.")
        return
    with table.open("rb") as file:
        header = file.read(12)
    rows, start, width = (
        int.from_bytes(header[a:b], "little") for a, b in ((4, 8), (8, 10), (10, 12))
    )
    if len(header) < 12 or table.stat().st_size < start + rows * width:
        raise source.error(f"{table.name} is cut short. Fetch it again.")


def _chosen(source: Source, kinds: dict[str, str | None]) -> str:
    """The layer that was asked for, or else the only one that has lines."""
    if (given := source.options.layer) is not None:
        for layer in sorted(kinds, key=lambda layer: layer != given):
            if layer.casefold() == given.casefold():
                return layer
        raise source.error(
            f"there is no layer {quoted(given)}. Its layers are {listing(kinds, 30)}.",
            option="layer",
        )
    lines = [layer for layer, kind in kinds.items() if re.search("Line|Curve$", kind or "")]
    lines = lines or [
        layer for layer, kind in kinds.items() if kind in ("Unknown", "GeometryCollection")
    ]
    if len(lines) == 1 or len(kinds) == 1:
        return next(iter(lines or kinds))
    if not lines:
        raise source.error(f"none of its layers has lines: {listing(kinds, 30)}.", option="layer")
    raise source.error(
        f"the layers {listing(lines, 30)} have lines. Choose one, such as `layer={lines[0]!r}`.",
        option="layer",
    )


def _features(source: Source, name: str, path: Path, layer: str) -> Features:
    import pyogrio.raw

    numbers: list[int] = []
    batches: list[Any] = []
    rows, lines = [], []
    others: Counter[str] = Counter()
    count, total = _BATCH, pyogrio.read_info(path, layer=layer)["features"]
    while count == _BATCH:
        start = len(batches) * _BATCH
        source.progress(start, max(total, start + 1))
        about, _, geometries, columns = pyogrio.raw.read(
            path,
            layer=layer,
            encoding=source.options.encoding if name == "shapefile" else None,
            force_2d=True,
            datetime_as_string=True,
            skip_features=start,
            max_features=_BATCH,
        )
        count = 0 if geometries is None else len(geometries)
        for at in range(count):
            own, kind = parse_wkb(geometries[at])
            if own:
                rows += [len(numbers)] * len(own)
                lines += own
                numbers.append(start + at + 1)
            else:
                others[kind] += 1
        batches.append(columns)
    check_kinds(source, len(lines), others)
    values = [
        np.concatenate(column)[np.array(numbers) - 1] for column in zip(*batches, strict=True)
    ]
    header = list(map(str, about["fields"]))
    table = feature_table(source, header, lambda at, part: _texts(values[at][part]), numbers)
    system = None if not about["crs"] or _UNDEFINED.match(about["crs"]) else about["crs"]
    points = np.frombuffer(b"".join(lines)).reshape(-1, 2)
    return Features(
        name, table, np.array(rows), np.array(list(map(len, lines))) // 16, points, system
    )


def _texts(column: np.ndarray[Any, Any]) -> list[str]:
    # A float32 has its own shortest digits, which Python's float would not keep.
    return list(map(stored_text, column if column.dtype == np.float32 else column.tolist()))
