"""The odds in words, tables, JSON and CSV."""

import csv
import io
from pathlib import Path

import pytest

import solver
from stabrad_tui.report.numbers import share_text

#: The direct road usually wins, but once it is jammed.
DAYS = "from,to,cost,d1,d2,d3,d4\ns,t,10,10,10,12,30\ns,a,6,6,6,6,6\na,t,6,6,6,6,6\n"


@pytest.fixture
def ask(stabrad):
    Path("days.csv").write_text(DAYS)

    def run(*arguments):
        done = stabrad("days.csv", "-s", "s", "-t", "t", "-m", "exact", "--no-ui", *arguments)
        assert done.ok
        return done

    return run


def test_scenarios_name_the_route_to_take(ask):
    out = ask("--scenarios", "d?").out
    assert "Over 4 scenarios, the route is best in 3 (75%)." in out
    assert "It loses 4.5 on average (45% of its cost), and at most 18 in 95% of scenarios." in out
    assert "The likeliest other winner is s → a → t (50%)." in out
    assert "Take that one (route 2) instead: it has the smaller mean loss (1 against 4.5)" in out
    assert "Estimate" not in out


def test_draws_are_labelled_as_estimates_with_their_seed(ask):
    out = ask("--odds", "2", "--seed", "5", "--draws", "500").out
    assert "Estimate from 500 draws: with random errors of up to 2, the route is best" in out
    assert "Keep this route" in out
    assert "seed 5" in out


def test_only_bounded_errors_within_the_margin_are_certain(ask):
    assert "the route is always best" in ask("--odds", "0.1").out
    out = ask("--odds", "0.1", "--distribution", "normal").out
    assert "was best every time, so its chance is at least 99.8%" in out


def test_json_has_plain_numbers(ask):
    odds = ask("--scenarios", "d?", "--format", "json").json["odds"]
    figures = ("draws", "wins", "chance", "interval", "mean_loss", "p95_loss", "max_loss")
    assert [odds[name] for name in figures] == [4, 3, 0.75, None, 4.5, 18, 18]
    assert [odds["routes"][1][name] for name in figures] == [4, 2, 0.5, None, 1, 2, 2]
    assert odds["routes"][1]["route"]["nodes"] == ["s", "a", "t"]
    assert {each["edge"]: each["chance"] for each in odds["edges"]} == {0: 0.75, 1: 0.25, 2: 0.25}
    assert odds["better"][0] == {"figure": "mean_loss", "place": 1, "clear": True}


def test_csv_has_a_row_for_each_winner_and_each_edge(ask):
    rows = list(csv.DictReader(io.StringIO(ask("--scenarios", "d?", "--format", "csv").out)))
    assert [(row["row"], row["winner"] or row["edge"], row["chance"]) for row in rows] == [
        ("odds_route", "s > t", "0.75"),
        ("odds_route", "s > a > t", "0.5"),
        ("odds_edge", "0", "0.75"),
        ("odds_edge", "1", "0.25"),
        ("odds_edge", "2", "0.25"),
    ]
    assert {row["odds_mean_loss"] for row in rows} == {"4.5"}


def test_a_route_that_never_wins_is_still_in_the_table(ask):
    out = ask("--scenarios", "d4").out
    assert "the route is best in 0 (0%)" in out
    assert "this route" in out


def test_a_chance_is_never_rounded_to_none_or_all():
    chances = (0, 0.0004, 0.052, 0.718, 0.9995, 1)
    assert list(map(share_text, chances)) == ["0%", "0.04%", "5.2%", "72%", "99.95%", "100%"]


def by_way_of(days):
    """Three routes from s to t, each with a cost and what it took on four days."""
    rows = (
        f"s,{via},{','.join(map(str, costs))}\n{via},t,0,0,0,0,0" for via, costs in days.items()
    )
    Path("days.csv").write_text("from,to,cost,d1,d2,d3,d4\n" + "\n".join(rows))


def test_a_route_that_only_ever_ties_is_listed_with_its_wins(ask):
    by_way_of({"a": (1, 5, 5, 5, 9), "b": (2, 5, 5, 5, 99), "c": (3, 6, 6, 6, 4)})
    routes = ask("--scenarios", "d?", "--format", "json").json["odds"]["routes"]
    assert [(each["route"]["nodes"][1], each["wins"]) for each in routes] == [
        ("a", 3),
        ("b", 3),
        ("c", 1),
    ]


def test_a_route_that_never_wins_is_advised_if_it_loses_least(ask):
    days = {"a": (10, 10, 10, 10, 50), "b": (11, 50, 50, 50, 10), "c": (20, 11, 11, 11, 11)}
    by_way_of(days)
    out = " ".join(ask("--scenarios", "d?").out.split())
    assert "Take s → c → t (route 3) instead: it has the smaller mean loss (1 against 10)" in out


def test_luck_alone_never_favours_one_of_two_equal_routes():
    twins = solver.from_table({"from": [*"sasb"], "to": [*"atbt"], "cost": [10] * 4})
    for seed in range(200):
        odds = solver.stability_radius(twins, "s", "t", odds=2, draws=300, seed=seed).odds
        assert not any(each.clear for each in odds.better)


def test_the_routes_own_cost_has_a_percentile(ask):
    assert ask("--scenarios", "d?", "--format", "json").json["odds"]["p95_cost"] == 30
