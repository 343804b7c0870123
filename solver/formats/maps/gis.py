"""GeoPackage, Shapefile and FlatGeobuf, through GDAL from the extra ``gis``.

GDAL picks its driver from the content, and some drivers open other files or fetch addresses. So it
is never given a path. It gets only bytes in memory that start with the mark of the format that was
meant, and whose coordinate systems name no file.
"""

from __future__ import annotations

import io
import re
import sqlite3
import warnings
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path, PurePosixPath
from typing import Any
from zipfile import ZipFile

import numpy as np

from solver.core.arrays import distinct
from solver.core.errors import InputError
from solver.formats.cells import stored_text
from solver.formats.coordinates.shapes import Drawing, Shape, parse_wkb
from solver.formats.coordinates.systems import INSTALL_GIS, refuse_file_names
from solver.formats.maps.features import Features, chosen_layer, feature_table, features_of
from solver.formats.source.compression import zip_member, zip_members
from solver.formats.source.content import Source, quoted
from solver.formats.source.encoding import to_utf8
from solver.formats.source.options import Options
from solver.formats.source.signs import ZIP_MARK, ZIPPED, binary_format

#: Nothing can interrupt GDAL, so it is asked for this many features at a time.
_BATCH = 50_000
_TITLES = {"gpkg": "a GeoPackage", "shapefile": "a Shapefile", "flatgeobuf": "FlatGeobuf"}
_UNDEFINED = re.compile(r'(?i)\w+\["(undefined|unknown)[^"]*SRS"')
_USED_SYSTEMS = (
    "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id IN (SELECT srs_id FROM gpkg_geometry_columns)"
)

_READ_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_OTHER_PARTS = (".qix", ".sbn", ".sbx", ".shp.xml")
_SHAPEFILE_HEAD_BYTES = 100
#: Lines, with heights, and with measures.
_LINE_TYPES = (3, 13, 23)
#: A table's marks for no code page, and for the one that many programs name whatever they write.
_NO_CODE_PAGE, _DEFAULT_CODE_PAGE = 0, 0x57


def read_features(source: Source, name: str) -> Features:
    try:
        import pyogrio  # noqa: F401
        from pyogrio.errors import DataLayerError, DataSourceError
    except ImportError:
        raise source.error(f"{_TITLES[name]} {INSTALL_GIS}") from None
    try:
        with warnings.catch_warnings():
            # GDAL remarks on what makes no difference here, such as dropped heights.
            warnings.simplefilter("ignore")
            if name == "shapefile":
                data, encoding = _shapefile(source)
                return _features(source, name, data, encoding=encoding)
            data, layer = _single_file(source, name)
            return _features(source, name, data, layer=layer)
    except UnicodeError:
        raise source.error(
            "its text is not in the encoding that it declares. Give the right one, such as "
            "`encoding='cp1252'`.",
            option="encoding",
        ) from None
    except (DataSourceError, DataLayerError, sqlite3.Error) as fault:
        # GDAL names the copy that it was given, and adds advice on its own drivers.
        reason = re.sub(r"\S*/vsimem/\S*", "it", str(fault).partition(";")[0])
        raise _unreadable(source, name, quoted(reason)) from None


def _unreadable(source: Source, name: str, reason: str) -> InputError:
    return source.error(
        f"this cannot be read as {_TITLES[name]} ({reason}). If it is one, it is damaged or cut "
        "short: fetch it again."
    )


def _check_mark(source: Source, name: str, data: bytes) -> None:
    if binary_format(data) != name:
        raise _unreadable(source, name, "it does not start like one")


def _check_system(source: Source, text: str) -> None:
    try:
        refuse_file_names(text)
    except InputError as fault:
        raise source.error(str(fault)) from None


