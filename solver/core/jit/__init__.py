"""Kernels: how they are compiled and kept, and when they are worth the wait.

Only ``compiler`` imports numba.
"""

import threading

COMPILER_THREAD = "compile"


def compiler_threads() -> list[threading.Thread]:
    """Those still at work, as after a stop."""
    return [thread for thread in threading.enumerate() if thread.name == COMPILER_THREAD]
