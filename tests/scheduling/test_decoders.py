import random

import pytest

import mrtas_cli
from mrtas_cli.mission.scenario import Option, Scenario, Switch, Task, Usv
from mrtas_cli.scheduling.decoders import FilledGap, decode
from mrtas_cli.scheduling.problem import Problem
from tests.missions import random_chromosome, random_mission
from tests.results import EXAMPLE

CASE_1 = mrtas_cli.load("case1")
# The chromosomes are the paper's. It prints the objectives of the first and the last.
PLANS = [
    ("5,2,6,17,4,7,8,3,12,1,10,9,11,13,14,18,15,16", "4,2,1,4,3,5,1,3,3,1,2,1,1,3,5,1,5,4", 70, 546),
    ("2,3,6,5,4,17,7,8,12,1,9,13,10,14,11,18,15,16", "2,3,1,5,3,4,5,1,3,1,1,3,2,5,1,1,5,4", 71, 543),
    ("6,5,2,3,7,8,4,12,1,10,14,9,13,11,17,18,16,15", "1,5,2,3,4,1,3,3,1,2,5,1,3,1,4,1,4,5", 72, 542),
    ("5,6,17,2,7,8,4,12,3,10,1,9,13,11,18,14,15,16", "5,1,4,2,4,1,3,3,3,2,1,1,3,1,1,4,5,4", 73, 539),
    ("2,3,4,5,6,7,8,1,12,9,13,10,17,14,11,18,15,16", "2,3,3,5,1,4,1,1,3,1,3,2,4,5,1,1,4,5", 74, 535),
    ("6,2,5,3,7,8,4,12,1,9,10,14,13,17,11,18,15,16", "1,2,5,3,4,1,3,3,1,1,2,4,3,4,1,1,4,5", 77, 532),
    ("5,3,6,2,17,7,8,4,12,1,10,9,13,11,18,14,15,16", "5,3,1,2,4,4,1,3,3,1,1,1,3,1,1,4,4,5", 85, 528),
    ("2,17,6,4,1,3,5,7,8,12,9,10,13,14,11,18,15,16", "2,4,1,3,1,3,5,4,2,3,1,1,3,4,1,1,4,5", 90, 525),
]


@pytest.mark.parametrize(("sequence", "usvs", "mct", "rc"), PLANS)
def test_the_papers_plans_decode_to_their_objectives(sequence, usvs, mct, rc):
    plan = mrtas_cli.decode(CASE_1, sequence, usvs)
    assert (plan.mct, plan.rc, plan.violations) == (mct, rc, ())


@pytest.mark.parametrize(("decoder", "mct"), [("greedy", 93), ("idle-aware", 74)])
def test_the_papers_decoder_example(decoder, mct):
    plan = mrtas_cli.decode(CASE_1, *EXAMPLE, decoder)
    assert (plan.mct, plan.rc, plan.violations) == (mct, 535, ())


def gap_decoding(switching=()):
    """A is idle until `late` starts at 0.3, and two tasks of 0.1 and 0.2 come after it in the order."""
    work = [("lead", (), "B", 0.3), ("late", ("lead",), "A", 1), ("x", (), "A", 0.1), ("y", (), "A", 0.2)]
    tasks = tuple(Task(name, after=after, options=(Option(usv, time, 1),)) for name, after, usv, time in work)
    problem = Problem(Scenario("Gap", (Usv("A"), Usv("B")), tasks, switching=switching))
    return decode(problem, problem.chromosome(["lead", "late", "x", "y"], "BAAA"), "idle-aware")


def test_decimal_durations_fill_a_gap_exactly():
    plan, gaps = gap_decoding()
    assert plan.mct == 1.3
    assert gaps == [FilledGap("x", "A", 0, 0.3, "late"), FilledGap("y", "A", 0.1, 0.3, "late")]


def test_a_gap_must_also_hold_the_way_on_to_the_next_task():
    plan, gaps = gap_decoding((Switch("y", "late", 0.01),))
    assert (plan.mct, [gap.task for gap in gaps]) == (1.5, ["x"])


def test_without_legs_idle_aware_starts_no_task_later_than_greedy():
    for seed in range(100):
        problem = Problem(random_mission(seed))
        chromosome = random_chromosome(problem, random.Random(seed))
        greedy, idle_aware = (decode(problem, chromosome, name).plan for name in ("greedy", "idle-aware"))
        assert all(a.start <= b.start for a, b in zip(idle_aware.schedule, greedy.schedule, strict=True))


def test_a_task_of_no_duration_does_not_pass_its_predecessor_at_the_same_instant():
    tasks = Task("first", duration=0, release=5), Task("second", after=("first",), duration=0)
    problem = Problem(Scenario("instants", (Usv("A"),), tasks))
    assert (
        decode(problem, problem.chromosome(["first", "second"], ["A", "A"]), "idle-aware").filled_gaps == []
    )
