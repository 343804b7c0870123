"""Flags from the declared options, and the output flags that the commands share."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields, is_dataclass
from functools import wraps
from typing import Annotated, Any

import typer

from stabrad_tui.options.declaration import flag_of
from stabrad_tui.options.settings import (
    DEFAULTS,
    OPTIONS,
    Settings,
)
from stabrad_tui.runtime.terminal import needs_ascii


def option(
    *flags: str, panel: str, help: str, metavar: str | None = None, choices: Iterable[str] = ()
) -> Any:
    """A flag whose ``choices`` complete in the shell. Whoever uses the value checks it."""

    def complete(incomplete: str) -> list[str]:
        return [choice for choice in choices if choice.startswith(incomplete)]

    return typer.Option(
        *flags,
        help=help,
        metavar=metavar or "",
        rich_help_panel=panel,
        autocompletion=complete if choices else None,
    )


def output_option(
    *flags: str, help: str, metavar: str | None = None, choices: Iterable[str] = ()
) -> Any:
    return option(*flags, panel="Output", help=help, metavar=metavar, choices=choices)


def format_option(
    formats: Sequence[str], default: str = "By default as -o's extension says."
) -> Any:
    text = f"{', '.join(formats)}. {default}"
    return output_option("--format", metavar="NAME", help=text, choices=formats)


NoUi = Annotated[
    bool, output_option("--no-ui", help="Print the result instead of opening the app.")
]
OutputFile = Annotated[
    str | None, output_option("-o", "--output", metavar="FILE", help="Write the result here.")
]
Ascii = Annotated[
    bool,
    typer.Option(
        "--ascii",
        help="Draw with ASCII only.",
        metavar="",
        rich_help_panel="Output",
        callback=lambda asked: asked or needs_ascii(),
    ),
]
Quiet = Annotated[bool, output_option("--quiet", help="Show no progress and no warnings.")]


def takes_settings(
    *names: str, **helps: str
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command the flags of these fields, which it receives first, as ``Settings``.

    Any other argument that is a dataclass stands for a flag for each of its own fields.
    ``helps`` gives other words for the flags that mean something else in this command.
    """

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        _, *own = inspect.signature(command).parameters.values()
        bundles: dict[str, Any] = {
            each.name: each.annotation for each in own if is_dataclass(each.annotation)
        }

        @wraps(command)
        def with_settings(**values: Any) -> None:
            given = {name: value for name in names if (value := values.pop(name)) is not None}
            given |= {
                name: tuple(value) for name, value in given.items() if isinstance(value, list)
            }
            for name, kind in bundles.items():
                values[name] = kind(**{item.name: values.pop(item.name) for item in fields(kind)})
            command(Settings(**given), **values)

        flags = [each for each in own if each.name not in bundles]
        for kind in bundles.values():
            flags += inspect.signature(kind).parameters.values()
        parameters = [
            *(_parameter(name, helps.get(name)) for name in names),
            *(p.replace(kind=p.KEYWORD_ONLY) for p in flags),
        ]
        with_settings.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        with_settings.__annotations__ = {p.name: p.annotation for p in parameters}
        return with_settings

    return decorate


def _parameter(name: str, text: str | None) -> inspect.Parameter:
    declared = OPTIONS[name]
    metavar, text = declared.metavar, text or declared.help
    kind, default = Settings.__annotations__[name], DEFAULTS[name]
    if isinstance(default, tuple):
        kind, default = list[str] | None, list(default) or None
        text += " May be repeated."
    if name == "file":
        declaration = typer.Argument(metavar=metavar, help=text)
    else:
        flag = "/".join(filter(None, [flag_of(name), declared.negated]))
        declaration = option(
            *filter(None, [declared.short, flag]),
            panel=declared.group,
            help=text,
            metavar=metavar,
            choices=declared.choices,
        )
    annotation = Annotated[kind, declaration]  # type: ignore[valid-type]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation
    )
