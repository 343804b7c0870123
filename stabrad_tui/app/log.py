"""The log pane: the gauges, and below them a run's latest steps as lines."""

from itertools import islice

from solver import MethodFinished
from solver.core import events
from stabrad_tui.app.gauges import write_convergence, write_progress
from stabrad_tui.app.model.journal import Entry, Generation
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import Part, TextSheet
from stabrad_tui.app.shell.theme import GOOD, MUTED, NOTABLE, ROUTE
from stabrad_tui.report.numbers import counted, seconds_text

_HEIGHT_FOR_HEADER, _HEIGHT_FOR_CHART = 5, 14
_WIDE = 56


class LogPane(Pane):
    heading = "Generation log"

    def __init__(self, session: Session) -> None:
        super().__init__(id="log")
        self.session = session
        #: While scrolled back: the run, and the number of its first entry in view.
        self._paused: tuple[Run, int] | None = None
        self._rows = 1

    def action_move(self, steps: int) -> None:
        first = max(self._first_entry() + steps, self.session.shown.journal.dropped)
        self._paused = (self.session.shown, first) if first < self._first_of_end() else None
        self.redraw()

    def action_page(self, pages: int) -> None:
        self.action_move(pages * self._rows)

    def draw(self, sheet: TextSheet, height: int) -> None:
        run = self.session.shown
        if self._paused and self._paused[0] is not run:
            self._paused = None
        self.heading = "Log" if run.settings.advise or height == 1 else "Generation log"
        if height == 1:
            self.write_folded(sheet)
            taken = sum(piece.cell_length for piece in sheet.lines[0])
            write_progress(news := sheet.fresh(sheet.width - taken), run)
            sheet.lines[0] += news.lines[0]
            return
        lines = LogFormat(sheet.width, run)
        write_progress(sheet, run)
        if run.generation:
            previous = self.session.previous if height >= _HEIGHT_FOR_HEADER else None
            write_convergence(sheet, run, previous, 3 if height >= _HEIGHT_FOR_CHART else 1)
            if height >= _HEIGHT_FOR_HEADER:
                sheet.line(*lines.header())
        self._rows = max(height - len(sheet.lines), 1)
        first = self._first_entry() - run.journal.dropped
        self.remark = "paused, End follows" if self._paused else "▲ more" if first else ""
        for entry in islice(run.journal.entries, first, first + self._rows):
            sheet.line(*lines.of(entry))
        del sheet.lines[height:]

    def _first_entry(self) -> int:
        if self._paused:
            return max(self._paused[1], self.session.shown.journal.dropped)
        return self._first_of_end()

    def _first_of_end(self) -> int:
        journal = self.session.shown.journal
        return journal.dropped + max(len(journal.entries) - self._rows, 0)


class LogFormat:
    """A narrow pane gets the same columns with shorter names."""

    def __init__(self, width: int, run: Run) -> None:
        self._level, self._wide = run.figure, width >= _WIDE
        self._costs = run.costs_text
        self._noun = run.kind.noun if run.kind else "route"
        names = ("best ratio", "front", "diversity", "mutation", "improved by")
        self._names = ("gen", *(names if self._wide else ("ratio", "front", "div", "mut", "by")))
        least = (len(str(run.settings.generations)), 6 + run.percent, 0, 0, 0)
        self._widths = [max(len(n), w) for n, w in zip(self._names, least, strict=False)]
        self._gap = "  " if width >= 44 else " "

    def header(self) -> list[Part]:
        return [(self._columns(*self._names[:-1]) + self._names[-1], MUTED)]

    def of(self, entry: Entry) -> list[Part]:
        match entry:
            case Generation():
                return self._generation(entry)
            case events.StageStarted(text=text):
                return [(text, NOTABLE)]
            case events.StageProgressed(text=text, done=done, total=total):
                return [(text, NOTABLE), f" {done:,} of {total:,}"]
            case events.RouteFound(route=route):
                edges = counted(len(route.edges), "edge")
                return [(f"{self._noun} ", ROUTE), f"{edges}, cost {self._costs(route)}"]
            case events.SearchFinished():
                return self._search(entry)
            case events.RoutesListed(count=count, margin=margin):
                bound = self._level(margin, exact=False)
                return [("exhaustive ", ROUTE), f"{count:,} routes, {bound}"]
            case MethodFinished(result=result):
                method = result.methods[-1]
                name, figure = "margin", method.margin
                if figure is None:
                    name, figure = "radius", method.radius
                said = f"{name} {self._level(figure, exact=method.exact)}"
                ending = "stopped" if method.stopped else seconds_text(method.seconds)
                return [(f"{method.name} ", f"bold {ROUTE}"), (said, "bold"), (f" {ending}", MUTED)]
        return [(type(entry).__name__, MUTED)]

    def _generation(self, entry: Generation) -> list[Part]:
        text = self._columns(
            str(entry.number),
            self._level(entry.best_ratio).lstrip("≈"),
            str(entry.front_size),
            f"{min(float(entry.diversity), 0.99 + self._wide):.0%}",
            f"{min(entry.mutation_rate, 0.99 + self._wide):.0%}",
        )
        return [(text + entry.improved_by, GOOD)] if entry.improved_by else [text]

    def _search(self, event: events.SearchFinished) -> list[Part]:
        verdict = f"{'beaten, margin ' * self._wide}{self._level(event.margin, exact=False)}"
        said = f"at {self._level(event.level)}: {verdict if event.beaten else 'route holds'}"
        return [(f"{event.method} ", ROUTE), said]

    def _columns(self, *cells: str) -> str:
        return "".join(c.rjust(w) + self._gap for c, w in zip(cells, self._widths, strict=True))
