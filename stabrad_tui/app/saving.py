"""Saving a result or a certificate under a name that the user gives."""

import os
import re
from collections.abc import Callable
from pathlib import PurePath

from solver import InputError
from solver.certificate.issue import check_certifiable
from solver.problems.kinds import KINDS
from stabrad_tui.app.parameters.choices import paths
from stabrad_tui.app.shell.pane_screen import PaneScreen
from stabrad_tui.app.shell.prompt import Choice, Question
from stabrad_tui.app.shell.task import Task
from stabrad_tui.app.shell.theme import BAD, NOTABLE
from stabrad_tui.report.formats import choose_format, result_text
from stabrad_tui.runtime import files
from stabrad_tui.runtime.job import Outcome


def result_question(screen: PaneScreen, outcome: Outcome) -> Question:
    def text_for(name: str) -> str:
        ascii_only = screen.terminal.ascii_only
        return result_text(outcome.result, choose_format(None, name), ascii_only=ascii_only)

    about = "A name that ends in .json or .csv gives that format, and any other the table."
    return _question(screen, outcome, "result", about, text_for)


def certificate_question(screen: PaneScreen, outcome: Outcome) -> Question:
    """Raises ``InputError`` where the result can have no certificate."""
    from stabrad_tui.runtime.certificates import certificate_text

    result = outcome.result
    check_certifiable(
        KINDS[result.question.kind], [each.name for each in result.methods if each.exact]
    )
    about = "A proof of the margin, which anyone can check with stabrad verify."
    return _question(screen, outcome, "certificate", about, lambda _: certificate_text(outcome))


def _question(
    screen: PaneScreen, outcome: Outcome, what: str, about: str, text_for: Callable[[str], str]
) -> Question:
    def save(name: str) -> None:
        def end(error: Exception | None) -> None:
            screen.say(*((str(error), BAD) if error else (f"Saved the {what} as {name}",)))

        screen.say(f"Saving {name}…", NOTABLE)
        task: Task[None] = Task(lambda _: files.save(name, text_for(name)), lambda _: None, end)
        screen.terminal.start(task)

    def accept(text: str) -> Question | None:
        name = os.path.expanduser(text.strip())  # noqa: PTH111
        if name in ("", files.STANDARD_STREAM):
            raise InputError("Give the name of a file.")
        files.check_outputs({"Saving": name}, files.input_files(outcome.settings))
        if not os.path.lexists(name):
            save(name)
            return None

        def confirm(answer: str) -> Question | None:
            if answer.strip().lower() not in ("y", "yes"):
                return first
            save(name)
            return None

        return Question("Replace the file?", f"{name} exists. Type y to replace it.", confirm)

    stem = re.sub(r"[^\w-]+", "-", PurePath(outcome.graph.name).stem)
    first = Question(f"Save the {what}", about, accept, f"{stem}-{what}.json", _offered)
    return first


def _offered(text: str) -> list[Choice]:
    return [choice for choice in paths(text) if text or choice.partial]
