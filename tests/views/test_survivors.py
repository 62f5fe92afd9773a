"""What the views tell of persons: who is last, where they land, and those on a lost USV.

All lies on one meridian, where 0.1° is 6.004 miles, and so 30.03 minutes at 12 knots.
"""

import json
from dataclasses import replace

import gpxpy
import pytest

import mrtas_cli
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Task
from mrtas_cli.runs.folder import write_run
from mrtas_cli.views.checks import scenario_text
from mrtas_cli.views.front import result_text
from mrtas_cli.views.itinerary import itineraries
from mrtas_cli.views.report_data import page_data
from mrtas_cli.views.rescue import Section, rescue
from tests.briefings import rescue_result
from tests.commands import mrtas
from tests.results import result_of, rows_of

MISSION = """\
usvs:
  - {id: a, position: "0, 0", speed: 12, end: start}
  - {id: b, position: "0, 0", speed: 12, end: start}
havens: [{id: quay, name: Town quay, position: "0.2, 0", time: 5}]
tasks:
  - {id: raft, position: "0.1, 0", persons: 8, duration: 10}
  - {id: swimmer, name: Diver, position: "0.1, 0", persons: 1, duration: 4}
  - {id: buoy, position: "0.1, 0", duration: 20}
"""


def read(text=MISSION):
    return parse_scenario(text.encode(), "m.yaml")


def lead(scenario, sequence, usvs):
    plan = mrtas_cli.decode(scenario, sequence, usvs, "greedy")
    assert plan.violations == ()
    return rescue(scenario, plan, itineraries(scenario, plan))


def test_the_summary_tells_who_is_last_and_where_all_are_landed():
    found = lead(read(), "raft,swimmer,quay,buoy", "a,a,a,b")
    assert [found.pickups.heading, *found.notes[:-1]] == [
        "9 of 9 persons picked up by 44.03 min; 9 landed by 79.06 min.",
        "Last picked up: 1 person of task swimmer (Diver), by USV a at 44.03 min.",
        "Landed: 9 at Town quay by 79.06 min.",
    ]


def test_the_terminal_tells_it_and_counts_a_team_together():
    lines = result_text(rescue_result(), 200)
    first = next(at for at, line in enumerate(lines) if line.startswith("Last picked up"))
    assert lines[first : first + 3] == [
        "Last picked up: 2 persons of task yacht (Tow the yacht), by USVs life and tug at 01:45+1d.",
        "Landed: 6 at Town quay by 00:49+1d.",
        "Landed at a berth that is no haven: "
        "1 at the berth of USV life (00°00.00′N 000°00.00′E) by 02:15+1d; "
        "1 at the berth of USV tug (00°00.00′N 000°00.00′E) by 02:15+1d.",
    ]


# These latitudes are 0.096 and 0.102 miles from the end of the USV.
@pytest.mark.parametrize(
    ("latitude", "note"),
    [
        (0.0016, "Landed: 9 at Town quay by 74.06 min."),
        (
            0.0017,
            "Landed at a berth that is no haven: "
            "9 at the berth of USV a (00°00.00′N 000°00.00′E) by 74.06 min.",
        ),
    ],
)
def test_an_end_within_a_tenth_of_a_mile_of_a_haven_is_that_haven(latitude, note):
    scenario = read(MISSION.replace("0.2, 0", f"{latitude}, 0"))
    assert lead(scenario, "raft,swimmer,buoy", "a,a,b").notes[1:-1] == [note]


@pytest.mark.parametrize(
    ("buoy", "sequence", "is_said"),
    [
        ("id: buoy", "raft,buoy,swimmer,quay", True),
        ("id: buoy", "buoy,raft,swimmer,quay", False),
        ("id: buoy", "raft,swimmer,quay,buoy", False),
        ("id: buoy, lifesaving: yes", "raft,buoy,swimmer,quay", True),
        ("id: buoy, search: {radius: 0.2, spacing: 0.1}", "raft,buoy,swimmer,quay", True),
        ("id: buoy, persons: 2, search: {radius: 0.2, spacing: 0.1}", "raft,buoy,swimmer,quay", True),
        ("id: buoy, persons: 2", "raft,buoy,swimmer,quay", False),
    ],
)
def test_it_says_when_persons_stay_on_board_through_other_work(buoy, sequence, is_said):
    notes = lead(read(MISSION.replace("id: buoy", buoy)), sequence, "a,a,a,a").notes
    said = "Persons stay on board through other work: 8 on USV a during task buoy."
    assert notes[2:-1] == ([said] if is_said else [])


