"""The decoder and the walk, on crowds and on persons who must be landed at some place or by some time."""

from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.scenario import Switch
from mrtas_cli.mission.stops import Boarding, Share
from mrtas_cli.mission.units import units
from mrtas_cli.replanning.castaways import castaways_of
from mrtas_cli.scheduling.decoders import decode_lists
from mrtas_cli.scheduling.landing_times import late_landings
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.voyages import Voyages, landings_of
from mrtas_cli.wording.faults import InputError
from tests.checker.by_hand import boat, job, mission
from tests.ferry import HAVENS, SHUTTLE, decoded, ferry, replanned
from tests.replanning import north


def visits(plan):
    return [(slot.usv, slot.start, slot.end, persons) for slot, persons in plan.crowd_visits["ferry"]]


def landings(scenario, plan, usv="A"):
    voyage = Voyages(scenario).of(plan)[usv]
    return [(each.party.site.id, each.party.persons, units(each.time)) for each in landings_of(voyage)]


def assert_sound(scenario, plan):
    """It keeps every rule, and follows from its own chromosome."""
    assert check_plan(scenario, plan) == []
    is_late = plan.lateness is not None
    assert decode_lists(Problem(scenario), plan.sequence, plan.usvs, "greedy", is_late).plan == plan


def test_boats_share_a_crowd_at_the_same_time_and_come_back_for_more():
    plan = decoded(scenario := ferry(), SHUTTLE)
    assert visits(plan) == [("A", 10, 20, 3), ("B", 11, 21, 3), ("A", 33, 39, 1)]
    assert plan.shares[-1] == Boarding("ferry", "A", 33, 1)
    assert (plan.mct, plan.rc, plan.undone) == (47, 25 + 15 + 3 * 5, ())
    assert plan.wait == pytest.approx((3 * 20 + 3 * 21 + 39) / 7)
    assert landings(scenario, plan) == [("ferry", 3, 28), ("ferry", 1, 47)]
    assert_sound(scenario, plan)


def test_genes_in_a_row_on_one_usv_are_one_visit_whatever_lies_between_them():
    mixed = "ferry:A ferry:B*2 ferry:A ferry:B ferry:A quay:A ferry:A quay:A quay:B"
    assert decoded(ferry(), mixed) == decoded(ferry(), SHUTTLE)


def test_other_work_between_two_visits_needs_switching_and_lands_nobody():
    scenario = ferry(job("buoy", 12), persons=3)
    scenario = replace(scenario, switching=(Switch("buoy", "ferry", 7),))
    plan = decoded(scenario, "ferry:A*2 buoy:A ferry:A quay:A")
    assert visits(plan) == [("A", 10, 18, 2), ("A", 39, 45, 1)]
    assert landings(scenario, plan) == [("ferry", 2, 53), ("ferry", 1, 53)]
    assert_sound(scenario, plan)


def test_a_successor_waits_for_the_visit_that_ends_last_though_it_is_not_listed_last():
    scenario = ferry(job("tow", 10, after=("ferry",)), persons=4)
    plan = decoded(scenario, "ferry:A*3 ferry:B tow:B quay:A quay:B")
    assert visits(plan) == [("A", 10, 20, 3), ("B", 11, 17, 1)]
    assert plan.slots_of("tow")[0].start == 20
    assert_sound(scenario, plan)


def test_an_optional_crowd_that_is_taken_in_part_is_undone():
    plan = decoded(scenario := ferry(optional=True), "ferry:A*2 quay:A")
    assert (plan.undone, plan.persons_left(scenario.tasks[0]), plan.wait) == (("ferry",), 5, 18)
    assert_sound(scenario, plan)


def test_lateness_counts_the_last_visit_and_the_last_landing_once_each():
    plan = decoded(scenario := ferry(deadline=15, land_by=25), SHUTTLE, allow_late=True)
    assert plan.lateness == (39 - 15) + (47 - 25)
    assert_sound(scenario, plan)


