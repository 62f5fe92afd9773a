"""Tiny rescues with their true fronts, also under way and among islands, for bounds, causes and proofs."""

import random
from dataclasses import replace
from functools import cache

import shapely

from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.units import ticks
from tests.coasts import at, coast_of
from tests.oracle.ranking import BruteForce
from tests.rescues import random_rescue, random_rescue_plan

KINDS = (
    "end until",
    "team",
    "end until team replan",
    "end until team land",
    "end capacity team",
    "end optional",
    "late until",
    "end refuel",
    "end until havens refuel team optional land",
    "chains",
    "chains end until",
    "chains end lifesaving optional",
)


@cache
def rescue(kind, seed):
    """A mission with the features that `kind` names, and its front in ticks."""
    features = kind.split()
    has_calls = not {"havens", "refuel", "chains"}.isdisjoint(features)
    tasks = 4 if not has_calls else 2 if "team" in features else 3
    scenario = random_rescue(seed, features, tasks, usvs=2 if has_calls else 2 + seed % 2)
    rng = random.Random(seed)
    if "land" in features and scenario.has_positions:
        scenario = _among_islands(scenario, rng)
    if "replan" in features:
        plan = random_rescue_plan(scenario, seed, tries=5)
        now = rng.choice(plan.schedule).start + 0.25
        started = tuple(slot for slot in plan.schedule if slot.start < now)
        scenario = replace(scenario, progress=Progress(now, started))
    plans = BruteForce(scenario, "late" in features, "off").front()
    return scenario, [(ticks(plan.mct), ticks(plan.rc)) for plan in plans]


def _among_islands(scenario, rng):
    """Some positions lie just on land, and some in a lake."""

    def spot():
        on_shore, in_lake = at(980, rng.uniform(-900, 900)), at(0, rng.uniform(-100, 100))
        at_sea = at(rng.choice([-1, 1]) * rng.uniform(1050, 3000), rng.uniform(-2000, 2000))
        return rng.choices([at_sea, on_shore, in_lake], [20, 6, 1])[0]

    def moved(usv):
        return replace(usv, position=spot(), end=usv.end if usv.end in (None, "start") else spot())

    return replace(
        scenario,
        coast=_island(),
        usvs=tuple(map(moved, scenario.usvs)),
        tasks=tuple(replace(task, position=spot()) for task in scenario.tasks),
        havens=tuple(replace(haven, position=spot()) for haven in scenario.havens),
    )


@cache
def _island():
    return coast_of(shapely.box(-1000, -1000, 1000, 1000) - shapely.box(-300, -300, 300, 300))
