"""Seeded random rescues with each feature alone or all together, and the true front of a tiny one."""

import itertools
import math
import random
from dataclasses import replace
from functools import cache

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.matching import assign_roles
from mrtas_cli.mission.scenario import Haven, Option
from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.decoders import decode_stops
from mrtas_cli.scheduling.problem import Problem
from tests.missions import random_mission

# "late" is tight deadlines, to be solved with `allow_late`.
FEATURES = ("end", "until", "urgency", "capacity", "havens", "refuel", "team", "optional", "late")
MIXES = (*((feature,) for feature in FEATURES), FEATURES[:-1], FEATURES)


def random_rescue(seed, features=FEATURES, tasks=3, usvs=2, havens=1):
    """`random_mission` at sea with these features. Its limits may leave no feasible plan."""
    rng = random.Random(f"rescue {seed}")
    scenario = random_mission(seed, tasks, usvs, sea=True, limits=False)
    # Roughly what one USV takes and spends for its part of the work.
    part = 20 * tasks / usvs

    def has(*names):
        return not set(names).isdisjoint(features)

    def spot():
        return Position(rng.uniform(-17.03, -17), (rng.uniform(179.97, 180.03) + 180) % 360 - 180)

    def fitted(usv):
        keys = {}
        if has("end"):
            keys["end"] = rng.choice([None, spot(), *["start"] * 2 * bool(usv.position)])
        if has("until") and rng.random() < 0.6:
            keys["until"] = round(20 + part * rng.uniform(0.7, 2.5))
        if has("capacity", "havens") and rng.random() < 0.8:
            keys["capacity"] = rng.randint(4, 8) if has("havens") else rng.randint(2, 5) * tasks // usvs
        if has("refuel") and rng.random() < 0.8:
            keys["endurance"] = rng.randint(22, 50)
        return replace(usv, **keys)

    def staffed(task):
        eligible = [option.usv for option in task.options]
        joining = [usv.id for usv in scenario.usvs if usv.id not in eligible]
        options = (*task.options, *(Option(usv, rng.randint(0, 12), rng.randint(0, 15)) for usv in joining))
        task = replace(task, options=options, sea_state=None)
        crew = rng.sample([option.usv for option in options], rng.randint(2, min(usvs, 3)))
        roles = tuple(tuple({usv: 0, rng.choice(options).usv: 0}) for usv in crew)
        return replace(task, team=rng.choice([len(crew), roles]))

    def called(task):
        keys = {}
        if has("capacity", "havens"):
            keys["persons"] = rng.choice([0, 1, 2, 3, 4, 5])
        # Persons make a task urgent unless it says otherwise.
        keys["urgency"] = rng.choice([None, 0, 1, 2.5, 8]) if has("urgency", "optional") else 0
        if has("optional"):
            keys["optional"] = rng.random() < 0.7
        if (keys.get("optional") or has("late")) and rng.random() < 0.7:
            keys["deadline"] = round(10 + part * rng.uniform(0.1, 1.2))
        return replace(staffed(task) if has("team") and rng.random() < 0.45 else task, **keys)

    harbours = tuple(
        Haven(
            f"h{number}",
            spot(),
            rng.choice([0, 2, 4.5]),
            has("refuel") and (not number or rng.random() < 0.5),
        )
        for number in range(havens if has("havens", "refuel") else 0)
    )
    fleet, work = tuple(map(fitted, scenario.usvs)), tuple(map(called, scenario.tasks))
    return replace(scenario, name=f"rescue {seed}", usvs=fleet, tasks=work, havens=harbours)


