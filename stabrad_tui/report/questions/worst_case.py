"""The worst-case loss at one level."""

from solver import Result, WorstCase
from stabrad_tui.report.csv_values import Row, figure, route_cell
from stabrad_tui.report.json_values import Json, number, route_json
from stabrad_tui.report.numbers import cost_text
from stabrad_tui.report.section import Drawn, Section
from stabrad_tui.report.sentences import rival_text
from stabrad_tui.report.text import amount_text, unit_of


def _worst(result: Result) -> WorstCase:
    assert result.worst_case is not None
    return result.worst_case


def sentence(result: Result) -> str:
    worst = _worst(result)
    start = f"With every cost off by up to {amount_text(result, worst.level)},"
    if worst.rival is None:
        return f"{start} nothing is cheaper: the worst-case loss is 0."
    rival = rival_text(result, worst.rival)
    return f"{start} the worst-case loss is {cost_text(worst.loss, unit_of(result))}, to {rival}."


def _json(result: Result) -> Json:
    worst = _worst(result)
    figures = {"level": number(worst.level), "loss": number(worst.loss)}
    return {"worst_case": figures | {"rival": route_json(worst.rival)}}


def _columns(result: Result) -> Row:
    worst = _worst(result)
    figures = figure("level", worst.level) | figure("loss", worst.loss)
    return figures | {"loss_rival": route_cell(worst.rival)}


def _routes(result: Result) -> list[Drawn]:
    worst = _worst(result)
    caption = f"worst case at {amount_text(result, worst.level)}"
    figures = {"level": worst.level, "loss": worst.loss}
    return [Drawn("worst_case", worst.rival, caption, figures)] if worst.rival else []


SECTION = Section("worst_case", sentence, _json, columns=_columns, routes=_routes)
