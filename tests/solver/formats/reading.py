"""What the tests say of a graph or a message."""

from fractions import Fraction


def edges_of(graph):
    """Each edge as its tail, head and costs."""
    ends = zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)
    return [
        (graph.nodes[tail], graph.nodes[head], *(cost[edge] for cost in graph.costs))
        for edge, (tail, head) in enumerate(ends)
    ]


def edges(text):
    """The edges written as ``a b 1.5, b c 2``."""
    rows = [edge.split() for edge in text.split(",")]
    return [(tail, head, *map(Fraction, costs)) for tail, head, *costs in rows]


def values_of(column):
    return [column[edge] for edge in range(len(column.units))]


def says(message, *parts):
    """Whether an error, or some warnings, hold all these parts."""
    text = " ".join(message) if isinstance(message, tuple) else str(message)
    return all(part in text for part in parts)
