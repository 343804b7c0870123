"""Each question in each format."""

import csv
import io
from pathlib import Path

import pytest

ROADS = """from,to,cost,class
s,m,10,main
s,a,4,side
a,m,6,side
m,t,10,main
m,b,8,side
b,t,8,
"""
LABELLED = """graph [
node [ id 1 label "Paris" ] node [ id 2 label "Lyon" ] node [ id 3 label "Lyon" ]
edge [ source 1 target 2 weight 2 ] edge [ source 2 target 3 weight 2 ]
edge [ source 1 target 3 weight 5 ] ]"""


@pytest.fixture
def ask(stabrad):
    Path("roads.csv").write_text(ROADS)
    return lambda *flags: stabrad("roads.csv", "-m", "exact", *flags)


def rows_of(done):
    return list(csv.DictReader(io.StringIO(done.out)))


def test_a_tie_is_followed_by_the_first_real_alternative(ask):
    flags = ("--route", "s,m,t", "--rivals", 3)
    assert "the first alternative is m → b → t, which costs 6 more" in ask(*flags).out
    result = ask(*flags, "--format", "json").json
    assert [level["exact"] for level in result["holds"]] == ["0", "2"]
    second = result["rivals"][1]
    assert (second["leaves"], second["rejoins"], second["extra_cost"]["exact"]) == ("m", "t", "6")
    assert second["route"]["nodes"] == ["s", "m", "b", "t"]
    rows = rows_of(ask(*flags, "--format", "csv"))
    assert [(row["row"], row["detour_level"], row["holds"]) for row in rows] == [
        ("rival", "0", ""),
        ("rival", "2", ""),
        ("holds", "", "0"),
        ("holds", "", "2"),
    ]


def test_why_not_explains_a_route_that_would_be_refused(ask):
    refused = ask("--route", "s,m,b,t")
    assert (refused.code, "--why-not" in refused.err) == (1, True)
    done = ask("--route", "s,m,b,t", "--why-not")
    assert done.ok
    assert "off by 2 or more; until then m → t is cheaper than its m → b → t" in done.out
    why_not = ask("--route", "s,m,b,t", "--why-not", "--format", "json").json["why_not"]
    assert (why_not["gap"]["exact"], why_not["rival"]["nodes"]) == ("6", ["s", "m", "t"])
    (row,) = rows_of(ask("--route", "s,m,b,t", "--why-not", "--format", "csv"))
    assert (row["why_not_level"], row["leaves"]) == ("2", "m")


def test_groups_are_named_in_every_format(ask):
    flags = ("-s", "m", "-t", "t", "--groups", "class")
    assert (
        "a rise of ≈23.08% on main, and as large a fall on edges with no class and side"
        in ask(*flags).out
    )
    result = ask(*flags, "--format", "json").json
    assert (result["question"]["groups"], result["margin"]["exact"]) == ("class", "3/13")
    assert rows_of(ask(*flags, "--format", "csv"))[0]["groups_rising"] == "main"
    assert ask(*flags, "--require", "25%").code == 1
    refused = ask(*flags, "--errors", "absolute")
    assert (refused.code, "--errors absolute" in refused.err) == (2, True)


@pytest.mark.parametrize("more", [(), ("--rivals", 2, "--odds", 1)])
def test_a_csv_of_tolerances_keeps_the_margin_and_the_rival(ask, more):
    done = ask("-s", "m", "-t", "t", "--tolerances", *more, "--format", "csv")
    assert done.out.startswith(
        "edge,source,target,cost,cost_exact,on_route,limit,limit_exact,instance,"
    )
    assert {(row["margin"], row["rival"]) for row in rows_of(done)} == {("2", "m > b > t")}


def test_people_read_labels_and_programs_get_the_ids_too(stabrad):
    Path("net.gml").write_text(LABELLED)
    run = ("net.gml", "-s", "Paris", "-t", 3, "-m", "exact")
    assert "Paris → Lyon (2) → Lyon (3)" in stabrad(*run).out
    assert "Lyon (2) → Lyon (3)" in stabrad(*run, "--tolerances").out.split("Most fragile")[1]
    route = stabrad(*run, "--format", "json").json["route"]
    assert (route["nodes"], route["labels"]) == (["1", "2", "3"], ["Paris", "Lyon (2)", "Lyon (3)"])
    (row,) = rows_of(stabrad(*run, "--format", "csv"))
    assert (row["rival"], row["rival_labels"]) == ("1 > 3", "Paris > Lyon (3)")


def test_a_way_round_that_cannot_win_is_not_called_none(stabrad):
    rows = "s,a,1,1\ns,a,2,1\na,m,1,0\na,b,1,0\nb,m,1,0\nm,t,1,1\n"
    Path("fixed.csv").write_text("from,to,cost,sd\n" + rows)
    asked = "fixed.csv", "-s", "s", "-t", "t", "--errors", "sd", "--rivals", 3, "--no-ui"
    lines = stabrad(*asked).out.splitlines()
    assert ["a → m" in line for line in lines if "no way round can win" in line] == [True]
    assert ["m → t" in line for line in lines if "no way round  " in line] == [True]
    assert stabrad(*asked, "--format", "json").json["unavoidable"] == [2]


def test_an_alternative_is_not_called_the_first_where_a_tie_may_hide_one(stabrad):
    rows = "s,m,10\ns,m,10\ns,m,10.1\nm,t,10\nm,t,20\n"
    Path("tie.csv").write_text("from,to,cost\n" + rows)
    out = stabrad("tie.csv", "-s", "s", "-t", "t", "--rivals", 3, "--no-ui").out
    assert "Elsewhere along the route, the first alternative is m → t" in " ".join(out.split())
