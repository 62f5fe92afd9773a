"""Replans of work that moves. The boats make a mile a minute, so the cases are worked by hand."""

import datetime
import math
import random
from dataclasses import replace
from pathlib import Path

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.formats.convert import scenario_bytes
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.mission.events import (
    AddTask,
    Assign,
    Cancel,
    Delay,
    Events,
    Finished,
    MoveTask,
    SeaState,
    SetDrift,
    UsvAt,
    UsvJoins,
    UsvLost,
)
from mrtas_cli.mission.geo import Waters
from mrtas_cli.mission.movement import Drift, SearchArea
from mrtas_cli.mission.scenario import Option, Task, Usv
from mrtas_cli.replanning.apply import apply_events
from mrtas_cli.replanning.carry import carry_over
from mrtas_cli.replanning.castaways import castaways_of
from mrtas_cli.scheduling.decoders import decode_lists
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.wording.faults import InputError
from mrtas_cli.wording.positions import degrees_and_minutes
from tests.checker.by_hand import boat, job, mission
from tests.coasts import ISLAND, at, coast_of, random_islands
from tests.replanning import north, random_events, random_reports
from tests.rescues import MOVING_MIXES, random_rescue, random_rescue_plan

miles = Waters().miles
LIMITS = {"deadline", "endurance", "until", "capacity", "on_board"}
FLEET = boat("A"), boat("B"), boat("C")
# Its boats are there at 10, pass mile 20 at 30, and end at 70.
TOW = job("tow", 10, via=(north(20), north(30)), to=north(40), duration=60, resource=12)
# The pattern begins with a mile north and a mile east, and is sailed at half a mile a minute.
SEARCH = job("search", 10, search=SearchArea(2, 1), work_speed=30, duration=10, resource=4)
RAFT = job("raft", 10, drift=Drift(30, 0))


class Run:
    """A mission and the plan that its fleet follows."""

    def __init__(self, scenario, plan, effects=(), obstacles=()):
        self.scenario, self.plan, self.effects, self.obstacles = scenario, plan, effects, obstacles

    def after(self, now, *events):
        scenario, effects = apply_events(self.scenario, self.plan, Events(now, events))
        plan, obstacles = carry_over(Problem(scenario), self.plan)
        assert plan is None or check_plan(scenario, plan) == []
        return Run(scenario, plan, effects, obstacles)

    def task(self, name):
        return self.scenario.task_by_id[name]

    def position_of(self, usv):
        return Problem(self.scenario).voyages.boat(usv).site.position

    def times(self, name):
        slot = self.plan.slots_of(name)[-1]
        return pytest.approx((slot.start, slot.end), abs=0.03)


def run_of(genes, *tasks, usvs=FLEET, **keys):
    """`genes` is as in "tow:A buoy:A"."""
    scenario = mission(*tasks, usvs=usvs, **keys)
    sequence, crew = zip(*(gene.split(":") for gene in genes.split()), strict=True)
    return Run(scenario, decode_lists(Problem(scenario), sequence, crew, "greedy").plan)


def is_at(position, mile):
    return miles(position, north(mile)) < 0.01


def fault_of(run, now, *events):
    with pytest.raises(InputError) as raised:
        run.after(now, *events)
    [fault] = raised.value.faults
    return fault


def test_a_running_tow_goes_on_and_frees_its_boat_at_its_end():
    run = run_of("tow:A buoy:A", TOW, job("buoy", 45))
    assert run.after(40).times("buoy") == (75, 85)
    assert run.after(40, Delay("tow", 5)).times("buoy") == (80, 90)
    assert run.after(40, Finished("tow")).times("buoy") == (45, 55)


def test_a_running_tow_goes_on_in_a_rough_sea_and_a_waiting_one_is_slower():
    run = run_of("tow:A", replace(TOW, duration=0), usvs=(boat(max_sea_state=3),))
    assert run.after(20, SeaState(5)).times("tow") == (10, 40)
    assert run.after(10, SeaState(3)).times("tow") == (10, 10 + 30 / 0.775)


