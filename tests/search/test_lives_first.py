"""Persons come first: in rescues whose best plans are known, and whatever is added to a mission."""

import random
from dataclasses import replace
from functools import cache

import pytest

import mrtas_cli
from mrtas_cli.mission.scenario import Option, Task
from tests.oracle.figures import figures_of
from tests.oracle.known import KNOWN, assert_as_known, known_rescue
from tests.rescues import EVERY_FEATURE, EVERYTHING, PERSON_KEYS, tiny_rescue


@pytest.mark.parametrize("name", KNOWN)
def test_a_known_rescue_gets_its_right_plans(name):
    result = mrtas_cli.solve(known_rescue(name), generations=40, threads=1)
    assert_as_known(name, result.plans)
    assert result.soonest
    assert_as_known(name, [result.soonest])


def test_with_soft_deadlines_the_kayakers_do_not_wait_for_an_empty_dinghy():
    result = mrtas_cli.solve(mrtas_cli.load("rescue"), allow_late=True, generations=30, threads=1)
    assert result.plans
    assert result.soonest
    soonest_end = result.soonest.slots_of("kayakers")[0].end
    assert soonest_end == pytest.approx(18.3, abs=0.1)
    assert all(plan.slots_of("kayakers")[0].end <= 1.05 * soonest_end for plan in result.plans)


def with_a_faster_boat(scenario, rng):
    chosen = rng.choice(scenario.usvs)
    faster = replace(chosen, speed=chosen.speed and chosen.speed * 1.5)
    return replace(scenario, usvs=tuple(faster if usv is chosen else usv for usv in scenario.usvs))


def with_an_extra_boat(scenario, rng):
    """It is slow at its work and costs nothing there, which tempts a search to leave persons to it."""
    extra = replace(scenario.usvs[0], id="extra")
    tasks = tuple(
        replace(task, options=(*task.options, Option("extra", rng.randint(5, 40), 0)))
        for task in scenario.tasks
    )
    return replace(scenario, usvs=(*scenario.usvs, extra), tasks=tasks)


def with_optional_work(scenario, rng):
    """It is more urgent than any other task, and can be on time only if it comes early."""
    buoy = Task(
        "buoy",
        options=tuple(Option(usv.id, rng.randint(5, 20), 1) for usv in scenario.usvs),
        position=rng.choice(scenario.tasks).position,
        deadline=35,
        urgency=100,
        optional=True,
    )
    return replace(scenario, tasks=(*scenario.tasks, buoy))


def soonest_figures(scenario, allow_late):
    """The figures of `soonest`, or of the fastest plan in a result without one. None if there is no plan."""
    result = mrtas_cli.solve(scenario, allow_late=allow_late, generations=40, threads=1)
    return figures_of(scenario, result.soonest or result.plans[0]) if result.plans else None


@cache
def unchanged(mix, seed):
    scenario = tiny_rescue(seed, mix)
    return scenario, soonest_figures(scenario, "late" in mix)


@pytest.mark.parametrize("change", [with_a_faster_boat, with_an_extra_boat, with_optional_work])
@pytest.mark.parametrize(
    "mix",
    [
        ("lifesaving", "optional"),
        ("lifesaving", "havens", "end"),
        EVERY_FEATURE,
        ("boarding", "optional"),
        PERSON_KEYS,
        EVERYTHING,
    ],
    ids="+".join,
)
def test_more_means_or_more_optional_work_never_cost_lives_or_time(mix, change):
    compared = 0
    for seed in range(6):
        scenario, before = unchanged(mix, seed)
        if before is None:
            continue
        after = soonest_figures(change(scenario, random.Random(seed)), "late" in mix)
        assert after, seed
        assert after.lives_undone <= before.lives_undone, seed
        are_on_time = before.lives_lateness == after.lives_lateness == 0
        if before.saved and before.saved == after.saved and are_on_time:
            assert after.mean_end <= before.mean_end + before.tie, seed
            compared += 1
    assert compared
