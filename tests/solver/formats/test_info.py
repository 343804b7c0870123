"""``stabrad info``, as a user runs it."""

import json
import subprocess
import sys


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
