"""Tiny missions of every kind with their true fronts, for the tests of bounds, causes and proofs."""

import random
from dataclasses import replace
from functools import cache

from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Problem
from tests.missions import brute_force_front, random_chromosome, random_mission

KINDS = ("paper", "sea", "tight", "under way")
SEEDS = range(40)


@cache
def solved(kind, seed):
    """A mission and its front in ticks, by brute force."""
    rng = random.Random(seed)
    scenario = random_mission(seed, 4, 2 + seed % 2, sea=kind != "paper", limits=kind == "sea")
    if kind == "tight":
        scenario = _tightened(scenario, rng)
    if kind == "under way":
        scenario = _under_way(random_mission(seed, 5, 2, sea=seed % 3 > 0, limits=False), rng)
    return scenario, [(ticks(mct), ticks(rc)) for mct, rc in brute_force_front(scenario)]


def mission(*tasks, usvs=("a", "b"), **keys):
    return Scenario("by hand", tuple(Usv(u) if isinstance(u, str) else u for u in usvs), tasks, **keys)


def task(name, after=(), keys=None, **work):
    """`a=(3, 5)`: USV a takes 3 and uses 5."""
    options = tuple(Option(usv, *pair) for usv, pair in work.items())
    return Task(name, after=tuple(after), options=options, **keys or {})


def _some_plan(scenario, rng):
    problem = Problem(scenario)
    return decode(problem, random_chromosome(problem, rng), "greedy").plan


def _tightened(scenario, rng):
    """Limits at or just under what one plan needs, where a proof that overreaches would show."""
    plan = _some_plan(scenario, rng)
    ends = {slot.task: slot.end for slot in plan.schedule}
    spent = {usv: sum(s.resource + s.transit_resource for s in route) for usv, route in plan.routes().items()}
    shares = (1, 1, 1, 1, 0.8)
    return replace(
        scenario,
        tasks=tuple(replace(t, deadline=ends[t.id] * rng.choice(shares)) for t in scenario.tasks),
        usvs=tuple(
            replace(usv, endurance=spent.get(usv.id, 0) * rng.choice(shares), reserve=0)
            for usv in scenario.usvs
        ),
    )


def _under_way(scenario, rng):
    plan = _some_plan(scenario, rng)
    now = rng.choice(sorted(slot.start for slot in plan.schedule)[1:]) + 0.25
    started = tuple(slot for slot in plan.schedule if slot.start < now)
    lost = {"u1": now} if rng.random() < 0.3 else {}
    return replace(scenario, progress=Progress(now, started, lost=lost))
