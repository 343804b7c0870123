"""Exact numbers from a column of text. Every format's costs come through here."""

from __future__ import annotations

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.column import INT64_LIMIT, Column
from solver.formats.cells import Cells, Indices, Mask, Plain, Stored, first, stripped
from solver.formats.network import Field
from solver.formats.notation import INFINITIES, fits, parse
from solver.formats.source.content import quoted
from solver.formats.values.decimal_mark import CONTINENTAL_DELIMITERS, decimal_mark
from solver.formats.values.faults import malformed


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
    plain, texts, codes = _split(field)

    def row_of(text: str) -> int:
        row = first(np.array([other == text for other in texts])[codes])
        return row if plain is None else int(plain.others[row])

    is_absent = [text.lower() in absent_texts for text in texts]
    present = [text for text, skip in zip(texts, is_absent, strict=True) if not skip]
    mark = decimal_mark(field, [text for text in present if type(text) is not Stored], row_of)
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
