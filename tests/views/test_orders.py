"""Orders have no legs of no length, and scripts get them from `show --orders --json`."""

import itertools
import json

import pytest

import mrtas_cli
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.mission.geo import Position
from mrtas_cli.runs.folder import write_run
from mrtas_cli.views.order_legs import orders_of_fleet
from mrtas_cli.views.plan import orders_text
from mrtas_cli.views.waypoints import Waypoint, with_length
from tests.briefings import island_coast, rescue_result
from tests.commands import mrtas
from tests.results import result_of
from tests.shared_crowds import crowd_result


def decoded(text, sequence):
    scenario = parse_scenario(text.encode(), "m.yaml")
    return result_of(scenario, mrtas_cli.decode(scenario, sequence, ["a"] * len(sequence)))


def legs_of(result, usv=0):
    return orders_of_fleet(result.scenario, result.plans[0])[usv]["legs"]


def test_json_gains_the_orders_and_keeps_all_else(tmp_path):
    write_run(crowd_result(), tmp_path)
    document = json.loads(mrtas("show", tmp_path, "--orders", "--json").out)
    orders = document.pop("orders")
    assert document == json.loads(mrtas("show", tmp_path, "--json").out)
    assert [entry["usv"] for entry in orders] == ["a", "b"]
    fields = "to", "kind", "course", "depart", "arrive", "start", "end", "boarded", "landed", "aboard"
    assert [tuple(leg[field] for field in fields) for leg in orders[1]["legs"]] == [
        ("diver", "task", 90, 0, 30, 30, 35, 1, 0, 1),
        ("ferry", "task", None, 35, 35, 35, 42, 5, 0, 6),
        ("quay", "call", 270, 42, 72, 72, 77, 0, 5, 1),
        ("clinic", "call", 270, 77, 107, 107, 112, 0, 1, 0),
    ]
    assert [leg["miles"] for leg in orders[1]["legs"]] == pytest.approx([6.004, 0, 6.004, 6.004], abs=0.001)
    assert orders[1]["legs"][-1]["position"] == {"lat": 0, "lon": -0.1}


def test_a_replans_orders_begin_with_the_work_that_is_running():
    legs = legs_of(crowd_result(is_replanned=True), usv=1)
    assert [(leg["to"], leg["miles"] > 0) for leg in legs] == [
        ("ferry", False),
        ("quay", True),
        ("clinic", True),
    ]


def test_legs_round_land_follow_one_another_and_carry_those_on_board():
    legs = legs_of(rescue_result(coast=island_coast()))
    assert " ".join(leg["kind"] for leg in legs) == "turn turn task turn turn call task return"
    assert [leg["aboard"] for leg in legs] == [0, 0, 6, 6, 6, 0, 1, 0]
    assert all(before["end"] == leg["depart"] for before, leg in itertools.pairwise(legs))
    # The boat makes 12 knots, which is 5 minutes to the mile.
    minutes = [leg["arrive"] - leg["depart"] for leg in legs]
    assert minutes == pytest.approx([5 * leg["miles"] for leg in legs], abs=0.02)


def test_a_long_leg_has_turns_that_keep_an_autopilot_within_50_m():
    text = 'usvs: [{id: a, position: "60, 0", speed: 20}]\ntasks: [{id: t, position: "60, 2", duration: 1}]'
    points = [{"lat": 60, "lon": 0}, *(leg["position"] for leg in legs_of(decoded(text, ["t"])))]
    for start, end in itertools.pairwise(points):
        lat, lon = ((start[axis] + end[axis]) / 2 for axis in ("lat", "lon"))
        # The great circle peaks at 60.00378°N, and falls off as a parabola. A degree is 111,195 m.
        assert abs(lat - (60 + 0.00378 * (1 - (lon - 1) ** 2))) * 111_195 < 50


def test_a_mission_without_positions_has_orders_without_courses():
    (leg,) = legs_of(decoded("usvs: [{id: a}]\ntasks: [{id: t, duration: 4, resource: 1}]", ["t"]))
    assert (leg["to"], leg["position"], leg["course"], leg["depart"], leg["end"]) == (
        "t",
        None,
        None,
        None,
        4,
    )


def test_work_where_the_usv_lies_has_no_leg_and_nor_has_a_way_home_from_there():
    # The pump lies 3 m from the raft, and the quay is the USV's end.
    text = """\
usvs: [{id: a, position: "0, 0", speed: 12.009, end: start}]
havens: [{id: quay, position: "0, 0", time: 5}]
tasks:
  - {id: raft, position: "0, 0.1", persons: 4, duration: 10}
  - {id: pump, position: "0.00003, 0.1", duration: 5}
"""
    result = decoded(text, ["raft", "pump", "quay"])
    rows = [line.split() for line in orders_text(result, result.plans[0], 100) if "°" in line]
    assert [row[0] for row in rows] == ["raft", "pump", "@quay"]
    assert [leg["to"] for leg in legs_of(result)] == ["raft", "pump", "quay"]
    assert (len(rows[0][3:]), len(rows[1][3:])) == (6, 2)


@pytest.mark.parametrize(
    ("miles", "kept"),
    [
        ([0.001, 2], [(1, 2.001)]),
        ([2, 0.001], [(1, 2.001)]),
        ([1, 0.001, 2], [(0, 1), (2, 2.001)]),
        ([0.004], []),
    ],
)
def test_a_run_too_short_to_steer_is_joined_to_its_neighbour(miles, kept):
    runs = [Waypoint(Position(number, 0), 0, length, 0, ()) for number, length in enumerate(miles)]
    assert [(run.position.lat, run.miles) for run in with_length(runs)] == kept