def test_a_tow_whose_boat_is_lost_goes_on_from_the_point_reached():
    run = run_of("tow:A", replace(TOW, persons=2)).after(40, UsvLost("A"))
    rest = run.task("tow")
    assert is_at(rest.position, 25) and is_at(run.position_of("A"), 25)
    assert (rest.via, rest.to, rest.duration, rest.resource) == ((north(30),), north(40), 30, 6)
    assert (run.times("tow"), rest.persons) == ((65, 95), 2)
    assert run.plan.rc == pytest.approx(10 + 25 + 12, abs=0.02)
    assert run.effects[0].endswith("with 50% of it left and 2 persons still waiting")


def test_a_tow_may_be_broken_off_twice():
    run = run_of("tow:A", TOW).after(40, UsvLost("A")).after(85, UsvLost("B"))
    rest = run.task("tow")
    assert is_at(rest.position, 35) and is_at(run.position_of("A"), 25)
    assert (rest.via, rest.duration, rest.resource) == ((), pytest.approx(10, abs=0.02), 2)
    assert run.times("tow") == (120, 130)


def test_each_option_and_each_part_of_its_resource_shrinks():
    options = Option("A", 60, 12, {"winch": 8, "lights": 4}), Option("B", 90, 3)
    run = run_of("tow:A", replace(TOW, options=options, duration=None, resource=None))
    run = run.after(55, UsvLost("A"), UsvJoins(Usv("D", position=north(0)), like="B"))
    assert run.task("tow").options == (
        Option("A", 15, 3, {"winch": 2, "lights": 1}),
        Option("B", 22.5, 0.75),
        Option("D", 22.5, 0.75),
    )


def test_a_resource_that_follows_from_the_demand_shrinks():
    fleet = tuple(boat(name, limits={"pull": (0, 9)}) for name in "AB")
    run = run_of("tow:A", replace(TOW, resource=None, demand={"pull": 8}), usvs=fleet).after(40, UsvLost("A"))
    assert (run.task("tow").resource, run.task("tow").demand) == (4, {"pull": 8})


def test_a_team_mate_stays_with_the_hulk_which_drifts_again():
    run = run_of("tow:A tow:B", replace(TOW, team=2)).after(0, SetDrift("tow", Drift(12, 180)))
    start, end = run.plan.schedule[0].start, run.plan.schedule[0].end
    now = round((start + end) / 2, 2)
    run = run.after(now, UsvLost("A"))
    halfway = (start + 40) / 2
    assert is_at(run.position_of("B"), halfway) and is_at(run.task("tow").position, halfway)
    assert run.task("tow").seen == now
    assert run.times("tow") == (now + halfway / 1.2, now + halfway / 1.2 + 30)


def test_a_delayed_tow_has_not_come_as_far():
    run = run_of("tow:A", TOW).after(20, Delay("tow", 30)).after(40, UsvLost("A"))
    assert is_at(run.task("tow").position, 20)


def test_a_delay_says_how_far_it_sets_a_tow_back():
    # Of its 30 miles it had made 15, and with 90 minutes in place of 60 it has made 10.
    (effect,) = run_of("tow:A", TOW).after(40, Delay("tow", 30)).effects
    assert effect.endswith(f"reached {degrees_and_minutes(north(20))}, 5 NM less of its track than planned")


@pytest.mark.parametrize("news", [MoveTask("search", north(20)), SetDrift("search", Drift(1, 0))])
def test_news_of_a_running_search_gets_a_remedy_that_keeps_it(news):
    run = run_of("search:A", SEARCH)
    assert "abort event for task search, and an add_task" in fault_of(run, 12, news).remedy
    anew = AddTask(replace(SEARCH, id="anew", position=north(20)))
    run = run.after(12, Cancel("search", abort=True), anew)
    assert list(run.scenario.task_by_id) == ["anew"] and is_at(run.position_of("A"), 11)


def test_an_aborted_tow_leaves_its_boat_on_the_way():
    run = run_of("tow:A buoy:A", TOW, job("buoy", 45))
    assert run.after(40, Cancel("tow", abort=True)).times("buoy") == (60, 70)
    assert run.after(40, Cancel("tow", abort=True), UsvAt("A", north(30))).times("buoy") == (55, 65)
    assert "give a delay" in fault_of(run, 40, UsvAt("A", north(30))).remedy


