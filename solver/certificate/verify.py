"""Checking a certificate: one pass over the edges, no search, and none of the solver's arithmetic.

At a level ρ an edge costs between low = max(0, c - ρu) and high = c + ρu. With slack s, give the
route's edges the weight high + s·low and all others (1 + s)·low. A rival can beat the route at ρ
exactly if it weighs less than the route's sum of high, and then it can at every higher level too.

- The potentials rise along no edge by more than its weight, yet from source to target by that
  whole sum. So no rival wins at the level, nor below it.
- The rival weighs exactly that sum at the level, and gains as the level rises.
"""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeVar

from solver.certificate.fingerprint import fingerprint
from solver.core.column import Column
from solver.core.errors import CertificateError, InputError
from solver.core.graph import Graph
from solver.core.numbers import Level
from solver.formats.in_memory import as_graph

if TYPE_CHECKING:
    import networkx as nx

T = TypeVar("T")

VERSION = 1
_NUMBER = re.compile(r"[0-9]{1,4300}(/[1-9][0-9]{0,4299})?")


def verify(graph: Graph | nx.Graph[Any], certificate: Mapping[str, Any]) -> Level:
    """Check a certificate in one pass over the edges.

    Parameters
    ----------
    graph
        The graph that the claim is about.
    certificate
        From ``certify``, or from its JSON.

    Returns
    -------
    Fraction or math.inf
        The margin that it proves.

    Raises
    ------
    CertificateError
        With the first thing that fails.

    Notes
    -----
    The proof is for ``graph`` as you pass it. The certificate's own reading options are not used.

    Examples
    --------
    >>> import networkx as nx, solver
    >>> roads = nx.Graph([(1, 2, {"weight": 2}), (2, 3, {"weight": 2}), (1, 3, {"weight": 8})])
    >>> solver.verify(roads, solver.certify(roads, solver.stability_radius(roads, 1, 3)))
    Fraction(4, 3)
    """
    version = part(certificate, "version", int)
    _require(version == VERSION, f"its version is {version}, and this program reads {VERSION}")
    cost_column = part(certificate, "cost_column", str)
    graph = as_graph(graph, None if isinstance(graph, Graph) else cost_column)
    _require([c.name for c in graph.costs] == [cost_column], "the graph has another cost column")
    claim = _Claim(graph, certificate)
    same = part(certificate, "fingerprint", str) == fingerprint(graph, claim.uncertainty)
    _require(same, "the fingerprint differs, so this is not the graph that it was written for")

    route = claim.walk("route")
    cap = claim.check_potentials(route)
    if certificate.get("rival") is None:
        claim.check_level_is_past_every_rival()
        margin: Level = math.inf
    else:
        claim.check_rival_takes_over(route, claim.walk("rival"))
        margin = claim.level
    for name, proved in (("margin", margin), ("cap", cap), ("radius", min(cap, margin))):
        stated = part(certificate, name, str)
        _require(stated == str(proved), f"it proves the {name} {proved}, not {stated}")
    return margin


