"""Work that moves, in plans that are written by hand. Boats make a mile a minute, and spend 1 a minute."""

from dataclasses import replace

import pytest

from mrtas_cli.mission.movement import Drift, SearchArea
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Option
from mrtas_cli.mission.stops import Slot
from mrtas_cli.mission.tracks import Tracks
from tests.checker.by_hand import QUAY, boat, broken_kinds, broken_rules, job, mission, plan_with
from tests.coasts import ISLAND, at, coast_of, lagoon
from tests.replanning import north

# It is towed 15 miles at 30 knots, which takes 20 minutes more than its duration.
TOW = job("tow", 20, to="quay", work_speed=30, resource=2)
TOWED = Slot("tow", "A", 20, 50, 22, 0, 20, 20)
AFTER_TOW = Slot("buoy", "A", 53, 63, 0, 50, 53, 3)


def test_a_tow_takes_the_time_of_its_track_and_the_next_leg_starts_at_its_end():
    scenario = mission(TOW, job("buoy", 2), havens=(QUAY,))
    assert broken_rules(scenario, plan_with(TOWED, AFTER_TOW)) == []
    assert broken_rules(scenario, plan_with(TOWED._replace(end=30), AFTER_TOW)) == [
        "duration: task tow takes 30 on USV A along its track, so from 20 it ends at 50, not at 30"
    ]
    assert broken_kinds(scenario, plan_with(TOWED._replace(resource=2), AFTER_TOW)) == ["resource"]
    from_the_wreck = Slot("buoy", "A", 68, 78, 0, 50, 68, 18)
    assert broken_kinds(scenario, plan_with(TOWED, from_the_wreck)) == ["leg"]


def test_a_replan_goes_on_from_the_end_of_a_tow_that_has_begun():
    scenario = mission(TOW, job("buoy", 2), havens=(QUAY,), progress=Progress(30, (TOWED,)))
    assert broken_rules(scenario, plan_with(TOWED, AFTER_TOW)) == []


def test_a_tow_to_a_haven_lands_nobody():
    scenario = mission(replace(TOW, persons=2), havens=(QUAY,))
    assert broken_kinds(scenario, plan_with(TOWED)) == ["on_board"]


def test_a_short_track_takes_the_duration_and_costs_no_more():
    scenario = mission(job("survey", 5, via=(north(7), north(4))))
    assert broken_rules(scenario, plan_with(Slot("survey", "A", 5, 15, 0, 0, 5, 5))) == []


def test_a_team_sails_at_its_slowest_pace_and_each_pays_beyond_its_own_duration():
    options = Option("A", 10, 1), Option("B", 25, 1)
    tow = job("tow", 0, to=north(15), team=2, duration=None, options=options)
    scenario = mission(tow, usvs=(boat(), boat("B", speed=30, transit_resource=2)))
    slow = Slot("tow", "B", 0, 30, 11, 0, 0, 0)
    assert broken_rules(scenario, plan_with(Slot("tow", "A", 0, 30, 21, 0, 0, 0), slow)) == []
    assert broken_kinds(scenario, plan_with(Slot("tow", "A", 0, 30, 6, 0, 0, 0), slow)) == ["resource"]
    assert broken_kinds(scenario, plan_with(Slot("tow", "A", 0, 15, 21, 0, 0, 0), slow)) == ["duration"]


@pytest.mark.parametrize(("done", "leg", "minutes"), [(0, 0, 7.92), (1 / 7.914213562, 1, 6.92)])
def test_a_search_lasts_as_long_as_what_is_left_of_its_square(done, leg, minutes):
    # The legs are 1, 1, 2, 2 and 1.914 miles long.
    scenario = mission(job("search", 0, search=SearchArea(1.5, 1, done), duration=0))
    slot = Slot("search", "A", leg, leg + minutes, minutes, 0, leg, leg)
    assert broken_rules(scenario, plan_with(slot)) == []
    assert broken_kinds(scenario, plan_with(slot._replace(end=slot.end - 0.01))) == ["duration"]


def test_a_raft_is_met_where_it_is_at_the_start():
    scenario = mission(job("raft", 10, drift=Drift(30, 0), seen=-4))
    assert broken_rules(scenario, plan_with(Slot("raft", "A", 24, 34, 0, 0, 24, 24))) == []
    assert broken_rules(scenario, plan_with(Slot("raft", "A", 30, 40, 0, 0, 27, 27))) == []
    assert broken_kinds(scenario, plan_with(Slot("raft", "A", 10, 20, 0, 0, 10, 10))) == ["transit"]
    assert broken_kinds(scenario, plan_with(Slot("raft", "A", 30, 40, 0, 0, 24, 24))) == ["leg"]


def test_a_raft_that_outruns_the_boat_is_named():
    scenario = mission(job("raft", 10, drift=Drift(90, 0)))
    assert broken_rules(scenario, plan_with(Slot("raft", "A", 10, 20, 0))) == [
        "drift: task raft drifts at 90 kn, and USV A makes 60 kn there: "
        "it cannot reach the point where the task is at 10 before 25"
    ]
    assert broken_rules(scenario, plan_with(Slot("raft", "A", 5000, 5010, 0))) == [
        "drift: task raft has drifted over 1,000 miles by 5000, which is farther than any is followed"
    ]


def coastal(coast, **keys):
    task = job("work", position=at(-3000, 0), duration=600, **keys)
    return mission(task, usvs=(boat(position=at(-4000, 0)),), coast=coast)


LATE_WORK = plan_with(Slot("work", "A", 600, 1200, 0))


def test_a_track_into_water_that_is_shut_in_is_refused():
    assert broken_rules(coastal(coast_of(lagoon(0)), to=at(0, 0)), LATE_WORK) == [
        "land: task work has no way by water, on its track"
    ]


@pytest.mark.parametrize(
    ("keys", "overlooked", "stand_in"),
    [
        ({"search": SearchArea(2, 0.5)}, "path", lambda start, end: (start, end)),
        ({"drift": Drift(1, 90)}, "landfall", lambda start, end: at(3000, 0)),
        ({"drift": Drift(1, 90)}, "landfall", lambda start, end: at(-2000, 500)),
    ],
)
def test_a_planner_that_overlooks_the_land_is_noticed(keys, overlooked, stand_in):
    assert broken_rules(coastal(coast_of(ISLAND), **keys), LATE_WORK) == []
    scenario = coastal(coast_of(ISLAND), **keys)
    setattr(scenario.waters, overlooked, stand_in)
    assert "land" in broken_kinds(scenario, LATE_WORK)


def test_on_the_open_sea_the_checker_asks_the_planner_for_no_position(monkeypatch):
    monkeypatch.setattr(Tracks, "__init__", None)
    scenario = mission(job("search", 0, search=SearchArea(1, 1), drift=Drift(1, 0)))
    assert broken_rules(scenario, plan_with(Slot("search", "A", 0, 10, 0))) == []
