import threading
import timeit
from dataclasses import replace
from functools import partial

import pytest

from mrtas_cli import decode, load
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.runtime.control import Control
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search import reporting
from mrtas_cli.search.methods import space_for
from mrtas_cli.search.rehearsal import rehearse
from mrtas_cli.search.solve import solve
from mrtas_cli.search.workers import Workforce
from mrtas_cli.settings.settings import Settings, settings_for
from tests.missions import brute_force_front, front_of, random_mission

CASE1_FRONT = [(70, 546), (71, 543), (72, 542), (73, 539), (74, 535), (77, 532), (85, 528), (90, 525)]


def solved(scenario, control=None, starts=(), **options):
    return solve(scenario, settings_for(scenario, options), control, starts)


@pytest.mark.parametrize("sea", [False, True])
def test_on_tiny_missions_every_search_finds_the_front_of_brute_force(sea):
    sizes = set()
    for seed in range(25):
        scenario = random_mission(seed, 1 + seed % 5, 1 + seed % 3, sea=sea)
        expected = brute_force_front(scenario)
        sizes.add(len(expected))
        assert front_of(solved(scenario, generations=10)) == expected
        paper = solved(scenario, preset="paper", decoder="greedy", operators="fixed", pm0=1, generations=60)
        assert front_of(paper) == expected
        exact = solved(scenario, exact=True, preset="paper", population=2, generations=0)
        assert front_of(exact) == expected
        assert exact.proven_optimal == bool(expected)
        assert all(plan.proven for plan in exact.plans)
        assert expected or (exact.stopped_by == "infeasible" and exact.causes)
    assert max(sizes) > 2


def test_the_defaults_find_the_whole_front_of_case_1_and_exact_proves_it():
    result = solved(load("case1"))
    assert front_of(result) == CASE1_FRONT
    assert not result.proven_optimal
    proof = solved(load("case1"), exact=True, generations=1)
    assert (front_of(proof), proof.proven_optimal, proof.stopped_by) == (CASE1_FRONT, True, "proof")


def test_the_published_method_keeps_its_plans_for_a_seed():
    assert front_of(solved(load("case1"), preset="paper", mutation="chromosome", seed=1)) == [
        (73, 542),
        (76, 539),
        (77, 532),
        (85, 528),
        (90, 525),
    ]


@pytest.mark.parametrize("preset", ["paper", "best"])
@pytest.mark.parametrize("sea", [False, True])
def test_the_same_seed_gives_the_same_plans_on_any_number_of_threads(preset, sea):
    scenario = random_mission(3, 30, 4, sea=sea, limits=False)
    one, three, other = (
        solved(scenario, preset=preset, generations=12, seed=seed, threads=threads).plans
        for seed, threads in ((5, 1), (5, 3), (6, 1))
    )
    assert one == three
    assert one != other


@pytest.mark.parametrize("decoder", ["greedy", "idle-aware"])
@pytest.mark.parametrize("sea", [False, True])
def test_each_chromosome_decodes_to_exactly_its_schedule(decoder, sea):
    for seed in range(6):
        scenario = random_mission(seed, 25, 3, sea=sea, limits=False)
        for plan in solved(scenario, decoder=decoder, generations=3).plans:
            assert decode(scenario, plan.sequence, plan.usvs, plan.decoder) == replace(
                plan, id=0, proven=False
            )
            assert plan.decoder == decoder or (sea and plan.decoder == "greedy")


def test_caps_confine_the_front():
    result = solved(load("case1"), max_mct=80, max_rc=540, generations=60)
    assert front_of(result) == [(73, 539), (74, 535), (77, 532)]


def test_focus_on_the_fastest_gives_that_plan_alone_within_the_caps():
    assert front_of(solved(load("case1"), focus="fastest", generations=60)) == [(70, 546)]
    assert front_of(solved(load("case1"), focus="fastest", max_rc=530, generations=60)) == [(85, 528)]


def test_caps_that_no_plan_meets_give_a_nearest_miss_and_no_claim():
    result = solved(load("case1"), max_mct=72, max_rc=530, generations=20)
    assert (result.plans, result.causes, result.stopped_by) == ((), (), "generations")
    assert {violation.kind for violation in result.nearest_miss.violations} <= {"max_mct", "max_rc"}
    assert result.nearest_miss.violations


