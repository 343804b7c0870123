"""The keys that work in every pane of the run screen, and the terms that its help explains."""

from textual.binding import Binding, BindingType

from stabrad_tui.app.shell.dialogs.reader import TERMS, Glossary


def _key(key: str, action: str, word: str, tooltip: str, shown: str | None = None) -> Binding:
    """Without a word it stays out of the footer."""
    return Binding(key, action, word, bool(word), shown, tooltip=tooltip, id=word or key)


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
    _key("m", "ask(True)", "advice", "Advice: a verdict on the route, and its alternatives"),
    _key("m", "ask(False)", "margin", "The margin, as the paper asks for it"),
    _key("v", "via", "via", "Why not by way of some place?"),
    *_pair("b", "B", "step_tab(", "table", "Next table in Results"),
    _key("percent_sign", "edit('odds')", "odds", "Odds, for errors of a size that you give", "%"),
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
    _key("T", "visit_town", "", "Advice on the sample town"),
    _key("c", "command", "command", "Show and copy the command"),
    _key("w", "save('certificate')", "", "Write a certificate"),
]

#: The ids of the keys that advice does not name. They still work, on the paper's question.
PAPERS_KEYS = (
    *("advice", "rivals", "tolerances", "errors", "pop", "gens", "seed", "view", "layout", "level"),
    *("survey", "X", "N", "T", "w"),
)

#: What the paper's own networks offer above the footer.
WAYS_ON = (
    ("N", "watch NSGA-II"),
    ("X", "paper's experiment"),
    ("T", "advice on a town"),
    ("o", "open a file"),
)

ADVICE_GLOSSARY: Glossary = {
    "Which route should I take, and how long should I allow?": {
        "loss": "What the route costs beyond the best one, once the true costs are known.",
        "draw": "One set of costs, with a random error for each road.",
        "wins": "How often an alternative, or a small variation of it, was the best route.",
        "differs": "The share of an alternative's cost that lies off the route.",
    }
}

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
