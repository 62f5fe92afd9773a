from collections import Counter

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.jit import kernel
from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.archive import blank_archive, entry, offer, points
from mrtas_cli.search.kernels.bundles import Effort, blank_genes
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.space import Space
from mrtas_cli.search.sweeps.aims import aims_of, typical_sizes
from mrtas_cli.search.sweeps.choosing import choose_target
from mrtas_cli.search.sweeps.starts import constructed
from mrtas_cli.search.workers import Workforce
from mrtas_cli.settings.settings import Settings
from tests.missions import random_mission

SHORT = Effort(1.0, 1.0)


def worker_on(scenario, seed):
    space = Space(Problem(scenario), Settings())
    start = blank_archive(space.tasks)
    [worker] = Workforce(space, Settings(seed=seed), (0, 0), 1).start(start)
    worker.catch_up(start, SHORT)
    return worker


@pytest.mark.parametrize(("sea", "limits"), [(False, False), (False, True), (True, False), (True, True)])
def test_what_a_sweep_keeps_count_of_equals_a_full_decoding(sea, limits):
    seen = set()
    for seed in range(30):
        scenario = random_mission(seed, 1 + seed, 1 + seed % 4, sea=sea, limits=limits)
        worker = worker_on(scenario, seed)
        for _ in range(50):
            cap = worker.state[0]["cap"]
            worker.work(1, SHORT)
            chromosome = worker.space.chromosome(worker.schedule.genes)
            seen.add((seed, *chromosome.order, *chromosome.usv_of))
            plan = decode(worker.space.problem, chromosome, "greedy").plan
            assert {violation.kind for violation in check_plan(scenario, plan)} <= {"deadline", "endurance"}
            overruns = [
                ticks(slot.end) - ticks(deadline)
                for slot in plan.schedule
                if (deadline := scenario.task_by_id[slot.task].deadline) is not None
            ]
            # The cap of an anneal's first sweep cannot be seen from here.
            if worker.state[0]["swept"] > 1 or not overruns:
                assert worker.state[0]["longest"] == max(
                    [ticks(plan.mct), *(cap + over for over in overruns)]
                )
            for usv, spent in zip(scenario.usvs, worker.schedule.spent, strict=True):
                route = plan.routes().get(usv.id, [])
                assert spent == sum(ticks(slot.resource) + ticks(slot.transit_resource) for slot in route)
    assert len(seen) > 500


@pytest.mark.parametrize("sea", [False, True])
def test_every_plan_of_a_worker_is_what_its_chromosome_decodes_to(sea):
    for seed in range(20):
        scenario = random_mission(seed, 25, 3, sea=sea, limits=False)
        worker = worker_on(scenario, seed)
        worker.work(30_000, Effort(3e4, 3e4))
        for index, point in enumerate(points(worker.front).tolist()):
            genes, fills_gaps = entry(worker.front, index)
            decoder = "idle-aware" if fills_gaps else "greedy"
            plan = decode(worker.space.problem, worker.space.chromosome(genes), decoder).plan
            assert [ticks(plan.mct), ticks(plan.rc)] == point
            assert not check_plan(scenario, plan)


def test_the_constructive_starts_are_valid_and_include_the_cheapest_assignment():
    for seed in range(20):
        scenario = random_mission(seed, 20, 4)
        space = Space(Problem(scenario), Settings())
        scales = typical_sizes(space)
        plans = [space.plan(genes, False) for genes in constructed(space, scales)]
        assert not any(check_plan(scenario, plan) for plan in plans)
        cheapest = sum(min(option.resource for option in task.options) for task in scenario.tasks)
        assert min(plan.rc for plan in plans) == pytest.approx(cheapest)


@kernel
def chosen(front, aims, random):
    start, cap, tighten, for_speed = choose_target(front, aims, random)
    return start, cap, tighten, for_speed


def runs_on_a_front(focus, bounds=(0, 0)):
    space = Space(Problem(random_mission(1, 3, 2)), Settings())
    aims = aims_of(space, typical_sizes(space), focus, bounds)._replace(grain=1, fine_grained=False)
    front, state = blank_archive(3), random_state(1)
    for point in [(100, 900), (110, 890), (200, 800)]:
        offer(front, blank_genes(1, 3), 0, (*point, 0.0), False)
    return [chosen(front, aims, state) for _ in range(4000)]


def test_short_runs_go_to_holes_by_their_size_and_to_ends_that_can_still_gain():
    caps = Counter(cap for _, cap, _, _ in runs_on_a_front("front", bounds=(100, 800)))
    assert set(caps) == {109, 199}
    assert caps[109] / 4000 == pytest.approx(0.1, abs=0.02)
    runs = runs_on_a_front("front")
    assert sum(run[1:] == (99, 1, True) for run in runs) / 4000 == pytest.approx(0.2, abs=0.03)
    assert {start for start, cap, _, _ in runs if cap >= 200} == {2}


def test_a_focus_keeps_short_runs_at_its_end():
    assert set(runs_on_a_front("fastest")) == {(0, 99, 1, True), (0, 100, 0, False)}
    assert {(start, cap >= 199) for start, cap, _, _ in runs_on_a_front("leanest")} == {(2, True)}
