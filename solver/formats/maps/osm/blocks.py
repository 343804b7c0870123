"""An OpenStreetMap file as a row of small ones.

Nothing can interrupt osmium within a file, so it is given a fraction of a second at a time.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from solver.formats.source.content import Source

_PBF_BYTES = 2**20
_XML_BYTES = 2**23
_PBF_START = re.compile(rb"....\n\tOSMHeader", re.DOTALL)
#: A blob's header names its type, and ends with the size of its data.
_BLOB_HEADER = re.compile(rb"\n.\w+.*\x18([\x80-\xff]{0,4}[\0-\x7f])", re.DOTALL)
_XML_OBJECT = re.compile(rb"<(?:node|way|relation)\s")
_XML_ROOT = re.compile(rb"<osm(\s[^>]*)?>")
_LATIN_1 = re.compile(rb"(?i)\s*<\?xml[^>]*encoding=.iso-8859-1\W")
#: JOSM saves the ways that were deleted in it, with a mark that osmium does not know.
_DELETED = re.compile(rb"""<way\s[^>]*?\baction=["']delete["'][^>]*>""")
_OPENING = b'<osm version="0.6">'


class Block(NamedTuple):
    content: bytes
    #: As osmium calls it.
    format: str
    #: Where it starts in the file.
    start: int


def blocks(source: Source) -> Iterator[Block]:
    for block in (_pbf_blocks if _PBF_START.match(source.raw) else _xml_blocks)(source):
        source.progress(min(block.start, len(source.raw)), len(source.raw))
        yield block


def xml_text(source: Source) -> bytes:
    """In UTF-8."""
    if source.options.encoding is None and _LATIN_1.match(source.raw):
        return source.raw.decode("latin-1").encode()
    return source.data


def _pbf_blocks(source: Source) -> Iterator[Block]:
    raw = source.raw
    header, *ends = _blob_ends(source)
    start = header
    for end in ends:
        if end - start >= _PBF_BYTES or end == len(raw):
            yield Block(raw[:header] + raw[start:end], "pbf", start)
            start = end


def _blob_ends(source: Source) -> Iterator[int]:
    raw, at = source.raw, 0
    while at < len(raw):
        data = at + 4 + int.from_bytes(raw[at : at + 4])
        if header := _BLOB_HEADER.fullmatch(raw, at + 4, min(data, at + 2**16)):
            data += sum((byte & 0x7F) << 7 * place for place, byte in enumerate(header[1]))
        if not header or data > len(raw):
            raise source.error(
                f"the file is damaged or cut short, in the block at byte {at:,}. Fetch it again."
            )
        yield (at := data)


def _xml_blocks(source: Source) -> Iterator[Block]:
    """Each is a part of the file within a root of its own, which adds no line."""
    text = xml_text(source)
    if not (root := _XML_ROOT.search(text)):
        raise source.error("there is no <osm> element. Check that this is OpenStreetMap's XML.")
    _refuse_unfinished(source, text)
    start = root.end()
    while start < len(text):
        end = _next_object(text, start, start + _XML_BYTES)
        closing = b"</osm>" if end < len(text) else b""
        content = b"".join([_OPENING, memoryview(text)[start:end], closing])
        yield Block(
            _DELETED.sub(_hidden, content) if b"action=" in content else content, "osm", start
        )
        start = end


def _hidden(tag: re.Match[bytes]) -> bytes:
    return re.sub(rb"""\bvisible=["']\w*["']""", b"", tag[0]).replace(
        b"<way", b'<way visible="false"'
    )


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
    # Overpass closes the file properly even when it has given up half way.
    if remark := re.search(rb"<remark>\s*(runtime error[^<]*?)\s*</remark>", tail):
        reason = remark[1].decode(errors="replace")
        raise source.error(f"the server cut this extract short ({reason}). Fetch it again.")
