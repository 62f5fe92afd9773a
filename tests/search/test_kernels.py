import math
import random
from dataclasses import replace

import numpy as np
import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.geo import Waters
from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search import arrays
from mrtas_cli.search.kernels.archive import blank_archive, entry, offer, points, thin
from mrtas_cli.search.kernels.bundles import blank_genes
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.moead import neighborhoods, operator_rates
from mrtas_cli.search.moead.variation import Rates, blank_buffers, make_child, sample_rows
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings
from tests.missions import random_chromosome, random_mission


@pytest.mark.parametrize("decoder", ["greedy", "idle-aware"])
@pytest.mark.parametrize("kind", ["plain", "sea", "sea without a table of distances"])
def test_compiled_and_readable_decoders_agree_and_the_checker_with_both(decoder, kind, monkeypatch):
    if "table" in kind:
        monkeypatch.setattr(arrays, "ARRAYS", arrays.ArrayParameters(largest_table=0))
    verdicts = set()
    for seed in range(120):
        rng = random.Random(seed)
        scenario = random_mission(seed, rng.randint(1, 30), rng.randint(1, 4), sea=kind != "plain")
        problem = Problem(scenario)
        space = Space(problem, Settings())
        for _ in range(4):
            chromosome = random_chromosome(problem, rng)
            expected = decode(problem, chromosome, decoder).plan
            genes = space.genes(chromosome)
            mct, rc, excess = space.score(genes, decoder == "idle-aware")
            assert (mct, rc) == (ticks(expected.mct), ticks(expected.rc))
            assert space.plan(genes, decoder == "idle-aware") == expected
            violations = check_plan(scenario, expected)
            assert bool(violations) == (excess > 0)
            assert {violation.kind for violation in violations} <= {"deadline", "endurance"}
            verdicts.add(bool(violations))
    assert verdicts == ({False} if kind == "plain" else {False, True})


def test_every_child_is_feasible():
    for seed in range(60):
        problem = Problem(random_mission(seed, 1 + seed % 25, 1 + seed % 4))
        space = Space(problem, Settings())
        genes, buffers = blank_genes(40, space.tasks), blank_buffers(space.tasks, random_state(seed))
        sample_rows(space.mission, genes, (0, 4), buffers)
        for row in range(4, 40):
            make_child(
                space.mission, genes, (row - 1, row % 4), genes, row, Rates(0.8, 0.8, row % 2 == 0), buffers
            )
        first = space.mission.first_option
        assert ((first[:-1] <= genes.option) & (genes.option < first[1:])).all()
        for order in genes.order.tolist():
            assert sorted(order) == list(range(space.tasks))
            assert all(order.index(p) < order.index(t) for t in order for p in problem.predecessors[t])


def test_repair_emits_the_earliest_task_whose_predecessors_are_out():
    for seed in range(40):
        problem = Problem(random_mission(seed, 25, 2))
        space = Space(problem, Settings())
        genes, buffers = blank_genes(2, 25), blank_buffers(25, random_state(seed))
        sample_rows(space.mission, genes, (0, 1), buffers)
        left = random.Random(seed).sample(range(25), 25)
        genes.order[0] = left
        # Crossing a chromosome with itself changes nothing, which leaves the repair alone to be seen.
        make_child(space.mission, genes, (0, 0), genes, 1, Rates(1.0, 0.0, False), buffers)
        for emitted in genes.order[1]:
            assert emitted == next(t for t in left if not set(problem.predecessors[t]) & set(left))
            left.remove(emitted)


def test_the_archive_keeps_exactly_the_non_dominated_points_with_their_chromosomes():
    rng = random.Random(1)
    archive, genes, seen = blank_archive(2), blank_genes(1, 2), set()
    offer(archive, genes, 0, (1, 1, 5.0), False)
    offer(archive, genes, 0, (2, 2, 3.0), False)
    assert (len(points(archive)), archive.mct[0], archive.rank.excess) == (0, 2, 3.0)
    for _ in range(500):
        mct = rng.randint(10, 90)
        seen.add(point := (mct, 100 - mct + rng.randint(0, 12)))
        genes.order[0] = point
        offer(archive, genes, 0, (*point, 0.0), False)
    front = [list(p) for p in sorted(seen) if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in seen)]
    assert points(archive).tolist() == front
    assert [entry(archive, index)[0].order[0].tolist() for index in range(len(front))] == front
    thin(archive, 2)
    assert points(archive).tolist() == [front[0], front[-1]]


def test_neighborhoods_are_the_nearest_weights():
    for size, neighbors in [(2, 2), (10, 3), (100, 20)]:
        distances = abs(np.arange(size)[:, None] - np.arange(size))
        chosen = np.take_along_axis(distances, neighborhoods(size, neighbors).astype(int), axis=1)
        assert (np.sort(chosen) == np.sort(distances)[:, :neighbors]).all()


@pytest.mark.parametrize(
    ("operators", "expected"),
    [
        ("adaptive", (0.349861, 0.100764)),
        ("progress", (0.7675, 0.22875)),
        ("distribution", (0.141042, 0.036771)),
        ("fixed", (1, 0.3)),
    ],
)
def test_rates_match_the_worked_example(operators, expected):
    rates = operator_rates(Settings(operators=operators), 50 / 200, (70, 525), (80, 540))
    assert rates == pytest.approx(expected, abs=1e-6)


def test_a_mean_of_zero_counts_as_no_spread():
    assert operator_rates(Settings(operators="distribution"), 0, (0, 0), (0, 0)) == (0.07, 0.015)


@pytest.mark.parametrize("decoder", ["greedy", "idle-aware"])
def test_the_compiled_decoders_count_the_way_home_and_its_limit(decoder):
    kinds = set()
    for seed in range(60):
        rng = random.Random(seed)
        scenario = random_mission(seed, rng.randint(1, 12), rng.randint(1, 4), sea=True, limits=False)
        ends = [None, "start", scenario.tasks[0].position]
        usvs = [
            replace(usv, end=rng.choice(ends) if usv.position else None, until=rng.choice([None, 60, 400]))
            for usv in scenario.usvs
        ]
        problem = Problem(scenario := replace(scenario, usvs=tuple(usvs)))
        space, chromosome = Space(problem, Settings()), random_chromosome(problem, rng)
        plan = decode(problem, chromosome, decoder).plan
        mct, rc, excess = space.score(space.genes(chromosome), decoder == "idle-aware")
        assert (mct, rc) == (ticks(plan.mct), ticks(plan.rc))
        assert bool(check_plan(scenario, plan)) == (excess > 0)
        kinds.add((bool(plan.returns), excess > 0))
    assert len(kinds) == 4


def test_kernels_take_legs_from_the_missions_waters(monkeypatch):
    class Detours(Waters):
        def miles(self, start, end):
            return math.inf if start == island != end else 1.5 * super().miles(start, end)

        def table(self, positions):
            return np.array([[self.miles(a, b) if a and b else 0 for b in positions] for a in positions])

    scenario = random_mission(1, 12, 3, sea=True, limits=False)
    island = scenario.tasks[0].position
    monkeypatch.setitem(vars(scenario), "waters", Detours())
    problem = Problem(scenario)
    space = Space(problem, Settings())
    for seed in range(20):
        chromosome = random_chromosome(problem, random.Random(seed))
        plan = decode(problem, chromosome, "greedy").plan
        assert space.score(space.genes(chromosome), False)[:2] == pytest.approx(
            (ticks(plan.mct), ticks(plan.rc)), abs=1, rel=0
        )
    assert np.isinf(space.sea.miles).any()
