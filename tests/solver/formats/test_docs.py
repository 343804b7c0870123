"""The examples in docs/formats.md say what they claim."""

import re
from fractions import Fraction
from pathlib import Path

import pytest

from solver.formats import FORMATS
from tests.solver.formats.reading import edges, edges_of

PAGE = (Path(__file__).parents[3] / "docs" / "formats.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"(?ms)^```(\w+)\n(.*?)^```", PAGE)
FILES = [text for language, text in BLOCKS if language not in ("sh", "python")]


@pytest.mark.parametrize("text", FILES, ids=range(len(FILES)))
def test_each_example_loads(read, text):
    graph = read(text)
    is_tour = graph.reading.format == "tsplib"
    expected = "1 2 50, 1 3 30, 2 3 40" if is_tour else "1 2 52.5, 1 3 120, 2 3 61"
    assert (sorted(edges_of(graph)), graph.warnings) == (edges(expected), ())


def test_each_format_has_an_example(read):
    assert {read(text).reading.format for text in FILES} == {*FORMATS, "gmns", "pgrouting"}


def test_the_pandas_recipe(tmp_path, monkeypatch):
    pytest.importorskip("pandas")
    monkeypatch.chdir(tmp_path)
    (recipe,) = (text for _, text in BLOCKS if "import pandas" in text)
    exec(recipe, names := {})
    assert names["result"].margin == Fraction(13, 6)
