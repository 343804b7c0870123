"""Checking a certificate: one pass over the edges, no search, and none of the solver's arithmetic.

At a level ρ an edge costs between low = max(0, c - ρu) and high = c + ρu. With slack s, give the
route's edges the weight high + s·low and all others (1 + s)·low. A rival can beat the route at ρ
exactly if it weighs less than the route's sum of high, and then it can at every higher level too.

- The potentials rise along no edge by more than its weight, yet from source to target by that
  whole sum. So no rival wins at the level, nor below it.
- The rival ties with the route at the level, and gains as the level rises.

Under rules of the road, which is version 2, the potentials belong to the states of a legal walk,
and an edge has the route's weight only where it leads to the same state as on the route. That gives
a rival more than one error for an edge, so the level proved may fall short of the margin.
"""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from solver.certificate.fingerprint import fingerprint
from solver.certificate.walks import END, START, LegalWalks
from solver.core.column import Column
from solver.core.errors import CertificateError, InputError
from solver.core.graph import Graph
from solver.core.numbers import Level
from solver.formats import as_graph, bypassing_cache, load

if TYPE_CHECKING:
    import networkx as nx

T = TypeVar("T")
#: From where and to where, by which edge, and whether that has the route's weight there.
_Step: TypeAlias = tuple[str, str, int, bool]

