import random
from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks.missions import generated_mission
from mrtas_cli.checker import check_plan
from mrtas_cli.formats.load import load_scenario
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Haven, Option, Switch, Usv
from mrtas_cli.mission.stops import Slot
from mrtas_cli.mission.units import UNLIMITED, ticks, units
from mrtas_cli.runtime.control import Control
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.exact import front as proving
from mrtas_cli.search.exact.front import prove_front
from mrtas_cli.search.exact.ledger import Box
from mrtas_cli.search.exact.parameters import ProofParameters
from mrtas_cli.search.exact.query import Answer, Query
from mrtas_cli.settings.settings import Settings
from tests.missions import brute_force_front, random_chromosome, random_mission
from tests.search.proof_missions import rescue
from tests.tiny_missions import KINDS, SEEDS, mission, solved, task

DATA = Path(__file__).parent / "data"
CASE1 = [(70, 546), (71, 543), (72, 542), (73, 539), (74, 535), (77, 532), (85, 528), (90, 525)]


def prove(scenario, known=(), until=None, control=None, **settings):
    """The proof, after checking that each of its plans is feasible and has the values that it states."""
    problem = Problem(scenario)
    proof = prove_front(problem, Settings(**settings), control or Control(), known, until)
    plans = proof.found
    assert [(ticks(plan.mct), ticks(plan.rc)) for plan in plans] == [p for p in proof.front if p not in known]
    assert not any(check_plan(scenario, plan) for plan in plans)
    return proof


def in_units(pairs):
    return [(units(mct), units(rc)) for mct, rc in pairs]


def random_points(scenario, count):
    problem, rng = Problem(scenario), random.Random(1)
    chromosomes = [random_chromosome(problem, rng) for _ in range(count * all(problem.options))]
    plans = [decode(problem, chromosome, "greedy").plan for chromosome in chromosomes]
    return [(ticks(plan.mct), ticks(plan.rc)) for plan in plans if not check_plan(scenario, plan)]


@pytest.mark.parametrize("kind", KINDS)
def test_the_proven_front_equals_brute_force(kind):
    for seed in SEEDS:
        scenario, front = solved(kind, seed)
        proof = prove(scenario, random_points(scenario, seed % 4))
        assert (proof.front, proof.proven, proof.complete) == (front, set(front), True), seed
        assert not front or proof.bounds == (front[0][0], front[-1][1]), seed


def rescaled(scenario, scale, rng):
    """Every time and resource about `scale` times as large, with all six decimals in use."""

    def scaled(value):
        return value and round(value * scale * rng.uniform(0.9, 1), 6)

    def options(task):
        return tuple(Option(o.usv, scaled(o.duration), scaled(o.resource)) for o in task.options)

    return replace(
        scenario,
        time_unit=rng.choice(["s", "min", "h"]),
        usvs=tuple(replace(u, ready=scaled(u.ready), endurance=scaled(u.endurance)) for u in scenario.usvs),
        tasks=tuple(
            replace(t, release=scaled(t.release), deadline=scaled(t.deadline), options=options(t))
            for t in scenario.tasks
        ),
        switching=tuple(replace(switch, time=scaled(switch.time)) for switch in scenario.switching),
    )


@pytest.mark.parametrize("scale", [1e-6, 1e-3, 1, 1e2, 1e3, 1e5, 1e7])
def test_the_proof_from_no_plans_equals_brute_force_at_every_scale(scale):
    for seed in range(8):
        rng = random.Random(f"{scale} {seed}")
        scenario = rescaled(random_mission(rng.random(), 4, 2 + seed % 2, sea=seed % 4 > 0), scale, rng)
        proof = prove(scenario)
        assert (in_units(proof.front), proof.complete) == (brute_force_front(scenario), True), seed


@pytest.mark.parametrize("name", ["false-proof-a", "false-proof-b"])
def test_sums_beyond_32_bits_do_not_mislead_the_presolve(name):
    scenario = load_scenario(str(DATA / f"{name}.yaml"))
    proof = prove(scenario)
    assert (in_units(proof.front), proof.complete) == (brute_force_front(scenario), True)


def test_a_proof_does_not_creep_through_fine_times_step_by_step():
    assert prove(load_scenario(str(DATA / "fine-times.yaml")), until=60, threads=1).complete


def test_totals_beyond_the_precision_of_a_double_get_no_proof():
    tasks = [task(str(n), a=(1, 10**9), b=(2, 999_999_999.000001)) for n in range(10)]
    proof = prove(mission(*tasks))
    assert (proof.complete, proof.proven) == (False, set()) and "more digits" in proof.remark


@pytest.mark.parametrize("focus", ["front", "fastest", "leanest"])
def test_caps_and_focus_confine_the_front_but_not_the_bounds(focus):
    for seed in SEEDS:
        scenario, front = solved("sea", seed)
        if len(front) > 1:
            mct, rc = front[-2][0], front[1][1]
            known = random_points(scenario, 3)
            proof = prove(scenario, known, max_mct=units(mct), max_rc=units(rc), focus=focus)
            wanted = {"front": front[1:-1], "fastest": front[1:-1][:1], "leanest": front[1:-1][-1:]}[focus]
            assert (proof.front, proof.proven, proof.complete) == (wanted, set(wanted), True), seed
            assert proof.bounds[0] <= front[0][0] and proof.bounds[1] <= front[-1][1], seed


