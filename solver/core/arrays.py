"""NumPy for the modules that ``import solver`` loads. It is imported when it is first used.

That lets the app draw its first frame without waiting for it.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["np"]


class _DeferredNumpy:
    # importlib's LazyLoader is not thread-safe in early releases of Python 3.11 and 3.12.
    def __getattr__(self, name: str) -> object:
        found = getattr(import_module("numpy"), name)
        setattr(self, name, found)
        return found


if TYPE_CHECKING:
    import numpy as np
else:
    np = _DeferredNumpy()