def test_castaways_lie_where_the_tow_had_got_to_and_drift_from_the_time_of_the_loss():
    run = run_of("swimmer:A tow:A", job("swimmer", 0, persons=1, duration=0), TOW).after(40, UsvLost("A"))
    assert is_at(castaways_of(run.scenario)["A"].position, 25)
    rescue = Task("off", duration=1, resource=0, from_usv="A", drift=Drift(1, 0), seen=50)
    added = run.after(50, AddTask(rescue)).task("off")
    assert is_at(added.position, 25) and added.seen == 40
    assert run.after(50, AddTask(replace(rescue, position=north(26)))).task("off").seen == 50


def test_a_moved_tow_keeps_its_end():
    run = run_of("tow:A", replace(TOW, duration=0)).after(5, MoveTask("tow", north(15)))
    assert (run.times("tow"), run.task("tow").seen) == ((15, 40), 0)
    run = run_of("tow:A", TOW).after(40, UsvLost("A"), MoveTask("tow", north(27)))
    assert (run.task("tow").position, run.task("tow").via) == (north(27), (north(30),))
    assert is_at(run.position_of("A"), 25)


@pytest.mark.parametrize("drift", [None, Drift(2, 90)])
def test_a_search_that_is_broken_off_twice_is_sailed_once(drift):
    run = run_of("search:A", replace(SEARCH, drift=drift))
    (whole,) = run.plan.schedule
    for usv in "AB":
        (slot,) = run.plan.schedule
        now = round(slot.start + 2, 2)
        run = run.after(now, UsvLost(usv))
        assert miles(run.position_of(usv), run.scenario.tracks.way_in(run.task("search"), now)) < 1e-3
    rest, (last,) = run.task("search"), run.plan.schedule
    assert (rest.position, rest.seen) == (north(10), 0)
    assert rest.search.done == pytest.approx(4 / (whole.end - whole.start), abs=1e-3)
    assert last.end - last.start == pytest.approx(whole.end - whole.start - 4, abs=0.03)


def test_a_search_that_is_broken_off_at_its_very_end_can_be_saved():
    run = run_of("search:A", replace(SEARCH, duration=5000))
    run = run.after(run.plan.mct - 1e-6, UsvLost("A"))
    assert run.task("search").search.done < 1
    assert parse_scenario(scenario_yaml(run.scenario).encode(), "saved.yaml") == run.scenario


def test_a_search_that_finds_its_target_leaves_its_boat_there():
    run = run_of("search:A buoy:A", SEARCH, job("buoy", 20))
    assert run.after(12, Finished("search")).times("buoy") == (21, 31)


def test_a_search_begins_again_about_a_new_datum_but_not_with_a_new_drift():
    run, moved = run_of("search:A", SEARCH), MoveTask("search", north(20))
    assert run.after(30, UsvLost("A"), moved).task("search") == replace(SEARCH, position=north(20))
    broken_off = run.after(30, UsvLost("A"))
    again = broken_off.after(31, moved)
    assert again.effects[0].endswith("its search begins again")
    assert again.task("search").search == SEARCH.search
    assert again.task("search").duration == pytest.approx(10, abs=0.03)
    assert broken_off.after(31, SetDrift("search", Drift(1, 0))).task("search").search.done > 0


def test_a_search_that_was_nearly_done_begins_again_at_its_whole_cost():
    run = run_of("search:A", SEARCH)
    now = round(run.plan.mct - 0.03, 2)
    again = run.after(now, UsvLost("A")).after(now, MoveTask("search", north(20))).task("search")
    assert (again.duration, again.resource) == pytest.approx((10, 4), rel=0.01)


def test_a_new_drift_counts_from_where_the_raft_now_is():
    run = run_of("raft:A", RAFT)
    turned = run.after(8, SetDrift("raft", Drift(30, 180)))
    assert is_at(turned.task("raft").position, 14) and is_at(turned.position_of("A"), 8)
    assert (turned.task("raft").seen, turned.times("raft")) == (8, (12, 22))
    assert turned.effects == ("task raft now drifts at 30 kn toward 180°",)
    stopped = run.after(8, SetDrift("raft", None))
    assert (stopped.task("raft").seen, stopped.times("raft")) == (0, (14, 24))


