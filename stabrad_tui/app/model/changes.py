"""Settings with new values, and without what those make pointless."""

from dataclasses import replace
from typing import Any

from stabrad_tui.options.settings import DEFAULTS, OPTIONS, Settings


def changed(settings: Settings, **values: Any) -> Settings:
    """
    >>> changed(Settings(route="a,b", why_not=True), route=None).why_not
    False
    """
    new = [name for name, value in values.items() if value and value != getattr(settings, name)]
    replaced = {other: DEFAULTS[other] for name in new for other in OPTIONS[name].replaces}
    settings = replace(settings, **replaced | values)
    orphans = [
        name
        for name in settings.changed()
        if name not in values and OPTIONS[name].needs and not settings.changed(OPTIONS[name].needs)
    ]
    return replace(settings, **{name: DEFAULTS[name] for name in orphans})
