"""On random missions with every rule, a plan keeps with the margin each limit that it does not name."""

import random
import re
from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.plans.ranking import urgency_undone
from mrtas_cli.plans.result import plan_name, plans_outside_front
from mrtas_cli.replanning.run import prepare, replan
from mrtas_cli.search.solve import solve
from mrtas_cli.settings.settings import Settings
from mrtas_cli.wording.faults import InputError
from tests.replanning import random_events
from tests.rescues import MIXES, MOVING_MIXES, random_rescue
from tests.search.margin.slower import limits_broken

MARGIN = 0.2
KEYS = {"landing deadline": "land_by", "time limit": "until"}
EVERY_MIX = list(enumerate((*MIXES, *MOVING_MIXES)))


def tight_rescue(seed, features):
    """A mission with its settings. Some of its limits lie just beyond what a plan without them reaches."""
    rng = random.Random(seed)
    settings = Settings(generations=4, population=10, neighbors=5, threads=1, allow_late="late" in features)
    scenario = random_rescue(seed, features, tasks=5, usvs=3)
    if not (plans := solve(scenario, settings).plans):
        return scenario, settings
    ends = {slot.task: slot.end for slot in plans[0].schedule}

    def near(value, otherwise):
        return round(value * rng.uniform(1, 1.45), 2) if value and rng.random() < 0.4 else otherwise

    tasks = tuple(replace(task, deadline=near(ends.get(task.id), task.deadline)) for task in scenario.tasks)
    usvs = tuple(replace(usv, until=near(plans[0].mct, usv.until)) for usv in scenario.usvs)
    return replace(scenario, tasks=tasks, usvs=usvs), settings


def named_limits(result, plan):
    for warning in result.warnings:
        subject, _, rest = warning.partition(" keeps ")
        if subject == "every plan" or re.search(rf"{plan_name(plan)}\b", subject):
            named = re.findall(r"the ([a-z ]+?) of (?:task|USV) ([^\s,]+)", rest)
            return {(KEYS.get(words, words), owner) for words, owner in named}
    return set()


def lives_undone(result):
    plan, tasks = result.plans[0], result.scenario.task_by_id
    return sum(urgency_undone(tasks[task], plan) for task in plan.undone if tasks[task].is_lifesaving)


def assert_keeps_its_promise(result, plain):
    scenario = result.scenario
    assert bool(result.plans) >= bool(plain.plans)
    if plain.plans:
        assert lives_undone(result) <= lives_undone(plain)
    for plan in (*result.plans, *plans_outside_front(result)):
        assert check_plan(scenario, plan) == []
        only_without = limits_broken(scenario, plan, 1 + MARGIN) - limits_broken(scenario, plan, 1)
        assert only_without == named_limits(result, plan)
    for faster, leaner in zip(result.plans, result.plans[1:], strict=False):
        assert result.bounds.mct <= faster.mct < leaner.mct and faster.rc > leaner.rc >= result.bounds.rc
    # A margin is given up only where there was no plan with it, for lives, or against lateness.
    if plain.plans and result.plans:
        least = min(len(limits_broken(scenario, plan, 1 + MARGIN)) for plan in plain.plans)
        is_better = lives_undone(result) < lives_undone(plain) or result.settings.allow_late
        assert is_better or len(named_limits(result, result.plans[0])) <= least


@pytest.mark.parametrize(("seed", "features"), EVERY_MIX)
def test_a_slower_plan_breaks_only_the_limits_that_it_names(seed, features):
    scenario, settings = tight_rescue(seed, features)
    plain = solve(scenario, settings)
    assert_keeps_its_promise(solve(scenario, replace(settings, margin=MARGIN)), plain)
    if not plain.plans:
        return
    events = random_events(scenario, plain.plans[0], random.Random(seed))
    try:
        job = prepare(plain, plain.plans[0], events, {"threads": 1})
    except InputError:
        return
    with_margin = job._replace(settings=replace(job.settings, margin=MARGIN))
    assert_keeps_its_promise(replan(with_margin), replan(job))
