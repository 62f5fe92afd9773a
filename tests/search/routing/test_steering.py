"""What anneals aim at, and how long they are."""

from itertools import groupby

import pytest

from benchmarks.sea_missions import incident, wide_area_mission
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.bundles import Effort
from mrtas_cli.search.methods import space_for
from mrtas_cli.search.routing.bundles import FIRST_LANDED, FRONT, QUICKEST, SOONEST
from mrtas_cli.search.routing.phases import Phases
from mrtas_cli.search.solve import solve
from mrtas_cli.settings.settings import Settings
from tests.search.routing.searched_plans import new_worker


def test_no_anneal_goes_back_to_an_earlier_stage(monkeypatch):
    """A gain there would empty the front, perhaps with no time left to fill it again."""
    stages, choose = [], Phases.choose

    def recording(phases, archives, *arguments):
        aim = choose(phases, archives, *arguments)
        if archives[FRONT].rank.is_feasible:
            stages.append(aim.stage)
        return aim

    monkeypatch.setattr(Phases, "choose", recording)
    monkeypatch.setattr("mrtas_cli.search.solve.worker_count", lambda *arguments: 1)
    solve(incident(20, 6, 1), Settings(generations=10, threads=1))
    assert [stage for stage, _ in groupby(stages)] == [QUICKEST, SOONEST, FIRST_LANDED, FRONT]


@pytest.mark.parametrize("correction", [0.5, 2])
def test_an_anneal_keeps_its_share_when_the_effort_is_estimated_anew(correction):
    worker = new_worker(space_for(Problem(wide_area_mission(30, 3, 1)), Settings()), seed=1)
    worker.work(100, Effort(1e6, 9e5))
    planned = worker.settings.work
    worker.work(100, Effort(correction * 1e6, correction * 9e5))
    assert worker.settings.work == pytest.approx(correction * planned)
