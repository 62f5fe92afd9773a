"""Those who are on board a lost USV, and the tasks that take them off."""

from collections import Counter
from collections.abc import Iterator, Mapping, Set
from dataclasses import replace
from typing import NamedTuple

from mrtas_cli.mission.events import AddTask
from mrtas_cli.mission.geo import Position, Waters
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.mission.urgency import MOST_URGENCY
from mrtas_cli.replanning.situation import Situation
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.wording.faults import Fault, InputError
from mrtas_cli.wording.positions import degrees_and_minutes
from mrtas_cli.wording.words import counted, listed

# A new task for as many persons as a lost USV has, and at most so many nautical miles from it, is for them.
NEAR_MILES = 0.5

_ALARM = "ON BOARD the lost USV"


class Castaways(NamedTuple):
    """The persons on one lost USV."""

    usv: str
    position: Position | None
    aboard: int
    # How many of them no task takes off. It is negative if the tasks are for more than are there.
    forgotten: int
    # The mean urgency of one of them.
    urgency_each: float
    # By the task at which they came on board, how many they are.
    came_from: Mapping[str, int]


def castaways_of(scenario: Scenario) -> dict[str, Castaways]:
    """For each lost USV that has anyone on board, in the order of the fleet."""
    if not (scenario.progress and scenario.progress.lost):
        return {}
    # While events are applied, a new task may lack the position that its track or its drift needs.
    begun = tuple(task for task in scenario.tasks if task.id in scenario.progress.started_tasks)
    found, so_far = {}, Voyages(replace(scenario, tasks=begun)).so_far
    for usv in scenario.usv_by_id:
        boat = so_far[usv].boat
        if usv not in scenario.progress.lost or not boat.aboard:
            continue
        came_from = Counter[str]()
        for party in boat.parties:
            came_from[party.site.id] += party.persons
        pickups = [(scenario.task_by_id[task], persons) for task, persons in came_from.items()]
        urgency = sum(task.weight * boarded / task.persons for task, boarded in pickups)
        taken_off = sum(task.persons for task in scenario.tasks if task.from_usv == usv)
        found[usv] = Castaways(
            usv,
            boat.site.position,
            boat.aboard,
            forgotten=boat.aboard - taken_off,
            urgency_each=urgency / boat.aboard,
            came_from=came_from,
        )
    return found


def alarms(scenario: Scenario) -> Iterator[str]:
    """A warning for each lost USV with persons whom no task takes off."""
    for lost in castaways_of(scenario).values():
        if lost.forgotten > 0:
            where = f", last at {degrees_and_minutes(lost.position)}" if lost.position else ""
            yield (
                f"{counted(lost.forgotten, 'person').upper()} {_ALARM} {lost.usv}{where}, "
                f"from {listed('task', lost.came_from)}. "
                "No plan rescues them until an add_task event names that USV: "
                f"under From USV in a table, or in YAML with from_usv: {lost.usv}."
            )


def is_alarm(warning: str) -> bool:
    return _ALARM in warning


def take_off(situation: Situation, event: AddTask) -> str | None:
    """The part of `add_task` that reads `from_usv`, for when all losses and positions are known."""
    task = _new_task(situation, event)
    if task is None or task.from_usv is None:
        return None
    try:
        lost = _castaways_on(situation, task.from_usv)
        if not task.persons and lost.forgotten <= 0:
            cause = f"other tasks take off all {counted(lost.aboard, 'person')} on USV {lost.usv}"
            raise InputError(Fault(cause, "Take the event out, or give each task its share as persons."))
        refuse_more_than_aboard(lost)
        task = _for_castaways(situation, task, lost, event.lifted)
    except InputError:
        # A stand-in keeps the rules of the scenario from reporting what follows from this fault.
        anywhere = situation.old.tasks[0].position
        stand_in = replace(task, from_usv=None, position=task.position or anywhere, persons=task.persons or 1)
        situation.tasks[task.id] = stand_in
        raise
    situation.tasks[task.id] = task
    if event.task.position is None and event.seen is None and task.id not in situation.moved:
        # The USV's last position is that of the time of its loss, so any drift counts from then.
        situation.seen[task.id] = situation.lost[lost.usv]
    return f", to take {counted(task.persons, 'person')} off the lost USV {lost.usv}"


