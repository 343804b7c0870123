"""The groups that decide, where edges share their errors."""

from fractions import Fraction

from solver import GroupShift, Result, SharedErrors
from stabrad_tui.report.csv_values import Row, figure
from stabrad_tui.report.json_values import Json, number
from stabrad_tui.report.numbers import cost_text, counted
from stabrad_tui.report.rows import ReportTable
from stabrad_tui.report.section import Section
from stabrad_tui.report.text import amount_text, literal, spreadsheet_safe, unit_of

_NAMED = 3


def _shared(result: Result) -> SharedErrors:
    assert result.shared_errors is not None
    return result.shared_errors


def _name(result: Result, shift: GroupShift) -> str:
    column = result.question.groups
    if not shift.name:
        return literal(f"edges with no {column}")
    # A bare number, such as a code for a class of road, would not read as a name.
    return literal(shift.name if any(map(str.isalpha, shift.name)) else f"{column} {shift.name}")


def _names(result: Result, *, rises: bool) -> str:
    names = [_name(result, each) for each in _shared(result).deciding if each.rises == rises]
    if len(names) > _NAMED + 1:
        names[_NAMED:] = [counted(len(names) - _NAMED, "other")]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def _sentence(result: Result) -> str:
    shared, parts = _shared(result), []
    if shared.deciding and isinstance(result.margin, Fraction):
        amount = amount_text(result, result.margin) if result.margin else "any size"
        rising, falling = (_names(result, rises=rises) for rises in (True, False))
        parts.append(
            f"That takes a rise of {amount} on {rising}, and as large a fall on {falling}."
        )
    if (alone := shared.independent_margin) is not None:
        amount = amount_text(result, alone)
        if not result.exact:
            parts.append(f"The margin is at least {amount}, its value if each edge errs alone.")
        elif alone != result.margin:
            parts.append(f"If each edge erred alone, the margin would be {amount}.")
    return " ".join(parts)


def _tables(result: Result, most: int | None) -> list[ReportTable]:
    deciding = _shared(result).deciding[:most]
    cells: list[tuple[str, ...]] = [
        (
            _name(result, each),
            "dearer" if each.rises else "cheaper",
            "route" if each.rises else "rival",
            cost_text(each.weight, unit_of(result)),
        )
        for each in deciding
    ]
    header = (literal(result.question.groups), "Helps the rival if", "Used more by", "By")
    order = [(*texts[:3], each.weight) for each, texts in zip(deciding, cells, strict=True)]
    return [ReportTable("Groups that decide", header, cells, order=order)] if cells else []


def _json(result: Result) -> Json:
    shared = _shared(result)
    deciding = [
        {"name": each.name, "rises": each.rises, "weight": number(each.weight)}
        for each in shared.deciding
    ]
    return {
        "shared_errors": {
            "deciding": deciding,
            "independent_margin": number(shared.independent_margin),
        }
    }


def _columns(result: Result) -> Row:
    shared = _shared(result)
    rising, falling = (
        spreadsheet_safe(
            "; ".join(_name(result, each) for each in shared.deciding if each.rises == rises)
        )
        for rises in (True, False)
    )
    return {
        "groups": spreadsheet_safe(result.question.groups),
        "groups_rising": rising,
        "groups_falling": falling,
        **figure("independent_margin", shared.independent_margin),
    }


SECTION = Section("shared_errors", _sentence, _json, _tables, _columns)
