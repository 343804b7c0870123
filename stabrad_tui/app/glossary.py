"""The terms that the help of the run screen explains."""

from stabrad_tui.app.shell.dialogs.help import TERMS, Glossary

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
