"""pymoo's MOEA/D with our operators and our compiled decoder: `python -m benchmarks.pymoo_peer SCENARIO`."""

import sys

from pymoo.algorithms.moo.moead import MOEAD
from pymoo.optimize import minimize

from mrtas_cli import load
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings
from mrtas_cli.studies.algorithms.baseline import Breeder, directions
from mrtas_cli.studies.algorithms.pymoo_bridge import MissionProblem, operators


def pymoo_search(scenario: Scenario, population: int = 200, generations: int = 300) -> object:
    settings = Settings(preset="paper", mutation="gene", population=population)
    problem = MissionProblem(Breeder(Space(Problem(scenario), settings), settings))
    algorithm = MOEAD(
        directions(population), settings.neighbors, prob_neighbor_mating=1, **operators(children=1)
    )
    # pymoo counts the first population as a generation.
    return minimize(
        problem, algorithm, ("n_gen", generations + 1), seed=settings.seed, copy_algorithm=False
    ).F


if __name__ == "__main__":
    print(pymoo_search(load(sys.argv[1])))
