"""Moved to ``dialogs``."""

from stabrad_tui.app.shell.dialogs.paths import found_paths, typed_path

__all__ = ["found_paths", "typed_path"]
