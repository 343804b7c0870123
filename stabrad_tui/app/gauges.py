"""Over the log: the progress bar, and NSGA-II's convergence as a sparkline."""

import math
from bisect import bisect_right
from fractions import Fraction

from solver.core.numbers import Level
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.shell.sheet import Part, TextSheet
from stabrad_tui.app.shell.theme import BAD, GOOD, MUTED, NOTABLE, ROUTE
from stabrad_tui.report.text import progress_bar

BARS = "▁▂▃▄▅▆▇█"
_DOTS = "⣀⠤⠒⠉"
_WIDTH_FOR_NAME = 44


def write_progress(sheet: TextSheet, run: Run) -> None:
    live = run.generation
    clock = f" {run.seconds:.0f} s" if run.seconds >= 1 else ""
    if live is None:
        if run.running:
            sheet.paragraph((f"{run.stage}…", NOTABLE), (clock, MUTED))
        else:
            hint = " · r adds NSGA-II" if run.lacks_nsga2 and not run.error else ""
            sheet.line(_ending(run), (clock + hint, MUTED))
        return
    count = f" {live.generation:,}/{live.generations:,}"
    stopped = not run.running and live.generation < live.generations
    tail: list[Part] = [count, (" stopped", NOTABLE) if stopped else (clock, MUTED)]
    room = max(sheet.width - sheet.measure(*tail), 0)
    done, left = progress_bar(live.generation, live.generations, room)
    sheet.line((done, ROUTE if run.running else GOOD), (left, MUTED), *tail)


def write_convergence(sheet: TextSheet, run: Run, previous: Run | None, rows: int) -> None:
    """NSGA-II's bound over the generations, with the previous run's dimmed on the same scales.

    The lowest bar is kept for the exact margin.
    """
    live, result = run.generation, run.result
    if live is None or not run.journal.descent:
        return
    if (
        previous
        and previous.generation
        and previous.settings.nsga2_params() == run.settings.nsga2_params()
    ):
        previous = None
    before = previous and previous.generation
    exact = result.margin if result and result.exact else None
    bound, truth = run.figure(live.margin, exact=False), run.figure(exact)
    words: list[Part] = [(f" {bound}", NOTABLE), ("" if exact is None else f" vs {truth}", MUTED)]
    if live.margin == exact:
        words = [(f" ✓ exact {truth}", GOOD)]
    elif sheet.measure(*words) >= sheet.width:
        del words[1:]
    old = ""
    if previous and before:
        old = f" run {previous.number}: {previous.figure(before.margin, exact=False)}"
    if len(run.journal.descent) == 1 and not (previous and previous.journal.descent[1:]):
        rows = 1
    if rows > 1:
        sheet.flow(
            [[("NSGA-II's margin", MUTED), *words], [(old and f"{_DOTS[2] * 2}{old}", MUTED)]]
        )
        words, old = [], ""
    start = ("margin " if rows == 1 and sheet.width >= _WIDTH_FOR_NAME else "", MUTED)
    width = max(
        sheet.width - sheet.measure(start) - max(sheet.measure(*words), sheet.measure(old)), 1
    )
    span = max(live.generations, before.generations if before else 0)
    bounds, earlier = (_bounds(each, span, width) for each in (run, previous))
    heights = _heights(bounds + earlier, exact, rows * len(BARS))
    for floor in range((rows - 1) * len(BARS), -1, -len(BARS)):
        bars = [(" ", "")] * width
        for column, (height, value) in enumerate(zip(heights, bounds, strict=False)):
            bars[column] = _bar(height - floor), GOOD if value == exact else NOTABLE
        for column, height in enumerate(heights[len(bounds) :] if rows > 1 else ()):
            if 0 < height - floor <= len(BARS):
                dots = _DOTS[(height - floor - 1) * len(_DOTS) // len(BARS)]
                glyph, style = bars[column]
                if glyph == BARS[-1]:
                    bars[column] = dots, f"reverse {style}"
                elif glyph == " ":
                    bars[column] = dots, MUTED
        sheet.line(start, *bars, *words)
    if old:
        dimmed = "".join(map(_bar, heights[len(bounds) :])).ljust(width)
        sheet.line(" " * sheet.measure(start), (dimmed + old, MUTED))


def _bounds(run: Run | None, span: int, width: int) -> list[Level]:
    """The bound at each column that the run has reached, where the columns cover ``span``."""
    if not (run and run.generation and (descent := run.journal.descent)):
        return []
    columns = (column * span // max(width - 1, 1) for column in range(width))
    reached = [generation for generation in columns if generation <= run.generation.generation]
    return [descent[max(bisect_right(descent, (each, math.inf)) - 1, 0)][1] for each in reached]


def _heights(bounds: list[Level], exact: Level | None, top: int) -> list[int]:
    finite = [bound for bound in bounds if isinstance(bound, Fraction)]
    low = exact if isinstance(exact, Fraction) else min(finite, default=Fraction(0))
    span = max(finite, default=low) - low

    def height(bound: Level) -> int:
        if bound in (exact, low):
            return 1
        return 2 + int((top - 2) * (bound - low) / span) if isinstance(bound, Fraction) else top

    by_bound = {bound: height(bound) for bound in set(bounds)}
    return [by_bound[bound] for bound in bounds]


def _bar(height: int) -> str:
    return BARS[min(height, len(BARS)) - 1] if height > 0 else " "


def _ending(run: Run) -> Part:
    if run.missing_end:
        return f"Waiting for a {run.missing_end}", MUTED
    if run.is_whole and not run.error:
        return "✓ Done", GOOD
    if run.cancelled or run.ending == "stopped" or (run.result and run.result.stopped):
        return "Stopped", NOTABLE
    return "✗ Failed", BAD
