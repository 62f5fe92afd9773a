"""The past of a replan: the state in which it leaves a USV, and that a plan keeps it."""

from dataclasses import replace

import pytest

from mrtas_cli.checker.locations import Location, Locations
from mrtas_cli.checker.starting_state import StartingState, starting_states
from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Haven, Switch
from mrtas_cli.mission.stops import Call, Return, Share, Slot
from tests.checker.by_hand import QUAY, boat, broken_kinds, broken_rules, job, mission, plan_with
from tests.replanning import north

RAFT = Slot("raft", "A", 5, 15, 0, 0, 5, 5)
CALL = Call("quay", "A", 15, 18, 15, 15)
HOME = Return("A", 18, 23, 5)


def state_after(past, *tasks, end="start", havens=(QUAY,)):
    scenario = mission(job("raft", 5, persons=2), *tasks, usvs=(boat(end=end),), havens=havens, progress=past)
    return starting_states(scenario, past, Locations(scenario))["A"]


def test_a_usv_is_free_where_and_when_its_running_task_ends():
    assert state_after(Progress(8, (RAFT,))) == StartingState(
        free_at=15,
        location=Location(north(5), 1),
        last_task="raft",
        idle_time=0,
        spent=5,
        spent_since_refuelling=5,
        on_board={"raft": 2},
        is_out=True,
    )


def test_a_long_past_is_summed_up():
    """A does `raft`, refuels, does `tow` with B, lands at the steps, and is turned round twice."""
    past = Progress(
        now=70,
        started=(RAFT, Slot("tow", "A", 20, 30, 100, 18, 20, 2)),
        calls=(CALL, Call("steps", "A", 35, 39, 32, 35, 3)),
        abandoned=(Slot("before", "A", 1, 2, 1000), Slot("after", "A", 42, 42, 200)),
        passages=(
            Passage("A", 0, 1, north(1), 2000),
            Passage("A", 30, 31, north(8), 10),
            Passage("A", 40, 45, north(9), 20),
            Passage("A", 45, 51, north(3), 40, sea_state=4),
        ),
    )
    assert state_after(past, job("tow", 7), havens=(QUAY, Haven("steps", north(10), 4))) == StartingState(
        free_at=70,
        location=Location(north(3), 4),
        last_task="tow",
        # From the end of `tow`, less the call, the leg to it, and three passages.
        idle_time=70 - 30 - 4 - 3 - (1 + 5 + 6),
        spent=5 + 1000 + 2000 + 375,
        spent_since_refuelling=102 + 3 + 200 + 70,
        on_board={},
        landed={"raft": CALL.end},
        is_out=True,
    )


def test_a_passage_before_the_last_stop_does_not_move_the_usv():
    past = Progress(20, (RAFT,), passages=(Passage("A", 0, 1, north(1), 7),))
    state = state_after(past)
    assert (state.location, state.spent) == (Location(north(5), 1), 12)


def test_abandoned_work_alone_has_its_cost():
    assert state_after(Progress(5, abandoned=(Slot("gone", "A", 0, 5, 7),))).spent == 7


def test_a_member_has_its_own_share_on_board():
    shares = Share("tow", "A", 3), Share("tow", "B", 5)
    past = Progress(20, (RAFT, Slot("tow", "A", 15, 25, 0)), shares=shares)
    assert state_after(past, job("tow", 5, team=2, persons=8)).on_board == {"raft": 2, "tow": 3}


@pytest.mark.parametrize(
    ("past", "is_out"),
    [
        (Progress(30, (RAFT,), returns=(HOME,)), False),
        (Progress(30, passages=(Passage("A", 0, 2, north(2)),)), True),
        (Progress(30, passages=(Passage("A", 0, 2, north(9)),)), False),
        (Progress(30, abandoned=(Slot("gone", "A", 0, 5, 7),)), False),
    ],
    ids=["home again", "turned round at sea", "turned round at its end", "never sailed"],
)
def test_a_usv_is_out_unless_it_lies_at_its_end_or_never_sailed(past, is_out):
    assert state_after(past, end=north(9)).is_out == is_out


