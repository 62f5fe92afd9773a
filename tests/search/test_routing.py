import random
from dataclasses import replace

import numpy as np
import pytest

import mrtas_cli
from benchmarks.sea_missions import incident, wide_area_mission
from mrtas_cli.checker import check_plan
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.mission.units import ticks
from mrtas_cli.plans.ranking import rank_of
from mrtas_cli.scheduling.lifesaving import lifesaving_of
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search import arrays, reporting
from mrtas_cli.search.kernels.bundles import Effort
from mrtas_cli.search.methods import space_for
from mrtas_cli.search.routing.space import RescueSpace, RouteSpace
from mrtas_cli.search.routing.worker import RoutingWorker
from mrtas_cli.search.solve import solve
from mrtas_cli.search.workers import Workforce
from mrtas_cli.settings.settings import Settings
from tests.missions import random_mission
from tests.rescues import FEATURES, random_rescue
from tests.search.routing.line_missions import measured

HARD_LIMITS = {"land_at", "land_by", "deadline", "endurance", "until", "capacity", "on_board"}


def missions_of_every_kind():
    for seed in range(8):
        yield random_mission(seed, 4 + 4 * seed, 1 + seed % 4, sea=True, limits=seed % 2), RouteSpace, False
        yield random_rescue(seed, ("end", "until"), 4 + 3 * seed, 1 + seed % 3), RouteSpace, False
        yield (
            random_rescue(seed, FEATURES, 4 + 3 * seed, 2 + seed % 4, 1 + seed % 3),
            RescueSpace,
            seed % 2 == 1,
        )
        with_crowds = random_rescue(
            seed, (*FEATURES, "boarding", "land_at", "land_by"), 4 + 2 * seed, 2 + seed % 3, 1 + seed % 4
        )
        yield with_crowds, RescueSpace, seed % 2 == 0
    for kind in ("open", "windows"):
        yield wide_area_mission(30, 3, 1, kind), RouteSpace, False
    yield incident(30, 6, 1), RescueSpace, False


def test_what_the_search_keeps_count_of_equals_a_full_decoding():
    """After kept and undone steps alike, and no plan that it holds has a team in deadlock."""
    seen = set()
    for scenario, kind, allow_late in missions_of_every_kind():
        settings = Settings(allow_late=allow_late)
        space = kind(Problem(scenario), settings)
        front = space.blank_archive()
        worker = Workforce(space, settings, (0, 0), 1).start(front)[0]
        worker.catch_up(front, Effort(1e4, 1e4))
        for turn in range(25):
            worker.work(300, Effort(1e4, 1e4 - 400 * turn))
            held = measured(space, worker.routes, worker.settings.prices)
            plan = space.plan(worker.genes, False)
            broken = {violation.kind for violation in check_plan(scenario, plan)}
            assert broken <= HARD_LIMITS
            assert held.rc == ticks(plan.rc)
            assert (held.mct, held.wait) == (ticks(plan.mct), ticks(plan.wait or 0))
            # The decoder splits a team's persons itself, and so may land them at other times.
            is_split_anew = any(task.team_size > 1 and task.land_by is not None for task in scenario.tasks)
            rank = rank_of(scenario, plan)
            assert (held.rank.urgency_undone, held.rank.tasks_undone) == (
                rank.urgency_undone,
                rank.tasks_undone,
            )
            assert is_split_anew or held.rank.lateness == rank.lateness
            if kind is RescueSpace:
                lives = lifesaving_of(space.problem.voyages, plan)
                assert (held.rank.lives_undone, held.mean_end) == pytest.approx(
                    (lives.urgency_undone, lives.mean_end), abs=1
                )
                assert is_split_anew or held.rank.lives_late == pytest.approx(
                    lives.lateness if allow_late else 0, abs=1
                )
                assert plan.shares or held.mean_landing == pytest.approx(lives.mean_landing, abs=1)
            # The decoder may share a team's persons better than the search did.
            assert bool(broken) == bool(held.rank.excess) or (held.overload and plan.shares)
            seen.add((scenario.name, plan.sequence, plan.usvs))
    assert len(seen) > 250


@pytest.mark.parametrize("seed", range(3))
def test_every_plan_of_a_large_rescue_is_sound_and_decodes_from_its_chromosome(seed):
    scenario = incident(60, 6 + seed, seed)
    result = mrtas_cli.solve(scenario, generations=6, seed=seed, threads=1)
    assert result.plans
    assert mrtas_cli.check(scenario, result) == []
    for plan in result.plans:
        assert plan.calls
        assert plan.wait <= 1.05 * min(other.wait for other in result.plans) + 1e-6
        assert mrtas_cli.decode(scenario, plan.sequence, plan.usvs, plan.decoder) == replace(plan, id=0)


