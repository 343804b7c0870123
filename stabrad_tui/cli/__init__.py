"""The ``stabrad`` command."""

import os
import sys

_INTERRUPTED = 130


def main() -> None:
    # NumPy would start a thread for each core, and no linear algebra is done here.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from stabrad_tui.cli.commands import run_command_line

        sys.exit(run_command_line(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
