"""The keys of tracks and drift in YAML and in events, and their way through every format."""

import re
from dataclasses import replace
from pathlib import Path

import jsonschema
import pytest
import shapely
import yaml

from mrtas_cli.formats.convert import scenario_bytes
from mrtas_cli.formats.keys import format_of, json_schema
from mrtas_cli.formats.load import parse_scenario, validated
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.land.coast import read_coast
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.movement import Drift, SearchArea
from mrtas_cli.mission.progress import Progress
from tests.formats.moving_missions import MISSION, events_of, fault_of, read, task_with

TWO_POINTS = (Position(54.1, 10.25), Position(54.2, 10.5))
SEARCH = "search: {radius: 1.5, spacing: 0.4}"


@pytest.mark.parametrize(
    ("typed", "speed", "toward"),
    [
        ("{speed: 1.2, toward: 170}", 1.2, 170),
        ("{speed: 1852 m/h, toward: SSE}", 1, 157.5),
        ("{speed: 1.2, from: 350}", 1.2, 170),
        ("{speed: 1.2, from: northerly}", 1.2, 180),
        ("{speed: 1.2, direction: 360}", 1.2, 0),
        ("1.2 kn 170°", 1.2, 170),
        ("170° 1.2 kn", 1.2, 170),
        ("1.2kts 170", 1.2, 170),
        ("1,2 kn, 170ºT", 1.2, 170),
        ("045°/2", 2, 45),
        ("170 deg at 1.2 knots", 1.2, 170),
        ("1.2 kn - 170°", 1.2, 170),
        ("set 170 drift 1.2 kn", 1.2, 170),
        ("0.5 m/s S", 0.5 * 3600 / 1852, 180),
        ("50 cm/s 170", 0.5 * 3600 / 1852, 170),
        ("3.704 km/h north-east", 2, 45),
        ("1.2 kn toward NW", 1.2, 315),
        ("setting southerly at 1.2 kn", 1.2, 180),
        ("1.2 kn from the west", 1.2, 90),
        ("from 010° 1.2 kn", 1.2, 190),
        ("1.2节170度", 1.2, 170),
        ("向東南 1.2節", 1.2, 135),
        ("1.2节 来自东北", 1.2, 225),
        ("0", 0, 0),
    ],
)
def test_a_drift_is_read_as_knots_toward_degrees_true(typed, speed, toward):
    assert task_with(f"drift: {typed}").drift == Drift(pytest.approx(speed), toward)


@pytest.mark.parametrize(
    "typed", ["1.2 kn NW'ly", "northwesterly 1.2 kn", "1.2节 西北风", "from 315 toward 1.2 kn"]
)
def test_wording_of_winds_has_two_readings_and_the_remedy_gives_both(typed):
    fault = fault_of(task_with, f"drift: {typed}")
    offered = re.findall(r"toward \d+°", fault.remedy)
    assert [task_with(f"drift: 1.2 kn {words}").drift.toward for words in offered] == [315, 135]


@pytest.mark.parametrize(
    ("typed", "miles"), [("2", 2), ("2 NM", 2), ("2 M", 2), ("2 miles", 2), ("926 m", 0.5), ("5 cables", 0.5)]
)
def test_a_search_is_in_nautical_miles_and_a_small_m_is_metres(typed, miles):
    assert task_with(f"search: {{radius: {typed}, spacing: 0.1}}").search == SearchArea(miles, 0.1)


@pytest.mark.parametrize(
    "typed",
    [
        "[{lat: 54.1, lon: 10.25}, 54°12'N 10°30'E]",
        "54.1, 10.25; 54.2, 10.5",
        "54.1,10.25;54.2,10.5",
        "54°06'N 10°15'E, 54°12'N 10°30'E",
        "54,1; 10,25 | 54,2; 10,5",
        "54.1N 10.25E -> 54.2N 10.5E",
    ],
)
def test_via_is_a_list_or_text(typed):
    assert task_with(f"via: {typed}").via == TWO_POINTS