class _Claim:
    def __init__(self, graph: Graph, certificate: Mapping[str, Any]) -> None:
        self.graph, self.certificate = graph, certificate
        self.names = list(map(str, graph.nodes))
        self.ends = [part(certificate, end, str) for end in ("source", "target")]
        self.slack = _number(certificate, "slack")
        self.level = _number(certificate, "level")
        self.cost = graph.costs[0]
        errors = part(certificate, "errors", str)
        known = {"absolute": Column.of_ones(errors, graph.edge_count), "relative": self.cost}
        try:
            self.uncertainty = known.get(errors) or graph.column(errors)
        except InputError as fault:
            raise CertificateError(f"The certificate fails: {fault}") from None
        _require(len(set(self.names)) == len(self.names), "two nodes have the same name as text")

    def walk(self, key: str) -> set[int]:
        """The edges of a simple route from the source to the target, at the cost stated."""
        graph, stated = self.graph, part(self.certificate, key, dict)
        nodes, edges = part(stated, "nodes", list), part(stated, "edges", list)
        _require(nodes[:1] + nodes[-1:] == self.ends, f"the {key} has another source or target")
        _require(len(nodes) == len(edges) + 1 > 1, f"the {key}'s nodes and edges do not match")
        for start, end, edge in zip(nodes, nodes[1:], edges, strict=False):
            _require(
                type(edge) is int and 0 <= edge < graph.edge_count, f"there is no edge {edge!r}"
            )
            ends = (self.names[graph.tails[edge]], self.names[graph.heads[edge]])
            joins = ends == (start, end) or (graph.two_way[edge] and ends == (end, start))
            _require(joins, f"the {key}'s edge {edge} does not lead from {start!r} to {end!r}")
        _require(len(set(nodes)) == len(nodes), f"the {key} visits a node twice")
        zones = {self.names[zone] for zone in graph.ends_only}
        _require(zones.isdisjoint(nodes[1:-1]), f"the {key} passes through a zone")
        cost = self.cost.total(edges)
        _require(_number(stated, "cost") == cost, f"the {key} costs {cost}")
        return set(edges)

    def weight(self, edge: int, route: set[int]) -> Fraction:
        cost, spread = self.cost[edge], self.level * self.uncertainty[edge]
        low = max(cost - spread, Fraction(0))
        return (cost + spread if edge in route else low) + self.slack * low

    def worst_cost(self, route: set[int]) -> Fraction:
        return self.cost.total(route) + self.level * self.uncertainty.total(route)

    def check_potentials(self, route: set[int]) -> Level:
        """The pass over the edges, which finds the cap on its way."""
        graph, stated = self.graph, part(self.certificate, "potentials", dict)
        denominator, others = _number(stated, "denominator"), _number(stated, "others")
        listed = part(stated, "nodes", dict)
        _require(denominator > 0, "the potentials' denominator is 0")
        _require(listed.keys() <= set(self.names), "a potential belongs to no node")
        potential = [_number(listed, name) if name in listed else others for name in self.names]
        source, target = map(self.names.index, self.ends)
        rise = (potential[target] - potential[source]) / denominator
        _require(rise >= self.worst_cost(route), "the potentials fall short of the route's cost")
        closed = graph.ends_only - {source}
        cap: Level = math.inf
        edges = zip(graph.tails.tolist(), graph.heads.tolist(), graph.two_way.tolist(), strict=True)
        for edge, (tail, head, two_way) in enumerate(edges):
            if uncertainty := self.uncertainty[edge]:
                cap = min(cap, self.cost[edge] / uncertainty)
            for start, end in [(tail, head), (head, tail)][: 1 + two_way]:
                if potential[end] > potential[start] and start not in closed:
                    rise = (potential[end] - potential[start]) / denominator
                    fault = f"the potentials rise by more than the weight of edge {edge}"
                    _require(rise <= self.weight(edge, route), fault)
        return cap

    def check_rival_takes_over(self, route: set[int], rival: set[int]) -> None:
        weight = sum(self.weight(edge, route) for edge in rival)
        _require(weight == self.worst_cost(route), "the rival does not tie at the level")
        rising = any(self.uncertainty[edge] for edge in route - rival)
        falling = any(
            self.uncertainty[edge] and self.level * self.uncertainty[edge] < self.cost[edge]
            for edge in (rival if self.slack else rival - route)
        )
        _require(rising or falling, "the rival does not win above the level")

    def check_level_is_past_every_rival(self) -> None:
        """A rival's lead is at most all costs, and while it shrinks it does so at a least speed."""
        lead = (1 + self.slack) * Fraction(self.cost.total_units, self.cost.scale)
        speed = Fraction(math.gcd(self.uncertainty.scale, *self.uncertainty.units.tolist()))
        speed /= self.uncertainty.scale * self.slack.denominator
        _require(self.level * speed > lead, "the level is too low to show an infinite margin")


def part(document: Mapping[str, Any], key: str, kind: type[T]) -> T:
    """A field of the certificate, which must be of that type."""
    value = document.get(key) if isinstance(document, Mapping) else None
    _require(type(value) is kind, f"its {key!r} is missing or malformed")
    return value  # type: ignore[return-value]


def _number(document: Mapping[str, Any], key: str) -> Fraction:
    text = part(document, key, str)
    _require(_NUMBER.fullmatch(text), f"its {key!r} is no number of the form 14/5")
    return Fraction(text)


def _require(holds: object, fault: str) -> None:
    if not holds:
        raise CertificateError(f"The certificate fails: {fault}.")