@pytest.mark.parametrize(
    "scenario", [wide_area_mission(60, 4, 1, "windows"), incident(40, 6, 1)], ids=["sea", "rescue"]
)
def test_a_seed_gives_the_same_plans_on_any_number_of_threads(scenario):
    one, three = (mrtas_cli.solve(scenario, generations=8, threads=threads).plans for threads in (1, 3))
    assert one
    assert one == three


def ring(tasks):
    """Tasks round a circle, listed at random. The shortest tour goes round it."""
    angles = random.Random(1).sample(range(tasks), tasks)
    at = [Position(0.2 * np.sin(2 * np.pi * a / tasks), 0.2 * np.cos(2 * np.pi * a / tasks)) for a in angles]
    usv = Usv("boat", position=at[0], speed=10, transit_resource=1, end="start")
    work = tuple(
        Task(str(a), options=(Option("boat", 1, 0),), position=p) for a, p in zip(angles, at, strict=True)
    )
    return Scenario("ring", (usv,), work)


@pytest.mark.parametrize("largest_table", [10**6, 0], ids=["tabled", "on demand"])
def test_a_tangled_route_is_untangled(largest_table, monkeypatch):
    """Neither MOEA/D nor the sweeps come near this."""
    monkeypatch.setattr(arrays, "ARRAYS", arrays.ArrayParameters(largest_table=largest_table))
    [plan] = solve(ring(250), Settings(generations=10, threads=1)).plans
    assert plan.rc == pytest.approx(2 * np.pi * 0.2 * 60.04 * 6, rel=0.01)


def test_the_anneals_improve_on_the_first_plans():
    scenario = wide_area_mission(100, 6, 1, "open")
    first, later = (solve(scenario, Settings(generations=count, threads=1)).plans for count in (0, 30))
    assert later[0].mct < 0.9 * first[0].mct
    assert later[-1].rc < 0.75 * first[-1].rc


@pytest.mark.parametrize("limit", [{"generations": 1}, {"time_limit": 0.2}])
def test_the_first_plan_is_constructed_once(limit, monkeypatch):
    constructed, construct = [], RoutingWorker.construct
    monkeypatch.setattr(RoutingWorker, "construct", lambda worker: constructed.append(construct(worker)))
    assert mrtas_cli.solve(wide_area_mission(20, 3, 1, "open"), threads=1, **limit).plans
    assert len(constructed) == 1


def test_only_the_searches_that_suit_a_mission_work_on_it():
    def kinds(scenario):
        space = space_for(Problem(scenario), Settings())
        workers = Workforce(space, Settings(), (0, 0), 1).start(space.blank_archive())
        return [type(worker).__name__ for worker in workers]

    wide = wide_area_mission(20, 3, 1, "open")
    ids = [task.id for task in wide.tasks]
    chained = replace(
        wide, tasks=tuple(replace(t, after=tuple(ids[:n][-1:])) for n, t in enumerate(wide.tasks))
    )
    assert kinds(mrtas_cli.load("case1")) == ["SweepWorker"]
    assert kinds(wide) == kinds(incident(20, 6, 1)) == ["RoutingWorker"]
    assert kinds(chained) == ["RoutingWorker", "SweepWorker"]


@pytest.mark.parametrize(("max_plans", "kept"), [(None, reporting.REPORTING.fewest_plans), (30, 30)])
def test_a_front_with_too_many_rows_is_thinned_unless_a_number_is_asked_for(max_plans, kept, monkeypatch):
    monkeypatch.setattr(reporting, "REPORTING", replace(reporting.REPORTING, most_slots=100))
    settings = Settings(generations=60, time_limit=3e5, max_plans=max_plans, threads=1)
    result = solve(wide_area_mission(100, 6, 1, "open"), settings)
    assert len(result.plans) == kept < result.plans_found


@pytest.mark.parametrize("cap", [{"max_rc": 25}, {"max_mct": 25}])
def test_optional_tasks_give_way_to_a_cap_least_urgent_first(cap):
    work = (Option("boat", 10, 10),)
    tasks = [Task(str(urgency), options=work, urgency=urgency, optional=True) for urgency in (3, 1, 4, 2)]
    scenario = Scenario("capped", (Usv("boat"),), (*tasks, Task("must", options=work)))
    [plan] = mrtas_cli.solve(scenario, generations=40, threads=1, **cap).plans
    assert set(plan.undone) == {"1", "2", "3"}
