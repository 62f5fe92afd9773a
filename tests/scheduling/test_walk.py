"""The walk along a route, on a harbour whose every figure can be worked out by hand."""

import random
from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.events import Events, UsvLost
from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Switch
from mrtas_cli.mission.stops import Call
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.replanning.apply import apply_events
from mrtas_cli.replanning.carry import carry_over
from mrtas_cli.scheduling.assembly import TimedStop, assemble
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.edited import EditedRow, plan_from_edited_rows
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.scheduling.walk import Errand, task_ends, walk
from tests.harbour import harbour, harbour_plan
from tests.missions import random_chromosome, random_mission
from tests.replanning import north
from tests.rescues import random_rescue, random_rescue_plan


def told(visit):
    """Its place, arrival, start and end; who boards, lands and is aboard; and what is drawn from the tank."""
    times = visit.sailing.arrive, visit.start, visit.end
    return visit.site.id, *map(units, times), visit.boarded, visit.landed, visit.aboard, units(visit.drawn)


def test_a_walk_times_each_errand_and_counts_persons_and_resource():
    voyages = Voyages(replace(harbour(), switching=(Switch("raft", "swimmers", 4),)))
    sites, boat = voyages.mission_map.sites, voyages.boat("A")
    errands = [
        Errand(sites["raft"], ticks(10), ticks(20), boards=6),
        Errand(sites["quay"], ticks(3)),
        Errand(sites["swimmers"], ticks(5), ticks(3), boards=3),
        Errand(sites["tow"], ticks(10), ticks(7), boards=2, start=ticks(60)),
        Errand(voyages.mission_map.end_of("A")),
    ]
    assert [told(visit) for visit in walk(boat, errands)] == [
        ("raft", 10, 10, 20, 6, 0, 6, 30),
        ("quay", 25, 25, 28, 0, 6, 0, 35),
        # The switching time from the raft holds across the call, and the tank is full again.
        ("swimmers", 45, 49, 54, 3, 0, 3, 20),
        ("tow", 56, 60, 70, 2, 0, 5, 29),
        ("", 90, 90, 90, 0, 5, 0, 49),
    ]
    assert (units(boat.free), units(boat.spent), boat.aboard) == (90, 84, 0)
    assert voyages.boat("A").free == 0


def test_a_task_may_be_visited_more_than_once_and_ends_with_its_last_visit():
    voyages = Voyages(harbour())
    raft, quay = (voyages.mission_map.sites[name] for name in ("raft", "quay"))
    errands = [Errand(raft, ticks(2), boards=4), Errand(quay), Errand(raft, ticks(1), boards=2)]
    first, second = walk(voyages.boat("A"), errands), walk(voyages.boat("B"), errands[2:])
    assert [visit.aboard for visit in first] == [4, 0, 2]
    assert task_ends([*first, *second]) == {"raft": ticks(23)}


def test_a_plans_records_are_walked_with_the_shares_of_its_teams():
    scenario = harbour()
    fleet = Voyages(scenario).of(harbour_plan(scenario))
    assert [told(visit) for visit in fleet["B"].visits] == [
        ("tow", 20, 43, 53, 2, 0, 2, 29),
        ("swimmers", 55, 55, 60, 3, 0, 5, 34),
        ("", 82, 82, 82, 0, 5, 0, 56),
    ]


def test_a_replan_takes_up_each_boat_where_its_past_has_left_it():
    scenario = replace(harbour(), switching=(Switch("raft", "swimmers", 9),))
    plan = harbour_plan(scenario)
    voyages = Voyages(apply_events(scenario, plan, Events(48, (UsvLost("B"),))).scenario)
    so_far, boat = voyages.so_far["A"], voyages.boat("A")
    # It sailed 15 miles to the tow, and had done half of its part when the team was broken up.
    assert [visit.site.kind for visit in so_far.visits] == ["task", "call", "passage", "abandoned"]
    assert (units(boat.free), units(boat.drawn), units(boat.spent)) == (48, 18.5, 53.5)
    # Of the 28 minutes since the raft it was busy for 23, so 5 of the 9 for switching have passed.
    assert units(boat.earliest_start(voyages.mission_map.sites["swimmers"])) == 48 + 2 + 4


