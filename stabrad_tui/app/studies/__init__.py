"""The live screens of the studies."""

from typing import Any


def watch(*arguments: Any, **options: Any) -> None:
    from stabrad_tui.app.watch import watch

    watch(*arguments, **options)
