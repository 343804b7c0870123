"""NumPy for the modules that ``import solver`` loads. It is imported when it is first used.

That lets the app draw its first frame without waiting for it.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

__all__ = ["distinct", "np"]


class _DeferredNumpy:
    # importlib's LazyLoader is not thread-safe in early releases of Python 3.11 and 3.12.
    def __getattr__(self, name: str) -> object:
        found = getattr(import_module("numpy"), name)
        setattr(self, name, found)
        return found


if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray
else:
    np = _DeferredNumpy()


def distinct(values: NDArray[Any]) -> NDArray[Any]:
    """As ``np.unique``, whose hash table takes many times as long as this sort on large arrays."""
    values = np.sort(values)
    return np.append(values[:1], values[1:][values[1:] != values[:-1]])
