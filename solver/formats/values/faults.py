"""One message for all the cells of a column that hold no cost."""

from __future__ import annotations

from collections.abc import Mapping

from solver.core.errors import InputError
from solver.formats.cells import Indices
from solver.formats.network import Field
from solver.formats.source.content import quoted

_MOST_LISTED = 5
_NEGATIVE = "is negative"
_NEEDS = {
    "errors": "Write a number; 0 holds a cost fixed.",
    "demand": "Write an amount of 0 or more.",
    "scenarios": "Each scenario needs a cost of 0 or more for every edge.",
}


def malformed(field: Field, rows: Indices, faults: Mapping[str, str], option: str) -> InputError:
    """``faults`` tells what is wrong with each text. Any other in these rows is negative.

    ``option`` is what asked for the column.
    """
    listed = [(row, field.cells.text(row)) for row in rows[:_MOST_LISTED].tolist()]

    def fault(text: str) -> str:
        if text.startswith("="):
            return "is a formula with no result"
        return faults.get(text, _NEGATIVE)

    (top, top_text), *later = listed
    message = f"{fault(top_text)}."
    if later:
        cells = (
            f"{field.place(row)}: {quoted(text) if text else 'the value'} {fault(text)}"
            for row, text in later
        )
        rest = f"; and {len(rows) - len(listed):,} more" if len(rows) > len(listed) else ""
        message += f" Also {'; '.join(cells)}{rest}."
    if option != "cost":
        return field.error(top, f"{message} {_NEEDS.get(option, 'Write a number.')}", option)
    if top_text.startswith("="):
        return field.error(top, f"{message} Open the file in a spreadsheet, and save it again.")
    if fault(top_text).startswith("has"):
        return field.error(top, f"{message} That is the limit. Shorten it.")
    if 1 < len(rows) == len(field.cells) and fault(top_text) != _NEGATIVE:
        return field.error(top, f"{message} Write plain numbers, or choose another `cost`.", "cost")
    return field.error(top, f"{message} {_advice(field, rows)}", "no_edge")


def _advice(field: Field, rows: Indices) -> str:
    """With a value of ``no_edge`` only if it would let the whole column pass."""
    texts = list(dict.fromkeys(text.strip() for text in field.cells.take(rows).distinct()[0]))
    start, meaning = ("Correct it", "it means") if len(rows) == 1 else ("Correct them", "they mean")
    if len(texts) > _MOST_LISTED or any(quoted(text) != repr(text) for text in texts):
        return f"{start}, or name with `no_edge` those that mean that there is no edge."
    texts = [*field.source.options.no_edge, *texts]
    value = texts[0] if len(texts) == 1 else texts
    return f"{start}, or give `no_edge={value!r}` if {meaning} that there is no edge."
