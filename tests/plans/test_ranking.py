"""The order among plans, on made-up plans that differ in one step of it."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest

from mrtas_cli.mission.scenario import Scenario, Task, Usv
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.ranking import matched_by, rank_of, setback

URGENCIES = {"swimmer": 5, "raft": 2, "buoy": 0, "mark": 0}
SCENARIO = Scenario(
    "ranks",
    (Usv("A"),),
    tuple(Task(name, duration=1, urgency=urgency, optional=True) for name, urgency in URGENCIES.items()),
)
PLAN = Plan(mct=50, rc=50, sequence=(), usvs=(), schedule=(), decoder="greedy", wait=20, lateness=10)


def test_undone_urgency_counts_first_then_undone_tasks_then_lateness():
    best_first = [
        replace(PLAN, lateness=0),
        replace(PLAN, lateness=99),
        replace(PLAN, undone=("buoy",)),
        replace(PLAN, undone=("buoy", "mark"), lateness=0),
        replace(PLAN, undone=("raft", "buoy", "mark")),
        replace(PLAN, undone=("swimmer",), lateness=0),
    ]
    ranks = [rank_of(SCENARIO, plan) for plan in best_first]
    assert all(better < worse for better, worse in pairwise(ranks))


def test_a_plan_matches_those_that_rank_lower_or_that_it_dominates_within_the_slack():
    dearer, faster = replace(PLAN, rc=60), replace(PLAN, mct=40, rc=70)
    assert matched_by(SCENARIO, PLAN, [faster, dearer], 1.05) == [dearer]
    assert matched_by(SCENARIO, replace(PLAN, wait=30), [faster, dearer], 1.05) == []
    assert matched_by(SCENARIO, replace(PLAN, wait=30), [faster, dearer], math.inf) == [dearer]
    assert matched_by(SCENARIO, replace(PLAN, mct=99, lateness=9), [faster, dearer], 1.05) == [faster, dearer]


@pytest.mark.parametrize(
    ("change", "step"),
    [
        ({"undone": ("buoy",), "lateness": 99}, "undone"),
        ({"lateness": 11.1, "wait": 99}, "lateness"),
        ({"lateness": 10.9, "wait": 22.1}, "wait"),
        ({"wait": 21.9, "mct": 99}, None),
    ],
)
def test_a_setback_is_the_first_step_that_a_plan_loses_by_more_than_the_tolerance(change, step):
    behind = setback(SCENARIO, replace(PLAN, **change), [PLAN], wait_factor=1.05, tolerance=0.1)
    assert (behind and behind.step) == step
