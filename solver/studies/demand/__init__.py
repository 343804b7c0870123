"""How much traffic each pair of nodes has."""

from solver.studies.demand.amounts import Demand
from solver.studies.demand.choice import choose_demand

__all__ = ["Demand", "choose_demand"]
