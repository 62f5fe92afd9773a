"""Bounds and causes with `boarding`, `land_at` and `land_by`."""

import random
from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.events import Events
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Haven, Switch, Task, Usv
from mrtas_cli.mission.stops import Boarding, Slot
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.plans.result import Bounds, Result
from mrtas_cli.replanning.apply import apply_events
from mrtas_cli.replanning.carry import carry_over
from mrtas_cli.scheduling.decoders import decode_lists, decode_stops
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.proof_coverage import unmodelled
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.search.bounds import lower_bounds, provable_causes
from mrtas_cli.settings.settings import Settings
from mrtas_cli.views.front import result_text
from tests.rescues import PERSON_MIXES, random_rescue_plan, random_stops, tiny_rescue
from tests.tiny_missions import mission

QUAY, PIER = Haven("quay", Position(0, 0), 5), Haven("pier", Position(0, 0), 30)
BOATS = (Usv("a", capacity=4), Usv("b", capacity=6))


def raft(**keys):
    return Task("raft", duration=2, resource=1, **{"persons": 11, "boarding": 1, **keys})


def causes(scenario, **settings):
    return provable_causes(Problem(scenario), Settings(**settings))


def plan_of(scenario, *stops, allow_late=False):
    """Each stop is (id, USV, number of genes)."""
    sequence, usvs = zip(*((name, usv) for name, usv, genes in stops for _ in range(genes)), strict=True)
    return decode_lists(Problem(scenario), sequence, usvs, "greedy", allow_late).plan


def with_limits_of(scenario, plan):
    """The plan's own ends and landings as limits, where a proof that overreaches would show."""
    voyages = Voyages(scenario)
    landings = voyages.last_landings(voyages.of(plan))

    def tightened(task):
        if task.id in plan.undone:
            return task
        land_by = units(landings[task.id]) if task.persons else None
        deadline = max(slot.end for slot in plan.slots_of(task.id))
        return replace(task, optional=False, deadline=deadline, land_by=land_by)

    return replace(scenario, tasks=tuple(map(tightened, scenario.tasks)))


@pytest.mark.parametrize("features", PERSON_MIXES, ids=" ".join)
def test_no_cause_or_bound_rules_out_a_feasible_plan(features):
    tried = 0
    for seed in range(12):
        scenario, rng = tiny_rescue(seed, features), random.Random(seed)
        problem = Problem(scenario)
        plans = [decode_stops(problem, random_stops(problem, rng, 0.7), allow_late=True) for _ in range(25)]
        feasible = [plan for plan in plans if not check_plan(scenario, plan)]
        for key in ("mct", "rc") if feasible else ():
            plan = min(feasible, key=lambda plan: getattr(plan, key))
            tight = with_limits_of(scenario, plan)
            assert causes(tight) == [], seed
            mct, rc = lower_bounds(Problem(tight), allow_late=False)
            assert mct <= ticks(plan.mct) and rc <= ticks(plan.rc), seed
            tried += 1
    assert tried


@pytest.mark.parametrize("features", PERSON_MIXES, ids=" ".join)
def test_no_cause_or_bound_rules_out_a_plan_that_is_under_way(features):
    tried = 0
    for seed in range(12):
        scenario = tiny_rescue(seed, features)
        plan = random_rescue_plan(scenario, seed, allow_late=True, tries=25)
        for share in () if check_plan(scenario, plan) else (0.3, 0.6, 0.9):
            now = round(share * plan.mct, 2)
            problem = Problem(apply_events(with_limits_of(scenario, plan), plan, Events(now)).scenario)
            assert provable_causes(problem, Settings()) == [], (seed, now)
            mct, rc = lower_bounds(problem, allow_late=False)
            carried = carry_over(problem, plan).plan
            assert mct <= ticks(carried.mct) and rc <= ticks(carried.rc), (seed, now)
            tried += 1
    assert tried


