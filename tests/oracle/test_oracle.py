"""The brute force itself, against figures worked by hand and against trying chains with no pruning."""

import itertools
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.movement import Drift
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Haven, Option, Scenario, Task, Usv
from tests.checker.by_hand import boat, job, mission
from tests.harbour import harbour, harbour_plan
from tests.oracle.figures import figures_of
from tests.oracle.known import KNOWN, assert_as_known, known_rescue
from tests.oracle.plans import plans_that_save_most
from tests.oracle.ranking import BruteForce, solved_rescue, tie_break
from tests.replanning import north
from tests.rescues import EVERY_FEATURE, MOVING_MIXES, PERSON_KEYS, random_rescue, random_rescue_plan


@pytest.mark.parametrize("name", KNOWN)
def test_it_finds_the_plans_that_are_known(name):
    truth = BruteForce(known_rescue(name))
    assert_as_known(name, truth.front())
    assert_as_known(name, [one.plan for one in truth.soonest])


def test_the_figures_of_a_plan_are_those_worked_by_hand():
    scenario = harbour(swimmers={"urgency": 30, "deadline": 58}, buoy={"lifesaving": True})
    figures = figures_of(scenario, harbour_plan(scenario, allow_late=True))
    assert (figures.lives_undone, figures.lives_lateness, figures.rest) == (1, 30 * 2, (1, 1, 2))
    assert (figures.mean_end, figures.tie) == (Fraction(6 * 20 + 8 * 53 + 30 * 60, 44), Fraction(6, 44))
    # A lands first, so it takes the six from the tow for whom it has room, and B takes two.
    assert figures.mean_landing == Fraction(6 * 28 + 6 * 73 + 2 * 82 + 30 * 82, 44)


@pytest.mark.parametrize(
    ("now", "mean_landing"),
    [(20, Fraction(6 * 8 + 6 * 53 + 5 * 62, 17)), (26, Fraction(6 * 47 + 5 * 56, 11))],
)
def test_those_on_board_count_until_their_landing_begins(now, mean_landing):
    plan = harbour_plan(harbour())
    calls = tuple(call for call in plan.calls if call.start < now)
    figures = figures_of(harbour(progress=Progress(now, plan.slots_of("raft"), calls=calls)), plan)
    assert figures.ends == {"tow": 53 - now, "swimmers": 60 - now}
    assert figures.mean_landing == mean_landing


def swimmer(slow_time):
    options = Option("fast", 100, 9), Option("slow", slow_time, 1)
    return Scenario("swimmer", (Usv("fast"), Usv("slow")), (Task("swimmer", options=options, persons=1),))


@pytest.mark.parametrize(("slow_time", "mcts"), [(105, [100, 105]), (105.01, [100])])
def test_a_plan_stays_up_to_the_very_end_of_the_slack(slow_time, mcts):
    assert [plan.mct for plan in BruteForce(swimmer(slow_time)).front()] == mcts


@pytest.mark.parametrize(("slow_time", "usv"), [(100.99, "slow"), (101, "fast")])
def test_less_than_a_minute_is_a_tie_that_other_work_decides(slow_time, usv):
    scenario = swimmer(slow_time)
    buoy = Task("buoy", options=(Option("fast", 5, 1),), optional=True, deadline=5)
    [soonest] = BruteForce(replace(scenario, tasks=(*scenario.tasks, buoy))).soonest
    assert soonest.plan.slots_of("swimmer")[0].usv == usv


def test_it_names_a_wrong_soonest_and_a_wrong_front():
    truth = BruteForce(swimmer(103))
    fast, slow = truth.front()

    def differences(soonest, *plans):
        return [
            text.split(" is ")[0] for text in truth.differences(SimpleNamespace(soonest=soonest, plans=plans))
        ]

    assert differences(fast, fast, slow) == []
    assert differences(slow, fast, slow) == differences(None, fast, slow) == ["soonest"]
    assert differences(fast, fast) == ["the front"]


def test_it_names_a_plan_that_has_the_true_mct_and_rc_but_keeps_a_swimmer_waiting():
    scenario = mission(job("swimmer", 0, persons=1), job("buoy", 0))
    prompt, tardy = (harbour_plan(scenario, genes) for genes in ("swimmer A, buoy A", "buoy A, swimmer A"))
    assert (prompt.mct, prompt.rc) == (tardy.mct, tardy.rc)
    [difference] = BruteForce(scenario).differences(SimpleNamespace(soonest=prompt, plans=[tardy]))
    assert difference.startswith("a plan is beyond the slack: (buoy A, swimmer A:")


def test_a_chain_may_call_at_one_haven_twice():
    """It lands at the quay, refuels, and leaves by the quay, which keeps its legs in the rough sea short."""
    usv = Usv("a", position=north(0), speed=60, transit_resource=1, endurance=25, reserve=0, capacity=1)
    raft = Task("raft", options=(Option("a", 1, 10),), position=north(0), persons=1)
    wreck = Task("wreck", after=("raft",), options=(Option("a", 1, 13),), position=north(0), sea_state=5)
    havens = Haven("quay", north(1), time=1), Haven("pump", north(10), time=1, refuels=True)
    [plan] = BruteForce(Scenario("twice", (usv,), (raft, wreck), havens=havens)).front()
    assert plan.sequence == ("raft", "quay", "pump", "quay", "wreck")


def loads(plan):
    return [(slot.usv, slot.end, persons) for slot, persons in plan.crowd_visits["ferry"]]


