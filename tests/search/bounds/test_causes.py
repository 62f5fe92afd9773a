import datetime
from dataclasses import replace
from itertools import pairwise

import pytest

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Haven, Option, Usv
from mrtas_cli.mission.stops import Slot
from mrtas_cli.mission.units import units
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds import lower_bounds, provable_causes
from mrtas_cli.settings.settings import Settings
from tests.coasts import at, coast_of, lagoon
from tests.oracle.ranking import BruteForce
from tests.rescues import random_rescue
from tests.search.proof_missions import KINDS as RESCUES
from tests.search.proof_missions import rescue
from tests.tiny_missions import KINDS, SEEDS, mission, solved, task


def causes(scenario, **caps):
    """Without the advice."""
    return [cause.split(". To get")[0] for cause in provable_causes(Problem(scenario), Settings(**caps))]


@pytest.mark.parametrize("kind", KINDS)
def test_no_cause_is_named_for_a_feasible_mission(kind):
    for seed in SEEDS:
        scenario, front = solved(kind, seed)
        for mct, rc in front:
            assert causes(scenario, max_mct=units(mct), max_rc=units(rc)) == [], seed


def test_a_late_task_is_named_with_its_chain():
    scenario = mission(
        task("5", a=(30, 0)), task("6", b=(3, 0)), task("7", "56", {"deadline": 40}, b=(22, 0))
    )
    assert causes(scenario) == ["task 7 cannot end before 52, but its deadline is 40: 5 → 7"]


@pytest.mark.parametrize(("boats", "others"), [("abcd", "1 more USV"), ("abcde", "2 more USVs")])
def test_the_usvs_whose_reasons_are_left_out_are_counted_with_their_noun(boats, others):
    raft = task("raft", keys={"persons": 74}, **dict.fromkeys(boats, (1, 1)))
    [cause] = causes(mission(raft, usvs=tuple(Usv(name, capacity=12) for name in boats)))
    assert cause.endswith(f"USV c has room for 12 of its 74 persons; {others} cannot do it either")


def test_what_holds_back_the_start_of_a_chain_is_named():
    released = mission(task("1", keys={"release": 8}, a=(2, 0)), task("2", "1", {"deadline": 10}, a=(0.5, 0)))
    assert causes(released) == [
        "task 2 cannot end before 10.5, but its deadline is 10: 1 → 2 (1 is released at 8)"
    ]
    far = task("1", keys={"position": Position(1, 0), "deadline": 60}, a=(5, 0))
    assert causes(mission(far, usvs=[Usv("a", position=Position(0, 0), speed=20)])) == [
        "task 1 cannot end before 185.13, but its deadline is 60: "
        "USV a cannot begin 1 before 180.13, and it takes 5 min"
    ]


def test_a_long_chain_is_shortened():
    chain = [task(str(n), [str(n - 1)] * (n > 1), a=(1, 0)) for n in range(1, 3000)]
    [cause] = causes(mission(*chain, task("last", ["2999"], {"deadline": 9}, a=(1, 0))))
    assert cause.endswith(": 1 → 2 → 3 → 4 → 5 → 6 → … → 2995 → 2996 → 2997 → 2998 → 2999 → last")


def test_too_much_work_before_a_deadline_is_named():
    due = [task(name, keys={"deadline": 15}, a=(10, 0)) for name in "12"]
    assert causes(mission(*due, task("3", a=(10, 0)))) == [
        "tasks 1 and 2 must end by 15 for deadlines to hold, but USV a cannot finish them before 20, "
        "and no other USV can help"
    ]


def test_work_that_no_remaining_usv_can_do_is_named():
    scenario = mission(
        task("1", a=(1, 1)),
        task("2", keys={"sea_state": 4, "deadline": 9}, a=(1, 1), b=(1, 1)),
        task("3", a=(1, 1)),
        usvs=["a", Usv("b", max_sea_state=3, endurance=5)],
        progress=Progress(lost={"a": 0}),
    )
    assert causes(scenario, max_mct=9, max_rc=9) == [
        "no remaining USV can do tasks 1 and 3: USV a is lost",
        "no remaining USV can do task 2: USV a is lost; sea state 4 is too rough for USV b",
    ]


def test_a_lack_of_endurance_is_named():
    fleet = [Usv("a", endurance=10), Usv("b", endurance=5)]
    assert causes(mission(task("1", a=(1, 9), b=(1, 5)), usvs=fleet)) == [
        "no USV has the endurance for task 1: USV a needs at least 9 and may spend 8; "
        "USV b needs at least 5 and may spend 4"
    ]
    assert causes(mission(*(task(name, a=(1, 4), b=(1, 4)) for name in "1234"), usvs=fleet)) == [
        "only USVs a and b can do tasks 1, 2, 3 and 4: that needs at least 16, and endurance allows 12"
    ]