def _single_file(source: Source, name: str) -> tuple[bytes, str]:
    """The GeoPackage or FlatGeobuf file that has the wanted layer, and that layer."""
    import pyogrio.raw

    files = [source.raw]
    log = Path(f"{source.path}-wal")
    if source.raw.startswith(ZIP_MARK):
        members = [each for each in zip_members(source.raw) if each.lower().endswith(ZIPPED[name])]
        files = [zip_member(source.raw, member, source.name) for member in members]
    elif source.files and source.finds(log) and log.stat().st_size:
        # While a GIS has the file open, its latest changes are in this log.
        source.claim(log)
        with closing(sqlite3.connect(f"{source.path.as_uri()}?mode=ro", uri=True)) as database:
            files = [database.serialize()]
    layers: dict[str, tuple[bytes, str]] = {}
    for data in files:
        _check_mark(source, name, data)
        if name == "gpkg":
            columns = pyogrio.raw.read(data, sql=_USED_SYSTEMS, read_geometry=False)[3]
            texts = [str(cell) for column in columns for cell in column]
        else:
            header = data[12 : 12 + int.from_bytes(data[8:12], "little")].decode("latin-1")
            texts = re.findall(r'[A-Za-z]{4}\s*[\[(]\s*"[^\0]*', header)
        for text in filter(re.compile(r"[\[(]").search, texts):
            _check_system(source, text)
        layers |= {str(layer): (data, kind or "") for layer, kind in pyogrio.list_layers(data)}
    has_lines = {layer: bool(re.search("Line|Curve$", kind)) for layer, (_, kind) in layers.items()}
    if not any(has_lines.values()):
        mixed = ("Unknown", "GeometryCollection")
        has_lines = {layer: kind in mixed for layer, (_, kind) in layers.items()}
    layer = chosen_layer(source, has_lines)
    return layers[layer][0], layer


def _shapefile(source: Source) -> tuple[bytes, str | None]:
    """A zip of just the parts of one Shapefile, and the encoding of its table if it states none."""
    stem, parts = _zipped_parts(source) if source.raw.startswith(ZIP_MARK) else _parts(source)
    _check_parts(source, stem, parts)
    if parts.get(".prj"):
        parts[".prj"] = to_utf8(parts[".prj"], None, f"{stem}.prj")[0]
        _check_system(source, parts[".prj"].decode())
    encoding = source.options.encoding
    if not encoding and ".dbf" in parts and not parts.get(".cpg", b"").strip():
        encoding = _table_encoding(source, parts[".dbf"])
    with ZipFile(held := io.BytesIO(), "w") as archive:
        for suffix in list(parts):
            archive.writestr(f"layer{suffix}", parts.pop(suffix))
    return held.getvalue(), encoding


def _parts(source: Source) -> tuple[str, dict[str, bytes]]:
    path = source.path
    if not source.files or path.suffix.lower() not in _READ_PARTS:
        raise source.error(
            "a Shapefile is several files. Give the .shp where it lies beside its .shx and .dbf, "
            "or a zip of them all."
        )
    chosen_layer(source, {path.stem: True})
    parts = {}
    for suffix in (*_READ_PARTS, *_OTHER_PARTS):
        spellings = (path.with_suffix(suffix), path.with_suffix(suffix.upper()))
        if part := next(filter(source.finds, spellings), None):
            source.claim(part)
            if suffix in _READ_PARTS:
                parts[suffix] = (
                    source.raw if part == path else source.open_other(part, Options()).raw
                )
    return path.stem, parts


def _zipped_parts(source: Source) -> tuple[str, dict[str, bytes]]:
    members: dict[tuple[str, str], str] = {}
    for member in zip_members(source.raw):
        path = PurePosixPath(member)
        suffix = path.suffix.lower()
        if suffix in _READ_PARTS and members.setdefault((path.stem, suffix), member) != member:
            raise source.error(f"it holds {quoted(path.name)} twice. Unpack the one you need.")
    heads = {
        stem: zip_member(source.raw, member, source.name, _SHAPEFILE_HEAD_BYTES)
        for (stem, suffix), member in members.items()
        if suffix == ".shp"
    }
    types = {stem: int.from_bytes(head[32:36], "little") for stem, head in heads.items()}
    chosen = chosen_layer(source, {stem: kind in _LINE_TYPES for stem, kind in types.items()})
    return chosen, {
        suffix: zip_member(source.raw, member, source.name)
        for (stem, suffix), member in members.items()
        if stem == chosen
    }


