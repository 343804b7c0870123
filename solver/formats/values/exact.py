"""Exact numbers from a column of text. Every format's costs come through here."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.column import INT64_LIMIT, Column
from solver.core.components import Mask
from solver.core.errors import InputError
from solver.core.geometry import Indices
from solver.formats.cells import Cells, Plain, Stored, first, stripped
from solver.formats.network import Field
from solver.formats.notation import INFINITIES, fits, parse
from solver.formats.source.content import quoted

_MOST_LISTED = 5
_NEGATIVE = "is negative"
_NEEDS = {
    "errors": "Write a number; 0 holds a cost fixed.",
    "demand": "Write an amount of 0 or more.",
    "scenarios": "Each scenario needs a cost of 0 or more for every edge.",
}

_ADVICE = "Give `decimal='.'` or `decimal=','` to say which mark is the decimal one."

#: Where these split the cells, the writer may well have used points for thousands.
CONTINENTAL_DELIMITERS = (";", "\t")


@dataclass(frozen=True)
class Values:
    """Row ``i`` holds ``units[i] / 10**places``, or 0 where it is ``absent``."""

    units: NDArray[Any]
    places: int
    absent: Mask
    unit: str = ""

    def rounded(self, places: int | None) -> Values:
        if places is None or places >= self.places:
            return self
        step = 10 ** (self.places - places)
        units = _with_room(self.units, int(self.units.max(initial=0)) + step)
        return Values((units + step // 2) // step, places, self.absent)

    def column(self, name: str) -> Column:
        """In lowest decimal terms, so that 1.50 and 1.5 give the same column."""
        units, places = self.units, self.places
        while places and not (units[:100] % 10).any() and not (units % 10).any():
            units, places = units // 10, places - 1
        if units.dtype == object and units.max(initial=0) < INT64_LIMIT:
            units = units.astype(np.int64)
        return Column(name, units, 10**places, self.unit)


def read_costs(field: Field, blanks: Collection[str] = (), signed: bool = False) -> Values:
    """Costs, which are absent where infinite, one of ``blanks``, or named by ``no_edge``."""
    no_edge = [text.strip() for text in field.source.options.no_edge]
    absent = {*INFINITIES, *blanks, *map(str.lower, no_edge)}
    if field.cells.are_stored and absent & {"nan", "none"}:
        absent.add("")
    return _read(field, "cost", absent, no_edge, signed)


def read_uncertainties(field: Field, option: str = "errors") -> Values:
    """A number of 0 or more in each row. An error blames ``option``."""
    return _read(field, option, set(), [], signed=False)


def read_amounts(field: Field, blanks: Collection[str] = ()) -> Values:
    """Demand, which is 0 in a cell that is one of ``blanks``."""
    return _read(field, "demand", set(blanks), [], signed=False)


def plain_values(cells: Cells) -> Values:
    """Numbers as a program writes them, which are known to be well formed."""
    plain = cells.plain()
    texts, codes = (cells if plain is None else cells.take(plain.others)).distinct()
    units, places = _on_one_scale([parse(text, ".") for text in texts], codes, plain)
    return Values(units, places, np.zeros(len(units), dtype=bool))


def _read(
    field: Field, option: str, absent_texts: set[str], no_edge: list[str], signed: bool
) -> Values:
    """Plain digits are taken in bulk. Each other text is parsed once, however many rows have it.

    ``codes`` covers only the rows that are not plain, which is all of them if ``plain`` is None.
    """
    plain, texts, codes = _split(field)

    def row_of(text: str) -> int:
        row = first(np.array([other == text for other in texts])[codes])
        return row if plain is None else int(plain.others[row])

    is_absent = [text.lower() in absent_texts for text in texts]
    present = [text for text, skip in zip(texts, is_absent, strict=True) if not skip]
    mark = _decimal_mark(field, [text for text in present if type(text) is not Stored], row_of)
    parsed, faults = [], {}
    for code, text in enumerate(texts):
        try:
            own_mark = "." if type(text) is Stored else mark
            parsed.append((0, 0) if is_absent[code] else parse(text, own_mark))
        except ValueError as fault:
            parsed.append((0, 0))
            faults[code] = str(fault) if text else "is empty"
    units, places = _on_one_scale(parsed, codes, plain)
    absent = np.zeros(len(units), dtype=bool)
    absent[slice(None) if plain is None else plain.others] = np.array(is_absent, dtype=bool)[codes]
    for text in no_edge:
        with suppress(ValueError):
            digits, decimals = parse(text, mark if fits(text, mark) else ".")
            wanted, remainder = divmod(digits * 10**places, 10**decimals)
            if not remainder:
                absent |= units == wanted
    if no_edge:
        units = np.where(absent, 0, units)
    if faults or (not signed and units.min(initial=0) < 0):
        is_bad = np.zeros(len(units), dtype=bool) if signed else units < 0
        is_bad[slice(None) if plain is None else plain.others] |= np.isin(codes, list(faults))
        by_text = {str.strip(texts[code]): fault for code, fault in faults.items()}
        raise malformed(field, np.flatnonzero(is_bad), by_text, option)
    _refuse_mixed_units(field, present, row_of)
    return Values(
        units, places, absent, "s" if any(":" in text for text in present) else field.unit
    )


def _split(field: Field) -> tuple[Plain | None, list[str], Indices]:
    """The plain numbers where they can be taken in bulk, and the different texts of the rest."""
    if (plain := field.cells.plain()) is not None and _points_are_decimal(field, plain):
        texts, codes = field.cells.take(plain.others).distinct()
        # These are judged beside the plain ones.
        if not any("," in text or ":" in text for text in texts) and (
            plain.places.any() or not any("." in text for text in texts)
        ):
            return plain, list(map(stripped, texts)), codes
    texts, codes = field.cells.distinct()
    return None, list(map(stripped, texts)), codes


def _points_are_decimal(field: Field, plain: Plain) -> bool:
    if field.cells.are_stored:
        return True
    if given := field.source.options.decimal:
        return given == "."
    if field.delimiter not in CONTINENTAL_DELIMITERS or not plain.places.any():
        return True
    # Leave to the careful way any column whose other cells might tell otherwise.
    return not len(plain.others) and bool(
        ((plain.places != 0) & ((plain.places != 3) | (plain.digits < 1000))).any()
    )


def _on_one_scale(
    parsed: list[tuple[int, int]], codes: Indices, plain: Plain | None
) -> tuple[NDArray[Any], int]:
    """All rows in units of the finest decimal among them, as int64 unless that would overflow."""
    places = max((decimals for _, decimals in parsed), default=0)
    if plain is not None:
        places = max(places, int(plain.places.max()))
    scaled = [digits * 10 ** (places - decimals) for digits, decimals in parsed]
    widest = max(map(abs, scaled), default=0)
    others = np.array(scaled, dtype=np.int64 if widest < INT64_LIMIT else object)[codes]
    if plain is None:
        return others, places
    units = plain.digits
    if places:
        powers = [10 ** (places - decimals) for decimals in range(int(plain.places.max()) + 1)]
        largest = max(int(units.max()), 1) * powers[0]
        if largest >= INT64_LIMIT:
            tops = (units.max(initial=1, where=plain.places == at) for at in range(len(powers)))
            largest = max(int(top) * power for top, power in zip(tops, powers, strict=True))
        units = _with_room(units, largest)
        short = np.flatnonzero(plain.places < places)
        units[short] *= np.array(powers, dtype=units.dtype)[plain.places[short]]
    units = _with_room(units, widest)
    units[plain.others] = others
    return units, places


def _with_room(units: NDArray[Any], widest: int) -> NDArray[Any]:
    return units if widest < INT64_LIMIT else units.astype(object, copy=False)


def _refuse_mixed_units(field: Field, texts: list[str], row_of: Callable[[str], int]) -> None:
    if duration := next((text for text in texts if ":" in text), None):
        for text in texts:
            if ":" not in text and text.strip("0.,"):
                fault = f"has no unit, but {quoted(duration)} is a duration. Write all as hh:mm:ss."
                raise field.error(row_of(text), fault)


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


def _decimal_mark(field: Field, texts: Sequence[str], row_of: Callable[[str], int]) -> str:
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
