"""``stabrad info``, as a user runs it."""

import json
import subprocess
import sys

import pytest


def info(content, *options):
    command = [sys.executable, "-c", "from stabrad_tui.cli import main; main()", "info", "-"]
    return subprocess.run([*command, *options], input=content, capture_output=True, text=True)


def test_the_table_shows_names_without_their_control_characters():
    run = info("from;to;km\n\x1b[2Ja;[bold]b;0\n[bold]b;c;2,5\n", "--ascii")
    assert (run.returncode, run.stderr) == (0, "")
    assert "'km', from 0 to 2.5" in run.stdout
    assert r"'\x1b[2Ja', '[bold]b', 'c'" in run.stdout


def test_a_file_with_no_clear_cost_is_still_described():
    facts = json.loads(info("from,to,time,toll\na,b,1,2\na,b,3,4\n", "--format", "json").stdout)
    assert (facts["nodes"], facts["edges"], facts["parallel_edges"]) == (2, 2, 1)
    assert (facts["numeric_columns"], facts["costs"]) == (["time", "toll"], [])
    assert "--cost" in facts["notes"][0]


def test_a_fault_is_bad_input():
    run = info("from,to,km\na,b,1\nb,c,-1\n")
    assert (run.returncode, run.stdout) == (2, "")
    assert "line 3" in run.stderr


def test_coordinates_and_streets_are_shown():
    text = (
        'u,v,osmid,length,name,wkt\n1,2,7,5,Oak St,"LINESTRING (24.9 60.1, 25 60.3, 25.1 60.2)"\n'
    )
    shown = " ".join(info(text, "--ascii").stdout.split())
    assert "longitude and latitude, for every node" in shown
    assert "@60.1,24.9 to @60.2,25.1" in shown
    assert "'Oak St'" in shown
    assert "OpenStreetMap contributors" in shown


@pytest.mark.parametrize(
    "command", [("-s", 1, "-t", 2, "-o"), ("-s", 1, "-t", 2, "--events"), ("survey", "-o")]
)
def test_a_file_of_uncertainties_beside_the_network_is_never_overwritten(
    stabrad, tmp_path, command
):
    (tmp_path / "dir").mkdir()
    for name in "ab":
        (tmp_path / "dir" / f"{name}.gr").write_text("a 1 2 3\n")
    run = stabrad(*command, "dir/b.gr", "dir/a.gr", "--errors", "b.gr")
    assert (run.code, "it is an input of this run" in run.err) == (2, True)
    assert (tmp_path / "dir" / "b.gr").read_text() == "a 1 2 3\n"


def test_the_files_of_a_network_are_protected_but_not_listed(stabrad, tmp_path):
    (tmp_path / "roads.csv").write_text("from,to,one,other\na,b,1,2\n")
    (tmp_path / "roads_nodes.csv").write_text("id,x,y\na,0,0\nb,1,1\n")
    assert (
        "it is an input"
        in stabrad("info", "roads.csv", "-o", "roads_nodes.csv", "--format", "json").err
    )
    assert "files" not in stabrad("info", "roads.csv", "--format", "json").json
