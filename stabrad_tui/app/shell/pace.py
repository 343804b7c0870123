"""Moved to ``frame_rate``."""

from stabrad_tui.app.shell.frame_rate import BYTES_PER_SECOND

_BYTES_PER_SECOND = BYTES_PER_SECOND