def test_a_call_lands_only_those_who_may_leave_there():
    scenario = ferry(job("raft", 10, persons=1), persons=2, land_at=("clinic",))
    plan = decoded(scenario, "ferry:A*2 raft:A quay:A clinic:A")
    walked = Voyages(scenario).of(plan)["A"].visits
    assert [(visit.landed, visit.aboard) for visit in walked] == [(0, 2), (0, 3), (1, 2), (2, 0)]
    assert landings(scenario, plan) == [("raft", 1, 36), ("ferry", 2, 52)]
    assert_sound(scenario, plan)


@pytest.mark.parametrize(("mile", "aboard"), [(20, 0), (20.09, 0), (20.11, 2)])
def test_an_end_lands_them_only_if_it_lies_at_their_haven(mile, aboard):
    scenario = ferry(usvs=(boat(end=north(mile)),), persons=2, land_at=("clinic",))
    plan = decoded(scenario, "ferry:A*2")
    assert Voyages(scenario).of(plan)["A"].boat.aboard == aboard
    assert [violation.kind for violation in check_plan(scenario, plan)] == (["land_at"] if aboard else [])


def test_a_replan_keeps_the_visits_that_have_begun_and_has_genes_for_those_who_wait():
    whole = decoded(ferry(), SHUTTLE)
    scenario = replanned(ferry(), whole, now=15)
    plan = decoded(scenario, "quay:A ferry:A quay:A quay:B")
    assert plan.sequence == ("quay", "ferry", "quay", "quay")
    assert replace(plan, sequence=whole.sequence, usvs=whole.usvs) == whole
    assert_sound(scenario, plan)


def test_a_successor_waits_for_a_visit_that_is_still_running():
    scenario = ferry(job("tow", 10, after=("ferry",)), persons=4)
    scenario = replanned(scenario, decoded(scenario, "ferry:A*3 ferry:B tow:B"), now=10.5)
    plan = decoded(replace(scenario, usvs=(boat("A"), boat("B", position=north(10)))), "ferry:B tow:B")
    assert visits(plan) == [("A", 10, 20, 3), ("B", 10.5, 16.5, 1)]
    assert plan.slots_of("tow")[0].start == 20


def test_a_crowd_that_is_all_taken_needs_no_gene_and_counts_in_the_wait():
    whole = decoded(ferry(), SHUTTLE)
    plan = decoded(scenario := replanned(ferry(), whole, now=35), "quay:A")
    assert (plan.mct, plan.rc, plan.wait, plan.undone) == (whole.mct, whole.rc, whole.wait, ())
    assert_sound(scenario, plan)


def test_with_nowhere_to_land_persons_count_at_the_last_end_of_their_usv_however_late_the_replan():
    scenario = ferry(havens=(), persons=3, land_by=18)
    scenario = replanned(scenario, decoded(scenario, "ferry:A*3"), now=50)
    plan = decoded(scenario, "", allow_late=True)
    assert plan.lateness == 20 - 18
    assert_sound(scenario, plan)


def test_those_who_stayed_on_board_through_a_call_are_lost_with_their_usv():
    scenario = ferry(job("raft", 10, persons=1), persons=2, urgency=20, land_at=("clinic",), land_by=30)
    plan = decoded(scenario, "ferry:A*2 raft:A quay:A clinic:A")
    scenario = replanned(scenario, plan, now=36, lost={"A": 36})
    lost = castaways_of(scenario)["A"]
    assert (lost.aboard, lost.urgency_each, list(lost.came_from)) == (2, 10, ["ferry"])
    assert decoded(scenario, "", allow_late=True).lateness == 0
    assert_sound(scenario, decoded(scenario, ""))


