"""Which pairs a study asks about."""

from solver.studies.pairs.choice import PairChoice, choose_pairs
from solver.studies.pairs.sets import Pair, Pairs, batches

__all__ = ["Pair", "PairChoice", "Pairs", "batches", "choose_pairs"]
