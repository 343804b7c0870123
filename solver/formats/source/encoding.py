"""Text in any encoding, as UTF-8."""

from __future__ import annotations

import codecs
import re
from itertools import islice

from solver.core.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = (
    *(f"cp{number}" for number in (*range(1250, 1258), 850, 866, 874, 932, 949, 950)),
    *("gb18030", "euc_jp", "koi8_r", "mac_roman"),
)
#: A few names are too little for statistics, but one language's letters are good evidence.
_WESTERN = (
    *("åäöüéšž", "æøåéü", "äöüßé", "áðéíóúýþæö"),
    *("àâæçéèêëîïôœùûüÿ", "áéíóúñüçàèòïºª", "àèéìòù", "áâãàçéêíóôõúºª"),
)
_ALPHABETS = (
    ("cp1252", _WESTERN),
    ("cp1254", ("çğı\u0307öşüâîû",)),
    ("cp1250", ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľĺôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž")),
    ("cp1252", ("".join(_WESTERN),)),
    ("cp850", _WESTERN),
    ("mac_roman", _WESTERN),
)
_SAMPLE_BYTES = 2**16
_SAMPLE_WORDS = 2000


def to_utf8(raw: bytes, given: str | None, name: str) -> tuple[bytes, str, str | None]:
    """The text, the encoding that it had, and a warning if that was a guess."""
    encoding = _known(given) if given else _marked(raw)
    warning = None
    try:
        data = _recoded(raw, encoding or "utf-8")
    except UnicodeError as fault:
        if encoding or _is_mostly_utf8(raw):
            raise _undecodable(raw, fault, encoding or "utf-8", name) from None
        data, encoding, warning = _guessed(raw, name)
    while data.startswith(codecs.BOM_UTF8):
        data = data.removeprefix(codecs.BOM_UTF8)
    # DOS ends a file with Ctrl-Z, and some programs pad it with zeros.
    return data.rstrip(b"\x1a\x00"), encoding or "utf-8", warning


def _known(encoding: str) -> str:
    try:
        "".encode(encoding)
        return codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise InputError(
            f"The encoding {encoding!r} is unknown. Try utf-8, utf-16 or cp1252.",
            "encoding",
        ) from None


def _marked(raw: bytes) -> str | None:
    """The encoding that the file itself shows."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if raw.startswith(mark):
            return encoding
    head = raw[:_SAMPLE_BYTES].rstrip(b"\x00")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 + 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", head)
    # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    if declared and not declared[1].lower().startswith(b"utf"):
        return _known(declared[1].decode())
    return None


def _recoded(raw: bytes, encoding: str) -> bytes:
    if encoding != "utf-8":
        return raw.decode(encoding).encode()
    if not raw.isascii():
        raw.decode()
    return raw


def _is_mostly_utf8(raw: bytes) -> bool:
    text = raw.decode(errors="replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - broken >= broken


def _undecodable(raw: bytes, fault: UnicodeError, encoding: str, name: str) -> InputError:
    start = getattr(fault, "start", 0)
    before = raw[:start].decode(encoding if start else "ascii", "replace")
    line = 1 + len(re.findall(r"\r\n?|\n", before))
    return InputError(
        f"{name}, line {line}: the byte 0x{raw[start : start + 1].hex()} is not {encoding}. "
        "Correct it, or name the file's encoding with `encoding`.",
        "encoding",
    )


def _guessed(raw: bytes, name: str) -> tuple[bytes, str, str]:
    found = (match[0] for match in re.finditer(rb"[A-~\x80-\xff]+", raw))
    words = list(islice((word for word in found if not word.isascii()), _SAMPLE_WORDS))
    sample = b" ".join(dict.fromkeys(words))
    binary = b"\x00" in raw[:_SAMPLE_BYTES].rstrip(b"\x00")
    encoding = None if binary else _by_alphabet(sample) or _by_statistics(sample)
    if encoding is None:
        raise InputError(
            f"{name} is not text in an encoding that could be detected. If it is text, name its "
            "encoding with `encoding`. If not, export it as CSV.",
            "encoding",
        )
    try:
        data = _recoded(raw, encoding)
    except UnicodeError as fault:
        raise _undecodable(raw, fault, encoding, name) from None
    example = words[0].decode(encoding, "replace")[:40]
    advice = "If that is misspelt, give `encoding`."
    return data, encoding, f"this is not UTF-8, and was read as {encoding}: {example!r}. {advice}"


def _by_alphabet(sample: bytes) -> str | None:
    japanese = sample.decode("cp932", "replace")
    if "\ufffd" not in japanese and re.search("[\u3041-\u30f6]{2}", japanese):
        return "cp932"
    if re.search(rb"[\x80-\xff]{4}", sample):
        return None
    for encoding, alphabets in _ALPHABETS:
        text = sample.decode(encoding, "replace").lower()
        letters = {letter for letter in text if not letter.isascii()} - set("\xa0€£°–—‘’“”·")  # noqa: RUF001
        if any(letters <= set(alphabet) for alphabet in alphabets):
            return encoding
    return None


def _by_statistics(sample: bytes) -> str | None:
    from charset_normalizer import from_bytes

    matches = from_bytes(sample, cp_isolation=list(_CODE_PAGES))
    if (best := matches.best()) is not None:
        return "cp1252" if "cp1252" in best.could_be_from_charset else best.encoding
    return None if "\ufffd" in sample.decode("cp1252", "replace") else "cp1252"
