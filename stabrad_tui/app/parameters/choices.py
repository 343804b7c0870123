"""What a field offers to choose from."""

import os
from collections.abc import Iterator, Mapping
from itertools import islice

from solver import Graph
from solver.core.arrays import np
from solver.instances.samples import samples
from solver.problems.paths.places import street_names
from solver.problems.paths.places.positions import is_position
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.parameters.fields import BETWEEN_PLACES, NETWORK, RANDOM, FormField, join_names
from stabrad_tui.app.shell.dialogs.paths import found_paths, paths, typed_path
from stabrad_tui.app.shell.dialogs.prompt import Choice
from stabrad_tui.app.shell.matching import best_matches
from stabrad_tui.options.settings import OPTIONS

#: Looking further would hold up the keys. A name that is typed in full is always found.
_MOST_NODES_SEARCHED = 100_000
_USUAL_SHARES = ("1%", "2%", "5%", "10%", "20%", "30%", "50%")


def fixed_choices(field: FormField, run: Run) -> list[str]:
    """The values that the arrows step through."""
    graph, declared = run.graph, list(OPTIONS[field.name].choices)
    if field.kind is bool:
        return ["no", "yes"]
    if field.name == "cost":
        placed = graph is not None and graph.coordinates is not None
        usable = (name for name in declared if placed or name != "geometry")
        return list(dict.fromkeys([*run.columns, *usable]))
    if field.name == "errors":
        return [*declared, *(name for name in run.columns if name in run.other_columns)]
    if field.holds in ("COLUMN", "COLUMNS"):
        return list(run.other_columns)
    if field.holds == "LEVEL" and (run.percent or field.name == "odds"):
        return list(_USUAL_SHARES)
    return declared


def picks(field: FormField) -> bool:
    """Whether typed text stands for its best match. A level, a route or a pattern is itself."""
    return field.holds not in ("LEVEL", "COLUMNS") and field.name != "route"


def complete(field: FormField, session: Session, text: str) -> list[Choice]:
    run = session.shown
    if field is NETWORK:
        return _networks(text, os.path.dirname(run.settings.file or ""))  # noqa: PTH120
    if field.holds == "PLACE":
        before, mark, last = (
            text.rpartition(BETWEEN_PLACES) if field.lists_places else ("", "", text)
        )
        found = _places(run.graph, last.strip(), session.named_places() or {}) if run.graph else []
        return [
            each._replace(text=f"{before}{mark} {each.text}") if mark else each for each in found
        ]
    if field.holds == "FILE" or field.name == "route":
        return paths(text) if text else []
    if (field.kind is tuple and "," in text) or (field.name == "cost" and os.path.isfile(text)):  # noqa: PTH113
        return []
    hints = OPTIONS[field.name].choices
    names = best_matches(text, fixed_choices(field, run), str)
    quoted = field.kind is tuple
    return [Choice(join_names([name]) if quoted else name, hints.get(name, "")) for name in names]


def _networks(text: str, folder: str) -> list[Choice]:
    built_in = [Choice(name, sample.about) for name, sample in samples().items()]
    built_in.append(Choice(RANDOM, "A random graph of any size, by the paper's recipe"))
    files, name = found_paths(text, [folder]), typed_path(text)
    if not name or "/" in name:
        return files if name else built_in + files
    return best_matches(name, built_in + files, lambda each: each.text.rstrip("/").split("/")[-1])


def _places(graph: Graph, text: str, named: Mapping[str, str]) -> list[Choice]:
    node = graph.nodes.index_of(text)
    if text.startswith("@") or (node is None and is_position(graph, text)):
        return []
    if node is not None:
        label = graph.nodes.label(node)
        whole = [Choice(text, label * (label != text))]
    else:
        whole, text = [], text.strip("'\"")
    first, crosses, second = text.partition("&")
    if crosses and graph.streets and not whole:
        for street in best_matches(first, street_names(graph), str, 1):
            others = best_matches(second, _crossing(graph, street), str)
            whole = [Choice(f"{street} & {other}", "a crossing") for other in others]
    # A twin is chosen by its id, but found by its label.
    found = best_matches(text, _named(graph, text, named), lambda each: each[0])
    return list(dict.fromkeys([*whole, *(choice for _, choice in found)]))


def _named(graph: Graph, text: str, places: Mapping[str, str]) -> Iterator[tuple[str, Choice]]:
    nodes = graph.nodes
    for label, indices in islice(nodes.aliases.items(), _MOST_NODES_SEARCHED):
        for index in indices:
            alone = nodes.label(index) == label
            yield label, Choice(label) if alone else Choice(str(nodes[index]), label)
    streets = street_names(graph)
    yield from ((street, Choice(street, "a street")) for street in streets)
    # A street of the same name would be taken instead.
    hidden = set(streets)
    for name, kind in islice(places.items(), _MOST_NODES_SEARCHED):
        if name not in hidden:
            yield name, Choice(name, kind)
    if text or not (streets or nodes.aliases):
        names = map(str, islice(nodes, _MOST_NODES_SEARCHED))
        yield from ((name, Choice(name)) for name in names if name != text)


def _crossing(graph: Graph, street: str) -> list[str]:
    """The other streets that share a node with this one."""
    assert graph.streets is not None
    codes, texts = graph.streets.codes, graph.streets.texts
    own, on_it = codes == texts.index(street), np.zeros(graph.node_count, dtype=bool)
    on_it[graph.tails[own]] = on_it[graph.heads[own]] = True
    meeting = np.unique(codes[(on_it[graph.tails] | on_it[graph.heads]) & ~own])
    return sorted(filter(None, (texts[code] for code in meeting.tolist())))