def test_the_bound_allows_for_a_route_that_comes_back_to_a_crowd():
    """A long switch lies between any two other tasks, so the best route goes by way of the crowd."""
    here = Position(0, 0)
    crowd = raft(persons=4, boarding=0.01, position=here)
    others = [Task(name, duration=1, resource=0, position=here) for name in "wxyz"]
    switching = tuple(Switch(one.id, other.id, 100) for one in others for other in others if one is not other)
    scenario = mission(
        crowd, *others, usvs=[Usv("a", position=Position(1, 0), speed=60)], switching=switching
    )
    plan = plan_of(scenario, *((name, "a", 1) for other in "wxyz" for name in ("raft", other)))
    assert not check_plan(scenario, plan)
    assert lower_bounds(Problem(scenario))[0] <= ticks(plan.mct)


def test_a_crowd_ends_no_sooner_than_its_trips_allow():
    # a has 4 on board at 6, and b has 6 at 8. The last person waits until a is back from the quay at 11.
    scenario = mission(raft(deadline=14), usvs=BOATS, havens=(QUAY,))
    assert causes(scenario) == []
    [cause] = causes(replace(scenario, tasks=(raft(deadline=13),)))
    assert cause.startswith("task raft cannot end before 14, but its deadline is 13")


def test_the_remedy_for_more_persons_than_any_boat_holds_is_boarding():
    [cause] = causes(mission(raft(boarding=None, persons=10), usvs=BOATS))
    assert cause.endswith(
        "To get a plan, give task raft a `boarding` time, so that the persons can be taken in several visits"
    )
    followed = mission(raft(persons=10), usvs=BOATS)
    assert causes(followed) == []
    assert not check_plan(followed, plan_of(followed, ("raft", "a", 4), ("raft", "b", 6)))


def test_a_fleet_without_the_room_needs_havens_too():
    [cause] = causes(mission(raft(boarding=None, team=2), usvs=BOATS))
    assert "a `boarding` time and no `team`, so" in cause
    assert cause.endswith(", and add `havens` to land them at")
    followed = mission(raft(), usvs=BOATS, havens=(QUAY,))
    stops = ("raft", "b", 6), ("quay", "b", 1), ("raft", "b", 5), ("quay", "b", 1)
    assert causes(followed) == []
    assert not check_plan(followed, plan_of(followed, *stops))


def test_a_land_by_that_no_boat_can_meet_is_named():
    scenario = mission(raft(persons=2, land_at=("pier",), land_by=32), usvs=BOATS, havens=(QUAY, PIER))
    assert causes(scenario) == [
        "the persons of task raft cannot all be landed at pier before 33, but its `land_by` is 32: "
        "they cannot all be on board before 3. To get a plan, let tasks end late with --allow-late"
    ]
    assert causes(scenario, allow_late=True) == []
    stops = ("raft", "a", 2), ("pier", "a", 1)
    assert not check_plan(scenario, plan_of(scenario, *stops, allow_late=True))


@pytest.mark.parametrize(("keys", "count"), [({}, 1), ({"land_by": 15}, 0), ({"optional": True}, 0)])
def test_a_land_by_of_persons_on_board_is_named(keys, count):
    past = Progress(10, (Slot("raft", "a", 0, 5, 1),), shares=(Boarding("raft", "a", 0, 3),))
    crowd = raft(**{"persons": 3, "land_by": 14, **keys})
    found = causes(mission(crowd, usvs=BOATS, havens=(QUAY,), progress=past))
    assert len(found) == count
    assert all("before 15, but its `land_by` is 14: USV a has 3 of them on board" in each for each in found)


@pytest.mark.parametrize(("key", "value"), [("boarding", 1), ("land_at", ("quay",)), ("land_by", 9), ("", 0)])
def test_a_proof_declines_each_key_and_is_then_not_suggested(key, value):
    task = Task("raft", duration=2, persons=1, urgency=0, **{key: value} if key else {})
    scenario, settings = mission(task), Settings()
    assert unmodelled(scenario, settings) == ([f"`{key}`"] if key else [])
    text = result_text(Result(scenario, settings, (), "generations", Bounds(0, 0)), 200)
    assert ("--exact" in " ".join(text)) == (not key)