@pytest.mark.parametrize(("seen", "start"), [(None, 16), (4, 20)])
def test_a_moved_raft_drifts_from_its_sighting(seen, start):
    moved, drift = MoveTask("raft", north(12), seen=seen), SetDrift("raft", RAFT.drift)
    assert run_of("raft:A", RAFT).after(8, moved).times("raft") == (start, start + 10)
    for events in ((moved, drift), (drift, moved)):
        assert run_of("raft:A", job("raft", 10)).after(8, *events).times("raft") == (start, start + 10)


def test_a_drift_for_a_new_task_counts_from_its_sighting():
    added = AddTask(job("new", 5, seen=2), seen=2)
    task = run_of("raft:A", RAFT).after(8, added, SetDrift("new", Drift(1, 0))).task("new")
    assert (task.position, task.seen) == (north(5), 2)


def test_a_drift_that_cannot_apply_is_refused():
    run, stop = run_of("raft:A", RAFT), SetDrift("raft", None)
    assert "has been running" in fault_of(run, 25, stop).cause
    assert "otherwise of the drift" in fault_of(run, 5, stop, SetDrift("raft", Drift(1, 0))).cause
    sightings = (MoveTask("raft", north(9), seen=seen) for seen in (1, 2))
    assert "otherwise of the position" in fault_of(run, 5, *sightings).cause
    ashore = run_of("raft:A", job("raft"), usvs=(Usv("A"),))
    assert "no positions" in fault_of(ashore, 0, stop).cause


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"to": "nowhere"}, "nowhere, which is no haven"),
        ({"search": SearchArea(200, 0.001)}, "points: the limit is"),
        ({"position": None, "drift": Drift(1, 0)}, "position"),
    ],
)
def test_a_new_task_that_cannot_move_so_is_refused(keys, cause):
    fleet = tuple(boat(name, position=at(-3000, 0)) for name in "AB")
    swimmer, buoy = job("swimmer", position=at(-3000, 0), persons=1), job("buoy", position=at(3000, 0))
    run = run_of("swimmer:A buoy:A", swimmer, buoy, usvs=fleet, coast=coast_of(ISLAND))
    events = AddTask(replace(buoy, id="new", **keys)), Assign("new", ("B",)), UsvLost("A")
    assert cause in fault_of(run, 15, *events, AddTask(job("off", from_usv="A"))).cause


@pytest.mark.parametrize("event", [SetDrift("raft", Drift(6, 180)), MoveTask("raft", north(3))])
def test_a_boat_that_has_left_a_drifting_crowd_stays_where_it_was(event):
    crowd = replace(RAFT, persons=2, boarding=1)
    run = run_of("raft:A raft:B", crowd, usvs=(boat("A"), boat("B", ready=100))).after(60, event)
    assert is_at(run.position_of("A"), 20)


def test_a_raft_that_outruns_its_boat_goes_to_one_that_can_meet_it():
    fleet = boat("A", speed=40), boat("B", speed=45), boat("C", ready=30)
    faster = SetDrift("raft", Drift(50, 0))
    run = run_of("raft:A", RAFT, usvs=fleet).after(1, faster)
    assert run.obstacles == ["task raft would drift out of the reach of its USV"]
    assert [slot.usv for slot in run.plan.schedule] == ["C"]
    assert run_of("raft:A", RAFT, usvs=fleet[:2]).after(1, faster).plan is None
    spare = run_of("raft:A", replace(RAFT, optional=True), usvs=fleet[:2]).after(1, faster)
    assert spare.plan.undone == ("raft",)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("start", [None, datetime.time(23, 20), datetime.datetime(2026, 3, 1, 23, 20)])
@pytest.mark.parametrize("now", [5, 420, 1400, 3000])
def test_a_table_refuses_a_sighting_after_the_start(suffix, start, now):
    run = run_of("raft:A", replace(RAFT, drift=Drift(1, 0), release=4000), start=start)
    scenario = run.after(now, MoveTask("raft", north(3))).scenario
    assert parse_scenario(scenario_yaml(scenario).encode(), "saved.yaml") == scenario
    with pytest.raises(InputError, match=r"without its progress \(task raft: seen is"):
        scenario_bytes(scenario, Path(f"table.{suffix}"))


