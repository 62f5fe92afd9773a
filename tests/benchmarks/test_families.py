"""The files here are synthetic, and so small that each measure is worked out by hand."""

import json
import math

import pytest

from benchmarks import published, steadiness
from benchmarks.families import gap, measure_plan, read_scenario
from benchmarks.instances import read_mixed_fleet
from benchmarks.options import Options
from benchmarks.pyvrp_peer import peer_cost
from benchmarks.solving import Solved
from mrtas_cli import decode
from mrtas_cli.mission.scenario import Scenario, Task, Usv

MIXED_FLEET = """NAME: synthetic
DIMENSION: 4
VEHICLES: 3
NODE_COORD_SECTION
1 0 0
2 3 0
3 3 4
4 0 4
DEMAND_SECTION
1 0
2 6
3 4
4 3
CAPACITY_SECTION
1 3
2 10
3 3
VEHICLES_UNIT_DISTANCE_COST_SECTION
1 50
2 200
3 50
DEPOT_SECTION
1
EOF
"""
CUMULATIVE = """NAME : synthetic
DIMENSION : 4
VEHICLES : 2
CAPACITY : 10
NODE_COORD_SECTION
1 3 0
2 3 4
3 0 4.5
4 0 0
DEMAND_SECTION
1 6
2 4
3 3
4 0
DEPOT_SECTION
4
-1
EOF
"""
ORIENTEERING = "n 5\nm 2\ntmax 10.5\n0 0 0\n3 4 7\n3 0 2\n3 -4 5\n6 0 0\n"
SPLIT = "2 10\n14 6\n0 0\n0 2.5\n1 1\n"


@pytest.fixture
def written(tmp_path):
    def write(family, text, value=1):
        (tmp_path / family).mkdir()
        (tmp_path / "published.json").write_text(json.dumps({f"{family}/tiny.txt": value}))
        (path := tmp_path / family / "tiny.txt").write_text(text)
        return path

    return write


def plan_of(path, **tours):
    genes = [(str(site), usv) for usv, tour in tours.items() for site in tour]
    return decode(read_scenario(path), [site for site, _ in genes], [usv for _, usv in genes], "greedy")


def test_each_boat_of_a_mixed_fleet_has_its_own_capacity_and_rate(written):
    path = written("mixed-fleet", MIXED_FLEET)
    plan = plan_of(path, b2=[1, 2], b3=[3])
    assert not plan.violations
    assert measure_plan(path, plan) == 2 * 12 + 0.5 * 8 == pytest.approx(plan.rc, abs=0.01)
    assert peer_cost(read_mixed_fleet(path), 0.05) == 28
    overloaded = plan_of(path, b1=[2], b2=[1, 3])
    assert overloaded.violations
    with pytest.raises(ValueError, match="overloaded"):
        measure_plan(path, overloaded)


def test_fixed_costs_are_refused_and_not_dropped(written):
    text = MIXED_FLEET.replace("DEPOT_", "VEHICLES_FIXED_COST_SECTION\n1 0\n2 9\n3 0\nDEPOT_")
    with pytest.raises(ValueError, match="fixed cost"):
        read_scenario(written("mixed-fleet", text))


def test_arrivals_are_summed_from_the_depot_that_the_file_names(written):
    path = written("cumulative", CUMULATIVE)
    plan = plan_of(path, b1=[1, 2], b2=[3])
    assert measure_plan(path, plan) == 3 + 7 + 4.5 == pytest.approx(3 * plan.wait, abs=0.01)
    assert plan.mct == pytest.approx(7, abs=0.01)
    with pytest.raises(ValueError, match="overloaded"):
        measure_plan(path, plan_of(path, b1=[1, 2, 3]))


def test_the_score_counts_the_sites_served_on_the_way_to_the_last_point(written):
    path = written("orienteering", ORIENTEERING)
    assert [task.weight for task in read_scenario(path).tasks] == [7, 2, 5]
    plan = plan_of(path, b1=[1], b2=[2])
    assert (measure_plan(path, plan), plan.undone, plan.violations) == (9, ("3",), ())
    assert plan.rc == pytest.approx(10 + 6, abs=0.01)
    late = plan_of(path, b1=[2, 1])
    assert late.violations
    with pytest.raises(ValueError, match="late"):
        measure_plan(path, late)


def test_a_split_demand_is_measured_on_rounded_legs(written):
    path = written("split", SPLIT)
    assert len(read_scenario(path).usvs) == 3
    plan = plan_of(path, b1=[1] * 10, b2=[1] * 4 + [2] * 6)
    assert not plan.violations
    # The legs are 2.5 out and back, and then 2.5, 1.80 and 1.41.
    assert measure_plan(path, plan) == (3 + 3) + (3 + 2 + 1)
    with pytest.raises(ValueError, match="overloaded"):
        measure_plan(path, plan_of(path, b1=[1] * 14, b2=[2] * 6))
    path.write_text(SPLIT.replace("14 6", "14 7"))
    with pytest.raises(ValueError, match="each site's demand"):
        measure_plan(path, plan)


@pytest.mark.parametrize(("family", "value"), [("split", 210), ("orienteering", 190)])
def test_a_worse_value_has_a_positive_gap(written, family, value):
    assert gap(written(family, "", value=200), value) == pytest.approx(5)


def test_a_part_reports_the_best_plan_of_each_seed_with_their_mean_and_spread(written, monkeypatch, capsys):
    path = written("orienteering", ORIENTEERING, value=12)
    nine, twelve = plan_of(path, b1=[1], b2=[2]), plan_of(path, b1=[1], b2=[3])
    fronts = iter([[nine, twelve], [nine], [twelve]])
    monkeypatch.setattr(published, "compile_for", lambda scenario: None)
    monkeypatch.setattr(published, "solved", lambda *_, **__: Solved([], [], None, next(fronts)))
    published.orienteering(Options(data=path.parents[1]))
    report = capsys.readouterr().out
    assert "| tiny | 12 | 12, 9, 12 | +8.33% | +0.00% to +25.00% |" in report
    assert "At most 0.30%: **missed**" in report


def test_the_figures_of_a_rescue_weigh_the_lifesaving_tasks_alone():
    tasks = (
        Task("few", duration=2, resource=1, persons=1),
        Task("many", duration=4, resource=1, persons=3),
        Task("buoy", duration=10, resource=1),
    )
    mission = Scenario("Synthetic", (Usv("a"),), tasks)
    soonest, later, last = (
        decode(mission, order, "a,a,a") for order in ("many,few,buoy", "few,many,buoy", "buoy,few,many")
    )
    figures = steadiness.rescue_figures(mission, [last, later], soonest)
    assert figures[steadiness.SOONEST_END] == (3 * 4 + 6) / 4
    assert figures[steadiness.LEAST_END] == (2 + 3 * 6) / 4
    assert (figures[steadiness.LEAST_MCT], figures[steadiness.UNDONE]) == (16, 0)
    assert set(steadiness.rescue_figures(mission, [], None).values()) == {math.inf}


@pytest.mark.parametrize(
    ("value", "reference", "percent"), [(103, 100, 3), (0, 0, 0), (1, 0, math.inf), (math.inf,) * 3]
)
def test_a_seed_without_a_plan_is_never_steady(value, reference, percent):
    assert steadiness.excess(value, reference) == pytest.approx(percent)