@pytest.mark.parametrize("kind", ["end until", "team", "end until team replan", "end until team land"])
def test_the_way_home_teams_and_land_are_proven_as_brute_force_has_them(kind):
    for seed in range(8):
        scenario, front = rescue(kind, seed)
        for focus, wanted in {"front": front, "fastest": front[:1], "leanest": front[-1:]}.items():
            proof = prove(scenario, focus=focus)
            assert (proof.front, proof.proven, proof.complete) == (wanted, set(wanted), True), (seed, focus)


@pytest.mark.parametrize(
    ("keys", "more", "settings", "rule"),
    [
        ({"urgency": 1}, {}, {}, "urgency"),
        ({"optional": True}, {}, {}, "optional tasks"),
        ({"deadline": 5}, {}, {"allow_late": True}, "--allow-late"),
        ({"persons": 3, "urgency": 0}, {"usvs": [Usv("a", capacity=2), "b"]}, {}, "capacity"),
        ({}, {"havens": (Haven("h", Position(0, 0)),)}, {}, "havens"),
    ],
)
def test_a_rule_that_is_not_modelled_is_named_and_nothing_is_claimed(keys, more, settings, rule):
    known = [(ticks(1), ticks(1))]
    proof = prove(mission(task("1", keys=keys, a=(1, 1), b=(2, 2)), **more), known, **settings)
    assert (proof.front, proof.proven, proof.complete) == (known, set(), False) and rule in proof.remark


def test_rules_that_cannot_bind_do_not_stand_in_the_way_of_a_proof():
    scenario = mission(task("1", keys={"persons": 2}, a=(1, 1)), usvs=[Usv("a", capacity=2)])
    assert prove(scenario, wait_slack="off", allow_late=True).proven == {(ticks(1), ticks(1))}


def test_case_1_has_the_eight_published_plans():
    statuses = []
    proof = prove(load_scenario("case1"), control=Control(report=statuses.append))
    assert in_units(proof.front) == CASE1 and proof.complete
    assert {status.stage for status in statuses} == {"proving"}


def test_threads_do_not_change_the_plans(monkeypatch):
    # So little effort that some boxes come back unsettled.
    monkeypatch.setattr(proving, "PROOF", ProofParameters(first_effort=0.0005))
    scenario = generated_mission(14, 3, seed=1)
    one, many = (prove(scenario, random_points(scenario, 20), threads=count) for count in (1, 4))
    assert one == many and one.complete and len(one.front) > 5


def test_tasks_of_no_duration_cannot_dodge_a_switch_by_passing_their_predecessors():
    tasks = task("1", a=(0, 0)), task("2", "1", b=(0, 0)), task("3", b=(0, 0)), task("4", "3", a=(0, 0))
    scenario = mission(*tasks, switching=(Switch("1", "4", 5), Switch("3", "2", 5)))
    assert in_units(prove(scenario).front) == brute_force_front(scenario) == [(5, 0)]


def test_a_started_task_past_its_deadline_leaves_no_plan():
    tasks = task("1", keys={"deadline": 10}, a=(5, 9)), task("2", b=(1, 1))
    proof = prove(mission(*tasks, progress=Progress(3, (Slot("1", "a", 0, 12, 9),))))
    assert (proof.front, proof.complete) == ([], True)


def test_the_largest_and_finest_values_stay_exact():
    tasks = [task(name, a=(10**9, 0.000001), b=(999_999_999.5, 10**9)) for name in "123"]
    assert in_units(prove(mission(*tasks)).front) == brute_force_front(mission(*tasks))


def test_an_interrupt_stops_a_running_solver_and_claims_no_proof():
    scenario = replace(generated_mission(60, 4, seed=1), switching=(Switch("1", "2", 1),))
    control = Control()
    statuses = []
    control.report = lambda status: statuses.append(status) or (len(statuses) > 4 and control.interrupt.set())
    proof = prove(scenario, random_points(scenario, 5), control=control)
    assert (proof.complete, proof.remark) == (False, "the proof was interrupted") and proof.front


def test_without_time_the_known_plans_come_back_unproven():
    scenario = generated_mission(30, 4, seed=1)
    known = random_points(scenario, 1)
    proof = prove(scenario, known, until=0)
    assert (proof.front, proof.proven, proof.complete) == (known, set(), False)
    assert "time limit" in proof.remark


def test_a_mission_too_large_to_model_says_so():
    proof = prove(generated_mission(1000, 5, seed=1, sea=True))
    assert not proof.complete and "too large" in proof.remark


def test_a_proof_that_a_known_plan_refutes_is_not_believed(monkeypatch):
    monkeypatch.setattr(Query, "answer", lambda query: Answer(None, Box(UNLIMITED, UNLIMITED), True))
    scenario = generated_mission(10, 3, seed=1)
    proof = prove(scenario, random_points(scenario, 1))
    assert (proof.proven, proof.complete) == (set(), False) and "ruled out a plan" in proof.remark