def random_stops(problem, rng, calls=0.5):
    """A valid chromosome for `decode_stops`. Every task that is not optional needs a crew."""
    afloat = [usv for name, usv in problem.usv_number.items() if name not in problem.past.lost]
    stops, done, waiting = [], set(), list(problem.order)

    def maybe_call(usvs, chance):
        for usv in usvs if problem.scenario.havens else ():
            if rng.random() < chance:
                stops.append((problem.haven_place(rng.randrange(len(problem.scenario.havens))), usv))

    maybe_call(afloat, calls / 3)
    while waiting:
        task = rng.choice([t for t in waiting if set(problem.predecessors[t]).isdisjoint(waiting)])
        waiting.remove(task)
        crew = assign_roles([rng.sample(role, len(role)) for role in problem.roles[task]])
        if (
            crew
            and done >= set(problem.predecessors[task])
            and not (problem.optional[task] and rng.random() < 0.3)
        ):
            done.add(task)
            stops += [(task, usv) for usv in crew]
            maybe_call(crew, calls)
    maybe_call(afloat, calls)
    return stops


def random_rescue_plan(scenario, seed, allow_late=False, tries=1):
    """The first of `tries` random plans that passes the checker, or else the last."""
    problem, rng = Problem(scenario), random.Random(seed)
    for _ in range(tries):
        plan = decode_stops(problem, random_stops(problem, rng, rng.choice([0.3, 0.9])), allow_late)
        if not check_plan(scenario, plan):
            break
    return plan


def every_plan(scenario, allow_late=False):
    """Sets undone x orders x members x at most one call before, between and after each USV's tasks."""
    problem = Problem(scenario)
    afloat = [usv for name, usv in problem.usv_number.items() if name not in problem.past.lost]
    havens = [None, *map(problem.haven_place, range(len(scenario.havens)))]
    for work in _routings(problem):
        members = [(task, usv) for task, crew in work for usv in crew]
        for calls in itertools.product(havens, repeat=len(afloat) + len(members)):
            choice = iter(calls)
            stops = [(next(choice), usv) for usv in afloat]
            for task, crew in work:
                stops += [(task, usv) for usv in crew] + [(next(choice), usv) for usv in crew]
            yield decode_stops(problem, [stop for stop in stops if stop[0] is not None], allow_late)


def _routings(problem):
    """Each way to route the fleet once, as tasks in order with their crews."""
    tasks, seen = range(len(problem.tasks)), set()
    crews = [
        sorted({tuple(sorted(crew)) for crew in itertools.product(*roles) if len(set(crew)) == len(crew)})
        for roles in problem.roles
    ]
    for count in range(len(tasks) + 1):
        for order in itertools.permutations(tasks, count):
            if any(task not in order and not problem.optional[task] for task in tasks):
                continue
            if any(p not in order[:at] for at, task in enumerate(order) for p in problem.predecessors[task]):
                continue
            for chosen in itertools.product(*(crews[task] for task in order)):
                work = list(zip(order, chosen, strict=True))
                routes = tuple(
                    tuple(t for t, crew in work if usv in crew) for usv in problem.usv_number.values()
                )
                if routes not in seen:
                    seen.add(routes)
                    yield work


def best_plans(scenario, allow_late=False, wait_factor=1.05):
    """A plan for each point of the true front, fastest first; `wait_factor` is as in `Settings`."""

    def rank(plan):
        urgency = sum(ticks(scenario.task_by_id[task].weight) for task in plan.undone)
        return urgency, len(plan.undone), ticks(plan.lateness or 0)

    best = []
    for plan in every_plan(scenario, allow_late):
        if (not best or rank(plan) <= rank(best[0])) and not check_plan(scenario, plan):
            best = [*best, plan] if best and rank(plan) == rank(best[0]) else [plan]
    if best and wait_factor < math.inf:
        least = min(plan.wait or 0 for plan in best)
        best = [plan for plan in best if ticks(plan.wait or 0) <= ticks(least * wait_factor)]
    front = []
    for plan in sorted(best, key=lambda plan: (plan.mct, plan.rc, plan.wait or 0)):
        if not front or plan.rc < front[-1].rc:
            front.append(plan)
    return front


@cache
def solved_rescue(features, seed, wait_factor=1.05):
    """A tiny mission of one of the `MIXES`, and its best plans; with "late", deadlines are soft."""
    has_calls = "havens" in features or "refuel" in features
    scenario = random_rescue(
        seed, features, tasks=3 if has_calls else 4, usvs=2 if has_calls else 2 + seed % 2
    )
    return scenario, best_plans(scenario, "late" in features, wait_factor)
