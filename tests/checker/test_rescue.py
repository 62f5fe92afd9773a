"""The rules of a rescue: a plan worked by hand, and each rule broken on purpose."""

import itertools
import random
from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.matching import share_out
from mrtas_cli.mission.scenario import Switch, Usv
from mrtas_cli.mission.stops import Return, Share
from mrtas_cli.scheduling.voyages import Voyages
from tests.harbour import GENES, harbour, harbour_plan, timetable
from tests.oracle.ranking import BruteForce
from tests.replanning import north

PLAN = harbour_plan(harbour())
RAFT, TOW_A, TOW_B, SWIMMERS = PLAN.schedule
[CALL], (HOME_A, HOME_B) = PLAN.calls, PLAN.returns


def kinds(scenario, plan):
    """Without the totals, which a changed plan puts out of date."""
    return [each.kind for each in check_plan(scenario, plan) if each.kind not in ("mct", "rc", "wait")]


def with_slots(*slots, **changes):
    genes = [(slot.task, slot.usv) for slot in slots]
    sequence, usvs = zip(*genes[:1], ("quay", "A"), *genes[1:], strict=True)
    return replace(PLAN, schedule=slots, sequence=sequence, usvs=usvs, **changes)


def test_the_plan_is_as_worked_by_hand():
    assert timetable(PLAN) == {
        "A": [("raft", 10, 20), ("quay", 25, 28), ("tow", 43, 53), ("", 73, 73)],
        "B": [("tow", 43, 53), ("swimmers", 55, 60), ("", 82, 82)],
    }
    assert (PLAN.mct, PLAN.rc, PLAN.undone, PLAN.lateness) == (82, 39 + 50 + 44, ("buoy",), None)
    assert PLAN.wait == round((6 * 20 + 8 * 53 + 3 * 60) / 17, 6)
    # A is home first, so it takes all that it holds.
    assert PLAN.shares == (Share("tow", "A", 6), Share("tow", "B", 2))
    visits = Voyages(harbour()).of(PLAN)["A"].visits
    persons = [(visit.boarded, visit.landed, visit.aboard) for visit in visits]
    assert persons == [(6, 0, 6), (0, 6, 0), (6, 0, 6), (0, 6, 0)]
    assert check_plan(harbour(), PLAN) == []


@pytest.mark.parametrize(
    ("plan", "kind"),
    [
        (
            with_slots(RAFT, TOW_A, SWIMMERS._replace(depart=33, arrive=55, transit_resource=22), shares=()),
            "team",
        ),
        (with_slots(RAFT, TOW_A, TOW_B._replace(start=42, end=52), SWIMMERS), "team"),
        (with_slots(RAFT, TOW_A, TOW_B._replace(end=47), SWIMMERS), "duration"),
        (replace(PLAN, shares=(Share("tow", "A", 4), Share("tow", "B", 4))), "capacity"),
        (replace(PLAN, shares=(Share("tow", "A", 4), Share("tow", "B", 3))), "share"),
        (replace(PLAN, shares=(*PLAN.shares, Share("raft", "B", 6))), "share"),
        (replace(PLAN, calls=(CALL._replace(end=27),)), "duration"),
        (replace(PLAN, calls=(CALL._replace(start=24, end=27),)), "transit"),
        (replace(PLAN, calls=(CALL._replace(transit_resource=0),)), "leg"),
        (replace(PLAN, sequence=("raft", "tow", "tow", "swimmers"), usvs=tuple("AABB")), "chromosome"),
        (replace(PLAN, returns=(HOME_A, HOME_B._replace(arrive=81))), "transit"),
        (replace(PLAN, returns=(HOME_A, HOME_B, Return("B", 82, 82))), "end"),
        (replace(PLAN, undone=()), "missing"),
        (replace(PLAN, undone=("buoy", "raft")), "undone"),
    ],
)
def test_a_broken_plan_breaks_that_rule_first(plan, kind):
    assert kinds(harbour(), plan)[:1] == [kind]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"B": {"until": 80}}, "USV B reaches its end at 82, 2 after its until of 80"),
        ({"A": {"capacity": 5}}, "task raft leaves 6 persons on USV A, which holds 5"),
        ({"buoy": {"optional": False}}, "task buoy is left undone, but it is not optional"),
        ({"swimmers": {"after": ("buoy",), "optional": True}}, "its predecessor buoy is not"),
        ({"tow": {"team": 3}}, "task tow needs 3 different USVs, and has USVs A and B"),
        ({"A": {"endurance": 41, "reserve": 0}}, "USV A spends 42 after it last refuels, 1 more than the 41"),
        ({"A": {"endurance": 42, "reserve": 0}, "quay": {"refuels": False}}, "USV A spends 77, 35 more"),
        (
            {"switching": (Switch("raft", "tow", 1),)},
            "task tow starts at 43, before USV A can begin it at 44",
        ),
    ],
)
def test_each_limit_is_named_with_its_figures(changes, message):
    plan = replace(PLAN, shares=(Share("tow", "A", 5), Share("tow", "B", 3)))
    [violation] = check_plan(harbour(**changes), plan)
    assert message in violation.message


def test_the_leg_to_a_haven_is_sailed_on_the_old_tank():
    [first, _] = check_plan(harbour(A={"endurance": 34, "reserve": 0}), PLAN)
    assert first.message.startswith("USV A spends 35 before it refuels at quay")


def test_limits_that_are_just_met_pass():
    assert check_plan(harbour(A={"endurance": 42, "reserve": 0}, B={"until": 82}), PLAN) == []


