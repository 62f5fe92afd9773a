from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Option, Scenario, Switch, Task, Usv
from mrtas_cli.mission.stops import Slot
from mrtas_cli.plans.plan import Plan
from tests.missions import random_mission
from tests.replanning import channel, channel_plan, north
from tests.results import random_plan

PLAN = channel_plan(channel())
NEAR, SIDE, FAR, LAST = PLAN.schedule


def plan_of(*slots, sunk=0):
    rc = sunk + sum(slot.resource + slot.transit_resource for slot in slots)
    tasks, usvs = tuple(slot.task for slot in slots), tuple(slot.usv for slot in slots)
    return Plan(max(slot.end for slot in slots), rc, tasks, usvs, slots, "greedy")


def kinds(scenario, plan):
    return [violation.kind for violation in check_plan(scenario, plan)]


def channel_with(name, **changes):
    scenario = channel()
    tasks, usvs = (
        tuple(replace(one, **changes) if one.id == name else one for one in group)
        for group in (scenario.tasks, scenario.usvs)
    )
    return replace(scenario, tasks=tasks, usvs=usvs)


@pytest.mark.parametrize("sea", [False, True])
@pytest.mark.parametrize("decoder", ["greedy", "idle-aware"])
def test_decoded_plans_pass(sea, decoder):
    for seed in range(100):
        scenario = random_mission(seed, sea=sea, limits=False)
        assert check_plan(scenario, random_plan(scenario, seed, decoder)) == []


def test_no_task_of_a_greedy_plan_can_start_one_tick_sooner():
    for seed in range(40):
        scenario = random_mission(seed, sea=True, limits=False)
        slots = random_plan(scenario, seed, "greedy").schedule
        for index, slot in enumerate(slots):
            if slot.end > slot.start:
                sooner = slot._replace(start=slot.start - 1e-6, end=slot.end - 1e-6)
                broken = check_plan(scenario, plan_of(*slots[:index], sooner, *slots[index + 1 :]))
                assert any(violation.task for violation in broken)


@pytest.mark.parametrize(
    ("slots", "kind"),
    [
        ((NEAR, SIDE, FAR), "missing"),
        ((*PLAN.schedule, Slot("ghost", "A", 60, 61, 0)), "unknown_task"),
        ((*PLAN.schedule, Slot("last", "B", 55, 60, 10)), "repeated"),
        ((NEAR, SIDE, FAR, Slot("last", "C", 50, 55, 0)), "unknown_usv"),
        ((NEAR, SIDE, FAR, LAST._replace(start=49, end=54)), "precedence"),
        ((NEAR, SIDE, FAR, LAST._replace(end=54)), "duration"),
        ((NEAR, SIDE, FAR._replace(start=39, end=49), LAST), "transit"),
        ((NEAR, SIDE, FAR, LAST._replace(arrive=39)), "leg"),
        ((NEAR, SIDE, FAR, LAST._replace(depart=34, arrive=39)), "leg"),
    ],
)
def test_a_broken_schedule_breaks_just_that_rule(slots, kind):
    assert kinds(channel(), plan_of(*slots)) == [kind]


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (channel_with("near", release=11), "task near starts at 10, before its release at 11"),
        (channel_with("far", deadline=48), "task far ends at 50, 2 after its deadline of 48"),
        (channel_with("B", ready=6), "task side starts at 5, before USV B is ready at 6"),
        (channel_with("A", endurance=85), "USV A spends 70, 2 more than the 68 that its endurance allows"),
        (channel_with("far", options=(Option("B", 1, 1),)), "task far cannot be done by USV A (eligible: B)"),
        (
            channel(switching=(Switch("side", "last", 1), Switch("side", "last", 11, "B"))),
            "task last starts at 50, before USV B can begin it at 51: it is free at 35 and needs 5 to sail "
            "and 11 to switch",
        ),
    ],
)
def test_each_limit_is_named_with_its_figures(scenario, message):
    assert list(map(str, check_plan(scenario, PLAN))) == [message]


