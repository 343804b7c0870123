"""Moved to ``dialogs``."""

from stabrad_tui.app.shell.dialogs.prompt import Choice, Prompt, Query

__all__ = ["Choice", "Prompt", "Query"]
