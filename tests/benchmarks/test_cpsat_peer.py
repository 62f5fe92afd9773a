import random

import pytest

from benchmarks.cpsat_peer import hint, peer_fastest, peer_front
from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.exact.model import MissionModel
from mrtas_cli.search.exact.query import new_solver
from tests.missions import random_chromosome, random_mission
from tests.tiny_missions import solved


@pytest.mark.parametrize("kind", ["paper", "sea", "tight"])
def test_the_peer_finds_the_whole_front_of_a_tiny_mission(kind):
    for seed in range(8):
        scenario, front = solved(kind, seed)
        timeline, finished = peer_front(scenario, 60, 1, 1)
        found = {(ticks(mct), ticks(rc)) for _, mct, rc in timeline}
        assert finished and found >= set(front), seed
        assert all(any(a <= mct and b <= rc for a, b in front) for mct, rc in found), seed
        fastest = peer_fastest(scenario, 60, 1, 1)
        assert (fastest and ticks(fastest)) == (front[0][0] if front else None), seed


@pytest.mark.parametrize("sea", [False, True])
def test_a_hint_is_a_complete_solution(sea):
    for seed in range(10):
        problem = Problem(random_mission(seed, 9, sea=sea, limits=False))
        model, chromosome = MissionModel(problem), random_chromosome(problem, random.Random(1))
        cp = model.within(UNLIMITED, UNLIMITED)
        hint(model, cp, plan := decode(problem, chromosome, "greedy").plan)
        assert len(cp.proto.solution_hint.vars) == len(cp.proto.variables)
        solver = new_solver(model, 1, 1)
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.solve(cp)
        assert model.plan(solver)[0] == (ticks(plan.mct), ticks(plan.rc))
