"""Synthetic missions of any size, with dense precedence."""

import random
from dataclasses import replace

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Chromosome, Problem


def generated_mission(tasks: int, usvs: int, seed: int, sea: bool = False) -> Scenario:
    """Each task has two to four options, the faster ones dearer, and follows up to three recent tasks.

    `sea` adds positions, speeds, sea states and deadlines to the same tasks.
    """
    rng = random.Random(seed)
    fleet = tuple(Usv(str(number)) for number in range(1, usvs + 1))
    work = []
    for number in range(1, tasks + 1):
        recent = range(max(1, number - 3 * usvs), number)
        after = sorted(rng.sample(recent, min(len(recent), rng.choice([0, 1, 1, 2, 2, 3]))))
        duration, resource = rng.randint(6, 32), rng.randint(24, 42)
        options = []
        for usv in rng.sample(fleet, min(usvs, rng.randint(2, 4))):
            haste = rng.uniform(-0.3, 0.3)
            dearer = round(10 * haste + rng.uniform(-2, 2))
            options.append(Option(usv.id, round(duration * (1 - haste)), resource + dearer))
        work.append(Task(str(number), after=tuple(map(str, after)), options=tuple(options)))
    scenario = Scenario(f"Synthetic mission of {tasks} tasks", fleet, tuple(work))
    return _with_deadlines(_at_sea(scenario, rng), rng) if sea else scenario


def _at_sea(scenario: Scenario, rng: random.Random) -> Scenario:
    def position() -> Position:
        return Position(round(rng.uniform(56.0, 56.1), 4), round(rng.uniform(3.0, 3.18), 4))

    usvs = [
        replace(usv, position=position(), speed=rng.randint(14, 30), transit_resource=rng.randint(2, 8) / 10)
        for usv in scenario.usvs
    ]
    tasks = [
        replace(task, position=position(), sea_state=rng.choice([None, None, None, 3, 4]))
        for task in scenario.tasks
    ]
    return replace(scenario, usvs=tuple(usvs), tasks=tuple(tasks), sea_state=2)


def _with_deadlines(scenario: Scenario, rng: random.Random) -> Scenario:
    """A fifth of the tasks are due when a plan that shares the work evenly ends them, so one is feasible."""
    problem = Problem(scenario)
    loads = [0] * len(scenario.usvs)
    usv_of = []
    for options in problem.options:
        usv = min(options, key=lambda usv: loads[usv] + options[usv].duration)
        loads[usv] += options[usv].duration
        usv_of.append(usv)
    plan = decode(problem, Chromosome(problem.order, usv_of), "idle-aware").plan
    ends = {slot.task: slot.end for slot in plan.schedule}
    tasks = [
        replace(task, deadline=int(ends[task.id]) + 1) if rng.random() < 0.2 else task
        for task in scenario.tasks
    ]
    return replace(scenario, tasks=tuple(tasks))
