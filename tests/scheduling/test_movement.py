"""The decoder on work that moves: against the closed form, a trial of every step, and the checker."""

import itertools
import math
import random
from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.geo import Position, Waters
from mrtas_cli.mission.movement import Drift, SearchArea
from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Switch
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.scheduling.decoders import Timeline, decode_stops, joint_stops
from mrtas_cli.scheduling.eligibility import exclusions
from mrtas_cli.scheduling.explain import explain
from mrtas_cli.scheduling.meeting import first_meeting
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.undone import why_undone
from mrtas_cli.scheduling.voyages import Voyages
from tests.checker.by_hand import boat, job, mission
from tests.coasts import ISLAND, at, coast_of, lagoon, random_islands
from tests.replanning import north
from tests.rescues import MOVING_MIXES, random_rescue, random_rescue_plan, random_stops

miles = Waters().miles
# A random plan may break these. Any other violation is a disagreement between decoder and checker.
LIMITS = {"deadline", "endurance", "until", "capacity", "on_board"}


def in_order(scenario):
    """The first USV does every task."""
    problem = Problem(scenario)
    return decode_stops(problem, [(task, 0) for task in range(len(problem.tasks))])


def kinds(scenario, plan):
    return {violation.kind for violation in check_plan(scenario, plan)}


@pytest.mark.parametrize("seen_at", [Position(0, 10), Position(70, 20), Position(-17, 179.99)])
def test_a_meeting_is_that_of_the_closed_form(seen_at):
    rng = random.Random(1)
    for _ in range(50):
        # The boat lies due south, so that the offset's direction is the same at both ends.
        offset, speed = rng.uniform(1, 30), rng.uniform(6, 30)
        drift = Drift(rng.uniform(0.2, 4), rng.uniform(0, 360))
        start = Position(seen_at.lat - north(offset).lat + north(0).lat, seen_at.lon)
        raft = job("raft", position=seen_at, drift=drift)
        scenario = mission(raft, usvs=(boat(position=start, speed=speed),))
        along, gain = offset * drift.speed * math.cos(math.radians(drift.toward)), speed**2 - drift.speed**2
        hours = (along + math.sqrt(along**2 + gain * offset**2)) / gain
        plan = in_order(scenario)
        assert plan.schedule[0].start == pytest.approx(60 * hours, abs=0.02)
        (visit,) = Voyages(scenario).of(plan)["A"].visits
        assert miles(seen_at, visit.began) == pytest.approx(drift.speed * hours, abs=0.01)
        assert miles(start, visit.began) == pytest.approx(speed * hours, abs=0.02)
        assert not check_plan(scenario, plan)


def test_the_first_meeting_is_the_first_of_all_steps():
    rng, outcomes = random.Random(2), set()
    for _ in range(400):
        ratio, east, northing = (
            rng.choice([0.1, 0.9, 0.999, 1, 1.2, 4]),
            rng.uniform(-300, 100),
            rng.uniform(0, 60),
        )
        strands, leaves, not_before = rng.choice([200, 1e9]), rng.randrange(300), rng.randrange(2000)

        def sailing_time(time, ratio=ratio, east=east, northing=northing, strands=strands):
            return 10 * math.ceil(math.hypot(east + ratio * min(time / 10, strands), northing))

        times = [not_before, *(time for time in range(leaves, 30_001, 10) if time >= not_before)]
        first = next((time for time in times if leaves + sailing_time(time) <= time), None)
        assert first_meeting(sailing_time, leaves, not_before, 30_000, 10, ratio) == first
        outcomes.add((ratio > 1, first is None))
    assert len(outcomes) == 4


def test_a_boat_that_is_held_up_sails_to_where_the_raft_will_be():
    raft = job("raft", 10, drift=Drift(30, 0))
    (released,) = in_order(mission(replace(raft, release=40))).schedule
    assert (released.arrive, released.start) == (30, 40)
    scenario = mission(job("buoy", 0), raft, switching=(Switch("buoy", "raft", 5),))
    switched = in_order(scenario).schedule[1]
    assert (switched.depart, switched.arrive, switched.start) == pytest.approx((10, 45, 50), abs=0.011)


def test_a_team_meets_when_its_last_member_can():
    fleet = boat(), boat("B", speed=45)
    scenario = mission(job("raft", 10, drift=Drift(30, 0), team=2), usvs=fleet)
    plan = decode_stops(Problem(scenario), [(0, 0), (0, 1)])
    times = [time for slot in plan.schedule for time in (slot.arrive, slot.start)]
    assert times == pytest.approx([30, 40, 40, 40], abs=0.011)
    assert not check_plan(scenario, plan)


@pytest.mark.parametrize(("release", "start"), [(0, 10), (20, 20), (31, None)])
def test_a_slow_boat_can_meet_a_raft_only_while_that_passes_by(release, start):
    scenario = mission(job("raft", 30, drift=Drift(120, 180), release=release))
    plan, can_meet = in_order(scenario), Timeline(Problem(scenario)).can_meet(0, [0])
    if start is None:
        assert (kinds(scenario, plan), can_meet) == ({"drift"}, False)
    else:
        assert (kinds(scenario, plan), can_meet) == (set(), True)
        assert plan.schedule[0].start == pytest.approx(start, abs=0.011)


@pytest.mark.parametrize("knots", [60, 60.0001, 61, 10_000])
def test_a_raft_that_is_never_met_gives_a_plan_that_is_refused(knots):
    scenario = mission(job("raft", 0.01, drift=Drift(knots, 0), optional=True))
    assert not Timeline(Problem(scenario)).can_meet(0, [0])
    assert kinds(scenario, in_order(scenario)) == {"drift"}
    why = why_undone(Voyages(scenario), decode_stops(Problem(scenario), []), "raft")
    assert why == f"it drifts away at {knots} kn, and could not be met by any USV"


