"""Whether a column's decimal mark is the point or the comma."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from solver.formats.network import Field
from solver.formats.notation import fits
from solver.formats.source.content import quoted

_ADVICE = "Give `decimal='.'` or `decimal=','` to say which mark is the decimal one."

#: Where these split the cells, the writer may well have used points for thousands.
CONTINENTAL_DELIMITERS = (";", "\t")


def decimal_mark(field: Field, texts: Sequence[str], row_of: Callable[[str], int]) -> str:
    """The mark that the column's different ``texts`` show. ``row_of`` finds one of them."""
    if given := field.source.options.decimal:
        return given
    if field.delimiter not in CONTINENTAL_DELIMITERS and not any("," in text for text in texts):
        return "."
    kinds: dict[tuple[bool, bool], list[str]] = {}
    for text in texts:
        if "." in text or "," in text:
            kinds.setdefault((fits(text, "."), fits(text, ",")), []).append(text)
    points = kinds.get((True, False), [])
    commas = kinds.get((False, True), [])
    either = kinds.get((True, True), [])

    def doubt(text: str, fault: str) -> Exception:
        return field.error(row_of(text), f"{fault}. {_ADVICE}", "decimal")

    if points and commas:
        rare, common = sorted((commas, points), key=len)
        raise doubt(rare[0], f"does not have the decimal mark of {quoted(common[0])}")
    if commas:
        if _groups_thousands(texts, commas, either):
            raise doubt(
                commas[0],
                f"is malformed if the comma in {quoted(either[0])} separates thousands. If so, "
                "correct it",
            )
        return ","
    if points or not either:
        return "."
    text = next((text for text in either if "," in text), either[0])
    fault = f"could be {re.sub('[.,]', '', text)} or have three decimals"
    if "," in text or field.delimiter == ";":
        raise doubt(text, fault)
    if _hundreds(texts):
        field.source.warn(
            f"{quoted(text)} {fault}, and was read with decimals. {_ADVICE}",
            field.place(row_of(text)),
        )
    return "."


def _groups_thousands(texts: Sequence[str], commas: list[str], either: list[str]) -> bool:
    """Whether the few values like 1,43 are more likely slips among many like 1,320."""
    grouped = [text for text in either if "," in text]
    if len(grouped) < len(commas) or any(re.search(r"\.|,\d{3}$", text) for text in commas):
        return False
    # Who writes 1,43 for a fraction does not write 1,320 too.
    return _hundreds(texts) >= len(commas) or any(text.endswith("0") for text in grouped)


def _hundreds(texts: Sequence[str]) -> int:
    """How many whole numbers stop just short of needing a separator."""
    return sum(len(text) == 3 and text.isdigit() for text in texts)