def guess_usv(situation: Situation, event: AddTask) -> str | None:
    """A new task without `from_usv` may still be plainly meant for those on a lost USV."""
    task = _new_task(situation, event)
    if task is None or task.from_usv is not None or not task.persons or not situation.lost:
        return None
    scenario = situation.scenario()
    new_tasks = [each for each in scenario.tasks if each.id not in situation.old.task_by_id]
    castaways = castaways_of(scenario)
    # The nearest pairs are made first, so that the order of the events does not matter.
    pairs = sorted(
        (miles, each.id, lost.usv)
        for lost in castaways.values()
        for each in new_tasks
        if each.from_usv is None and each.persons == lost.forgotten > 0 and each.position and lost.position
        if (miles := Waters().miles(each.position, lost.position)) <= NEAR_MILES
    )
    usv_of: dict[str, str] = {}
    for _, task_id, usv in pairs:
        if task_id not in usv_of and usv not in usv_of.values():
            usv_of[task_id] = usv
    if task.id not in usv_of:
        return None
    lost = castaways[usv_of[task.id]]
    situation.tasks[task.id] = _for_castaways(situation, task, lost, event.lifted)
    return f", and is taken to be for the {counted(task.persons, 'person')} on the lost USV {lost.usv}"


def refuse_more_than_aboard(lost: Castaways) -> None:
    if lost.forgotten < 0:
        cause = (
            f"USV {lost.usv} has {counted(lost.aboard, 'person')} on board, "
            f"but the tasks that take them off are for {lost.aboard - lost.forgotten}"
        )
        raise InputError(Fault(cause, "Give fewer persons, and add a task without from_usv for any others."))


def _new_task(situation: Situation, event: AddTask) -> Task | None:
    """None if its id was refused, or if it is cancelled at once."""
    task_id = event.task.id
    if task_id in situation.old.task_by_id or task_id in situation.cancelled:
        return None
    return situation.tasks[task_id]


def _castaways_on(situation: Situation, usv: str) -> Castaways:
    otherwise = "leave from_usv out and give the task's position and persons."
    if situation.usv(usv).id not in situation.lost:
        cause = f"from_usv names USV {usv}, which is not lost"
        raise InputError(Fault(cause, f"Add a usv_lost event for USV {usv}, or {otherwise}"))
    if lost := castaways_of(situation.scenario()).get(usv):
        return lost
    cause = f"USV {usv} was lost with nobody on board, since persons board only by the end of a task"
    raise InputError(Fault(cause, f"Take the event out, or {otherwise}"))


def _havens_for_all(lost: Castaways, pickups: list[Task]) -> tuple[str, ...]:
    """The havens that each `land_at` among them allows. It is empty if they may land anywhere."""
    bound = [task for task in pickups if task.land_at]
    if not bound:
        return ()
    if common := tuple(haven for haven in bound[0].land_at if all(haven in task.land_at for task in bound)):
        return common
    wishes = "; ".join(f"those of task {task.id} at {' or '.join(task.land_at)}" for task in bound)
    cause = f"the persons on USV {lost.usv} must be landed at different havens: {wishes}"
    groups = ", ".join(f"{persons} of task {task}" for task, persons in lost.came_from.items())
    remedy = (
        f"Add a task for each group ({groups}), with its from_usv, persons and land_at. "
        "Or give this task a land_at that holds for them all."
    )
    raise InputError(Fault(cause, remedy))


def _land_by_for(task: Task, lost: Castaways, pickups: list[Task]) -> float | None:
    """The earliest `land_by` of the tasks at which the castaways were picked up.

    A new task with a `land_at` is taken to be for the castaways who may land there, if there are enough
    of them. Only their `land_by` then counts.
    """
    meant = [each for each in pickups if not each.land_at or set(each.land_at) & set(task.land_at)]
    if not task.land_at or sum(lost.came_from[each.id] for each in meant) < task.persons:
        meant = pickups
    return min((each.land_by for each in meant if each.land_by is not None), default=None)


def _for_castaways(situation: Situation, task: Task, lost: Castaways, lifted: Set[str]) -> Task:
    """The task, with the castaways' position, count, landing limits and urgency where it gives none."""
    position = task.position or (lost.position if situation.old.has_positions else None)
    task = replace(task, from_usv=lost.usv, position=position, persons=task.persons or lost.forgotten)
    pickups = [situation.tasks[name] for name in lost.came_from]
    if task.land_by is None and "land_by" not in lifted:
        task = replace(task, land_by=_land_by_for(task, lost, pickups))
    if not task.land_at and "land_at" not in lifted:
        task = replace(task, land_at=_havens_for_all(lost, pickups))
    if task.urgency_word:
        return task.with_urgency(task.urgency_word)
    if task.urgency is None and lost.urgency_each != 1:
        return task.with_urgency(min(units(ticks(lost.urgency_each * task.persons)), MOST_URGENCY))
    return task