def test_limits_that_the_past_has_broken_are_named():
    scenario = mission(
        task("1", keys={"deadline": 10}, a=(5, 9)),
        task("2", "1", {"deadline": 12}, b=(1, 1)),
        usvs=[Usv("a", endurance=10), "b"],
        progress=Progress(3, (Slot("1", "a", 0, 12, 9),)),
    )
    assert causes(scenario) == [
        "USV a has already spent 9, but its endurance allows 8",
        "task 1 has started and ends at 12, but its deadline is 10",
        "task 2 cannot end before 13, but its deadline is 12: 1 → 2",
    ]


def test_a_cap_below_a_bound_is_named():
    assert causes(mission(task("1", a=(3, 9), b=(5, 2))), max_mct=2.5, max_rc=1) == [
        "no plan can end before 3, but max_mct is 2.5",
        "no plan can use less than 2, but max_rc is 1",
    ]


@pytest.mark.parametrize("kind", RESCUES)
def test_no_cause_is_named_for_a_feasible_rescue(kind):
    for seed in range(8):
        scenario, front = rescue(kind, seed)
        for mct, rc in front:
            caps = {"max_mct": units(mct), "max_rc": units(rc)}
            assert causes(scenario, allow_late="late" in kind, **caps) == [], seed


def test_the_advice_names_what_lifts_the_cause():
    late, dear = task("1", keys={"deadline": 1}, a=(2, 0)), task("2", a=(1, 9))
    [cause] = provable_causes(Problem(mission(late)), Settings())
    assert "`optional`, or" in cause and cause.endswith("--allow-late")
    assert causes(mission(late), allow_late=True) == causes(mission(replace(late, optional=True))) == []
    fleet = [Usv("a", endurance=5)]
    [cause] = provable_causes(Problem(mission(late, dear, usvs=fleet)), Settings(allow_late=True))
    assert cause.endswith("`optional`")
    assert causes(mission(replace(dear, optional=True), usvs=fleet)) == []


def test_causes_go_by_the_clock():
    scenario = mission(task("1", keys={"deadline": 30}, a=(45, 0)), start=datetime.time(14, 30))
    assert causes(scenario) == [
        "task 1 cannot end before 15:15:00, but its deadline is 15:00:00: it takes 45 min"
    ]


def test_a_team_that_cannot_be_formed_is_named():
    tow = task("tow", keys={"team": 3}, a=(1, 1), b=(1, 1), c=(1, 1))
    assert causes(mission(tow, usvs="abc", progress=Progress(lost={"c": 0}))) == [
        "task tow needs a team of 3, but only USVs a and b can do it; USV c is lost"
    ]
    assert causes(mission(replace(tow, team=(("a",), ("a",), ("b", "c"))), usvs="abc")) == [
        "task tow needs a team of 3, but USVs a, b and c cannot fill all its roles at once"
    ]


def test_more_persons_than_there_is_room_for_are_named():
    fleet = [Usv("a", capacity=4), Usv("b", capacity=6), Usv("c", capacity=5)]
    raft = task("raft", keys={"persons": 11}, a=(1, 1), b=(1, 1), c=(1, 1))
    assert causes(mission(replace(raft, options=raft.options[:2]), usvs=fleet)) == [
        "no USV can do task raft within its limits: "
        "USV a has room for 4 of its 11 persons; USV b has room for 6 of its 11 persons"
    ]
    assert causes(mission(replace(raft, team=2), usvs=fleet)) == []
    assert causes(mission(replace(raft, team=(("a",), ("b", "c"))), usvs=fleet)) == [
        "task raft has 11 persons, and no team for it has room for more than 10"
    ]
    two = mission(*(task(name, keys={"persons": 3}, a=(1, 1)) for name in "12"), usvs=fleet)
    assert causes(two) == [
        "only USV a can do tasks 1 and 2: that is 6 persons, with room for 4 and no `havens` to land them at"
    ]
    assert causes(replace(two, havens=(Haven("h", Position(0, 0)),))) == []


