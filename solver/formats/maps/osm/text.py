"""OpenStreetMap's XML and Overpass's JSON, which osmium turns into PBF.

Nothing can interrupt osmium within a file, so it is given a fraction of a second at a time.
"""

from __future__ import annotations

import ctypes
import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import osmium
from osmium.io import File, FileBuffer

from solver.core.errors import InputError
from solver.formats.source.content import Source
from solver.formats.source.progress import check_stop, interruptibly

_PBF = "pbf,add_metadata=version,history=true,locations_on_ways=true,pbf_compression_level=1"
_FAULTS = (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError)
_OPEN_FILES = Path("/proc/self/fd")
_XML_BYTES = 2**23
_XML_OBJECT = re.compile(rb"<(?:node|way|relation)\s")
_XML_ROOT = re.compile(rb"<osm(\s[^>]*)?>")
_LATIN_1 = re.compile(rb"(?i)\s*<\?xml[^>]*encoding=.iso-8859-1\W")
#: JOSM saves what was deleted in it, with a mark that osmium does not know.
_DELETED = re.compile(rb"""<(node|way|relation)(\s[^>]*?\baction=["']delete["'][^>]*>)""")
#: What Overpass adds for ``out center``, ``out count`` and areas, which osmium refuses.
_EXTRAS = re.compile(rb"<(center|count|area)\s[^>]*?(?:/>|>(?:\s*<tag\s[^>]*>)*\s*</\1>)")
_CONTROLS = re.compile("[\0-\x1f\ud800-\udfff\ufffe\uffff]")
_OPENING = b'<osm version="0.6">'


def as_pbf(source: Source) -> bytes:
    is_latin = source.options.encoding is None and _LATIN_1.match(source.raw)
    text = source.raw.decode("latin-1").encode() if is_latin else source.data
    if is_json := bool(re.match(rb"\s*\{", text)):
        text = _json_as_xml(source, text)
    parts = []
    for start, part in _parts(source, text):
        source.progress(start, len(text))
        try:
            parts.append(_converted(part))
        except _FAULTS as fault:
            lines = None if is_json else text.count(b"\n", 0, start)
            raise _explained(source, str(fault), lines) from None
        except OSError as fault:
            raise source.error(
                f"reading it needs a temporary file, which failed ({fault}). Set TMPDIR to a "
                "folder with room."
            ) from None
    return b"".join(parts)


@contextmanager
def _scratch_file() -> Iterator[Path]:
    """osmium writes only to a path. Linux has one for memory, which no signal can leave behind."""
    if hasattr(os, "memfd_create") and _OPEN_FILES.is_dir():
        with os.fdopen(os.memfd_create("stabrad"), "rb") as file:
            yield _OPEN_FILES / str(file.fileno())
    else:
        with TemporaryDirectory(prefix="stabrad-", ignore_cleanup_errors=True) as folder:
            yield Path(folder, "part.pbf")


def _converted(xml: bytes) -> bytes:
    with _scratch_file() as path:
        writer = osmium.SimpleWriter(File(path, _PBF), overwrite=True)
        try:
            osmium.apply(FileBuffer(xml, "osm"), writer)
            writer.close()
        except BaseException as fault:
            # A writer that has failed aborts the process when it is freed, so it never is.
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(writer))
            if str(fault).startswith(("Write failed", "Open failed", "Close failed")):
                raise OSError(str(fault)) from None
            raise
        return path.read_bytes()


def _explained(source: Source, reason: str, lines_before: int | None) -> InputError:
    """``lines_before`` is None where the XML was made from JSON."""
    if value := re.match(r"(?:wrong format for|characters after) coordinate: (.*)", reason):
        return source.error(f"the coordinate {value[1]} is out of range or no number. Mend it.")
    if lines_before is None:
        return source.error(f"an element is malformed ({reason}). Correct it.")
    if at := re.match(r"XML parsing error at line (\d+), column \d+: (.*)", reason):
        line = lines_before + int(at[1])
        return source.error(f"the XML is malformed ({at[2]}). Correct it.", line)
    return source.error(f"the XML is malformed ({reason}). Correct it.")


