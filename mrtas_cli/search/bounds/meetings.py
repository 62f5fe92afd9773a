"""How soon each USV can meet a drifting target by any route, and the targets that get away.

The USV counts as sailing the great circle at the most that it can make anywhere in the mission.
"""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import islice

import numpy as np

from mrtas_cli.mission.geo import Waters
from mrtas_cli.mission.matching import assign_roles, each_role
from mrtas_cli.mission.movement import FARTHEST_DRIFT_MILES
from mrtas_cli.mission.scenario import Task
from mrtas_cli.mission.units import TICKS_PER_UNIT, UNITS_PER_HOUR, spell, units
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds.bulk_legs import Ticks
from mrtas_cli.search.bounds.moving_legs import afloat, fastest_carrying_drift
from mrtas_cli.search.bounds.parameters import BOUNDS
from mrtas_cli.search.bounds.wording import Wording


class Meetings:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        scenario = problem.scenario
        self._ticks_per_hour = UNITS_PER_HOUR[scenario.time_unit] * TICKS_PER_UNIT
        best_factor = max(scenario.speed_factors[state - 1] for state in problem.legs.sea_states)
        self._knots = [(usv.speed or 0) * best_factor for usv in scenario.usvs]
        self._starts = [each.position and afloat(scenario.waters, each.position) for each in problem.origins]
        # A search cannot carry a USV to itself, so only the fastest and the next are of interest.
        searches = {task.id: task for task in problem.tasks if task.search and task.drifts}.values()
        self._fastest_searches = sorted(searches, key=lambda task: fastest_carrying_drift([task]))[-2:]

    def table(self) -> Ticks:
        """`earliest` by task, then USV. It is 0 where the task does not drift or the USV is not eligible."""
        problem = self._problem
        table = np.zeros((len(problem.tasks), len(problem.origins)), np.int64)
        for number, task in enumerate(problem.tasks):
            for usv in problem.options[number] if task.drifts else ():
                table[number, usv] = self.earliest(number, usv)
        return table

    def escapes(self) -> Iterator[str]:
        """A cause for each required target that too few USVs can reach before it is lost."""
        problem, say = self._problem, Wording(self._problem)
        for number, task in enumerate(problem.tasks):
            if not (task.drift and task.drifts) or problem.optional[number]:
                continue
            roles, can_meet = problem.roles[number], cache(partial(self._can_meet, number))
            # A role that has as many candidates as the team has members can always be filled.
            candidates = each_role(roles, partial(_first_few, len(roles), can_meet))
            # If too few USVs are eligible at all, that is a cause of its own.
            if assign_roles(roles) is None or assign_roles(candidates):
                continue
            too_slow = [usv for usv in problem.options[number] if not can_meet(usv)]
            knots = spell(round(max(self._knots[usv] for usv in too_slow), 2))
            yield (
                f"{say.tasks(number)} has a `drift` of {spell(task.drift.speed)} kn, and "
                f"no {'team' if len(roles) > 1 else 'USV'} can meet it within {FARTHEST_DRIFT_MILES:,} miles "
                f"of where it was seen: {say.usvs(*too_slow)} can make {knots} kn at most"
            )

    def earliest(self, number: int, usv: int) -> int:
        """The USV cannot start the drifting task before this time, which may lie after the target is lost."""
        problem, task, start = self._problem, self._problem.tasks[number], self._starts[usv]
        line, ready = problem.scenario.tracks.drift_line(task), problem.origins[usv].ready
        assert line is not None
        assert task.drift is not None
        time = max(ready, problem.releases[number])
        if start is None:
            return time
        other_searches = [each for each in self._fastest_searches if each.id != task.id]
        knots = self._knots[usv] + fastest_carrying_drift(other_searches)
        lost_at, reach = self._lost_at(task), self._reach_of_way_in(task)
        for _ in range(BOUNDS.most_meeting_strides):
            hours_adrift = (units(time) - task.seen) / UNITS_PER_HOUR[problem.scenario.time_unit]
            miles = Waters().miles(start, line.after(task.drift.speed * hours_adrift))
            gap = miles - reach - knots * (time - ready) / self._ticks_per_hour
            if gap <= BOUNDS.meeting_miles or time > lost_at:
                break
            # At best the two head straight for each other, so the gap cannot close sooner than this.
            time += int((gap - BOUNDS.meeting_miles / 2) / (knots + task.drift.speed) * self._ticks_per_hour)
        return time

    def _can_meet(self, number: int, usv: int) -> bool:
        """False only where that is certain."""
        return self.earliest(number, usv) <= self._lost_at(self._problem.tasks[number])

    def _lost_at(self, task: Task) -> float:
        time = self._problem.scenario.tracks.lost_at(task)
        return math.inf if time is None else time * TICKS_PER_UNIT

    def _reach_of_way_in(self, task: Task) -> float:
        """How far from its datum a search that was broken off may go on."""
        if not (task.search and task.search.done):
            return 0
        if self._problem.scenario.coast:
            # The way round land between two parts of the pattern may lead anywhere.
            return math.inf
        return math.sqrt(2) * (task.search.radius + task.search.spacing)


def _first_few(count: int, is_wanted: Callable[[int], bool], role: tuple[int, ...]) -> list[int]:
    return list(islice(filter(is_wanted, role), count))
