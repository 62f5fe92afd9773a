"""Each rule of `boarding`, `land_at` and `land_by`, broken in turn in plans that are written out by hand."""

import math
from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.stops import Boarding, Call, Return, Share, Slot
from tests.checker.by_hand import boat, broken_kinds, broken_rules, job, plan_with
from tests.ferry import ferry, replanned
from tests.replanning import north


def visit(usv, start, persons, end=None):
    """A visit to the ferry, as its slot and its share."""
    slot = Slot("ferry", usv, start, end or start + 4 + 2 * persons, 5)
    return slot, Boarding("ferry", usv, start, persons)


def quay(usv, start):
    """A call there, straight from the ferry."""
    return Call("quay", usv, start, start + 3, start - 5, start, 5)


FIRST, SECOND, LAST = visit("A", 10, 3), visit("B", 11, 3), visit("A", 33, 1)
CALLS = quay("A", 25), quay("B", 26), quay("A", 44)


def plan_of(*visits, calls=CALLS, others=(), now=0, **keys):
    """The chromosome lacks the visits and calls that began before `now`."""
    genes = [("ferry", slot.usv) for slot, share in visits if slot.start >= now for _ in range(share.persons)]
    genes += [(slot.task, slot.usv) for slot in others]
    genes += [(call.haven, call.usv) for call in calls if call.start >= now]
    fields = {
        "sequence": tuple(stop for stop, _ in genes),
        "usvs": tuple(usv for _, usv in genes),
        "shares": tuple(share for _, share in visits),
    }
    return plan_with(*(slot for slot, _ in visits), *others, calls=calls, **fields | keys)


SHUTTLE = plan_of(FIRST, SECOND, LAST, mct=47, rc=55, wait=162 / 7)


def test_a_shuttle_keeps_every_rule_up_to_the_very_limits():
    assert check_plan(ferry(deadline=39, land_by=47, land_at=("clinic", "quay"), release=10), SHUTTLE) == []


@pytest.mark.parametrize(
    ("keys", "rule"),
    [
        ({"persons": 8}, "share: task ferry has 8 persons, and its visits take 7 on board"),
        ({"persons": 6}, "share: task ferry has 6 persons, and its visits take 7 on board"),
        ({"persons": 8, "optional": True}, "share: task ferry has 8 persons, and its visits take 7 on board"),
        ({"deadline": 38}, "deadline: task ferry ends at 39, 1 after its deadline of 38"),
        ({"release": 10.5}, "release: task ferry starts at 10, before its release at 10.5"),
        (
            {"land_by": 46},
            "land_by: the last person of task ferry is landed at 47, 1 after its land_by of 46",
        ),
        ({"assigned": ("A",)}, "eligibility: task ferry cannot be done by USV B (eligible: A)"),
    ],
)
def test_the_shuttle_breaks_the_one_rule_that_is_tightened(keys, rule):
    assert broken_rules(ferry(**keys), SHUTTLE) == [rule]


def test_a_visit_takes_its_time_for_each_person():
    assert broken_rules(ferry(), plan_of(FIRST, visit("B", 11, 3, end=19), LAST)) == [
        "duration: task ferry takes 10 on USV B for 3 persons, so from 11 it ends at 21, not at 19"
    ]


def test_a_visit_takes_no_more_than_there_is_room_for():
    plan = plan_of(FIRST, visit("B", 11, 4), calls=(quay("A", 25), quay("B", 28)))
    assert broken_rules(ferry(), plan) == ["capacity: task ferry leaves 4 persons on USV B, which holds 3"]


def test_two_visits_in_a_row_are_refused():
    plan = plan_of(visit("A", 10, 1), visit("A", 16, 1), calls=[quay("A", 27)])
    assert broken_kinds(ferry(persons=2), plan) == ["repeated"]


