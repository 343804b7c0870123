"""What a graph tells of the options that shaped it."""

import pickle

import pytest

ROADS = "from,to,cost,sd\na,b,1.25,1.500\nb,c,9,1\nb,c,7,1\nc,d,inf,1\n"


@pytest.mark.parametrize(
    ("text", "options", "effect"),
    [
        (ROADS, {"no_edge": "9"}, "`no_edge='9'`: 1 edge left out"),
        (ROADS, {"round": 1}, "`round=1`: 1 cost changed"),
        (ROADS, {"parallel": "cheapest"}, "`parallel='cheapest'`: 1 edge left out"),
        (ROADS, {"columns": "to,from"}, "`columns='to,from'`: 3 edges with other ends"),
        (ROADS, {"directed": False}, "`directed=False`: 3 edges made two-way"),
        ("from,to,cost\na,b,1.500\n", {"decimal": ","}, "`decimal=','`: 1 cost changed"),
        (ROADS.replace("1.25", "1"), {"decimal": ","}, "the values of 'sd' changed"),
        ("from,to,cost\nä,b,1\n", {"encoding": "cp1252"}, "1 edge with other ends"),
        ("0,2,3\n4,0,6\n7,8,0\n", {"input_format": "edges"}, "without it, the file is refused"),
        (",a,b,c\na,0,2,3\nb,4,0,x\nc,7,8,0\n", {"no_edge": ["x", "2"]}, "2 edges left out"),
        ("source,target,cost,reverse_cost\n1,2,5,-1\n2,3,1,5\n", {"no_edge": 5}, "2 edges left"),
        ("from,to,d1,d2\na,b,1,2\n", {"scenarios": "d*"}, "2 columns averaged"),
    ],
)
def test_each_option_states_its_effect(read, text, options, effect):
    (stated,) = read(text, **options).reading.effects
    assert effect in stated


def test_options_that_change_nothing_state_nothing(read):
    idle = {"no_edge": "5", "round": 2, "columns": "from,to", "directed": True, "decimal": "."}
    assert not read(ROADS, **idle, encoding="utf-8", input_format="edges").reading.effects


def test_a_copy_keeps_the_effects_that_are_known(read):
    graph = read(ROADS, directed=False, round=0)
    assert len(graph.reading.effects) == 2
    assert pickle.loads(pickle.dumps(graph)).reading.effects == tuple(graph.reading.effects)