@pytest.mark.parametrize("typed", ["[54.1, 10.25]", "54.1, 10.25, 54.2, 10.5", "54.1; 10.25; 54.2; 10.5"])
def test_positions_that_are_not_told_apart_get_one_fault_whose_remedy_works(typed):
    example = fault_of(task_with, f"via: {typed}").remedy.partition("as in ")[2].removesuffix(".")
    assert task_with(f"via: {example}").via == (Position(54.5, -10.25), Position(54.6, -10.3))


def test_a_track_ends_at_a_position_or_a_haven():
    assert task_with("to: port2").to == "port2"
    assert task_with("to: 54°06'N 10°15'E").to == TWO_POINTS[0]


@pytest.mark.parametrize(
    ("typed", "minutes"),
    [
        ("00:05", -15),
        ("00:20", 0),
        ("23:05", -75),
        ("6 pm", -380),
        ("00:30-1d", -1430),
        ("now", 0),
        ("-15", -15),
        ("T-1:15", -75),
        ("1 h ago", -60),
        ("15分钟前", -15),
    ],
)
def test_a_sighting_may_lie_before_the_start(typed, minutes):
    scenario = read("duration: 5", "drift: 1 kn N", f"seen: {typed}")
    assert (scenario.tasks[0].seen, scenario.warnings) == (minutes, ())


def test_a_sighting_with_a_date_is_on_that_day():
    text = MISSION.replace('"00:20"', "2026-03-02 00:20") + "    to: port2\n    seen: 2026-02-28 23:20\n"
    assert parse_scenario(text.encode(), "m.yaml").tasks[0].seen == -25 * 60


def test_a_sighting_after_the_start_is_a_fault_whose_remedy_names_the_day_before():
    fault = fault_of(task_with, "seen: 00:30")
    assert (fault.where, fault.cause) == ("m.yaml:11", "task t: seen is 10 min after the start")
    assert fault.remedy.endswith("write 00:30-1d.")


def test_the_remedy_for_a_sighting_that_cannot_be_read_offers_times_that_have_passed():
    remedy = fault_of(task_with, "seen: last night").remedy
    offered = re.search(r"such as (.+) or (.+), or", remedy).groups()
    assert [task_with(f"seen: {typed}").seen for typed in offered] == [0, -15]


def test_a_sighting_long_ago_is_doubted():
    (warning,) = read("duration: 5", "drift: 1 kn N", "seen: 08:20").warnings
    assert warning.endswith("read as 16.0 hours ago. If that is meant, write 08:20-1d.")


@pytest.mark.parametrize("seen", [-2000, -75, 0.5, 30, 700, 1900])
def test_a_replanned_mission_keeps_any_sighting_up_to_now(seen):
    scenario = read("duration: 5", "drift: 1 kn N")
    scenario = replace(scenario, tasks=(replace(scenario.tasks[0], seen=seen),), progress=Progress(now=2000))
    again = parse_scenario(scenario_yaml(scenario).encode(), "m.yaml")
    assert (again, again.warnings) == (scenario, ())
    early = replace(scenario, tasks=(replace(scenario.tasks[0], seen=2001),))
    assert fault_of(validated, early).cause == "task t: seen is 1 min after now"


def test_a_track_needs_no_duration_and_no_resource():
    for lines in (["to: port2"], [SEARCH, "options: {usv: a}"]):
        scenario = read(*lines)
        option = scenario.options(scenario.tasks[0])[0]
        assert (option.duration, option.resource) == (0, 0)
    assert "duration is missing" in fault_of(read, "drift: 1 kn N", "options: {usv: a, resource: 1}").cause


