"""The commands, and how each error becomes a message and an exit code."""

import os
from collections.abc import Callable, Iterable
from typing import Any

import typer
from typer.core import TyperGroup

from solver import InputError
from stabrad_tui.runtime.exit_codes import ExitCode, exit_code_of
from stabrad_tui.runtime.terminal import say

COMMANDS = {
    "run": "How wrong may the costs be before another route wins? The default",
    "route": "Which route should I take, and how long should I allow?",
    "links": "What if a link gets slower, or closes?",
    "survey": "Which of many routes are fragile?",
    "info": "Show what was read from a file",
    "verify": "Check a certificate without trusting the solver",
    "experiment": "Repeat the paper's comparison of NSGA-II with the exact method",
    "generate": "Write a seeded random graph",
}
_HELP_FLAGS = ("-h", "--help")
_COMPLETION_FLAGS = ("--install-completion", "--show-completion")


class _FaultError(Exception):
    """Carries a fault past Typer, which would exit with 1, the code of a failed check."""


class _RunByDefault(TyperGroup):
    """``stabrad FILE`` is short for ``stabrad run FILE``."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        named = args[0] in (*COMMANDS, *_COMPLETION_FLAGS) if args else ctx.resilient_parsing
        return super().parse_args(ctx, args if named else ["run", *args])

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except (EOFError, OSError, SystemExit, typer.Abort) as fault:
            # Rich exits when the reader of the help has left, as ``head`` does.
            if isinstance(fault, SystemExit) and isinstance(fault.__context__, BrokenPipeError):
                return None
            if (
                isinstance(fault, SystemExit)
                and fault.code != 1
                and not isinstance(fault.code, str)
            ):
                raise
            raise _FaultError(fault) from None

    def shell_complete(self, ctx: Any, incomplete: str) -> list[Any]:
        own = super().shell_complete(ctx, incomplete)
        of_run = self.commands["run"].shell_complete(ctx, incomplete)
        return list({item.value: item for item in (*own, *of_run)}.values())


def _command(name: str) -> tuple[Callable[..., None], str]:
    """Its function and its examples. Importing all commands would slow every start."""
    match name:
        case "route":
            from stabrad_tui.cli import route

            return route.route, route.EXAMPLES
        case "links":
            from stabrad_tui.cli import links

            return links.links, links.EXAMPLES
        case "survey":
            from stabrad_tui.cli import survey

            return survey.survey, survey.EXAMPLES
        case "info":
            from stabrad_tui.cli import info

            return info.info, info.EXAMPLES
        case "verify":
            from stabrad_tui.cli import verify

            return verify.verify, verify.EXAMPLES
        case "experiment":
            from stabrad_tui.cli import experiment

            return experiment.experiment, experiment.EXAMPLES
        case "generate":
            from stabrad_tui.cli import generate

            return generate.generate, generate.EXAMPLES
    from stabrad_tui.cli import run

    return run.run, run.EXAMPLES


def build(names: Iterable[str]) -> typer.Typer:
    """The command line with these commands."""
    app = typer.Typer(cls=_RunByDefault, pretty_exceptions_enable=False, callback=lambda: None)
    for name in names:
        function, examples = _command(name)
        app.command(
            name,
            short_help=COMMANDS[name],
            epilog=examples,
            context_settings={"help_option_names": list(_HELP_FLAGS)},
        )(function)
    return app


def run_command_line(arguments: list[str]) -> int:
    """Run one command, and return its exit code."""
    if arguments[:1] == ["help"] and not os.path.lexists("help"):
        arguments = [*(word for word in arguments[1:2] if word in COMMANDS), "--help"]
    named = [word for word in arguments[:1] if word in COMMANDS]
    names = COMMANDS if "_STABRAD_COMPLETE" in os.environ else named or ["run"]
    try:
        if not named:
            _check_first_word(arguments)
        if len(arguments) == 1 and arguments[0] in _HELP_FLAGS:
            from stabrad_tui.cli.overview import show_overview

            show_overview(COMMANDS)
        else:
            build(names)(arguments, prog_name="stabrad")
    except SystemExit as ending:
        return int(ending.code or 0)
    except Exception as error:
        cause = error.args[0] if isinstance(error, _FaultError) else error
        code = exit_code_of(error)
        say(f"stabrad: {_fault_text(cause) if code is ExitCode.FAULT else error}")
        return code
    return ExitCode.DONE


def _check_first_word(arguments: list[str]) -> None:
    """A word that is no file and nearly a command was most likely meant as that command."""
    for word in arguments[:1]:
        if word.isalpha() and not os.path.lexists(word):
            from difflib import get_close_matches

            for command in get_close_matches(word.lower(), [*COMMANDS, "help"], 1, 0.7):
                raise InputError(
                    f"There is no command or file {word!r}. Did you mean stabrad {command}?"
                )


def _fault_text(error: BaseException) -> str:
    if os.environ.get("STABRAD_DEBUG"):
        import traceback

        return "".join(traceback.format_exception(error))
    return (
        f"A fault in the program: {type(error).__name__}: {error}\n"
        "Set STABRAD_DEBUG=1 to see where it happened."
    )