def test_limits_that_are_just_met_pass():
    for scenario in (channel_with("far", deadline=50, release=40), channel_with("A", endurance=87.5)):
        assert kinds(scenario, PLAN) == []


def test_a_later_departure_than_a_decoder_would_give_passes():
    assert kinds(channel(), plan_of(NEAR, SIDE, FAR, LAST._replace(depart=45, arrive=50))) == []


def test_stated_figures_are_not_trusted():
    assert kinds(channel(), replace(PLAN, mct=54, rc=1)) == ["mct", "rc"]
    assert kinds(channel(), replace(PLAN, usvs=("A",) * 4)) == ["chromosome"]
    assert kinds(channel(), plan_of(NEAR._replace(resource=0), SIDE, FAR, LAST)) == ["resource", "rc"]


def test_a_long_task_overlaps_each_task_within_it():
    lengths = {"long": 10, "a": 1, "b": 1}
    tasks = tuple(Task(name, options=(Option("A", time, 0),)) for name, time in lengths.items())
    plan = plan_of(Slot("long", "A", 0, 10, 0), Slot("a", "A", 2, 3, 0), Slot("b", "A", 5, 6, 0))
    assert kinds(Scenario("", (Usv("A"),), tasks), plan) == ["overlap", "overlap"]


@pytest.mark.parametrize(("sea_state", "too_soon", "in_time"), [(1, 179.5, 180.5), (5, 326, 328)])
def test_a_degree_across_the_180th_meridian_at_20_knots(sea_state, too_soon, in_time):
    usv = Usv("A", position=Position(0, 179.5), speed=20, max_sea_state=4)
    task = Task("t", options=(Option("A", 1, 0),), position=Position(0, -179.5), sea_state=sea_state)
    scenario = Scenario("", (usv,), (task,))
    too_rough = ["sea_state"] if sea_state > usv.max_sea_state else []
    assert kinds(scenario, plan_of(Slot("t", "A", in_time, in_time + 1, 0))) == too_rough
    assert kinds(scenario, plan_of(Slot("t", "A", too_soon, too_soon + 1, 0))) == ["transit", *too_rough]


class TestUnderWay:
    """At 30, A is half-way to `far`, and B's `side` has been delayed by 2."""

    side = SIDE._replace(end=37)
    past = Progress(30, (NEAR, side), passages=(Passage("A", 20, 30, north(20), 10),))
    slots = NEAR, side, FAR._replace(depart=30, transit_resource=10), LAST._replace(depart=37, arrive=42)

    def kinds(self, slots=slots, sunk=10, **changes):
        return kinds(channel(progress=replace(self.past, **changes)), plan_of(*slots, sunk=sunk))

    def test_boats_go_on_from_where_they_are(self):
        assert self.kinds() == []

    def test_started_work_stays_as_recorded(self):
        assert self.kinds((NEAR, SIDE, *self.slots[2:])) == ["past"]

    def test_nothing_else_starts_before_now(self):
        assert self.kinds(now=41)[0] == "past"

    def test_a_lost_usv_gets_no_more_work(self):
        assert self.kinds(lost={"A": 30}) == ["lost_usv"]

    def test_sunk_resources_count(self):
        abandoned = (Slot("gone", "A", 0, 0, 7),)
        assert self.kinds(abandoned=abandoned) == ["rc"]
        assert self.kinds(abandoned=abandoned, sunk=17) == []
        tight = replace(channel_with("A", endurance=95), progress=replace(self.past, abandoned=abandoned))
        assert kinds(tight, plan_of(*self.slots, sunk=17)) == ["endurance"]

    def test_an_overspent_usv_is_named_though_it_has_no_work_left(self):
        over = replace(channel_with("A", endurance=1), progress=Progress(PLAN.mct, PLAN.schedule))
        assert kinds(over, PLAN) == ["endurance"]
