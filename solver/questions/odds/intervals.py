"""How far a sampled figure may lie from the true one."""

import math

#: The normal distribution's 97.5th percentile.
_Z = 1.959963984540054


def wilson_interval(rate: float, count: int) -> tuple[float, float]:
    """The 95% score interval of a rate seen in ``count`` independent trials.

    >>> [round(end, 3) for end in wilson_interval(0.7, 10)]
    [0.397, 0.892]
    """
    pull = _Z**2 / count
    middle = (rate + pull / 2) / (1 + pull)
    reach = math.sqrt(pull * rate * (1 - rate) + pull**2 / 4) / (1 + pull)
    return (middle - reach if rate > 0 else 0.0), (middle + reach if rate < 1 else 1.0)