def test_the_search_meets_deadlines_that_leave_no_slack():
    scenario = random_mission(8, 30, 4, sea=True, limits=False)
    ends = {slot.task: slot.end for slot in solved(scenario, preset="paper").plans[0].schedule}
    tight = replace(scenario, tasks=tuple(replace(task, deadline=ends[task.id]) for task in scenario.tasks))
    assert not solved(tight, preset="paper", generations=0).plans
    assert solved(tight, generations=60).plans


def test_a_plan_that_meets_both_bounds_ends_the_search_at_once():
    scenario = Scenario("one", (Usv("a"),), (Task("t", options=(Option("a", 0, 0),)),))
    result = solved(scenario, time_limit=600)
    assert (front_of(result), result.stopped_by, result.plans[0].proven) == ([(0, 0)], "proof", True)


def test_a_thinned_front_keeps_its_ends_and_says_how_many_were_found():
    result = solved(load("case1"), max_plans=3, generations=60)
    assert (result.plans_found, front_of(result)[::2]) == (8, [(70, 546), (90, 525)])


def test_a_start_is_never_lost():
    case1 = load("case1")
    start = solved(case1, focus="fastest", generations=60).plans[0]
    assert front_of(solved(case1, starts=[start], preset="paper", population=2, generations=0))[0] == (
        70,
        546,
    )


@pytest.mark.parametrize("options", [{"preset": "paper"}, {}, {"time_limit": 600}, {"exact": True}])
def test_an_interrupt_gives_the_front_so_far(options):
    interrupt = threading.Event()
    control = Control(
        interrupt=interrupt, report=lambda status: status.stage == "searching" and interrupt.set()
    )
    result = solved(load("case1"), control, **options)
    assert (result.stopped_by, len(result.history)) == ("interrupt", 1)
    assert result.plans


def test_a_time_limit_that_has_already_passed_still_gives_plans():
    result = solved(load("case1"), time_limit=0.001)
    assert result.stopped_by == "time_limit"
    assert result.plans


def test_history_has_a_row_for_the_first_population_and_each_generation():
    result = solved(load("case1"), preset="paper", population=10, generations=7, save_populations=True)
    assert [row.evaluations for row in result.history] == [10, 20, 30, 40, 50, 60, 70, 80]
    for row, population in zip(result.history, result.populations, strict=True):
        assert row.mean_mct == pytest.approx(sum(mct for mct, _ in population) / 10)
        assert row.min_rc == min(rc for _, rc in population)
    volumes = [row.hypervolume for row in result.history]
    assert volumes == sorted(volumes)
    assert volumes[0] < volumes[-1]


def test_focus_on_the_leanest_gives_that_plan_alone_within_the_caps():
    assert front_of(solved(load("case1"), focus="leanest", generations=60)) == [(90, 525)]
    assert front_of(solved(load("case1"), focus="leanest", max_mct=80, generations=60)) == [(77, 532)]


def test_the_history_of_preset_best_ends_at_the_ends_of_its_front():
    result = solved(load("case1"), generations=20)
    assert [row.generation for row in result.history] == list(range(21))
    assert (result.history[-1].min_mct, result.history[-1].min_rc) == (
        result.plans[0].mct,
        result.plans[-1].rc,
    )


@pytest.mark.parametrize("preset", ["paper", "best"])
def test_a_time_limit_leaves_room_for_checking_and_writing(preset, monkeypatch):
    """On this clock each look costs a hundredth of a second, and checking a plan a tenth."""
    now, check = 0.0, reporting.check_plan

    class Clock(Control):
        def elapsed(self):
            nonlocal now
            now += 0.01
            return now

    def slow_check(*arguments):
        nonlocal now
        now += 0.1
        return check(*arguments)

    monkeypatch.setattr(reporting, "check_plan", slow_check)
    monkeypatch.setattr(timeit, "Timer", partial(timeit.Timer, timer=lambda: now))
    result = solved(load("case1"), Clock(), preset=preset, time_limit=10, generations=10**6, threads=1)
    assert result.stopped_by == "time_limit"
    # Writing takes longer than checking did; yet most of the limit goes to the search.
    assert 7 < now < 10 - 1.5 * 0.1 * len(result.plans)


def test_a_time_limit_does_not_change_how_many_plans_are_kept():
    space = space_for(Problem(random_mission(1, tasks=100, sea=True, limits=False)), Settings())
    sample = rehearse(space, Settings(), Workforce(space, Settings(), bounds=(0, 0), count=1))
    # A front is thinned to 80,000 rows, which are 800 plans of 100 tasks.
    for time_limit in (None, 0.001):
        assert reporting.writing_for(space, Settings(time_limit=time_limit), sample).most_plans == 800
