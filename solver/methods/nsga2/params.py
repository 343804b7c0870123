"""The parameters of NSGA-II."""

from dataclasses import dataclass

VARIANTS = ("paper", "guided")


@dataclass(frozen=True, kw_only=True)
class Nsga2Params:
    """The defaults are the paper's."""

    variant: str = "paper"
    #: None for the node count, at most 200.
    population: int | None = None
    generations: int = 20
    #: The shares of the ONTE, OE and ON crossovers.
    crossover: tuple[float, float, float] = (0.5, 0.3, 0.2)
    #: The mutation probability at the start, and its rise over the whole run.
    mutation: tuple[float, float] = (0.05, 0.45)
    #: None for a fresh one, which the result reports.
    seed: int | None = None
