"""The loads of the old plan's visits to a crowd, adjusted to those who now wait."""

from collections.abc import Sequence

from mrtas_cli.scheduling.decoders import JointStop
from mrtas_cli.scheduling.problem import Problem


def without_excess(loads: Sequence[int], waiting: int) -> list[int]:
    """Where fewer wait than the visits were to take, the last of them take fewer, or nobody."""
    kept = []
    for load in loads:
        kept.append(min(load, waiting))
        waiting -= kept[-1]
    return kept


def take_everyone(problem: Problem, stops: Sequence[JointStop], crowd: int) -> None:
    """Add those whom no visit takes to the first visits with room for them.

    Any for whom there is no room overload the last visit, where the checker finds them.
    """
    visits = [stop for stop in stops if stop.place == crowd]
    left = problem.persons[crowd] - sum(visit.persons for visit in visits)
    for visit in visits:
        if not left:
            return
        more = left if visit is visits[-1] else min(left, _spare_room(problem, stops, visit))
        visit.persons += more
        left -= more


def _spare_room(problem: Problem, stops: Sequence[JointStop], visit: JointStop) -> int:
    """The least room that the visit's USV has from then until it lands those persons."""
    [usv] = visit.crew
    boat, crowd = problem.voyages.boat(problem.scenario.usvs[usv].id), problem.sites[visit.place]
    aboard: list[int] = []
    for stop in (stop for stop in stops if usv in stop.crew):
        # Times have no bearing on the load.
        boat.step(problem.errand(stop.place, usv, 0, 0, stop.persons))
        if aboard and boat.site.lands_persons_of(crowd):
            break
        if aboard or stop is visit:
            aboard.append(boat.aboard)
    return max(0, problem.capacities[usv] - max(aboard))
