"""The log's entries as lines."""

from solver import MethodFinished
from solver.core import events
from stabrad_tui.app.model.journal import Entry, Generation
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.shell.sheet import Part
from stabrad_tui.app.shell.theme import GOOD, MUTED, NOTABLE, ROUTE
from stabrad_tui.report.numbers import counted, seconds_text

_WIDE = 56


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