def _check_parts(source: Source, stem: str, parts: dict[str, bytes]) -> None:
    """GDAL would read whatever the parts have in common, without a word."""
    for suffix in (".shp", ".shx"):
        if suffix not in parts:
            raise source.error(f"{stem}{suffix} is not beside it. A Shapefile needs it.")
        _check_mark(source, "shapefile", parts[suffix])
        # The header gives the file's length in pairs of bytes.
        if len(parts[suffix]) < max(
            2 * int.from_bytes(parts[suffix][24:28]), _SHAPEFILE_HEAD_BYTES
        ):
            raise source.error(f"{stem}{suffix} is cut short. Fetch it again.")
    advice = "They are not parts of one Shapefile: export it again."
    size = max(2 * int.from_bytes(parts[".shx"][24:28]) - _SHAPEFILE_HEAD_BYTES, 0)
    # The index has each shape's start and length, which leaves out a header of 8 bytes.
    index = np.frombuffer(parts[".shx"], ">u4", size // 8 * 2, _SHAPEFILE_HEAD_BYTES).reshape(-1, 2)
    if (2 * index.sum(axis=1) + 8 > len(parts[".shp"])).any():
        raise source.error(f"{stem}.shx lists more shapes than {stem}.shp has. {advice}")
    if (table := parts.get(".dbf")) is None:
        source.warn(f"{stem}.dbf is not beside it, so the lines have no columns.")
        return
    rows, start, width = (
        int.from_bytes(table[a:b], "little") for a, b in ((4, 8), (8, 10), (10, 12))
    )
    if len(table) < max(32, start + rows * width):
        raise source.error(f"{stem}.dbf is cut short. Fetch it again.")
    if rows != len(index):
        raise source.error(
            f"{stem}.dbf has {rows:,} rows, but {stem}.shx lists {len(index):,} shapes. {advice}"
        )


def _table_encoding(source: Source, table: bytes) -> str | None:
    """None leaves it to GDAL, which goes by the code page in the table's header."""
    cells = table[int.from_bytes(table[8:10], "little") :].replace(b"\0", b" ")
    if cells.isascii() or table[29] not in (_NO_CODE_PAGE, _DEFAULT_CODE_PAGE):
        return None
    try:
        _, encoding, guess = to_utf8(cells, None, source.name)
    except InputError:
        encoding, guess = "ISO-8859-1", "its text was read as Latin-1. If not so, give `encoding`."
    if guess and table[29] == _DEFAULT_CODE_PAGE:
        return None
    if guess:
        source.warn(guess)
    return encoding


def _features(source: Source, name: str, data: bytes, **reading: Any) -> Features:
    import pyogrio.raw

    about = pyogrio.read_info(data, **reading)
    batches: list[list[Any]] = []

    def shapes() -> Iterator[Shape]:
        # FlatGeobuf would be read from its start for each batch.
        size, total = (None, 1) if name == "flatgeobuf" else (_BATCH, about["features"])
        start = 0
        while start < total:
            source.progress(start, total)
            _, ids, geometries, columns = pyogrio.raw.read(
                data,
                force_2d=True,
                datetime_as_string=True,
                return_fids=True,
                skip_features=start,
                max_features=size,
                **reading,
            )
            if geometries is None or not len(geometries):
                return
            batches.append([*columns, ids])
            yield from map(parse_wkb, geometries)
            # A Shapefile skips by its ids, which count the deleted records too.
            start = int(ids[-1]) + 1 if name == "shapefile" else start + len(ids)

    drawing = Drawing.of(shapes())
    kept = distinct(drawing.owners)
    values = [np.concatenate(column)[kept] for column in zip(*batches, strict=True)]
    header = list(map(str, about["fields"]))
    if (own_id := about["fid_column"] or "fid").lower() not in map(str.lower, header):
        header.append(own_id)
    system = None if not about["crs"] or _UNDEFINED.match(about["crs"]) else about["crs"]
    table = feature_table(
        source, header if values else [], lambda at, part: _texts(values[at][part]), kept
    )
    return features_of(name, table, drawing, system)


def _texts(column: np.ndarray[Any, Any]) -> list[str]:
    # A float32 has its own shortest digits, which Python's float would not keep.
    return list(map(stored_text, column if column.dtype == np.float32 else column.tolist()))
