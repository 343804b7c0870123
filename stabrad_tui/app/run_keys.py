"""The keys that work in every pane of the run screen, and the terms that its help explains."""

from textual.binding import Binding, BindingType

from stabrad_tui.app.shell.dialogs.reader import TERMS, Glossary


def _key(key: str, action: str, word: str, tooltip: str, shown: str | None = None) -> Binding:
    """Without a word it stays out of the footer."""
    return Binding(key, action, word, bool(word), shown, tooltip=tooltip, id=word or None)


def _pair(up: str, down: str, action: str, word: str, tooltip: str) -> tuple[Binding, Binding]:
    """Two keys that give the action's last argument as 1 and as -1."""
    return (
        _key(up, f"{action}1)", word, tooltip, f"{up}/{down}"),
        Binding(down, f"{action}-1)", show=False),
    )


#: In the footer's order.
RUN_KEYS: list[BindingType] = [
    _key("o", "edit('file')", "open", "Open a file, a sample or a random graph"),
    _key("s", "save('result')", "save", "Save the result or its map"),
    _key("x", "cancel", "cancel", "Cancel, keeping what was found"),
    *_pair("b", "B", "step_tab(", "table", "Next table in Results"),
    _key("percent_sign", "edit('odds')", "odds", "Odds: how often the route is best", "%"),
    _key("i", "rivals", "rivals", "Rivals on or off"),
    _key("t", "step('tolerances',1)", "tolerances", "Tolerances on or off"),
    _key("e", "step('errors',1)", "errors", "Next kind of errors"),
    _key("r", "run", "run", "Run again"),
    *_pair("p", "P", "step('population',", "pop", "Population up or down"),
    *_pair("g", "G", "step('generations',", "gens", "Generations up or down"),
    _key("n", "new_seed", "seed", "Run with a new seed"),
    _key("v", "next_view", "view", "Next plot: front, v(ρ), loss"),
    _key("y", "layout", "layout", "Layout: for the answer, or for NSGA-II"),
    *_pair("a", "A", "step_level(", "level", "The loss at a higher or lower level"),
    _key("[", "select(-1)", "", "Show the earlier run"),
    _key("]", "select(1)", "", "Show the later run"),
    _key("U", "study('survey')", "survey", "Survey many pairs of this network"),
    _key("L", "study('links')", "links", "Links: what each closure costs"),
    _key("X", "study('experiment')", "", "Experiment: NSGA-II against the exact answer"),
    _key("N", "watch_evolution", "", "Watch NSGA-II evolve on one of the paper's 100-node graphs"),
    _key("c", "command", "command", "Show and copy the command"),
    _key("w", "save('certificate')", "", "Write a certificate"),
]

#: What the paper's own networks offer above the footer. A fourth short one fits in 80 columns.
WAYS_ON = (("N", "watch NSGA-II"), ("X", "paper's experiment"), ("o", "open a file"))

GLOSSARY: Glossary = {
    **TERMS,
    "The paper's method": {
        "f1, f2": "A rival's extra cost, and the uncertainty of the edges where it differs from "
        "the route. Up to the cap, it breaks even at the level f1/f2.",
        "NSGA-II": "A genetic search for rivals with a small f1 and a large f2. It may miss the "
        "best one, so its margin is an estimate from above.",
        "ON": "The one-node crossover: two parents swap their ends at a node that they share.",
        "OE": "The one-edge crossover: an edge joins one parent's start to the other's end.",
        "ONTE": "The one-node, two-edge crossover: they are joined through a node on neither.",
    },
    "The log's columns": {
        "gen": "The generation. 0 is the first population.",
        "ratio": "The least f1/f2 so far.",
        "front": "How many different points no other rival of the population beats in f1 and f2.",
        "div": "Diversity: the population's distinct edges over all its edges.",
        "mut": "The chance that a child mutates, which rises from generation to generation.",
        "by": "The crossover or mutation that lowered the ratio.",
    },
}
