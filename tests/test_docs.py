"""The commands, figures and links in the docs are true."""

import ast
import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from solver.instances.samples import samples
from solver.problems.kinds import KINDS
from stabrad_tui.options.declaration import flag_of

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def on_one_line(text):
    return " ".join(text.split())


def sessions(page):
    """Each command of the page's console blocks, with the output shown below it."""
    blocks = re.findall(r"(?ms)^```console\n(.*?)^```", page.read_text(encoding="utf-8"))
    return [step.split("\n", 1) for block in blocks for step in re.split(r"(?m)^\$ ", block)[1:]]


def shows(shown, printed):
    """Three dots stand for any text, and lines may be broken anywhere."""
    pattern = ".*".join(re.escape(on_one_line(part)) for part in shown.split("..."))
    return re.search(pattern, on_one_line(printed))


def check_sessions(stabrad, page):
    steps = sessions(page)
    assert steps
    for (command, shown), (following, code) in zip(steps, [*steps[1:], ("", "")], strict=True):
        program, *arguments = shlex.split(command)
        if program == "stabrad":
            done = stabrad(*arguments)
            assert done.code == (int(code) if following == "echo $?" else 0), command
            assert shows(shown, done.out + done.err), command
        elif program == "cat" and Path(*arguments).exists():
            assert shows(shown, Path(*arguments).read_text("utf-8")), command
        elif program == "cat":
            # No command wrote it, so it is an input that the reader is to type.
            Path(*arguments).write_text(shown, "utf-8")
        else:
            assert command == "echo $?"


@pytest.mark.parametrize("name", ["README.md", "docs/questions.md", "docs/criteria.md"])
def test_each_command_prints_what_the_page_shows(stabrad, name):
    check_sessions(stabrad, ROOT / name)


def test_the_example_on_a_real_map_prints_what_the_page_shows(stabrad, shared):
    shutil.copy(shared / "data" / "Helsinki.osm.pbf", ".")
    check_sessions(stabrad, ROOT / "docs" / "maps.md")


def commands_of_the_readme():
    """Those that are shown with no output. ``.ci/run`` does the installing that precedes some."""
    blocks = re.findall(r"(?ms)^```sh\n(.*?)^```", PAGES[0].read_text("utf-8"))
    lines = [line for block in blocks for line in block.splitlines() if "pytest" not in line]
    return [line.rpartition("&& .venv/bin/")[2] for line in lines]


@pytest.mark.parametrize("command", commands_of_the_readme())
def test_each_command_of_the_readme_runs_in_a_fresh_clone(stabrad, command):
    shutil.copytree(ROOT / "sample_instances", "sample_instances")
    program, *arguments = shlex.split(command, comments=True)
    assert program == "stabrad"
    assert stabrad(*arguments).ok


def test_the_table_from_the_paper_to_the_code_names_what_exists():
    page = (ROOT / "docs" / "method.md").read_text("utf-8")
    rows = re.findall(r"(?m)^\|.*\| `([\w/]+\.py)` \| (.*) \|$", page)
    assert rows
    for file, names in rows:
        source = (ROOT / "solver" / file).read_text("utf-8")
        assert set(re.findall(r"\w+", names)) <= set(re.findall(r"(?:def|class) (\w+)", source))


def test_every_search_is_listed():
    page = (ROOT / "docs" / "development.md").read_text("utf-8")
    listed = re.findall(r"`(\w+\.py)`", page.split("## The searches")[1].split("###")[0])
    assert set(listed) == {path.name for path in (ROOT / "solver/search").glob("[a-z]*.py")}


def test_the_python_examples_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, tried = doctest.testfile("docs/python.md", module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


def test_every_link_leads_to_a_file_and_a_heading():
    for page in PAGES:
        for file, heading in re.findall(
            r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
        ):
            target = page.parent / file if file else page
            assert target.is_file(), (page.name, file)
            if heading:
                titles = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
                anchors = [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]
                assert heading in anchors, (page.name, heading)


def test_every_sample_and_every_page_is_listed():
    assert [s for s in samples() if f"`{s}`" not in (ROOT / "docs/cli.md").read_text("utf-8")] == []
    assert [p for p in PAGES[1:] if f"docs/{p.name}" not in PAGES[0].read_text("utf-8")] == []


def test_the_published_figure_7_is_what_the_command_prints(stabrad):
    """The page's other figures come from the same code, and go stale with this one."""
    printed = stabrad("experiment", "--no-ui", "--quiet", "--format", "markdown").out
    rows = [line for line in printed.splitlines() if line.startswith(("| NSGA-II", "| Exact"))]
    assert len(rows) == 3
    page = (ROOT / "docs" / "results.md").read_text("utf-8")
    assert set(rows) <= set(page.splitlines())


def test_the_table_of_what_combines_is_that_of_the_kinds():
    page = (ROOT / "docs" / "questions.md").read_text("utf-8").split("## What combines")[1]
    options = ["errors", "route", "require", "slack", "at", "tolerances", "rivals", "why_not"]
    for option in [*options, "odds", "scenarios", "groups", "certificate"]:
        (row,) = [
            line for line in page.splitlines() if f"`{flag_of(option)}`" in line and "|" in line
        ]
        reasons = [kind.refusal(option) for kind in KINDS.values()]
        assert row.split("|")[2:-1] == [" no " if reason else " yes " for reason in reasons]
        assert [reason for reason in reasons if reason and reason not in on_one_line(page)] == []


def test_the_benchmarks_and_the_scripts_of_the_docs_import_only_what_exists():
    """They are too slow to run here, and need peers that may be absent."""
    scripts = [*ROOT.glob("tests/benchmarks/*.py"), *ROOT.glob("docs/*.py")]
    ours = re.compile(r"(from|import) (solver|stabrad_tui|tests\.(?!benchmarks))")
    statements = {
        ast.unparse(node)
        for script in scripts
        for node in ast.walk(ast.parse(script.read_text()))
        if isinstance(node, ast.Import | ast.ImportFrom)
    }
    imported = {}
    for statement in filter(ours.match, statements):
        exec(statement, imported)
    assert "solver" in imported
