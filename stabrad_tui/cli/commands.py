"""The commands, and how each error becomes a message and an exit code."""

import os
from collections.abc import Iterable
from importlib import import_module
from typing import Any

import typer
from typer.core import TyperGroup

from stabrad_tui.runtime.exit_codes import ExitCode, exit_code_of
from stabrad_tui.runtime.terminal import say

#: Each has a module of its name here, with a function of its name and ``EXAMPLES``.
COMMANDS = {
    "run": "Find a route's stability radius and margin",
    "survey": "Find the fragile routes among many pairs",
    "experiment": "Repeat the paper's comparison of NSGA-II with the exact method",
    "generate": "Write a seeded random graph",
    "info": "Show what was read from a file",
    "verify": "Check a certificate without trusting the solver",
}
_COMPLETION_FLAGS = ("--install-completion", "--show-completion")


class _RunByDefault(TyperGroup):
    """``stabrad FILE`` is short for ``stabrad run FILE``."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        named = args[0] in (*COMMANDS, *_COMPLETION_FLAGS) if args else ctx.resilient_parsing
        return super().parse_args(ctx, args if named else ["run", *args])

    def shell_complete(self, ctx: Any, incomplete: str) -> list[Any]:
        own = super().shell_complete(ctx, incomplete)
        of_run = self.commands["run"].shell_complete(ctx, incomplete)
        return list({item.value: item for item in (*own, *of_run)}.values())


def build(names: Iterable[str]) -> typer.Typer:
    """The command line with these commands. Importing all would slow every start."""
    app = typer.Typer(cls=_RunByDefault, pretty_exceptions_enable=False, callback=lambda: None)
    for name in names:
        module = import_module(f"stabrad_tui.cli.{name}")
        app.command(
            name,
            short_help=COMMANDS[name],
            epilog=module.EXAMPLES + (_other_commands() if name == "run" else ""),
            context_settings={"help_option_names": ["-h", "--help"]},
        )(getattr(module, name))
    return app


def run_command_line(arguments: list[str]) -> int:
    """Run one command, and return its exit code."""
    named = [word for word in arguments[:1] if word in COMMANDS]
    names = COMMANDS if "_STABRAD_COMPLETE" in os.environ else named or ["run"]
    try:
        build(names)(arguments, prog_name="stabrad")
    except SystemExit as ending:
        return int(ending.code or 0)
    except Exception as error:
        code = exit_code_of(error)
        say(f"stabrad: {_fault_text(error) if code is ExitCode.FAULT else error}")
        return code
    return ExitCode.DONE


def _fault_text(error: Exception) -> str:
    if os.environ.get("STABRAD_DEBUG"):
        import traceback

        return "".join(traceback.format_exception(error))
    return (
        f"A fault in the program: {type(error).__name__}: {error}\n"
        "Set STABRAD_DEBUG=1 to see where it happened."
    )


def _other_commands() -> str:
    others = [f"stabrad {name}: {about}" for name, about in COMMANDS.items() if name != "run"]
    lines = [*others, "stabrad --install-completion: Set up shell completion"]
    return "\n\n[bold]Other commands[/], each with its own --help\n\n" + "\n".join(lines)
