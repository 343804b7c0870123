"""Moved to ``dialogs``."""

from stabrad_tui.app.shell.dialogs.help import Glossary

__all__ = ["Glossary"]
