"""Properties of chains of replans on random missions. Random plans reach states that a search avoids."""

import math
import random

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.events import Events
from mrtas_cli.mission.geo import nautical_miles
from mrtas_cli.replanning.apply import apply_events
from mrtas_cli.replanning.carry import carry_over
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Problem
from tests.missions import random_chromosome, random_mission
from tests.replanning import assert_the_past_stands, random_events, slots_of


def random_plan(scenario, rng):
    problem = Problem(scenario)
    return decode(problem, random_chromosome(problem, rng), rng.choice(["greedy", "idle-aware"])).plan


def assert_no_boat_jumps(scenario, plan, positions):
    """Each boat does one thing at a time, and covers no more water than its speed allows."""
    past = scenario.progress
    for usv in scenario.usvs:
        moves = [(p.depart, p.arrive, p.arrive, p.position) for p in past.passages if p.usv == usv.id]
        moves += [(s.start, s.start, s.end, positions[s.task]) for s in past.abandoned if s.usv == usv.id]
        moves += [(s.depart, s.arrive, s.end, positions[s.task]) for s in plan.schedule if s.usv == usv.id]
        here, free = usv.position, usv.ready
        for depart, arrive, end, there in sorted(moves, key=lambda move: move[:3]):
            assert depart >= free
            assert nautical_miles(here.vector(), there.vector()) <= usv.speed * (arrive - depart + 0.01) / 60
            here, free = there, end
        assert free <= past.lost.get(usv.id, math.inf) or not moves


@pytest.mark.parametrize("sea", [False, True])
def test_over_a_chain_the_past_stands_and_every_plan_is_sound(sea):
    replans = 0
    for seed in range(150):
        rng = random.Random(seed)
        scenario = random_mission(seed, usvs=4, sea=sea, limits=False)
        plan = random_plan(scenario, rng)
        positions = {task.id: task.position for task in scenario.tasks}
        for _ in range(5):
            events = random_events(scenario, plan, rng)
            changed = apply_events(scenario, plan, events).scenario
            carried = carry_over(Problem(changed), plan).plan
            if carried is None:
                break
            positions |= {task.id: task.position for task in changed.tasks}
            new_plans = [carried, random_plan(changed, rng)]
            for new in new_plans:
                assert check_plan(changed, new) == []
                assert_the_past_stands(scenario, plan, events, changed, new)
                if changed.has_positions:
                    assert_no_boat_jumps(changed, new, positions)
            scenario, plan = changed, rng.choice(new_plans)
            replans += 1
    assert replans > 400


def test_without_events_a_plan_keeps_its_times_and_its_cost():
    for seed in range(200):
        rng = random.Random(seed)
        scenario = random_mission(seed, sea=True, limits=False)
        problem = Problem(scenario)
        first = plan = decode(problem, random_chromosome(problem, rng), "greedy").plan
        for now in sorted(round(rng.uniform(0, first.mct * 1.1), 2) for _ in range(4)):
            scenario = apply_events(scenario, plan, Events(now)).scenario
            plan, obstacles = carry_over(Problem(scenario), plan)
            assert obstacles == []
            assert {slot[:5] for slot in plan.schedule} == {slot[:5] for slot in first.schedule}
            assert plan.rc == pytest.approx(first.rc, abs=1e-5)


def test_without_events_no_task_gets_later_whatever_the_decoder_and_the_instant():
    for seed in range(200):
        rng = random.Random(seed)
        scenario = random_mission(seed, sea=True, limits=False)
        plan = random_plan(scenario, rng)
        changed = apply_events(scenario, plan, Events(round(rng.uniform(0, plan.mct), 5))).scenario
        shifted = slots_of(carry_over(Problem(changed), plan).plan)
        assert all(shifted[slot.task].start <= slot.start for slot in plan.schedule)
