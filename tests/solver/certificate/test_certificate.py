import copy
import json
import math
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver.instances.samples import load_sample
from tests.oracle import Edge, Network
from tests.strategies import ERRORS, networks

SLACKS = st.sampled_from([0, 0, Fraction(1, 20), Fraction(3)])


def certified(graph, **question):
    result = solver.stability_radius(graph, **question)
    return result, json.loads(json.dumps(solver.certify(graph, result)))


@given(networks(), ERRORS, SLACKS)
@settings(max_examples=200)
def test_every_exact_answer_has_a_certificate_that_holds(network, errors, slack):
    result, certificate = certified(network.graph(), errors=errors, slack=slack)
    assert solver.verify(network.graph(), certificate) == result.margin


@given(networks(), ERRORS, SLACKS, st.sampled_from([0, Fraction(1, 2), 2, math.inf]))
@settings(max_examples=200)
def test_no_certificate_holds_for_a_wrong_margin(network, errors, slack, factor):
    graph = network.graph()
    result, _ = certified(graph, errors=errors, slack=slack)
    wrong = (result.margin if 0 < result.margin < math.inf else 1) * factor
    wrong = wrong if wrong == math.inf else Fraction(wrong)
    if wrong != result.margin:
        rival = None if wrong == math.inf else result.rival or result.route
        lie = replace(result, margin=wrong, radius=min(wrong, result.cap), rival=rival)
        with pytest.raises(solver.CertificateError):
            solver.verify(graph, solver.certify(graph, lie))


@pytest.mark.parametrize(
    ("place", "value", "fault"),
    [
        (["version"], 3, "version is 3"),
        (["fingerprint"], "sha256:0", "fingerprint"),
        (["source"], "7", "another source"),
        (["target"], "9", "another source or target"),
        (["cost_column"], "toll", "another cost column"),
        (["errors"], "relative", "fingerprint"),
        (["errors"], "sigma", "no column 'sigma'"),
        (["slack"], "1/10", "does not tie"),
        (["slack"], "-1", "no number"),
        (["route", "nodes"], ["1", "7", "10"], "does not lead from '1' to '7'"),
        (["route", "edges"], [3], "do not match"),
        (["route", "edges"], [3, -2], "no edge -2"),
        (["route", "cost"], "40", "route costs 41"),
        (["route"], {"nodes": [*"176", "10"], "edges": [2, 20, 16], "cost": "55"}, "fall short"),
        (["rival"], {"nodes": [*"179", "10"], "edges": [2, 21, 26], "cost": "60"}, "does not tie"),
        (["rival"], {"nodes": [*"19", "10"], "edges": [3, 26], "cost": "41"}, "does not win"),
        (["rival"], None, "too low"),
        (["margin"], "3", "proves the margin 14/5"),
        (["margin"], 2.8, "malformed"),
        (["cap"], "2", "proves the cap 1"),
        (["radius"], "14/5", "proves the radius 1"),
        (["level"], "3", "fall short"),
        (["level"], "2", "more than the weight"),
        (["potentials", "denominator"], "0", "denominator"),
        (["potentials", "denominator"], "4", "more than the weight"),
        (["potentials", "others"], "0", "fall short"),
        (["potentials", "nodes", "7"], "0", "more than the weight of edge 19"),
        (["potentials", "nodes", "9"], "200", "more than the weight of edge 3"),
        (["potentials", "nodes", "11"], "0", "belongs to no node"),
        (["potentials"], [], "malformed"),
    ],
)
def test_an_altered_part_is_rejected(place, value, fault):
    graph = load_sample("paper")
    _, certificate = certified(graph)
    altered = holder = copy.deepcopy(certificate)
    for key in place[:-1]:
        holder = holder[key]
    holder[place[-1]] = value

    assert solver.verify(graph, certificate) == Fraction(14, 5)
    with pytest.raises(solver.CertificateError, match=fault):
        solver.verify(graph, altered)


def test_a_rival_may_not_pass_through_a_zone():
    edges = (Edge(0, 2, 2), Edge(0, 1, 2), Edge(1, 2, 3))
    zoned = Network(3, edges, frozenset({1})).graph()
    _, certificate = certified(Network(3, edges).graph())
    certificate["fingerprint"] = certified(zoned)[1]["fingerprint"]

    with pytest.raises(solver.CertificateError, match="passes through a zone"):
        solver.verify(zoned, certificate)


@pytest.mark.parametrize("method", ["nsga2", "parametric"])
def test_only_an_exact_margin_is_certified(method):
    with pytest.raises(solver.InputError, match="needs the exact margin"):
        certified(load_sample("paper"), method=method)
