"""The keywords and sections of a TSPLIB file."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from solver.formats.source.content import Source, quoted
from solver.formats.tables.rows import Row

_SECTION = re.compile(r"(\w+_SECTION)\b[\s:]*(.*)", re.IGNORECASE)
_KEYWORD = re.compile(r"([A-Za-z_]+)\s*:(.*)")


@dataclass
class Parts:
    source: Source
    #: The line of each keyword, and the words of its value.
    keywords: dict[str, Row] = field(default_factory=dict)
    sections: dict[str, list[Row]] = field(default_factory=dict)

    def word(self, keyword: str) -> str:
        return "".join(self.keywords.get(keyword, Row(0, [])).cells[:1]).upper()

    def error(self, keyword: str, advice: str) -> Exception:
        if keyword not in self.keywords:
            return self.source.error(f"{keyword} is missing. {advice}")
        fault = f"{keyword} {quoted(self.word(keyword))} cannot be read. {advice}"
        return self.source.error(fault, self.keywords[keyword].line)

    def dimension(self) -> int | None:
        if "DIMENSION" not in self.keywords:
            return None
        return self.source.count(self.word("DIMENSION"), self.keywords["DIMENSION"].line)


def read_parts(source: Source) -> Parts:
    parts = Parts(source)
    section = None
    for line, raw in enumerate(source.lines(), 1):
        text = raw.strip()
        if text.upper() == "EOF":
            break
        if start := _SECTION.fullmatch(text):
            section, text = parts.sections.setdefault(start[1].upper(), []), start[2]
        elif keyword := _KEYWORD.fullmatch(text):
            parts.keywords[keyword[1].upper()] = Row(line, keyword[2].split())
            section, text = None, ""
        if not text or text.startswith("#"):
            continue
        if section is not None:
            section.append(Row(line, text.split()))
        elif parts.sections:
            raise source.error(f"{quoted(text)} is in no section. Correct or delete it.", line)
    return parts