def assert_it_is_carried_unchanged(scenario, first, rng):
    """To within a few of the steps to which legs are rounded."""
    plan = first
    edges = [time for slot in first.schedule for time in (slot.arrive, slot.start, slot.end)]
    moments = [round(rng.uniform(0, first.mct), rng.choice([0, 2, 3])) for _ in range(3)]
    for now in sorted([*moments, rng.choice(edges or [0])]):
        scenario = apply_events(scenario, plan, Events(now)).scenario
        plan, obstacles = carry_over(Problem(scenario), plan, allow_late=True)
        assert obstacles == []
        assert {each.kind for each in check_plan(scenario, plan)} <= LIMITS
        for usv, route in first.stops().items():
            carried = plan.stops()[usv]
            assert [stop.id for stop in carried] == [stop.id for stop in route]
            assert [stop.end for stop in carried] == pytest.approx([stop.end for stop in route], abs=0.05)
        assert plan.rc == pytest.approx(first.rc, abs=0.2)


@pytest.mark.parametrize("features", MOVING_MIXES, ids="+".join)
def test_without_events_the_plan_is_carried_unchanged(features):
    for seed in range(12):
        scenario = random_rescue(seed, features, tasks=6, usvs=3)
        plan = random_rescue_plan(scenario, seed, allow_late=True)
        assert_it_is_carried_unchanged(scenario, plan, random.Random(seed))


def eventful(scenario, plan, rng):
    """A loss, then two random replans. Each mission must be saved whole, and each plan keep its rules."""
    broken_off = 0
    for number in range(3):
        events = random_reports(scenario, plan, random_events(scenario, plan, rng), rng)
        if number == 0 and plan.schedule:
            slot = rng.choice(plan.schedule[:3])
            events = Events(round(rng.uniform(slot.start, slot.end), 2), (UsvLost(slot.usv),))
        if waiting := [slot.task for slot in plan.schedule if slot.start >= events.now]:
            drift = SetDrift(rng.choice(waiting), rng.choice([None, Drift(1.5, rng.randrange(360))]))
            events = replace(events, events=(*events.events, drift))
        try:
            scenario = apply_events(scenario, plan, events).scenario
        except InputError:
            # The random events do not allow for crowds that have begun.
            assert "boarding" in scenario.rescue_keys
            break
        if not scenario.coast:
            assert parse_scenario(scenario_yaml(scenario).encode(), "saved.yaml") == scenario
        broken_off += len(scenario.progress.abandoned)
        plan = carry_over(Problem(scenario), plan, allow_late=True).plan
        if plan is None:
            break
        assert {each.kind for each in check_plan(scenario, plan)} <= LIMITS
    return broken_off


@pytest.mark.parametrize("features", MOVING_MIXES, ids="+".join)
def test_random_events_leave_a_sound_mission(features):
    broken_off = 0
    for seed in range(12):
        scenario = random_rescue(seed, features, tasks=6, usvs=3)
        broken_off += eventful(scenario, random_rescue_plan(scenario, seed), random.Random(seed))
    assert broken_off


@pytest.mark.parametrize("seed", range(4))
def test_replans_among_islands_are_sound(seed):
    rng, coast = random.Random(seed), coast_of(*random_islands(seed, 7))

    def spot():
        position = at(rng.uniform(-5000, 5000), rng.uniform(-5000, 5000))
        return position if coast.waters_at(100).miles(at(9000, 0), position) < math.inf else spot()

    shapes = [{}, {"to": spot()}, {"via": (spot(), spot())}, {"search": SearchArea(1, 0.4)}]
    tasks = [
        job(f"t{number}", position=spot(), drift=rng.choice([None, Drift(1, rng.uniform(0, 360))]), **keys)
        for number, keys in enumerate(shapes * 2)
    ]
    fleet = tuple(boat(name, position=spot(), speed=15) for name in "ABC")
    scenario = mission(*tasks, usvs=fleet, coast=coast)
    plan = random_rescue_plan(scenario, seed)
    assert_it_is_carried_unchanged(scenario, plan, rng)
    for slot in plan.schedule:
        Run(scenario, plan).after(round(rng.uniform(slot.start, slot.end), 2), UsvLost(slot.usv))
