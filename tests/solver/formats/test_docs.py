"""The examples in docs/formats.md say what they claim."""

import re
from pathlib import Path

import pytest

from solver import load
from solver.formats import FORMATS
from tests.solver.formats.reading import edges, edges_of

PAGE = (Path(__file__).parents[3] / "docs" / "formats.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"(?ms)^```(\w+)\n(.*?)^```", PAGE)
FILES = [text for language, text in BLOCKS if language not in ("sh", "python")]


@pytest.mark.parametrize("text", FILES, ids=range(len(FILES)))
def test_each_example_loads(read, text):
    graph = read(text)
    expected = "1 2 52.5, 1 3 120, 2 3 61"
    assert (sorted(edges_of(graph)), graph.warnings) == (edges(expected), ())


def test_each_format_is_named():
    assert [name for name in FORMATS if f"`{name}`" not in PAGE] == []


def run(sign):
    (code,) = (text for _, text in BLOCKS if sign in text)
    exec(code, {})


FOREIGN = {
    "stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "t,24:00:30,24:01:00,b,10\nt,23:59:00,23:59:30,01,9\nt,,,x,11\nt,24:03:00,24:03:00,c,12\n",
    "town.net.xml": '<net><edge id=":b_0" function="internal"><lane length="9"/></edge>'
    '<edge from="01" to="b"><lane length="60"/></edge>'
    '<edge from="b" to="c"><lane length="120"/><lane length="121"/></edge></net>',
    "network.xml": '<network><nodes><node id="b"/></nodes><links>'
    '<link id="1" from="01" to="b" length="60.0"/><link id="2" from="b" to="c" length="120.0"/>'
    "</links></network>",
}


@pytest.mark.parametrize("name", FOREIGN)
def test_the_recipe_that_a_refusal_names(refusal, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    heading = re.search(r'recipe "(.+?)"', str(refusal(FOREIGN[name], name)))[1]
    assert f"### {heading}\n" in PAGE
    run(f'("{name}"')
    assert edges_of(load("links.csv")) == edges("01 b 60, b c 120")


def test_the_recipe_for_long_form(refusal, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "from,to,hour,time\na,b,7,2\nb,c,7,9\na,b,8,9\nb,c,8,3\n"
    heading = re.search(r'recipe "(.+?)"', str(refusal(text, "observed.csv", scenarios="hour")))[1]
    assert f"### {heading}\n" in PAGE
    run('("observed.csv"')
    assert edges_of(load("hours.csv", scenarios="hour_*")) == edges("a b 5.5, b c 6")