def test_members_must_fill_the_roles():
    scenario = harbour(tow={"team": (("A", "B"), ("C",))})
    assert kinds(replace(scenario, usvs=(*scenario.usvs, Usv("C", speed=1))), PLAN) == ["team"]
    assert kinds(harbour(tow={"team": (("A", "B"), ("A",))}), PLAN) == []


def test_a_boat_must_come_home_unless_it_has_never_left():
    assert kinds(harbour(), replace(PLAN, returns=(HOME_A,))) == ["end", "on_board"]
    assert kinds(harbour(B={"end": None}), PLAN)[0] == "end"
    fleet = (*harbour().usvs, Usv("C", position=north(0), speed=60, end=north(9)))
    assert harbour_plan(harbour(usvs=fleet)) == PLAN
    assert kinds(harbour(usvs=fleet), replace(PLAN, returns=(*PLAN.returns, Return("C", 0, 9)))) == ["end"]


def test_only_with_havens_is_nobody_left_on_board():
    scenario = harbour(B={"end": None})
    assert kinds(scenario, harbour_plan(scenario)) == ["capacity", "on_board"]
    assert kinds(scenario, harbour_plan(scenario, f"{GENES}, quay B")) == []
    scenario = harbour(A={"capacity": 11}, B={"end": None}, havens=())
    assert kinds(scenario, harbour_plan(scenario, GENES.replace("quay A,", ""))) == []


def test_a_plan_without_shares_is_judged_on_the_best_split():
    assert kinds(harbour(), replace(PLAN, shares=())) == []
    assert kinds(harbour(tow={"persons": 10}), replace(PLAN, shares=())) == ["capacity"]


def test_soft_deadlines_and_stated_measures():
    scenario = harbour(tow={"deadline": 50}, swimmers={"deadline": 58})
    late = harbour_plan(scenario, allow_late=True)
    assert (late.lateness, check_plan(scenario, late)) == (3 + 2, [])
    assert kinds(scenario, replace(late, lateness=None)) == ["deadline"] * 2
    assert [each.kind for each in check_plan(scenario, replace(late, lateness=4, wait=9))] == [
        "wait",
        "lateness",
    ]


def test_stops_at_one_instant_keep_the_order_of_the_chromosome():
    instant = {"options": (), "duration": 0, "position": north(5), "team": 1, "persons": 6}
    scenario = harbour(raft=instant, tow=instant, quay={"time": 0})
    assert kinds(scenario, harbour_plan(scenario, "raft A, quay A, tow A, swimmers B")) == []
    assert kinds(scenario, harbour_plan(scenario, "raft A, tow A, quay A, swimmers B")) == ["capacity"]


def test_an_optional_task_that_required_work_needs_is_required():
    assert harbour().may_be_undone == {"buoy"}
    assert (
        harbour(raft={"optional": True, "after": ("buoy",)}, tow={"after": ("raft",)}).may_be_undone == set()
    )


def test_capacity_is_a_rescue_key_only_where_it_can_be_exceeded():
    lone = {"tow": {"team": 1}, "buoy": {"optional": False}, "havens": ()}
    assert harbour().rescue_keys == ("team", "havens", "capacity", "optional")
    assert harbour(**lone, A={"capacity": 17}, B={"capacity": 16}).rescue_keys == ("capacity",)
    assert harbour(**lone, A={"capacity": 17}, B={"capacity": 17}).rescue_keys == ()


def test_everyone_is_shared_out_whenever_some_split_fits():
    fitted = 0
    for seed in range(300):
        rng = random.Random(seed)
        room = {holder: rng.randint(0, 5) for holder in "abcd"}
        amounts, choices = [rng.randint(1, 4) for _ in range(3)], [rng.sample("abcd", 2) for _ in range(3)]

        def fits(firsts, room=room, amounts=amounts, choices=choices):
            left = dict(room)
            for first, amount, (one, other) in zip(firsts, amounts, choices, strict=True):
                left[one] -= first
                left[other] -= amount - first
            return min(left.values()) >= 0

        parts = share_out(amounts, choices, room)
        possible = any(map(fits, itertools.product(*(range(amount + 1) for amount in amounts))))
        assert ([sum(part.values()) for part in parts] == amounts) == possible
        assert all(0 <= sum(part.get(holder, 0) for part in parts) <= room[holder] for holder in room)
        if possible:
            fitted += 1
    assert 50 < fitted < 250


def test_brute_force_ranks_undone_work_then_the_wait():
    safe = {"lifesaving": False}
    buoy = {"deadline": 45, "urgency": 0}
    scenario = harbour(havens=(), raft=safe, swimmers=safe, tow={"persons": 0}, buoy=buoy)
    fronts = [BruteForce(scenario, wait_slack=slack).front() for slack in (0, "off")]
    assert all(plan.undone == () for front in fronts for plan in front)
    assert fronts[0][0].wait <= min(plan.wait for plan in fronts[1])
    assert fronts[0][0].mct >= fronts[1][0].mct


def test_a_haven_given_as_a_task_or_a_task_as_a_haven_is_a_violation():
    first, *others = PLAN.schedule
    at_the_quay = replace(PLAN, schedule=(first._replace(task="quay"), *others))
    at_the_raft = replace(PLAN, calls=(PLAN.calls[0]._replace(haven="raft"),))
    assert "unknown_task" in {violation.kind for violation in check_plan(harbour(), at_the_quay)}
    assert "unknown_haven" in {violation.kind for violation in check_plan(harbour(), at_the_raft)}
