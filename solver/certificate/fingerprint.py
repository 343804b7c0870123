"""A digest of a graph as it was read. It is part of the stored format, so it must never change."""

import json
import math

from solver.core.column import Column
from solver.core.graph import Graph


def fingerprint(graph: Graph, uncertainty: Column) -> str:
    """Covers names, edges, directions, zones, costs, uncertainties and rules, however spelt."""
    import hashlib

    digest = hashlib.sha256()
    names = list(map(str, graph.nodes))
    parts: list[object] = [
        [names[tail] for tail in graph.tails.tolist()],
        [names[head] for head in graph.heads.tolist()],
        graph.two_way.tolist(),
        sorted(names[zone] for zone in graph.ends_only),
        _in_lowest_terms(graph.costs[0]),
        _in_lowest_terms(uncertainty),
    ]
    if rules := graph.rules:
        parts.append(sorted(names[node] for node in rules.barriers.tolist()))
        parts += (each.tolist() for each in (rules.first, rules.moves, rules.opposite))
        parts.append(rules.access_only.tolist())
    for part in parts:
        digest.update(json.dumps(part, separators=(",", ":")).encode())
    return f"sha256:{digest.hexdigest()}"


def _in_lowest_terms(column: Column) -> list[int]:
    numbers = [column.scale, *column.units.tolist()]
    common = math.gcd(*numbers)
    return [number // common for number in numbers]
