"""The cost where none is named."""

from fractions import Fraction

import pytest

from solver.formats import CostChoiceError
from tests.solver.formats.reading import edges, edges_of, says, values_of

GMNS = "link_id,from_node_id,to_node_id,length,free_speed,cost\n1,1,2,4,60,{}\n2,2,3,5,60,{}\n"


@pytest.mark.parametrize("cells", [("0", "0"), ("", ""), ("0.00", " "), ("NULL", "0")])
def test_a_blank_cost_is_passed_over(read, cells):
    graph = read(GMNS.format(*cells))
    assert edges_of(graph) == edges("1 2 4, 2 3 5")
    assert says(graph.warnings, "'cost' is 0 or empty", "the cost is 'length'")


def test_a_blank_cost_can_still_be_asked_for(read):
    assert edges_of(read(GMNS.format(0, 0), cost="cost")) == edges("1 2 0, 2 3 0")


def test_one_cost_far_down_keeps_the_column(read):
    rows = "".join(f"{node},{node + 1},0,7\n" for node in range(300))
    graph = read(f"from,to,cost,km\n{rows}300,301,2,7\n")
    assert graph.costs[0].name == "cost"
    assert says(graph.warnings, "0 on 300 of 301", "'km'")


def test_blank_weights_are_passed_over_in_any_format(read):
    gml = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight 0 length 3 ] ]"
    assert edges_of(read(gml)) == edges("1 2 3")


def test_zeros_with_nothing_in_their_place_are_named(read):
    assert says(read("from,to,cost\na,b,0\n").warnings, "0 on 1 of 1", "hops")


def test_a_refusal_brings_the_columns_to_choose_from(refusal):
    error = refusal("from,to,cost,time,toll\na,b,0,1,2\n")
    assert isinstance(error, CostChoiceError)
    assert error.columns == ("cost", "time", "toll")
    assert says(error, "'cost' is 0 or empty", "'time', 'toll' could each")


DAYS = "from,to,{},day_1,day_2,day_3\na,b,9,1,1,2\nb,c,9,0.5,2,0\n"


@pytest.mark.parametrize("other", ["lanes", "mean", "day_4x"])
def test_the_cost_is_the_exact_mean_of_the_scenarios(read, other):
    graph = read(DAYS.format(other), scenarios="day_?")
    assert values_of(graph.costs[0]) == [Fraction(4, 3), Fraction(5, 6)]
    assert graph.reading.options == {"scenarios": ["day_?"]}


@pytest.mark.parametrize("own", ["cost", "minutes"])
def test_a_cost_of_its_own_wins_over_the_mean(read, own):
    graph = read(DAYS.format(own), scenarios="day_*")
    assert (values_of(graph.costs[0]), graph.reading.options) == ([9, 9], {})


def test_a_scenario_that_was_not_chosen_is_no_cost(read):
    graph = read("from,to,time_1,time_2,time_3\na,b,1,2,9\n", scenarios=["time_1", "time_2"])
    assert values_of(graph.costs[0]) == [Fraction(3, 2)]


def test_the_mean_is_rounded_once(read):
    graph = read(DAYS.format("lanes"), scenarios="day_*", round=1)
    assert edges_of(graph) == edges("a b 1.3, b c 0.8")


def test_the_mean_of_wide_values(read):
    graph = read(f"from,to,a,b\nx,y,{2**63 - 1},{2**63 - 2}\n", scenarios="*")
    assert values_of(graph.costs[0]) == [Fraction(2**64 - 3, 2)]


def test_scenarios_follow_the_edges_that_stay(read):
    text = "from,to,d1,d2\na,b,5,5\na,c,,\na,b,1,2\n"
    graph = read(text, scenarios="d*", no_edge="", parallel="cheapest")
    assert list(map(values_of, graph.attributes.numbers(["d2", "d1"], "scenarios"))) == [[2], [1]]


@pytest.mark.parametrize(
    ("cell", "pattern", "part"),
    [("", "d*", "line 3"), ("-1", "d*", "negative"), ("1", "day*", "No column matches")],
)
def test_faults_in_scenarios(refusal, cell, pattern, part):
    error = refusal(f"from,to,d1,d2\na,b,1,1\nb,c,1,{cell}\n", scenarios=pattern)
    assert (error.option, says(error, part)) == ("scenarios", True)


def test_a_missing_column_offers_what_its_option_takes(read):
    attributes = read("from,to,km,kind\na,b,1,road\n").attributes
    assert attributes.names == ("km", "kind")
    with pytest.raises(ValueError, match=r"`groups` takes 'km', 'kind'\.$"):
        attributes.texts("hops", "groups")
    with pytest.raises(ValueError, match="`errors` takes 'km', 'absolute', 'relative'"):
        attributes.numbers(["sigma"], "errors")
    with pytest.raises(ValueError, match=r"`scenarios` takes 'km'\.$"):
        attributes.numbers(["hops"], "scenarios")
