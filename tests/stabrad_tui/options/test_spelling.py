import ast
import re
from pathlib import Path

import networkx as nx
import pytest

import solver
from stabrad_tui.options.spelling import as_fields, as_flags, named_values


def test_each_front_end_spells_an_option_in_its_own_way():
    with pytest.raises(solver.InputError) as refusal:
        solver.stability_radius(nx.path_graph(2), 0, 1, weight="hops", time_limit=0)
    message = str(refusal.value)
    assert message.startswith("`time_limit=0` is out of range")
    assert as_flags(message).startswith("--time-limit 0 is out of range")
    assert as_fields(message).startswith("Time limit: 0 is out of range")


def test_a_value_can_be_pasted_into_a_shell_or_offered_as_a_remedy():
    message = "Give `cost='travel time'` or `directed=False`."
    assert as_flags(message) == "Give --cost 'travel time' or --undirected."
    assert named_values(message) == [("cost", "travel time"), ("directed", False)]


def test_a_quoted_name_is_left_as_it_is():
    assert as_flags("It has no node '`cost`'.") == "It has no node '`cost`'."


def test_no_text_in_the_solver_names_a_flag():
    flag = re.compile(r"(^|[\s(])(--[a-z]{2}|-m [a-z])|[\s(]--$")
    found = [
        (file.name, node.value)
        for file in Path(solver.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant)
        and isinstance(node.value, str)
        and flag.search(node.value)
    ]
    assert found == []
