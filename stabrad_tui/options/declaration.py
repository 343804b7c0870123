"""What is declared about an option."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Option:
    #: The panel of the help page, and the part of the form.
    group: str
    #: Its name in the form.
    label: str
    #: What stands for its value in the help.
    metavar: str | None
    help: str
    short: str | None = None
    #: The usual values, each with a hint or "".
    choices: Mapping[str, str] = field(default_factory=dict)
    #: The flag that sets it to false, where that differs from leaving it out.
    negated: str | None = None
    #: The options that a new value in the form takes the place of.
    replaces: tuple[str, ...] = ()
    #: It means something only beside one of these options.
    needs: tuple[str, ...] = ()
    #: Whether it is used so seldom that the form folds it away.
    rare: bool = False


def option(default: Any, *texts: Any, choices: Iterable[str] = (), **details: Any) -> Any:
    """A field of ``Settings``. The other arguments are those of ``Option``."""
    hints = choices if isinstance(choices, Mapping) else dict.fromkeys(choices, "")
    return field(default=default, metadata={"option": Option(*texts, choices=hints, **details)})  # type: ignore[misc]


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")