@pytest.mark.parametrize("persons", [0, -1, 1.5, math.nan, math.inf, 10**12])
def test_a_visit_takes_whole_persons_of_the_crowd(persons):
    shares = FIRST[1], SECOND[1], Boarding("ferry", "A", 33, persons)
    assert "share" in broken_kinds(ferry(), replace(SHUTTLE, shares=shares))


@pytest.mark.parametrize(
    "shares",
    [
        SHUTTLE.shares[:2],
        (*SHUTTLE.shares, LAST[1]),
        (*SHUTTLE.shares, Boarding("ferry", "B", 33, 1)),
        (*SHUTTLE.shares, Boarding("nothing", "A", 33, 1)),
        (*SHUTTLE.shares, Share("ferry", "A", 4)),
    ],
)
def test_each_visit_has_one_share_and_each_share_one_visit(shares):
    assert "share" in broken_kinds(ferry(), replace(SHUTTLE, shares=shares))


def test_the_chromosome_has_a_gene_for_each_person():
    plan = replace(SHUTTLE, sequence=SHUTTLE.sequence[1:], usvs=SHUTTLE.usvs[1:])
    assert broken_kinds(ferry(), plan) == ["chromosome"]


def test_only_an_optional_crowd_is_taken_in_part_and_only_then_is_it_undone():
    part = plan_of(FIRST, calls=CALLS[:1], undone=("ferry",), wait=20)
    assert broken_rules(ferry(optional=True), part) == []
    assert broken_kinds(ferry(), part) == ["undone"]
    assert broken_kinds(ferry(optional=True), replace(SHUTTLE, undone=("ferry",))) == ["undone"]


def test_a_successor_needs_the_whole_crowd_taken_by_its_start():
    tow = job("tow", 5, after=("ferry",), optional=True)
    for start, kinds in (38, ["precedence"]), (39, []):
        plan = plan_of(FIRST, SECOND, LAST, others=[Slot("tow", "B", start, start + 10, 0)])
        assert broken_kinds(ferry(tow), plan) == kinds
    assert broken_rules(ferry(tow, persons=8, optional=True), replace(plan, undone=("ferry",))) == [
        "precedence: task tow is done, and its predecessor ferry is not"
    ]


def test_the_wait_counts_each_person_at_the_end_of_their_visit():
    assert broken_kinds(ferry(), replace(SHUTTLE, wait=39)) == ["wait"]
    assert broken_kinds(ferry(), replace(SHUTTLE, wait=162 / 7 + 0.001)) == ["wait"]


def test_an_urgency_below_a_tick_counts_as_none():
    assert broken_kinds(ferry(urgency=1e-9), replace(SHUTTLE, wait=0)) == []


@pytest.mark.parametrize(("lateness", "kinds"), [(9 + 7, []), (9, ["lateness"]), (7, ["lateness"])])
def test_with_soft_limits_a_late_landing_counts_in_the_lateness(lateness, kinds):
    assert broken_kinds(ferry(deadline=30, land_by=40), replace(SHUTTLE, lateness=lateness)) == kinds


def test_those_whom_a_haven_does_not_take_keep_their_seats():
    assert broken_rules(ferry(land_at=("clinic",)), SHUTTLE) == [
        "capacity: task ferry leaves 4 persons on USV A, which holds 3",
        "land_at: USV A ends with 4 persons of task ferry on board, who may be landed only at clinic",
        "land_at: USV B ends with 3 persons of task ferry on board, who may be landed only at clinic",
    ]


def test_nobody_stays_on_board_where_there_are_havens():
    assert broken_kinds(ferry(), plan_of(FIRST, SECOND, LAST, calls=CALLS[:2])) == ["on_board"]


@pytest.mark.parametrize(
    ("keys", "kinds"),
    [
        ({"land_at": ("quay",), "land_by": 25}, []),
        ({"land_by": 24}, ["land_by"]),
        ({"land_at": ("clinic",)}, ["land_at"]),
    ],
)
def test_an_end_at_the_quay_lands_persons_on_arrival(keys, kinds):
    scenario = ferry(usvs=(boat(end=north(5)),), persons=3, **keys)
    assert broken_kinds(scenario, plan_of(FIRST, calls=(), returns=(Return("A", 20, 25, 5),))) == kinds