@pytest.mark.parametrize(("lost", "kinds"), [({}, ["end", "until", "on_board"]), ({"A": 16}, [])])
def test_a_usv_that_is_out_must_come_home_unless_it_is_lost(lost, kinds):
    scenario = mission(
        job("raft", 5, persons=2),
        usvs=(boat(end="start", until=10),),
        havens=(QUAY,),
        progress=Progress(20, (RAFT,), lost=lost),
    )
    assert broken_kinds(scenario, plan_with(RAFT)) == kinds


class TestAfterComingHome:
    past = Progress(30, (RAFT,), calls=(CALL,), returns=(HOME,))
    scenario = mission(job("raft", 5), usvs=(boat(end="start"),), havens=(QUAY,), progress=past)
    plan = plan_with(RAFT, calls=[CALL], returns=(HOME,), sequence=("raft",), usvs=("A",))

    def test_the_past_is_not_judged_again(self):
        assert broken_rules(self.scenario, self.plan) == []

    def test_digits_finer_than_a_tick_do_not_change_it(self):
        plan = replace(
            self.plan, schedule=(RAFT._replace(end=15 + 1e-9),), calls=(CALL._replace(end=18 + 1e-9),)
        )
        assert broken_rules(self.scenario, plan) == []

    def test_its_calls_and_returns_are_kept(self):
        assert broken_rules(self.scenario, plan_with(RAFT)) == [
            "past: the call that USV A made at 15 must stay as recorded",
            "past: the return that USV A made at 23 must stay as recorded",
        ]

    def test_new_stops_are_judged(self):
        calls = CALL, Call("quay", "A", 35, 38, 30, 35, 5)
        plan = plan_with(RAFT, calls=calls, returns=(HOME,), sequence=("raft", "quay"), usvs=("A", "A"))
        assert broken_rules(self.scenario, plan) == ["end: USV A does not sail to its end"]


@pytest.mark.parametrize(
    ("start", "rule"),
    [
        (7, "past: task next starts at 7, before now (8)"),
        (8, "overlap: task next starts at 8, before USV A ends task raft at 15"),
    ],
)
def test_new_work_waits_for_now_and_for_running_work(start, rule):
    scenario = mission(job("raft", 5), job("next", 5), progress=Progress(8, (RAFT,)))
    assert broken_rules(scenario, plan_with(RAFT, Slot("next", "A", start, start + 10, 0))) == [rule]


@pytest.mark.parametrize(("now", "earliest"), [(17, 21), (30, 30)])
def test_idle_time_in_the_past_counts_towards_switching(now, earliest):
    switching = (Switch("raft", "next", 6),)
    scenario = mission(job("raft", 5), job("next", 7), switching=switching, progress=Progress(now, (RAFT,)))
    after_sailing = earliest + 2
    for start, is_in_time in (after_sailing, True), (after_sailing - 0.5, False):
        kinds = broken_kinds(scenario, plan_with(RAFT, Slot("next", "A", start, start + 10, 0)))
        assert (kinds == []) == is_in_time


@pytest.mark.parametrize(("persons", "kinds"), [((3, 5), []), ((4, 4), ["past", "past"])])
def test_the_shares_of_started_work_are_kept(persons, kinds):
    slots = Slot("tow", "A", 0, 10, 0), Slot("tow", "B", 0, 10, 0)
    past = Progress(5, slots, shares=(Share("tow", "A", 3), Share("tow", "B", 5)))
    scenario = mission(job("tow", team=2, persons=8), usvs=(boat("A"), boat("B")), progress=past)
    shares = Share("tow", "A", persons[0]), Share("tow", "B", persons[1])
    assert broken_kinds(scenario, plan_with(*slots, shares=shares)) == kinds


def test_work_at_the_moment_that_a_usv_is_ready_may_still_overlap_its_return():
    past = Progress(0, returns=(Return("A", 0, 5),))
    scenario = mission(job("a"), usvs=(boat(end="start"),), progress=past)
    plan = plan_with(Slot("a", "A", 0, 10, 0), returns=(*past.returns, Return("A", 10, 10)))
    assert broken_rules(scenario, plan) == [
        "overlap: task a starts at 0, before USV A ends its stop at its end at 5"
    ]
