"""No output replaces a file that was read, and no level is silently taken for another."""

import shlex
import subprocess
from pathlib import Path

import pytest

from stabrad_tui.options.settings import Settings

ENDS = ("-s", "a", "-t", "c")


@pytest.fixture
def roads(stabrad):
    """A network with a table of nodes beside it, which no command line has to name."""
    Path("roads.csv").write_text("from,to,cost\na,b,20\nb,c,20\na,c,46\n")
    Path("roads_nodes.csv").write_text("node,x,y\na,0,0\nb,500,500\nc,1000,0\n")
    return "roads.csv"


@pytest.mark.parametrize(
    "words",
    [
        ("run", *ENDS, "-o"),
        ("run", *ENDS, "--events"),
        ("run", *ENDS, "--certificate"),
        ("info", "-o"),
        ("survey", "-o"),
        ("links", "-o"),
        ("experiment", *ENDS, "-o"),
    ],
)
def test_no_command_writes_over_a_file_beside_the_network(stabrad, roads, words):
    before = {file: file.read_bytes() for file in Path().iterdir()}
    ending = stabrad(words[0], roads, *words[1:], "roads_nodes.csv")
    assert (ending.code, "an input of this run" in ending.err) == (2, True), ending.err
    assert {file: file.read_bytes() for file in Path().iterdir()} == before


def test_an_input_is_known_behind_a_tilde(stabrad, roads, monkeypatch):
    monkeypatch.setenv("HOME", str(Path.cwd()))
    Path("pairs.csv").write_text("a,c\n")
    assert "an input" in stabrad("survey", roads, "--pairs", "~/pairs.csv", "-o", "pairs.csv").err


@pytest.mark.parametrize("flag", ["--at", "--odds", "--require"])
def test_a_percentage_without_errors_keeps_its_figure_and_is_warned_of(stabrad, roads, flag):
    words = (roads, *ENDS, "--seed", 1, "--format", "json")
    doubted, plain = stabrad(*words, flag, "5%"), stabrad(*words, flag, "0.05")
    assert f"{flag} 5% means 0.05 on every edge" in doubted.err
    assert "--errors relative" in doubted.json["warnings"][0]
    for field in ("margin", "worst_case", "odds"):
        assert doubted.json.get(field) == plain.json.get(field)
    for errors in ("absolute", "relative"):
        assert stabrad(*words, flag, "5%", "--errors", errors).err == plain.err == ""


@pytest.mark.parametrize(
    ("words", "code"),
    [
        (["6%"], 0),
        (["7%"], 1),
        (["7%", "--errors", "absolute"], 0),
        (["0.07"], 0),
        (["300%", "--errors", "absolute"], 1),
    ],
)
def test_a_required_percentage_must_hold_for_relative_errors_too(stabrad, roads, words, code):
    """The margin is 2, or 6/86 of each cost."""
    ending = stabrad(roads, *ENDS, "--require", *words)
    assert ending.code == code
    if words == ["7%"]:
        assert "The relative margin, ≈6.977%, is below the required 7%." in ending.err
        assert ending.out.startswith("Margin 2: the relative margin is below the required 7%.")


@pytest.mark.parametrize("name", ["a\x1b]0;x\x07b", "two\nlines\r", "it's\t\\ \u202eé!"])
def test_the_repeatable_command_has_no_control_character_and_means_the_same(name):
    command = Settings(source=name).command()
    assert command.isprintable()
    script = f'stabrad() {{ printf %s "$2"; }}; {command}'
    assert subprocess.check_output(["bash", "-c", script]).decode() == name
    assert shlex.split(Settings(source="a b").command()) == [
        "stabrad",
        "--source",
        "a b",
        "--no-ui",
    ]


def test_a_mistyped_command_is_named_unless_it_is_a_file(stabrad, roads):
    assert "Did you mean stabrad links?" in stabrad("link", roads).err
    assert "Did you mean stabrad survey?" in stabrad("Survey").err
    assert stabrad("help").out == stabrad("--help").out
    assert "--demand" in stabrad("help", "links").out
    Path(roads).rename("link")
    assert stabrad("link", *ENDS).ok
