"""What every screen stands on: a safe terminal, background tasks, panes and dialogs.

Subclass ``PaneScreen``, fill it with ``Pane`` widgets that draw on a ``TextSheet``, do slow work
in a ``Task``, and show it with ``launch(TerminalApp(screen, ascii_only=...))``.
"""