def test_a_slow_boat_meets_a_raft_that_has_stranded():
    raft = job("raft", position=at(-3000, 0), drift=Drift(4, 90))
    scenario = mission(raft, usvs=(boat(position=at(-4709, 0), speed=2),), coast=coast_of(ISLAND))
    plan = in_order(scenario)
    assert plan.schedule[0].start == pytest.approx(60, abs=0.05)
    assert not check_plan(scenario, plan)


def test_the_search_reads_the_whole_work_and_directed_legs():
    tow = job("tow", 10, to=north(-10), drift=Drift(6, 0), release=50, resource=2)
    problem = Problem(mission(tow, job("buoy", 20)))
    assert problem.listed_options[0][0] == (ticks(10), ticks(2))
    assert problem.options[0][0] == (ticks(25), ticks(17))
    assert problem.work(0, 0, start=ticks(100)) == (ticks(30), ticks(22))
    legs = problem.legs
    assert (legs.between(0, 0, 1).transit, legs.between(0, 1, 0).transit) == (ticks(30), ticks(5))
    assert legs.out_positions[:2] == [north(-10), north(20)]


def test_a_tow_that_could_never_be_in_time_says_so():
    scenario = mission(job("tow", 10, to=north(40), deadline=30, optional=True))
    why = why_undone(Voyages(scenario), decode_stops(Problem(scenario), []), "tow")
    assert why.startswith("even if it came first it would end at 40")


def test_no_usv_is_eligible_for_a_track_that_land_bars():
    tow = job("tow", position=at(-3000, 0), to=at(0, 0))
    scenario = mission(tow, usvs=(boat(position=at(-4000, 0)),), coast=coast_of(lagoon(0)))
    assert not scenario.options(tow)
    (why,) = exclusions(scenario, tow)
    assert why.startswith("its track has no way by water from")


@pytest.mark.parametrize("drift", [None, Drift(1.3, 70)])
def test_a_search_that_was_broken_off_goes_on_from_where_its_boat_lies(drift):
    search = job("search", 0, search=SearchArea(2, 0.5), drift=drift, duration=0)
    (slot,) = in_order(mission(search)).schedule
    for now in range(1, int(slot.end)):
        reached = mission(search).tracks.reached(search, slot.start, slot.end, now / slot.end)
        rest = replace(search, search=SearchArea(2, 0.5, reached.done))
        past = Progress(now, passages=(Passage("A", now, now, reached.position),))
        scenario = mission(rest, progress=past)
        plan = in_order(scenario)
        assert plan.mct == pytest.approx(slot.end, abs=0.03)
        assert not check_plan(scenario, plan)


@pytest.mark.parametrize("features", [("fast drift",), ("fast drift", "tracks", "team")])
def test_the_checker_refuses_just_the_plans_in_which_a_target_is_missed(features):
    outcomes = set()
    for seed in range(60):
        scenario = random_rescue(seed, features, tasks=4, usvs=3)
        problem = Problem(scenario)
        plan = decode_stops(problem, stops := random_stops(problem, random.Random(seed)))
        timeline, are_met = Timeline(problem), []
        for stop in joint_stops(problem, stops):
            are_met.append(timeline.can_meet(stop.place, stop.crew))
            timeline.append(stop.place, stop.crew)
        broken = kinds(scenario, plan)
        assert bool(broken) != all(are_met)
        assert broken <= {"drift", "transit", "switching"}
        if not broken:
            assert all(wait.cause != "slack" for wait in explain(scenario, plan).waits.values())
        outcomes.add(bool(broken))
    assert outcomes == {False, True}


@pytest.mark.parametrize("features", MOVING_MIXES)
def test_a_random_plan_after_a_past_is_sound(features):
    for seed in range(8):
        scenario = random_rescue(seed, features, tasks=6, usvs=3)
        plan = random_rescue_plan(scenario, seed)
        now = units(ticks(plan.mct) // 3)
        started = tuple(slot for slot in plan.schedule if slot.start < now)
        begun = {slot.task for slot in started}
        # A team's share has no start of its own.
        shares = tuple(one for one in plan.shares if one.task in begun and getattr(one, "start", 0) < now)
        calls = tuple(call for call in plan.calls if call.start < now)
        later = replace(scenario, progress=Progress(now, started, calls=calls, shares=shares))
        assert kinds(later, random_rescue_plan(later, seed)) <= LIMITS


@pytest.mark.parametrize("seed", range(6))
def test_a_random_plan_among_islands_is_sound(seed):
    rng, coast = random.Random(seed), coast_of(*random_islands(seed, 7))

    def spot():
        position = at(rng.uniform(-5000, 5000), rng.uniform(-5000, 5000))
        return position if coast.waters_at(100).miles(at(9000, 0), position) < math.inf else spot()

    shapes = [
        {},
        {"to": spot()},
        {"via": (spot(), spot())},
        *({"search": SearchArea(1, 0.4, done)} for done in (0, 0.3)),
    ]
    tasks = [
        job(f"t{number}", position=spot(), drift=Drift(knots, rng.uniform(0, 360)), **keys)
        for number, (keys, knots) in enumerate(itertools.product(shapes, (0, 0.3, 1.5)))
    ]
    fleet = tuple(boat(name, position=spot(), speed=15) for name in "ABC")
    scenario = mission(*tasks, usvs=fleet, coast=coast)
    assert any(scenario.tracks.strands_at(task) for task in tasks)
    for number in range(3):
        assert check_plan(scenario, random_rescue_plan(scenario, number)) == []