def test_sailing_before_a_refuelling_is_not_drawn_from_the_new_tank():
    call = Call("quay", "A", start=10, end=13, depart=7, arrive=10, transit_resource=3)
    before = Passage("A", 0, 7, north(2), resource=7)
    after = Passage("A", 13, 15, north(7), resource=2, sea_state=3)
    past = Progress(15, passages=(before, after), calls=(call,))
    origin = Problem(replace(harbour(A={"endurance": 100}), progress=past)).origins[0]
    assert (units(origin.spent), units(origin.budget)) == (12, 80 - 2)
    assert (origin.position, origin.sea_state) == (north(7), 3)


@pytest.mark.parametrize(("miles", "away"), [(4, True), (0, False)])
def test_a_usv_that_has_only_sailed_must_go_home_unless_it_is_there(miles, away):
    past = Progress(9, passages=(Passage("A", 0, 9, north(miles)),))
    assert Voyages(replace(harbour(), progress=past)).is_away("A") == away


@pytest.mark.parametrize("under_way", [False, True])
def test_the_rows_of_a_plan_give_that_plan_again(under_way):
    for seed in range(40):
        scenario = random_rescue(seed, tasks=7, usvs=3, havens=2)
        plan = random_rescue_plan(scenario, seed, allow_late=True)
        if under_way:
            now = round(random.Random(seed).uniform(0, plan.mct), 2)
            scenario = apply_events(scenario, plan, Events(now)).scenario
            plan = carry_over(Problem(scenario), plan, allow_late=True).plan
        routes = {usv: iter([stop for stop in route if stop.id]) for usv, route in plan.stops().items()}
        stops = [next(routes[usv]) for usv in plan.usvs] + [stop for rest in routes.values() for stop in rest]
        rows = [EditedRow(stop.kind, stop.id, stop.usv, stop.start) for stop in stops]
        again = plan_from_edited_rows(Voyages(scenario), rows, allow_late=True)
        assert again.stops() == plan.stops()
        figures = "mct", "rc", "wait", "lateness", "undone"
        assert [getattr(again, name) for name in figures] == [getattr(plan, name) for name in figures]


@pytest.mark.parametrize("step", [1, -1], ids=["in order", "out of order"])
def test_planner_and_checker_take_up_a_usv_where_its_latest_passage_ended(step):
    passages = Passage("A", 0, 2, north(2)), Passage("A", 2, 6, north(6))
    scenario = replace(harbour(), progress=Progress(6, passages=passages[::step]))
    plan = harbour_plan(scenario)
    assert (plan.schedule[0].depart, plan.schedule[0].arrive) == (6, 10)
    assert check_plan(scenario, plan) == []


def mission_for_the_papers_chromosome(seed, rng):
    """Some have no legs, some have ends, and every other one is under way."""
    scenario = random_mission(seed, rng.randint(2, 15), rng.randint(1, 4), sea=seed % 5 > 0, limits=False)
    if scenario.has_positions:
        usvs = tuple(replace(usv, end=rng.choice([None, "start"])) for usv in scenario.usvs)
        scenario = replace(scenario, usvs=usvs)
    if seed % 2:
        return scenario
    problem = Problem(scenario)
    plan = decode(problem, random_chromosome(problem, rng), "greedy").plan
    now = rng.choice(plan.schedule).start + 0.25
    started = tuple(slot for slot in plan.schedule if slot.start < now)
    return replace(scenario, progress=Progress(now, started))


@pytest.mark.parametrize("decoder", ["greedy", "idle-aware"])
def test_the_plan_of_the_papers_chromosome_is_the_one_that_a_walk_gives(decoder):
    for seed in range(200):
        rng = random.Random(seed)
        problem = Problem(mission_for_the_papers_chromosome(seed, rng))
        chromosome = random_chromosome(problem, rng)
        plan = decode(problem, chromosome, decoder).plan
        timed = []
        for task in chromosome.order:
            [slot] = plan.slots_of(problem.tasks[task].id)
            timed.append(TimedStop(task, chromosome.usv_of[task], ticks(slot.start), ticks(slot.end)))
        assert plan == assemble(problem, timed, decoder, allow_late=False)
