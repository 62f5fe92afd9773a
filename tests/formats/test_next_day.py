"""A time of day that is read as tomorrow's, though it may have passed today. The missions are synthetic."""

import json
import re

import pytest

import mrtas_cli
from mrtas_cli.formats.events import parse_events
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.mission.figures import Figures
from mrtas_cli.views.routes import geojson

BOTH_READINGS = (
    "may be 6 h 30 min before the start, but is read as that time on the next day, 17 h 30 min after"
)


def mission(start="14:30", usv="", task="", rest=""):
    text = f"start: {start}\nusvs: [{{id: a, {usv}}}]\ntasks: [{{id: t, duration: 20, {task}}}]\n{rest}"
    return parse_scenario(text.encode(), "m.yaml")


@pytest.mark.parametrize(
    "part",
    [
        {"usv": 'ready: "08:00"'},
        {"usv": "until: 8 am"},
        {"task": "release: 0800 hrs"},
        {"task": 'deadline: "08:00"'},
        {"rest": 'solver: {max_mct: "08:00"}'},
    ],
)
def test_every_key_gives_both_readings(part):
    (warning,) = mission(**part).warnings
    assert BOTH_READINGS in warning


@pytest.mark.parametrize(
    ("start", "typed", "minutes", "is_warned_of"),
    [
        ("14:30", "02:30", 720, True),
        ("14:30", "02:29", 719, False),
        ("22:30", "01:00", 150, False),
        ("06:00", "20:00", 840, False),
        ("06:00", "24:00", 1080, False),
        ("00:30", "23:50", 1400, True),
        ("14:30Z", "09:00 UTC+1", 1050, True),
    ],
)
def test_the_warning_reaches_12_hours_back_and_its_remedy_keeps_the_time(start, typed, minutes, is_warned_of):
    scenario = mission(start, f'ready: "{typed}"')
    assert (scenario.usvs[0].ready, bool(scenario.warnings)) == (minutes, is_warned_of)
    for warning in scenario.warnings:
        confirmed = mission(start, 'ready: "{}"'.format(re.search(r"write (\S+d)\.", warning)[1]))
        assert (confirmed.usvs[0].ready, confirmed.warnings) == (minutes, ())
    assert not parse_scenario(scenario_yaml(scenario).encode(), "m.yaml").warnings


@pytest.mark.parametrize(
    ("now", "event", "expected"),
    [
        ("08:00", "cancel: t", BOTH_READINGS),
        ("15:00", 'usv_joins: {id: b, ready: "08:00"}', BOTH_READINGS),
        ("15:00", 'deadline: {task: t, to: "02:45"}', "may be 11 h 45 min before the start"),
        ("23:30", 'until: {usv: a, to: "15:00"}', "If the earlier time is meant, write 15:00+0d."),
        ("07:00+1d", 'deadline: {task: t, to: "08:00"}', None),
        ("23:50+1d", 'deadline: {task: t, to: "00:30"}', None),
    ],
)
def test_events_are_judged_from_now(now, event, expected):
    events = parse_events(f'now: "{now}"\nevents:\n- {event}'.encode(), "e.yaml", mission())
    assert [expected in warning for warning in events.warnings] == ([True] if expected else [])


def test_an_option_gives_both_readings():
    with pytest.warns(UserWarning, match=BOTH_READINGS):
        result = mrtas_cli.solve(mission(), max_mct="08:00", generations=1)
    assert BOTH_READINGS in result.warnings[0]
    with pytest.warns(UserWarning, match=BOTH_READINGS):
        mrtas_cli.replan(mrtas_cli.solve(mission(), generations=1), {"now": 5}, max_mct="08:00")


def test_a_time_after_midnight_names_its_day():
    figures = Figures(mission())
    assert [figures.moment(time) for time in (569, 570, 1050, 2010)] == [
        "23:59",
        "00:00+1d",
        "08:00+1d",
        "00:00+2d",
    ]


@pytest.mark.parametrize(("start", "typed"), [("22:30", "00:45"), ("14:30", "08:00+1d")])
def test_a_saved_time_names_its_day_only_where_that_is_in_doubt(start, typed):
    assert f'deadline: "{typed}"' in scenario_yaml(mission(start, task=f'deadline: "{typed}"'))


@pytest.mark.parametrize(("release", "expected"), [("00:45", "00:45:00"), ("23:00+1d", "23:00:00+1d")])
def test_clock_fields_for_scripts_name_the_day_only_after_24_hours(release, expected):
    place = "position: {lat: 54, lon: 3}"
    scenario = mission("22:30", f"speed: 10, {place}", f'release: "{release}", {place}')
    result = mrtas_cli.solve(scenario, preset="paper", generations=1)
    *_, task = json.loads(geojson(result, result.plans[0]))["features"]
    assert task["properties"]["start_clock"] == expected
