"""How often is the route best, and what does it lose, over many sets of costs?"""

from solver.questions.odds.answer import Better, EdgeOdds, Odds, RouteOdds
from solver.questions.odds.question import OddsQuestion, ScenariosQuestion

__all__ = ["Better", "EdgeOdds", "Odds", "OddsQuestion", "RouteOdds", "ScenariosQuestion"]
