"""What a problem gives NSGA-II."""

from typing import Protocol


class Operators(Protocol):
    """Makes and varies a problem's solutions."""
