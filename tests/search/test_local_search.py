import random

import pytest

from mrtas_cli.model.checker import check_plan
from mrtas_cli.model.decoders import decode
from mrtas_cli.model.problem import Problem
from mrtas_cli.model.settings import Settings
from mrtas_cli.model.units import ticks
from mrtas_cli.search.kernels.archive import blank_archive, entry, points
from mrtas_cli.search.space import Space
from mrtas_cli.search.sweeps import worker as lanes
from mrtas_cli.search.sweeps.annealing import anneal
from mrtas_cli.search.sweeps.starts import constructed
from mrtas_cli.search.sweeps.steering import Effort, Steering
from tests.missions import random_chromosome, random_mission


def lane_on(scenario, seed):
    space = Space(Problem(scenario), Settings())
    start = blank_archive(space.tasks)
    space.submit(start, space.genes(random_chromosome(space.problem, random.Random(seed))), True)
    return lanes.SweepWorker(space, Steering(space, "front", (0, 0)), start, start, (seed, 1))


@pytest.mark.parametrize(("sea", "limits"), [(False, False), (False, True), (True, False), (True, True)])
def test_what_a_sweep_keeps_count_of_equals_a_full_decoding(sea, limits, monkeypatch):
    seen = set()

    def one_checked_sweep(mission, at_sea, schedule, cooling, state, sweeps, scorer):
        after = anneal(mission, at_sea, schedule, cooling, state, 1, scorer)
        chromosome = lane.space.chromosome(schedule.genes)
        seen.add((seed, *chromosome.order, *chromosome.usv_of))
        plan = decode(lane.space.problem, chromosome, "greedy").plan
        assert {violation.kind for violation in check_plan(scenario, plan)} <= {"deadline", "endurance"}
        overruns = [
            ticks(slot.end) - ticks(deadline)
            for slot in plan.schedule
            if (deadline := scenario.task_by_id[slot.task].deadline) is not None
        ]
        assert after[2] == max([ticks(plan.mct), *(state.cap + overrun for overrun in overruns)])
        for usv, spent in zip(scenario.usvs, schedule.spent, strict=True):
            route = plan.routes().get(usv.id, [])
            assert spent == sum(ticks(slot.resource) + ticks(slot.transit_resource) for slot in route)
        return after

    monkeypatch.setattr(lanes, "anneal", one_checked_sweep)
    for seed in range(30):
        scenario = random_mission(seed, 1 + seed, 1 + seed % 4, sea=sea, limits=limits)
        lane = lane_on(scenario, seed)
        for _ in range(50):
            lane.run(1e-9, Effort(1, 1), lambda: False)
    assert len(seen) > 500


@pytest.mark.parametrize("sea", [False, True])
def test_every_plan_of_a_lane_is_what_its_chromosome_decodes_to(sea):
    for seed in range(20):
        scenario = random_mission(seed, 25, 3, sea=sea, limits=False)
        lane = lane_on(scenario, seed)
        lane.run(30_000, Effort(30_000, 30_000), lambda: False)
        for index, point in enumerate(points(lane.front).tolist()):
            genes, fills_gaps = entry(lane.front, index)
            decoder = "idle-aware" if fills_gaps else "greedy"
            plan = decode(lane.space.problem, lane.space.chromosome(genes), decoder).plan
            assert [ticks(plan.mct), ticks(plan.rc)] == point
            assert not check_plan(scenario, plan)


def test_the_constructive_starts_are_valid_and_include_the_cheapest_assignment():
    for seed in range(20):
        scenario = random_mission(seed, 20, 4)
        space = Space(Problem(scenario), Settings())
        scales = Steering(space, "front", (0, 0)).scales
        plans = [space.plan(genes, False) for genes in constructed(space, scales)]
        assert not any(check_plan(scenario, plan) for plan in plans)
        cheapest = sum(min(option.resource for option in task.options) for task in scenario.tasks)
        assert min(plan.rc for plan in plans) == pytest.approx(cheapest)