def test_where_all_are_picked_up_as_soon_the_offer_of_the_soonest_plan_is_its_landing():
    scenario = read()
    plan, soonest = (
        mrtas_cli.decode(scenario, sequence, "a,a,a,a")
        for sequence in ("raft,swimmer,buoy,quay", "raft,swimmer,quay,buoy")
    )
    offer = "With --plan soonest, persons are landed after a mean of 79.06 min, against 99.06 min in plan 1."
    text = " ".join(result_text(result_of(scenario, plan, soonest=soonest), 120))
    assert f"{offer} The soonest plan lands the last persons 20 min sooner." in text


def after_loss(count, **keys):
    """USV a is lost with the raft's 8 on board, and a new task is to take `count` of them off."""
    scenario = read()
    raft = mrtas_cli.decode(scenario, "raft,swimmer,buoy", "a,b,b").slots_of("raft")
    off = Task("off", position=Position(0.1, 0), persons=count, duration=10, from_usv="a", **keys)
    return replace(scenario, tasks=(scenario.tasks[0], off), progress=Progress(41, raft, lost={"a": 41}))


def test_persons_taken_off_a_lost_usv_count_once():
    scenario = after_loss(8)
    found = lead(scenario, "off,quay", "b,b")
    assert found.pickups.heading == "8 of 8 persons picked up by 81.03 min; 8 landed by 116.06 min."
    assert found.not_reached == Section("Nobody is left behind.")
    result = result_of(scenario, mrtas_cli.decode(scenario, "off,quay", "b,b"))
    assert page_data(result, result.plans[0], 0)["persons"] == 8
    assert "Rescue: 8 persons," in " ".join(scenario_text(scenario, 100))


def test_those_whom_the_plan_leaves_on_a_lost_usv_raise_the_alarm():
    in_part = lead(after_loss(5), "off,quay", "b,b")
    assert in_part.pickups.heading.startswith("5 of 8 persons picked up")
    assert in_part.pickups.heading.endswith("; 3 NOT safe, on a lost USV.")
    lost, where = "LOST: USV a had 8 persons on board at 41 min", "It was last at 00°06.00′N 000°00.00′E."
    assert in_part.not_reached == Section(
        "NOT REACHED: 3 persons.", [f"{lost}, and the plan takes off only 5. {where}"], is_alarm=True
    )
    undone = lead(after_loss(8, optional=True), [], [])
    assert undone.pickups.heading == "0 of 8 persons picked up; 8 NOT safe, on a lost USV."
    assert undone.not_reached.heading == "NOT REACHED: 8 persons."
    assert undone.not_reached.sentences[0] == f"{lost}. {where}"


CHAIN = """\
usvs: [{id: a, position: "0, 0", speed: 12, transit_resource: 1, endurance: 70, reserve: 0, end: start}]
havens:
  - {id: near, position: "0.2, 0", time: 5, refuels: true}
  - {id: far, position: "0.4, 0", time: 5, refuels: true}
tasks: [{id: raft, position: "0.5, 0", persons: 2, duration: 10, resource: 1}]
"""
CHAIN_STOPS = ["near", "far", "raft", "far", "near"]


@pytest.fixture
def chain_run(tmp_path):
    scenario = read(CHAIN)
    write_run(result_of(scenario, mrtas_cli.decode(scenario, CHAIN_STOPS, ["a"] * 5)), tmp_path)
    return tmp_path


def test_the_terminal_gives_every_call_of_a_chain(chain_run):
    assert "Landed: 2 at far by 205.16 min." in mrtas("show", chain_run).out
    orders = [
        line.split()[0] for line in mrtas("show", chain_run, "--orders").out.splitlines() if "°" in line
    ]
    assert orders == ["@near", "@far", "raft", "@far", "@near", "(home)"]


def test_the_exports_hold_every_call_of_a_chain(chain_run):
    assert mrtas("report", chain_run, "--format", "html,svg,xlsx,geojson,gpx,waypoints,qgc").code == 0
    for table in ("schedules.csv", "plans.xlsx"):
        assert mrtas_cli.check(chain_run, chain_run / table) == []
    assert [row["task"] for row in rows_of(chain_run / "schedules.csv")][:5] == CHAIN_STOPS
    features = [
        one["properties"] for one in json.loads((chain_run / "routes.geojson").read_text())["features"]
    ]
    assert [
        one.get("haven") or one["task"] for one in features if one["kind"] in ("call", "task")
    ] == CHAIN_STOPS
    (route,) = gpxpy.parse((chain_run / "routes.gpx").read_text()).routes
    assert [point.latitude for point in route.points[1:]] == [0.2, 0.4, 0.5, 0.4, 0.2, 0]
    items = [line.split("\t") for line in (chain_run / "mission-a.waypoints").read_text().splitlines()[2:]]
    # 16 is MAVLink's command for a waypoint, and its first parameter is the seconds to hold there.
    holds = [(float(item[8]), float(item[4])) for item in items if item[3] == "16" and float(item[4])]
    assert holds == [(0.2, 300), (0.4, 300), (0.5, 600), (0.4, 300), (0.2, 300)]