@pytest.mark.parametrize(("land_by", "kinds"), [(30, []), (29, ["land_by"])])
def test_with_nowhere_to_land_persons_count_at_the_last_end_of_their_usv(land_by, kinds):
    scenario = ferry(job("buoy", 10), havens=(), persons=3, land_by=land_by)
    plan = plan_of(FIRST, calls=(), others=[Slot("buoy", "A", 20, 30, 0)])
    assert broken_kinds(scenario, plan) == kinds
    later = plan_of(FIRST, calls=(), others=plan.slots_of("buoy"), now=50)
    assert broken_kinds(replanned(scenario, plan, now=50), later) == kinds


def at(now, **keys):
    return replanned(ferry(**keys), SHUTTLE, now)


@pytest.mark.parametrize("now", [15, 27, 35, 60])
def test_the_shuttle_keeps_every_rule_after_any_part_of_it_is_past(now):
    plan = plan_of(FIRST, SECOND, LAST, now=now, wait=162 / 7)
    assert broken_rules(at(now, land_at=("quay",), land_by=47), plan) == []
    assert broken_kinds(at(now, land_by=46), plan) == ["land_by"]


@pytest.mark.parametrize(
    "visits",
    [
        (FIRST, LAST),
        (FIRST, visit("B", 12, 3, end=21), LAST),
        (FIRST, visit("B", 11, 2, end=21), LAST),
    ],
)
def test_a_visit_that_has_begun_stays_as_recorded(visits):
    assert "past" in broken_kinds(at(15), plan_of(*visits, now=15))


def test_a_visit_that_has_begun_cannot_take_its_persons_twice():
    plan = plan_of(FIRST, SECOND, SECOND, LAST, now=15)
    assert broken_kinds(at(15, persons=10), plan) == ["past"]


def test_a_crowd_that_has_begun_has_no_share_of_a_team():
    plan = plan_of(FIRST, SECOND, LAST, now=15, shares=(*SHUTTLE.shares, Share("ferry", "A", 4)))
    assert broken_kinds(at(15), plan) == ["past"]


def test_a_new_visit_starts_after_now_and_after_the_release():
    plan = plan_of(FIRST, SECOND, LAST, now=15)
    assert broken_kinds(at(15, release=33), plan) == []
    assert broken_kinds(at(15, release=34), plan) == ["release"]
    only_the_first = replanned(ferry(), plan_of(FIRST), now=15)
    assert "past" in broken_kinds(only_the_first, plan)


def test_those_on_board_at_a_replan_keep_their_seats_and_their_haven():
    plan = plan_of(FIRST, SECOND, LAST, now=27)
    assert broken_kinds(at(27, land_at=("clinic",)), plan) == ["capacity", "land_at", "land_at"]


def test_limits_that_optional_work_misses_once_it_has_begun_are_no_violation():
    limits = {"deadline": 38, "land_by": 46, "optional": True}
    assert broken_kinds(ferry(**limits), SHUTTLE) == ["deadline", "land_by"]
    assert broken_kinds(at(35, **limits), plan_of(FIRST, SECOND, LAST, now=35)) == []


def test_a_further_visit_to_an_optional_crowd_keeps_its_deadline():
    assert broken_kinds(at(15, deadline=38, optional=True), plan_of(FIRST, SECOND, LAST, now=15)) == [
        "deadline"
    ]


def test_those_on_a_lost_usv_need_no_landing():
    scenario = replanned(ferry(persons=6, land_at=("quay",), land_by=28), SHUTTLE, now=15, lost={"B": 15})
    assert broken_rules(scenario, plan_of(FIRST, SECOND, calls=CALLS[:1], now=15)) == []