def test_the_schema_asks_for_figures_only_without_a_track():
    validator = jsonschema.Draft202012Validator(json_schema())
    lines = f"{MISSION}    options: [{{usv: a}}]\n    drift: 1 kn N\n    seen: -5\n"
    assert not validator.is_valid(yaml.safe_load(lines))
    validator.validate(yaml.safe_load(f"{lines}    {SEARCH}\n"))
    assert not validator.is_valid(yaml.safe_load(f"{lines}    search: {{radius: 1}}\n"))


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([SEARCH, "to: port2"], "has both search and to"),
        ([SEARCH, "via: 54.1, 10.2"], "has both search and via"),
        (["search: {radius: 1}"], "search.spacing is missing"),
        (["search: {spacing: 1}"], "search.radius is missing"),
        (["search: {radius: 0, spacing: 1}"], "search.radius is 0"),
        (["search: {radius: 1, spacing: -1}"], "search.spacing is negative"),
        (["search: {radius: 500 M, spacing: 1}"], "search.radius is 500 nautical miles"),
        (["search: {radius: 2, spacing: 0.4 m}"], "search.spacing is only 0.4 m"),
        (["search: {radius: 2, spacing: 1, done: 1}"], "search.done cannot be"),
        (["search: {radius: 100, spacing: 0.01}"], "has 40,002 points"),
        (["to: port3"], "to names the unknown haven port3"),
        (["to: 95°N 10°E"], "to.lat is out of range"),
        (["to: port2", "persons: 5", "boarding: 1"], "has both boarding and a track"),
        (["to: port2", "work_speed: 0"], "work_speed is 0"),
        (["to: port2", "work_speed: 500"], "work_speed is out of range"),
        (["drift: 1.2 kn"], "drift has no direction"),
        (["drift: 1.2 45"], "does not show which figure is the speed"),
        (["drift: 170 kn 1.2°"], "is too fast for a drift"),
        (["drift: -1 kn 170°"], "drift is negative"),
        (["drift: 1 kn 400°"], "direction out of range"),
        (["drift: 1 kn 170°M"], "is magnetic"),
        (["drift: 1 M/h 170°"], "may be in nautical miles"),
        (["drift: wind NW 12 kn"], "is no speed and direction"),
        (["drift: {speed: 1, toward: 10, from: 190}"], "has two directions"),
        (["seen: 40 days ago"], "more than 30 days before"),
    ],
)
def test_a_fault_names_its_line(lines, cause):
    fault = fault_of(task_with, *lines)
    assert cause in fault.cause
    assert fault.where == f"m.yaml:{10 + len(lines)}"


def test_the_spacing_that_is_offered_for_too_many_points_is_wide_enough():
    for radius in (0.7, 5.2, 52, 199):
        remedy = fault_of(task_with, f"search: {{radius: {radius}, spacing: 1 m}}").remedy
        assert task_with(
            f"search: {{radius: {radius}, spacing: {re.search(r'[0-9.]+ NM', remedy)[0]}}}"
        ).search


def test_all_tracks_together_have_a_limit():
    scenario = read("search: {radius: 49, spacing: 0.1}")
    many = tuple(replace(scenario.tasks[0], id=str(number)) for number in range(300))
    assert "all tracks together" in fault_of(validated, replace(scenario, tasks=many)).cause


def test_the_totals_count_the_time_on_tracks():
    scenario = read("search: {radius: 199, spacing: 0.5}", "work_speed: 0.01", top="time_unit: s\n")
    many = tuple(replace(scenario.tasks[0], id=str(number)) for number in range(10))
    assert "the times could add up" in fault_of(validated, replace(scenario, tasks=many)).cause


def test_the_totals_follow_a_drift_no_farther_than_a_plan_does():
    text = MISSION.replace("speed: 20", "speed: 20, transit_resource: 30000")
    text += "    search: {radius: 5, spacing: 0.1}\n    work_speed: 2\n    drift: 1 kn N\n"
    assert parse_scenario(text.encode(), "m.yaml").tasks[0].drifts


