"""Which local search suits a mission. Its make-up decides, so that only what is of use gets compiled."""

import random

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.routing.network import DENSE_LINKS
from mrtas_cli.search.routing.space import RescueSpace, RouteSpace
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings, rescue_rules


def space_for(problem: Problem, settings: Settings) -> Space:
    """Ruin and recreate works in a `RouteSpace`, and only there."""
    scenario = problem.scenario
    if settings.preset == "paper":
        return Space(problem, settings)
    if rescue_rules(scenario, settings):
        return RescueSpace(problem, settings)
    # The sweeps do not see the way home.
    goes_home = min(problem.untils) < UNLIMITED or any(usv.end for usv in scenario.usvs)
    if goes_home or (scenario.has_positions and (not _is_dense(problem) or _sailing_outweighs_work(problem))):
        return RouteSpace(problem, settings)
    return Space(problem, settings)


def uses_sweeps(space: Space) -> bool:
    if not isinstance(space, RouteSpace):
        return True
    return space.has_population and (_is_dense(space.problem) or not space.problem.scenario.has_positions)


def _is_dense(problem: Problem) -> bool:
    """Under dense precedence the sweeps are at their best."""
    return sum(map(len, problem.predecessors)) >= DENSE_LINKS * len(problem.tasks)


def _sailing_outweighs_work(problem: Problem) -> bool:
    """Whether the leg between two tasks, drawn at random, takes longer on average than a task."""
    rng, sailing, work = random.Random(0), 0, 0
    for _ in range(200 if problem.tasks else 0):
        source, task = rng.randrange(len(problem.tasks)), rng.randrange(len(problem.tasks))
        usv, (duration, _) = rng.choice(list(problem.options[task].items()))
        sailing, work = sailing + problem.legs.between(usv, source, task).transit, work + duration
    return sailing > work
