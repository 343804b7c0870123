"""The ``stabrad`` command."""

import gc
import os
import sys
from contextlib import suppress

_INTERRUPTED = 130
#: More than the imports make. At Python's own 700, collecting takes a tenth of a short run.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def main() -> None:
    # NumPy would start a thread for each core, and no linear algebra is done here.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        from solver.core.jit import compiler_threads
        from stabrad_tui.cli.commands import run_command_line

        code = run_command_line(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    # The process is about to end, so a last search for garbage would free nothing of use.
    gc.freeze()
    if compiler_threads():
        # An ordinary exit would wait for the compiler to end its pass.
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError, ValueError):
                stream.flush()
        os._exit(code)
    sys.exit(code)