@pytest.mark.parametrize("keys", ["to: 54°N 10°E", "via: 54°N 10°E", SEARCH, "drift: 1 kn N"])
def test_movement_needs_positions(keys):
    text = f"usvs: [{{id: a}}]\ntasks:\n  - {{id: t, duration: 1, {keys}}}\n"
    assert "but no position" in fault_of(parse_scenario, text.encode(), "m.yaml").cause


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("work_speed: 4", "work_speed has no effect"),
        ("seen: -5", "seen has no effect"),
        ("search: {radius: 0.2, spacing: 2}", "has no legs"),
    ],
)
def test_a_key_that_does_nothing_is_warned_of(line, warning):
    (text,) = read("duration: 5", line).warnings
    assert text.startswith("m.yaml:11") and warning in text
    (text,) = events_of(f"add_task: {{id: n, duration: 5, position: 54°N 10°E, {line}}}").warnings
    assert warning in text


@pytest.mark.parametrize(
    ("lines", "what"),
    [(["to: 54.2, 10.5"], "the end of task t"), (["via:", "  - 54.1, 10.1", "  - 54.2, 10.5"], "point 2")],
)
def test_a_point_far_inland_is_a_fault_at_its_own_line(tmp_path, lines, what):
    path = tmp_path / "land.geojson"
    path.write_text(shapely.to_geojson(shapely.box(10.4, 54.1, 10.6, 54.3)))
    fault = fault_of(read, *lines, coast=read_coast(path))
    assert (fault.where, what in fault.cause) == (f"m.yaml:{9 + len(lines)}", True)


@pytest.mark.parametrize("suffix", ["yaml", "json", "csv", "tsv", "xlsx"])
@pytest.mark.parametrize(
    "lines",
    [
        ["to: port2", "work_speed: 2 m/s", "options: {usv: a}"],
        ["to: 54°07'N 10°11'E", "via: [54°01'N 10°01'E, 54°N 10°E]"],
        ["via: 54°N 10°E"],
        ["search: {radius: 1 km, spacing: 125 m, done: 0.125}", "drift: 0.3 m/s SSE", "seen: 23:05"],
        ["duration: 5", "drift: 0", "seen: -0.5"],
        ["duration: 5", "seen: 2 days ago"],
        ["duration: 5", "work_speed: 3"],
    ],
)
def test_every_format_holds_every_key(lines, suffix):
    scenario, notes, target = read(*lines), [], Path(f"m.{suffix}")
    assert format_of(scenario) == 3
    assert parse_scenario(scenario_bytes(scenario, target, notes.append), target.name) == scenario
    assert notes == []


def test_a_new_target_was_seen_now_unless_the_event_says_when():
    new = "add_task: {id: n, position: 54°N 10°E, drift: 1 kn N, to: port2"
    unsaid, said = events_of(f"{new}}}", f"{new}, seen: '00:20'}}").events
    assert (unsaid.task.seen, unsaid.seen, unsaid.task.duration) == (40, None, 0)
    assert (said.task.seen, said.seen) == (0, 0)


def test_a_bare_figure_that_may_be_a_time_of_day_is_doubted():
    (warning,) = events_of("move: {task: t, position: 54°N 10°E, seen: 0030}").warnings
    assert "Write 00:30 for a time of day, or else T+0030." in warning


def test_a_move_may_say_when_the_target_was_there():
    move = "move: {task: t, position: 54°N 10°E"
    events = events_of(f"{move}}}", f"{move}, seen: 10 min ago}}", f"{move}, seen: '23:20'}}").events
    assert [event.seen for event in events] == [None, 30, -60]
    fault = fault_of(events_of, f"{move}, seen: '01:05'}}")
    assert (fault.where, fault.cause) == ("e.yaml:3", "move: seen is 5 min after now")


def test_the_event_drift_sets_or_stops_a_drift():
    typed = (
        "drift: {task: t, to: 2 kn E}",
        "drift: {task: t, to: none}",
        "{task: t, drift: 2 kn E, type: drift}",
    )
    assert [event.to for event in events_of(*typed).events] == [Drift(2, 90), None, Drift(2, 90)]
    assert "to is missing" in fault_of(events_of, "drift: t").cause