#: That of a graph with no rules of the road, and that of one with them.
VERSION, VERSION_WITH_RULES = 1, 2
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
        The margin that it proves. If its ``"complete"`` is false, that is only a lower bound.

    Raises
    ------
    CertificateError
        With the first thing that fails.

    Notes
    -----
    The proof is for ``graph`` as you pass it. The certificate's own reading options are not used.
    One that names no ``rules`` may also be of the graph's file as ``rules="basic"`` reads it.

    Examples
    --------
    >>> import networkx as nx, solver
    >>> roads = nx.Graph([(1, 2, {"weight": 2}), (2, 3, {"weight": 2}), (1, 3, {"weight": 8})])
    >>> solver.verify(roads, solver.certify(roads, solver.stability_radius(roads, 1, 3)))
    Fraction(4, 3)
    """
    version = part(certificate, "version", int)
    known = (VERSION, VERSION_WITH_RULES)
    _require(
        version in known, f"its version is {version}, and this program reads up to {known[-1]}"
    )
    cost_column = part(certificate, "cost_column", str)
    graph = as_graph(graph, None if isinstance(graph, Graph) else cost_column)
    _require([c.name for c in graph.costs] == [cost_column], "the graph has another cost column")
    claim = _Claim(graph, certificate)
    if not claim.is_of_this_graph() and _predates_rules(graph, certificate):
        with bypassing_cache():
            basic = load(graph.reading.files[0], **{**graph.reading.options, "rules": "basic"})
        claim = _Claim(basic, certificate)
    _require(
        claim.is_of_this_graph(),
        "the fingerprint differs, so this is not the graph that it was written for",
    )

    route, cap = claim.walk("route"), claim.cap()
    claim.check_potentials(route)
    margin: Level = claim.level
    if certificate.get("rival") is not None:
        claim.check_rival_takes_over(route, claim.walk("rival"))
    elif version == VERSION or part(certificate, "complete", bool):
        claim.check_level_is_past_every_rival()
        margin = math.inf
    for name, proved in (("margin", margin), ("cap", cap), ("radius", min(cap, margin))):
        stated = part(certificate, name, str)
        _require(stated == str(proved), f"it proves the {name} {proved}, not {stated}")
    return margin


def _predates_rules(graph: Graph, certificate: Mapping[str, Any]) -> bool:
    named = (part(certificate, "reading", dict), graph.reading.options)
    return bool(graph.reading.files) and all("rules" not in options for options in named)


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

    def is_of_this_graph(self) -> bool:
        stated = part(self.certificate, "fingerprint", str)
        return stated == fingerprint(self.graph, self.uncertainty)

    @cached_property
    def walks(self) -> LegalWalks | None:
        if (rules := self.graph.rules) is None:
            return None
        return LegalWalks(self.graph, rules, *map(self.names.index, self.ends))

    def walk(self, key: str) -> list[int]:
        """The edges of a legal route from the source to the target, at the cost stated."""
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
        if self.walks:
            self.states_along(edges, key)
        else:
            _require(len(set(nodes)) == len(nodes), f"the {key} visits a node twice")
        zones = {self.names[zone] for zone in graph.ends_only}
        _require(zones.isdisjoint(nodes[1:-1]), f"the {key} passes through a zone")
        cost = self.cost.total(edges)
        _require(_number(stated, "cost") == cost, f"the {key} costs {cost}")
        return edges

    def states_along(self, edges: list[int], key: str) -> list[str]:
        """The state after each edge."""
        assert self.walks is not None
        states = [START]
        for edge in edges:
            following = dict(self.walks.steps(states[-1]))
            _require(edge in following, f"the {key} breaks a rule of the road at edge {edge}")
            states.append(following[edge])
        return states[1:]

    def ends_of_cost(self, edge: int) -> tuple[Fraction, Fraction]:
        """The lowest and the highest at the level."""
        cost, spread = self.cost[edge], self.level * self.uncertainty[edge]
        return max(cost - spread, Fraction(0)), cost + spread

    def cap(self) -> Level:
        pairs = set(zip(self.cost.units.tolist(), self.uncertainty.units.tolist(), strict=True))
        unit = Fraction(self.uncertainty.scale, self.cost.scale)
        return min((Fraction(c, u) * unit for c, u in pairs if u), default=math.inf)

    def check_potentials(self, route: list[int]) -> None:
        stated = part(self.certificate, "potentials", dict)
        denominator, others = _number(stated, "denominator"), _number(stated, "others")
        _require(denominator > 0, "the potentials' denominator is 0")
        listed = part(stated, "states" if self.walks else "nodes", dict)
        known = {name: _number(listed, name) for name in listed}
        potential = defaultdict(lambda: others, known)
        source, target = (START, END) if self.walks else self.ends
        rise = (potential[target] - potential[source]) / denominator
        worst = sum(self.ends_of_cost(edge)[1] for edge in route)
        _require(rise >= worst, "the potentials fall short of the route's cost")
        if self.walks:
            # So no step from a state that is not listed can rise.
            _require(max(known.values(), default=0) <= others, "a potential is above the others")
        steps = self._legal_steps(route, known) if self.walks else self._steps(route, known)
        for start, end, edge, is_own in steps:
            if potential[end] > potential[start]:
                low, high = self.ends_of_cost(edge)
                weight = (high if is_own else low) + self.slack * low
                fault = f"the potentials rise by more than the weight of edge {edge}"
                _require(potential[end] - potential[start] <= weight * denominator, fault)

    def _steps(self, route: list[int], listed: Mapping[str, Fraction]) -> Iterator[_Step]:
        graph, names, own = self.graph, self.names, set(route)
        _require(listed.keys() <= set(names), "a potential belongs to no node")
        closed = {names[zone] for zone in graph.ends_only} - {self.ends[0]}
        edges = zip(graph.tails.tolist(), graph.heads.tolist(), graph.two_way.tolist(), strict=True)
        for edge, (tail, head, two_way) in enumerate(edges):
            for start, end in [(tail, head), (head, tail)][: 1 + two_way]:
                if names[start] not in closed:
                    yield names[start], names[end], edge, edge in own

    def _legal_steps(self, route: list[int], listed: Mapping[str, Fraction]) -> Iterator[_Step]:
        assert self.walks is not None
        own = set(zip(route, self.states_along(route, "route"), strict=True))
        for state in listed:
            try:
                steps = list(self.walks.steps(state))
            except (ValueError, LookupError):
                raise CertificateError(f"The certificate fails: {state!r} is no state.") from None
            for edge, following in steps:
                yield state, following, edge, (edge, following) in own

    def check_rival_takes_over(self, route: list[int], rival: list[int]) -> None:
        """An edge is low if it counts for more in the rival than in the route, and else high."""
        ours, theirs = Counter(route), Counter(rival)
        lead, gains = Fraction(0), False
        for edge in ours | theirs:
            factor = (1 + self.slack) * theirs[edge] - ours[edge]
            low, high = self.ends_of_cost(edge)
            lead += factor * (low if factor > 0 else high)
            gains |= bool(self.uncertainty[edge] and (factor < 0 or (factor and low)))
        _require(lead == 0, "the rival does not tie at the level")
        _require(gains, "the rival does not win above the level")

    def check_level_is_past_every_rival(self) -> None:
        """A rival's lead is at most all costs, and while it shrinks it does so at a least speed."""
        all_costs = Fraction(self.graph.most_uses * self.cost.total_units, self.cost.scale)
        speed = Fraction(math.gcd(self.uncertainty.scale, *self.uncertainty.units.tolist()))
        speed /= self.uncertainty.scale * self.slack.denominator
        fault = "the level is too low to show an infinite margin"
        _require(self.level * speed > (1 + self.slack) * all_costs, fault)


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
