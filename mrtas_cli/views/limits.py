"""The limits at risk in a plan: those that it breaks, and those that it keeps most narrowly."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import rounded
from mrtas_cli.plans.risk import LimitKind
from mrtas_cli.views.captions import usv_label
from mrtas_cli.views.itinerary import Itinerary, Stage

# A limit is at risk if it would break were all that is still to come this much longer, or dearer.
NARROW_MARGIN = 0.25
MOST_KEPT_LIMITS = 3


class Limit(NamedTuple):
    """A limit of a task or a USV, and how near a plan comes to it. Its figures are times or resource."""

    kind: LimitKind
    # The id of the task or the USV.
    owner: str
    allowed: float
    planned: float
    # The part of `planned` that lies after a replan's `now`, and so can still turn out otherwise.
    to_come: float

    @property
    def spare(self) -> float:
        return rounded(self.allowed - self.planned)

    @property
    def is_broken(self) -> bool:
        return self.spare < 0

    @property
    def margin(self) -> float:
        """The share by which what is still to come may grow before the limit breaks."""
        return self.spare / self.to_come if self.to_come > 0 else math.inf


def limits_at_risk(limits: Sequence[Limit]) -> list[Limit]:
    """All that are broken, and then the few with the narrowest margins, the narrowest first."""
    broken = [limit for limit in limits if limit.is_broken]
    narrow = [limit for limit in limits if not limit.is_broken and limit.margin < NARROW_MARGIN]
    return broken + sorted(narrow, key=lambda limit: limit.margin)[:MOST_KEPT_LIMITS]


def limits_of(scenario: Scenario, fleet: Sequence[Itinerary]) -> list[Limit]:
    """Every limit that the plan can still break or has broken. Those of tasks come first, by urgency."""
    now = scenario.progress.now if scenario.progress else 0
    lost = scenario.progress.lost if scenario.progress else {}
    ends: dict[str, float] = {}
    landings: dict[str, float] = {}
    of_usvs: list[Limit] = []
    for usv, _, stages in fleet:
        for stage in stages:
            task_id = stage.stop.id
            if stage.stop.kind == "task":
                ends[task_id] = max(stage.stop.end, ends.get(task_id, 0))
            if stage.boarded and (stage.ashore_at is not None or usv.id not in lost):
                # Those who stay on board count as landed at the end of their USV's last stop.
                ashore = stages[-1].stop.end if stage.ashore_at is None else stage.ashore_at
                landings[task_id] = max(ashore, landings.get(task_id, 0))
        if not stages or usv.id in lost:
            continue
        if usv.until is not None:
            finish = stages[-1].stop.end
            of_usvs.append(Limit("until", usv.id, usv.until, finish, finish - now))
        if usv.budget is not None:
            tanks = [Limit("endurance", usv.id, usv.budget, *tank) for tank in _tanks(scenario, stages)]
            of_usvs.append(min(tanks, key=lambda tank: (not tank.is_broken, tank.margin)))

    of_tasks: list[Limit] = []
    for task in sorted(scenario.tasks, key=lambda task: (not task.is_lifesaving, -task.weight)):
        if task.deadline is not None and task.id in ends:
            of_tasks.append(Limit("deadline", task.id, task.deadline, ends[task.id], ends[task.id] - now))
        if task.land_by is not None and task.id in landings:
            landed = landings[task.id]
            of_tasks.append(Limit("land_by", task.id, task.land_by, landed, landed - now))
    return [limit for limit in of_tasks + of_usvs if limit.is_broken or limit.to_come > 0]


def _tanks(scenario: Scenario, stages: Sequence[Stage]) -> Iterator[tuple[float, float]]:
    """For each stretch between refuellings: what the USV spends, and how much of that is still to come."""
    to_come = 0.0
    for stage in stages:
        stop = stage.stop
        if not stage.past:
            to_come += stop.resource + stop.transit_resource
        refuels = stop.kind == "call" and scenario.haven_by_id[stop.id].refuels
        if refuels or stage is stages[-1]:
            yield stage.drawn, to_come
            to_come = 0


def _spoken_span(figures: Figures, time: float) -> str:
    """Clock times are given to the minute or the second, so the time between two of them is too."""
    is_whole = figures.start is not None and figures.time_unit != "h" and time >= 1
    return figures.span(round(time) if is_whole else time)


def limit_sentence(scenario: Scenario, limit: Limit) -> str:
    figures = Figures(scenario)
    if limit.kind == "endurance":
        spends = f"{usv_label(limit.owner)} spends {figures.resource(limit.planned)} without refuelling"
        difference = f"{figures.resource(abs(limit.spare))} {'more' if limit.is_broken else 'less'} than"
        allowed = f"the {figures.resource(limit.allowed)} that its endurance allows"
        return f"{spends}, {difference if limit.spare else 'exactly'} {allowed}."

    event, name = {
        "deadline": (f"Task {limit.owner} ends", "its deadline"),
        "land_by": (f"The last person of task {limit.owner} is landed", "the landing deadline"),
        "until": (f"{usv_label(limit.owner)} finishes", "its time limit"),
    }[limit.kind]
    difference = f"{_spoken_span(figures, abs(limit.spare))} {'after' if limit.is_broken else 'before'}"
    allowed = f"{name} of {figures.when(limit.allowed)}"
    return f"{event} at {figures.when(limit.planned)}, {difference if limit.spare else 'just at'} {allowed}."