def test_it_tries_every_split_of_a_crowd():
    """Two boats share three persons in 4 ways: 3 + 0, 2 + 1, 1 + 2 and 0 + 3.

    With a quay, a boat may come back. It then takes two persons in 2 ways, and three in 4.
    """
    ferry = job("ferry", 0, persons=3, boarding=1)
    fleet = boat("A"), boat("B")
    assert len(plans_that_save_most(mission(ferry, usvs=fleet))) == 4
    plans = plans_that_save_most(mission(ferry, usvs=fleet, havens=(Haven("quay", north(5)),)))
    assert len({tuple(sorted(loads(plan))) for plan in plans}) == 4 + 2 + 2 + 4


def test_the_larger_load_goes_first():
    ferry = job("ferry", 0, persons=5, boarding=1)
    [plan] = BruteForce(mission(ferry, usvs=(boat(capacity=3),), havens=(Haven("quay", north(5)),))).front()
    assert loads(plan) == [("A", 13, 3), ("A", 35, 2)]


def test_as_many_of_an_optional_crowd_are_taken_as_its_deadline_allows():
    ferry = job("ferry", 0, persons=5, boarding=2, urgency=10, optional=True, deadline=17)
    [soonest] = BruteForce(mission(ferry)).soonest
    assert loads(soonest.plan) == [("A", 16, 3)]
    # The tie is a minute for all five, among the three who are taken.
    assert (soonest.lives_undone, soonest.rest, soonest.tie) == (4, (4, 1, 0), Fraction(10, 6))


def test_a_crowd_is_late_with_its_last_visit_and_its_last_landing():
    ferry = job("ferry", 0, persons=5, boarding=1, deadline=30, land_by=42, land_at=("far",))
    havens = Haven("near", north(1)), Haven("far", north(10))
    [soonest] = BruteForce(mission(ferry, usvs=(boat(capacity=3),), havens=havens), allow_late=True).soonest
    assert loads(soonest.plan) == [("A", 13, 3), ("A", 45, 2)]
    assert (soonest.lives_lateness, soonest.rest) == (5 * (15 + 13), (0, 0, 15 + 13))
    assert soonest.ends == {"ferry": Fraction(3 * 13 + 2 * 45, 5)}
    assert soonest.mean_landing == Fraction(3 * 23 + 2 * 55, 5)


def every_short_route(problem, usv, visits):
    """With no pruning: each chain that calls at no haven twice, and at up to two."""
    havens = [problem.haven_place(number) for number in range(len(problem.scenario.havens))]
    chains = [chain for length in range(3) for chain in itertools.permutations(havens, length)]
    return list(itertools.product(chains, repeat=len(visits) + 1))


@pytest.mark.parametrize(
    "features",
    [
        ("lifesaving", "chains"),
        ("lifesaving", "havens", "refuel", "end"),
        ("land_at", "land_by", "end"),
        ("land_at", "land_by", "refuel", "late"),
        ("tracks", "lifesaving", "havens", "refuel", "end"),
    ],
)
def test_pruning_loses_no_best_plan(features):
    missions = (random_rescue(seed, features, tasks=2, usvs=1, havens=2) for seed in range(30))
    with_two_havens = [scenario for scenario in missions if len(scenario.havens) == 2]
    assert_pruning_loses_nothing(with_two_havens, "late" in features)


def test_pruning_loses_no_best_split_of_a_crowd():
    missions = [random_rescue(seed, PERSON_KEYS, tasks=1, usvs=1) for seed in range(14)]
    assert_pruning_loses_nothing([one for one in missions if one.tasks[0].persons == 3], allow_late=True)


def test_a_call_may_be_worth_making_only_to_let_a_target_drift_nearer():
    raft = job("raft", 20, drift=Drift(30, 180), urgency=0)
    scenario = mission(raft, havens=(Haven("quay", north(0), time=30),))
    front = BruteForce(scenario).front()
    assert [len(plan.calls) for plan in front] == [0, 1]
    assert [plan.rc for plan in front] == pytest.approx([20 / 1.5, 5 / 1.5], abs=0.02)


@pytest.mark.parametrize("features", MOVING_MIXES)
def test_no_random_plan_of_work_that_moves_beats_the_brute_force(features):
    late, compared = "late" in features, 0
    for seed in range(3):
        # A crowd that drifts has thousands of plans even for one USV.
        scenario = random_rescue(seed, features, tasks=2, usvs=1 if "boarding" in features else 2)
        feasible = plans_that_save_most(scenario, late)
        for plan in (random_rescue_plan(scenario, number, late) for number in range(10)):
            has_simple_chains = all(
                (stop.kind, following.kind) != ("call", "call")
                for route in plan.stops().values()
                for stop, following in itertools.pairwise(route)
            )
            if has_simple_chains and not plan.undone and not check_plan(scenario, plan):
                assert any(best.mct <= plan.mct and best.rc <= plan.rc for best in feasible), scenario.name
                compared += 1
    assert compared


def assert_pruning_loses_nothing(missions, allow_late):
    solved = 0
    for scenario in missions:
        pruned = BruteForce(scenario, allow_late)
        whole = BruteForce(scenario, allow_late, routes_of=every_short_route)
        assert set(map(tie_break, pruned.soonest)) == set(map(tie_break, whole.soonest)), scenario.name
        points = [[(plan.mct, plan.rc) for plan in truth.front()] for truth in (pruned, whole)]
        assert points[0] == points[1], scenario.name
        if points[0]:
            solved += 1
    assert solved >= 4


@pytest.mark.parametrize("features", [("chains",), EVERY_FEATURE])
def test_random_missions_need_chains_of_calls(features):
    def has_chain(route):
        return any(one.kind == other.kind == "call" for one, other in itertools.pairwise(route))

    plans = [plan for seed in range(6) for plan in solved_rescue(features, seed).front()]
    assert any(has_chain(route) for plan in plans for route in plan.stops().values())