def test_a_way_home_beyond_endurance_or_until_is_named():
    boat = Usv("a", position=Position(50, -4), speed=6, transit_resource=1, reserve=0, end="start")
    raft = task("raft", keys={"position": Position(50.1, -4)}, a=(10, 10))
    short = replace(boat, endurance=100)
    assert causes(mission(raft, usvs=[short])) == [
        "no USV has the endurance for task raft: "
        "USV a needs at least 130.1 with the way home and may spend 100"
    ]
    assert causes(mission(raft, usvs=[short], havens=(Haven("h", Position(50.09, -4), refuels=True),))) == []
    [cause] = causes(mission(raft, usvs=[short], havens=(Haven("h", boat.position, refuels=True),)))
    assert "between refuellings and may spend 100" in cause
    assert causes(mission(raft, usvs=[replace(boat, until=130)])) == [
        "no USV can do task raft within its limits: "
        "USV a cannot reach its end before 130.1, but its `until` is 130"
    ]
    out = Progress(61, passages=(Passage("a", 0, 60.05, raft.position, 60.05),))
    fleet, other = (
        [replace(short, until=120), Usv("b", speed=6)],
        task("x", keys={"position": raft.position}, b=(1, 1)),
    )
    assert causes(mission(other, usvs=fleet, progress=out)) == [
        "USV a cannot reach its end before 121.05, but its `until` is 120",
        "USV a needs at least 60.049999 to reach its end and may spend 39.95",
    ]


def test_too_much_work_before_an_until_is_named():
    assert causes(mission(*(task(name, a=(10, 0)) for name in "12"), usvs=[Usv("a", until=15)])) == [
        "tasks 1 and 2 must end by 15 for each `until` to hold, but USV a cannot finish them before 20, "
        "and no other USV can help"
    ]


def test_water_that_cannot_be_reached_is_named_with_the_remedy():
    boat, coast = Usv("a", position=at(5000, 0), speed=10), coast_of(lagoon(120))
    [cause] = causes(mission(task("1", keys={"position": at(0, 0)}, a=(1, 1)), usvs=[boat], coast=coast))
    assert cause.startswith("no remaining USV can do task 1: USV a cannot get there by water: the clearance")
    outside = task("1", keys={"position": at(6000, 0)}, a=(1, 1))
    [cause] = causes(mission(outside, usvs=[replace(boat, end=at(0, 0))], coast=coast))
    assert "USV a cannot get to its end by water: the clearance" in cause


def advice_for(scenario):
    return provable_causes(Problem(scenario), Settings())[-1].split("To get a plan, ")[1]


def test_no_advice_gives_up_people_or_the_work_that_they_wait_for():
    fleet, raft = [Usv("a", endurance=10)], task("raft", keys={"persons": 3}, a=(5, 1))
    survey, dear = task("survey", a=(5, 1)), (Option("a", 5, 9),)
    for tasks in (
        [replace(raft, options=dear), survey],
        [replace(raft, after=("survey",)), replace(survey, options=dear)],
        [replace(raft, options=dear, persons=0, lifesaving=True)],
    ):
        assert advice_for(mission(*tasks, usvs=fleet)).startswith("add a USV that can do the work, or ease")
        helped = [replace(each, options=(*each.options, Option("b", 5, 1))) for each in tasks]
        assert causes(mission(*helped, usvs=[*fleet, "b"])) == []
        assert causes(mission(*tasks, usvs=[Usv("a", endurance=20)])) == []
    late = mission(replace(raft, deadline=1), survey)
    assert (advice_for(late), causes(late, allow_late=True)) == ("let tasks end late with --allow-late", [])


def test_work_that_saves_nobody_may_be_given_up_beside_a_rescue():
    fleet, raft = [Usv("a", endurance=10)], task("raft", keys={"persons": 3}, a=(5, 1))
    survey = task("survey", a=(5, 9))
    assert advice_for(mission(raft, survey, usvs=fleet)).startswith("mark the tasks that save nobody")
    assert causes(mission(raft, replace(survey, optional=True), usvs=fleet)) == []


def test_no_cause_or_bound_rules_out_a_chain_of_havens():
    chains = 0
    for seed in range(150):
        scenario = random_rescue(seed, ("chains",), tasks=2, usvs=1 + seed % 2)
        problem = Problem(scenario)
        least_mct, least_rc = lower_bounds(problem)
        for plan in BruteForce(scenario, False, "off").front():
            assert causes(scenario, max_mct=plan.mct, max_rc=plan.rc) == [], seed
            assert units(least_mct) <= plan.mct and units(least_rc) <= plan.rc, seed
            pairs = (pair for route in plan.stops().values() for pair in pairwise(route))
            chains += any(first.kind == second.kind == "call" for first, second in pairs)
    assert chains >= 30
