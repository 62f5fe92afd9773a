"""Causes in `land_by`: persons whom no USV can land in time, even if it did nothing else."""

from collections.abc import Iterator

from mrtas_cli.mission.scenario import Task
from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.scheduling.voyages import landings_of
from mrtas_cli.search.bounds.relaxation import Relaxation
from mrtas_cli.search.bounds.wording import Wording


def late_landings(relaxation: Relaxation) -> Iterator[str]:
    """A cause for each required task whose persons still wait, and cannot be landed by its `land_by`."""
    problem, say = relaxation.problem, Wording(relaxation.problem)
    for number, task in enumerate(problem.tasks):
        usvs = list(problem.options[number])
        if task.land_by is None or not (relaxation.required[number] and problem.persons[number] and usvs):
            continue
        end = relaxation.earliest_ends[number]
        ends = (relaxation.earliest_start[number] + relaxation.duration[number])[usvs].clip(end)
        landing = int((ends + relaxation.legs.way_ashore(number, task)[usvs]).min())
        if ticks(task.land_by) < landing < NO_WAY:
            yield f"{_too_late(say, task, landing)}: they cannot all be on board before {say.moment(end)}"


def late_landings_of_the_past(relaxation: Relaxation) -> Iterator[str]:
    """A cause for each task whose persons were picked up before a replan, and must miss its `land_by`.

    Optional tasks are left out, since for them that is only a warning.
    """
    problem, say = relaxation.problem, Wording(relaxation.problem)
    causes: dict[str, str] = {}
    for usv, (name, origin) in enumerate(zip(problem.usv_number, problem.origins, strict=True)):
        for party, time, visit, _ in landings_of(problem.voyages.so_far[name]):
            task = problem.scenario.task_by_id[party.site.id]
            if task.land_by is None or task.id in problem.scenario.may_be_undone:
                continue
            if visit:
                landing, where = time, f"USV {name} lands some of them then"
            elif name in problem.past.lost:
                continue
            else:
                way = int(relaxation.legs.way_ashore(problem.origin_place(usv), task)[usv])
                landing = origin.ready + way if way else origin.finished
                where = f"USV {name} has {party.persons} of them on board"
            if ticks(task.land_by) < landing < NO_WAY:
                causes.setdefault(task.id, f"{_too_late(say, task, landing)}: {where}")
    yield from causes.values()


def _too_late(say: Wording, task: Task, landing: int) -> str:
    place = f" at {' or '.join(task.land_at)}" if task.land_at else ""
    return (
        f"the persons of task {task.id} cannot all be landed{place} before {say.moment(landing)}, "
        f"but its `land_by` is {say.moment(ticks(task.land_by or 0))}"
    )