@pytest.mark.parametrize(
    ("keys", "genes", "cause"),
    [
        ({}, "ferry:A*6 tow:A", "task ferry has 7 persons waiting, and stands 6 times"),
        ({}, "quay:A", "task ferry has 7 persons waiting, and stands 0 times"),
        ({"optional": True}, "ferry:A*8", "task ferry has 7 persons waiting, and stands 8 times"),
        ({"optional": True}, "ferry:A*6 tow:A", "task tow (position 7) lacks its predecessor ferry"),
        ({}, "ferry:A*6 tow:A ferry:B", "comes before its predecessor ferry (position 8)"),
        ({"assigned": ("A",)}, "ferry:A*6 ferry:B", "USV B is not eligible for task ferry (position 7)"),
    ],
)
def test_a_wrong_chromosome_is_refused_with_its_cause(keys, genes, cause):
    with pytest.raises(InputError) as refusal:
        decoded(ferry(job("tow", 10, after=("ferry",), optional=True), **keys), genes)
    [fault] = refusal.value.faults
    assert cause in fault.cause


def test_the_chromosome_of_a_replan_counts_only_those_who_wait():
    with pytest.raises(InputError, match="has 1 person waiting, and stands 7 times"):
        decoded(replanned(ferry(), decoded(ferry(), SHUTTLE), now=15), SHUTTLE)


@pytest.mark.parametrize(
    ("keys", "genes", "shares"),
    [
        # Only B goes to the clinic, though A lands first.
        ({"persons": 3}, "quay:A clinic:B", {"A": 0, "B": 3}),
        ({"persons": 3}, "quay:A quay:B clinic:B", {"A": 0, "B": 3}),
        # B cannot take all, so A carries the rest past the quay.
        ({"persons": 5}, "quay:A clinic:A clinic:B", {"A": 2, "B": 3}),
        # Both pass the quay. A gets to the clinic first, but needs room for the raft on the way.
        ({"persons": 4}, "quay:A raft:A clinic:A quay:B wreck:B clinic:B", {"A": 1, "B": 3}),
        # A goes straight to the clinic, but too late.
        ({"persons": 3, "land_by": 44}, "wreck:A clinic:A quay:B clinic:B", {"A": 0, "B": 3}),
    ],
)
def test_a_teams_persons_go_with_members_that_land_them_as_they_must_be(keys, genes, shares):
    yacht = job("yacht", 10, team=2, land_at=("clinic",), **keys)
    others = job("raft", 6, persons=2, optional=True), job("wreck", 30, optional=True)
    scenario = mission(yacht, *others, usvs=(boat("A", capacity=3), boat("B", capacity=3)), havens=HAVENS)
    plan = decoded(scenario, f"yacht:A yacht:B {genes}")
    assert {share.usv: share.persons for share in plan.shares} == shares
    assert_sound(scenario, plan)
    # Without shares, the checker finds a split of its own.
    assert check_plan(scenario, replace(plan, shares=())) == []


def test_a_teams_persons_are_not_carried_into_seats_that_a_later_team_needs():
    yacht, raft = job("yacht", 10, team=2, persons=3, land_at=("clinic",)), job("raft", 6, team=2, persons=6)
    fleet = tuple(boat(name, capacity=3) for name in "ABC")
    scenario = mission(yacht, raft, job("wreck", 30), usvs=fleet, havens=HAVENS)
    plan = decoded(scenario, "yacht:A yacht:B quay:A raft:A raft:C clinic:A quay:C wreck:B clinic:B")
    assert Share("yacht", "B", 3) in plan.shares
    assert_sound(scenario, plan)


def test_those_who_stay_on_board_are_not_made_late_by_a_replan_after_the_last_stop():
    scenario = ferry(havens=(), persons=3, land_by=25)
    plan = decoded(scenario, "ferry:A*3")
    later = replanned(scenario, plan, 40)
    assert landings(later, plan) == [("ferry", 3, 20)]
    assert late_landings(later, Voyages(later).of(plan)) == {}
    assert "land_by" not in [violation.kind for violation in check_plan(later, plan)]
