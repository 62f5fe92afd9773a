"""Which local search suits a mission. Its make-up decides, so that only what is of use gets compiled."""

import random
from dataclasses import dataclass

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.density import is_dense
from mrtas_cli.search.routing.space import RescueSpace, RouteSpace
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings, rescue_rules


@dataclass(frozen=True)
class MethodParameters:
    """How a mission is sized up, to choose its search."""

    # So many legs are drawn at random to compare sailing with work.
    sampled_legs: int = 200


METHODS = MethodParameters()


def space_for(problem: Problem, settings: Settings) -> Space:
    """Ruin and recreate works in a `RouteSpace`, and only there."""
    scenario = problem.scenario
    if settings.preset == "paper":
        return Space(problem, settings)
    if problem.has_drift:
        # Only a mission with a drift loads these kernels.
        from mrtas_cli.search.routing.drift_search import DriftSpace

        return DriftSpace(problem, settings)
    if rescue_rules(scenario, settings):
        return RescueSpace(problem, settings)
    # The sweeps do not count the way home, so they cannot serve such a mission alone.
    goes_home = min(problem.untils) < UNLIMITED or any(usv.end for usv in scenario.usvs)
    if goes_home or _routes_shape_the_plan(problem):
        return RouteSpace(problem, settings)
    return Space(problem, settings)


def searches_locally(space: Space, settings: Settings) -> bool:
    """Whether local search takes part, as it does in preset `best`.

    A replan with no task left has only one plan, which MOEA/D finds. Under the rescue rules there is no
    MOEA/D, so local search runs even then.
    """
    return settings.preset == "best" and (space.tasks > 0 or not space.has_population)


def uses_sweeps(space: Space) -> bool:
    """The sweeps are at their best under dense precedence, and where nothing is sailed."""
    if not isinstance(space, RouteSpace):
        return True
    return space.has_population and (is_dense(space.problem) or not space.problem.scenario.has_positions)


def _routes_shape_the_plan(problem: Problem) -> bool:
    if not problem.scenario.has_positions:
        return False
    return not is_dense(problem) or _sailing_outweighs_work(problem)


def _sailing_outweighs_work(problem: Problem) -> bool:
    """Whether the leg between two tasks, drawn at random, takes longer on average than a task."""
    if not problem.tasks:
        return False
    rng = random.Random(0)
    sailing = work = 0
    for _ in range(METHODS.sampled_legs):
        source, task = rng.randrange(len(problem.tasks)), rng.randrange(len(problem.tasks))
        usv, (duration, _) = rng.choice(list(problem.options[task].items()))
        sailing += problem.legs.between(usv, source, task).transit
        work += duration
    return sailing > work
