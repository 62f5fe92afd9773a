"""Warnings are known by their words, so these tests take them from the code that gives them."""

import json
from dataclasses import replace

import pytest
from shapely import box

from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.movement import SearchArea
from mrtas_cli.mission.progress import Progress
from mrtas_cli.replanning.castaways import alarms
from mrtas_cli.replanning.inherited_limits import InheritedLimit, eased_missions
from mrtas_cli.runs.folder import read_run, write_run
from mrtas_cli.scheduling.margins import with_margin_warnings
from mrtas_cli.scheduling.overruns import overrun_warnings
from mrtas_cli.settings.settings import URGENCY_IGNORED, Settings
from mrtas_cli.views.stakes import PHRASES, Stake, stake_of
from tests.briefings import island_coast, lost_lifeboat_result, rescue_result
from tests.coasts import at, coast_of
from tests.commands import mrtas
from tests.land.test_circles import circle, coast_with
from tests.land.test_cut_edges import peninsula, warnings_for
from tests.released.test_misread_coast import RUNS
from tests.scheduling.test_uncharted import warnings_beyond_cut

MOVED = island_coast().warning_at(Position(0, 0.0404), "task raft")
(ON_LOST_USV,) = alarms(lost_lifeboat_result().scenario)


def test_positions_in_warnings_are_in_degrees_and_minutes():
    assert "to the nearest water, at 00°00.00′" in MOVED and MOVED.endswith(" 000°02.40′E.")
    assert "last at 00°00.00′N 000°06.00′E" in ON_LOST_USV


def doubt_about_a_task(keys):
    text = f"""\
usvs: [{{id: a, position: "0, 0", speed: 9, capacity: 4, max_sea_state: 3}}]
havens: [{{id: quay, position: "0, 0"}}]
tasks: [{{id: t, position: "0, 0.1", duration: 1, resource: 1, {keys}}}]
"""
    (warning,) = parse_scenario(text.encode(), "m.yaml").warnings
    return warning


def limits_missed_in_a_replan():
    result = rescue_result()
    raft, *others = result.scenario.tasks
    past = Progress(35, result.plans[0].slots_of("raft"))
    scenario = replace(result.scenario, tasks=(replace(raft, optional=True), *others), progress=past)
    (overrun,) = overrun_warnings(scenario)
    (given_up,) = next(eased_missions(scenario, [InheritedLimit("raft", "land_by")])).warnings
    return overrun, given_up


def limits_without_margin():
    result = replace(rescue_result(), settings=Settings(margin=10), warnings=())
    return with_margin_warnings(result).warnings


def doubts_about_land():
    far_inland = coast_of(box(-2000, -2000, 2000, 2000)).fault_at(at(0, 0), "task raft")
    (point,) = coast_with(circle({})).warnings
    (tiny_circle,) = coast_with(circle({"radius": 2})).warnings
    (cut_off,) = warnings_for(coast_of(peninsula()), at(-5000, 8000), at(5000, 8000))
    (misread,) = (text for text in read_run(RUNS / "circle").warnings if "earlier release" in text)
    (uncharted,) = warnings_beyond_cut(search=SearchArea(4, 1))
    return str(far_inland), point, tiny_circle, cut_off, misread, uncharted


@pytest.fixture(scope="module")
def real_warnings():
    return {
        Stake.LIVES: [ON_LOST_USV, URGENCY_IGNORED, doubt_about_a_task("persons: 9")],
        Stake.ROUTES: doubts_about_land(),
        Stake.LIMITS: [
            *limits_missed_in_a_replan(),
            *limits_without_margin(),
            doubt_about_a_task("optional: yes, sea_state: 5"),
        ],
        Stake.DETAIL: [MOVED, doubt_about_a_task("land_at: quay")],
    }


@pytest.mark.parametrize("stake", PHRASES)
def test_each_warning_has_its_stake(real_warnings, stake):
    assert [warning for warning in real_warnings[stake] if stake_of(warning) != stake] == []


@pytest.mark.parametrize("stake", PHRASES)
def test_each_phrase_stands_in_a_real_warning(real_warnings, stake):
    assert [phrase for phrase in PHRASES[stake] if phrase not in "\n".join(real_warnings[stake])] == []


def test_the_terminal_gives_the_gravest_first_and_json_keeps_the_order(tmp_path):
    warnings = [MOVED, "passed over the column Notes.", ON_LOST_USV]
    write_run(replace(rescue_result(), warnings=tuple(warnings)), tmp_path)
    shown = mrtas("show", tmp_path, "--json")
    assert shown.err.splitlines() == [f"warning: {warning}" for warning in reversed(warnings)]
    assert json.loads(shown.out)["warnings"] == warnings