def _parts(source: Source, text: bytes) -> Iterator[tuple[int, bytes]]:
    """Where each part starts, and that part within a root of its own, which adds no line."""
    if not (root := _XML_ROOT.search(text)):
        raise source.error("there is no <osm> element. Check that this is OpenStreetMap's XML.")
    _refuse_unfinished(source, text)
    start = root.end()
    while start < len(text):
        end = _next_object(text, start, start + _XML_BYTES)
        closing = b"</osm>" if end < len(text) else b""
        part = b"".join([_OPENING, memoryview(text)[start:end], closing])
        part = _EXTRAS.sub(lambda extra: b"\n" * extra[0].count(b"\n"), part)
        yield start, _DELETED.sub(_hidden, part) if b"action=" in part else part
        start = end


def _hidden(tag: re.Match[bytes]) -> bytes:
    return b'<%b visible="false"%b' % (tag[1], re.sub(rb"""\bvisible=["']\w*["']""", b"", tag[2]))


def _next_object(text: bytes, start: int, at: int) -> int:
    """Where the first object from ``at`` on begins that is not in a comment."""
    while found := _XML_OBJECT.search(text, at):
        comment = text.rfind(b"<!--", start, found.start())
        if comment < 0 or text.find(b"-->", comment, found.start()) >= 0:
            return found.start()
        at = text.find(b"-->", comment)
        if at < 0:
            break
    return len(text)


def _refuse_unfinished(source: Source, text: bytes) -> None:
    tail = text[-(2**16) :]
    if not re.search(rb"</osm\s*>|<osm\b[^>]*/>", tail):
        raise source.error("the file is cut short: it does not end with </osm>. Fetch it again.")
    if remark := re.search(rb"<remark>([^<]*)</remark>", tail):
        _refuse_given_up(source, remark[1].decode(errors="replace").strip())


def _refuse_given_up(source: Source, remark: str) -> None:
    """Overpass closes the file properly even when it has given up half way."""
    if remark.startswith("runtime error"):
        raise source.error(f"the server cut this extract short ({remark}). Fetch it again.")


def _json_as_xml(source: Source, text: bytes) -> bytes:
    try:
        answer = interruptibly(lambda: json.loads(text))
    except json.JSONDecodeError as fault:
        reason = f"the JSON is malformed or cut short ({fault.msg}). Fetch it again."
        raise source.error(reason, fault.lineno) from None
    except RecursionError:
        raise source.too_deep() from None
    except ValueError as fault:
        raise source.error(f"the JSON is malformed ({fault}). Correct it.") from None
    _refuse_given_up(source, str(answer.get("remark", "")).strip())
    if not isinstance(elements := answer.get("elements"), list):
        raise source.error("there is no list of elements. Check that this is Overpass's JSON.")
    parts = [_OPENING]
    for number, element in enumerate(elements, 1):
        check_stop()
        try:
            parts.append("".join(_element(element)).encode())
        except (AttributeError, KeyError, TypeError, ValueError):
            reason = "this is no node, way or relation as Overpass writes them. Correct it."
            raise source.error(reason, f"element {number}") from None
    return b"".join([*parts, b"</osm>"])


def _element(element: dict[str, Any]) -> Iterator[str]:
    if (kind := element["type"]) not in ("node", "way", "relation"):
        return
    own = _attributes(element, "version", "visible", "lat", "lon")
    yield f"<{kind} id={_quoted(element['id'])}{own}>"
    nodes = element.get("nodes", ())
    # With ``out geom`` a way has its nodes' positions too.
    points = element.get("geometry") or [None] * len(nodes) if nodes else ()
    for node, point in zip(nodes, points, strict=True):
        yield f"<nd ref={_quoted(node)}{_attributes(point or {}, 'lat', 'lon')}/>"
    for member in element.get("members", ()):
        yield f"<member{_attributes(member, 'type', 'ref', 'role')}/>"
    for key, value in element.get("tags", {}).items():
        yield f"<tag k={_quoted(key)} v={_quoted(value)}/>"
    yield f"</{kind}>"


def _attributes(given: dict[str, Any], *names: str) -> str:
    return "".join(f" {name}={_quoted(given[name])}" for name in names if name in given)


def _quoted(value: object) -> str:
    if isinstance(value, int):
        return f'"{value}"'.lower()
    if isinstance(value, float):
        value = f"{value:.7f}".removesuffix(".0000000")
    # Not the escape of xml.sax, which imports most of urllib.
    text = escape(_CONTROLS.sub(" ", str(value)))
    return f'"{text}"'
