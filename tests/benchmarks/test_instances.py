import math

import pytest

from benchmarks.cpsat_teams import peer_shortest
from benchmarks.instances import read_multi_skill, read_solomon, read_tours
from benchmarks.pyvrp_peer import peer_distance, peer_front
from benchmarks.sea_missions import wide_area_mission
from benchmarks.solving import shortfall
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Chromosome, Problem
from tests.missions import brute_force_front

SOLOMON = """tiny

VEHICLE
NUMBER CAPACITY
 2 10

CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
 0 0 0 0 0 100 0
 1 3 0 6 0 50 1
 2 3 4 4 0 6 1
 3 0 4 1 20 50 1
"""
MULTI_SKILL = """% maxt = 9;
dur = [0,2,3,4,0];
nSkills = 2;
sreq = [| 0,0, | 1,1, | 0,1, | 1,0, | 0,0, |];
mastery = [| true,false, | true,true, |];
pred = [1,1,2,3,4];
succ = [2,4,3,5,5];
unpred = [2];
"""


def written(tmp_path, text):
    (path := tmp_path / "tiny.txt").write_text(text)
    return path


def test_a_tour_is_as_long_on_the_sphere_as_on_the_plane(tmp_path):
    instance = read_tours(written(tmp_path, "tiny EUC_2D 2\n\n1 0 0\n2 300 0\n3 300 400\n4 0 50\n"))
    plan = decode(Problem(instance.scenario), Chromosome([0, 1, 2], [0, 0, 1]), "greedy").plan
    assert (instance.longest_tour(plan), instance.total_distance(plan)) == (1200, 1300)
    assert [slot.arrive for slot in plan.schedule] == pytest.approx([300, 700, 50], abs=0.01)


def test_solomons_rules_hold_in_the_mission_the_measure_and_the_peer(tmp_path):
    instance = read_solomon(written(tmp_path, SOLOMON))
    scenario = instance.scenario
    assert [(t.release, t.deadline, t.persons, t.weight) for t in scenario.tasks[1:]] == [
        (0, 7, 4, 0),
        (20, 51, 1, 0),
    ]
    assert {(usv.until, usv.capacity, usv.end) for usv in scenario.usvs} == {(100, 10, "start")}
    for tours, fault in ([[1, 2], [3]], "late"), ([[2, 1, 3]], "overloaded"), ([[2, 1]], "each site once"):
        with pytest.raises(ValueError, match=fault):
            instance.lengths(tours)
    assert peer_distance(instance, 0.05) == sum(instance.lengths([[1], [2, 3]])) == 18


def test_skills_become_teams(tmp_path):
    scenario = read_multi_skill(written(tmp_path, MULTI_SKILL))
    assert [(t.id, t.after, t.team, len(t.options)) for t in scenario.tasks] == [
        ("2", (), (("r1", "r2"), ("r2",)), 2),
        ("3", ("2",), 1, 1),
        ("4", (), 1, 2),
    ]
    assert peer_shortest(scenario, 10, 1) == 6


def test_the_shortfall_is_the_least_stretch_that_matches_each_plan():
    assert shortfall([(110, 100), (200, 45)], [(100, 100), (250, 50)]) == pytest.approx((10 - 10) / 2)
    assert shortfall([(110, 105)], [(100, 100)]) == pytest.approx(10)
    assert shortfall([], [(1, 1)]) == math.inf


@pytest.mark.parametrize("kind", ["open", "skills", "windows"])
def test_pyvrp_finds_both_ends_of_a_tiny_wide_area_front(kind):
    scenario = wide_area_mission(4, 3, seed=2, kind=kind)
    front, found = brute_force_front(scenario), peer_front(scenario, 0.6)
    assert shortfall(found, [front[0], front[-1]]) == pytest.approx(0, abs=0.01)
