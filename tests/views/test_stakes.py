"""Warnings are known by their words, so these tests take them from the code that gives them."""

import json
from dataclasses import replace

import pytest

from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.progress import Progress
from mrtas_cli.replanning.castaways import alarms
from mrtas_cli.replanning.inherited_limits import InheritedLimit, eased_missions
from mrtas_cli.runs.folder import write_run
from mrtas_cli.scheduling.overruns import overrun_warnings
from mrtas_cli.settings.settings import URGENCY_IGNORED
from mrtas_cli.views.stakes import Stake, stake_of
from tests.briefings import island_coast, lost_lifeboat_result, rescue_result
from tests.commands import mrtas

MOVED = island_coast().warning_at(Position(0, 0.0404), "task raft")
(ON_LOST_USV,) = alarms(lost_lifeboat_result().scenario)


def test_positions_in_warnings_are_in_degrees_and_minutes():
    assert "to the nearest water, at 00°00.00′" in MOVED and MOVED.endswith(" 000°02.40′E.")
    assert "last at 00°00.00′N 000°06.00′E" in ON_LOST_USV


@pytest.mark.parametrize(
    ("keys", "stake"),
    [
        ("persons: 9", Stake.LIVES),
        ("optional: yes, sea_state: 5", Stake.LIMITS),
        ("land_at: quay", Stake.DETAIL),
    ],
)
def test_the_stake_of_a_doubt_about_a_task(keys, stake):
    text = f"""\
usvs: [{{id: a, position: "0, 0", speed: 9, capacity: 4, max_sea_state: 3}}]
havens: [{{id: quay, position: "0, 0"}}]
tasks: [{{id: t, position: "0, 0.1", duration: 1, resource: 1, {keys}}}]
"""
    assert [stake_of(warning) for warning in parse_scenario(text.encode(), "m.yaml").warnings] == [stake]


def test_the_stakes_of_a_replans_warnings():
    result = rescue_result()
    raft, *others = result.scenario.tasks
    past = Progress(35, result.plans[0].slots_of("raft"))
    scenario = replace(result.scenario, tasks=(replace(raft, optional=True), *others), progress=past)
    (overrun,) = overrun_warnings(scenario)
    (given_up,) = next(eased_missions(scenario, [InheritedLimit("raft", "land_by")])).warnings
    assert [stake_of(warning) for warning in (overrun, given_up)] == [Stake.LIMITS] * 2
    assert [stake_of(warning) for warning in (ON_LOST_USV, URGENCY_IGNORED)] == [Stake.LIVES] * 2


def test_the_terminal_gives_the_gravest_first_and_json_keeps_the_order(tmp_path):
    warnings = [MOVED, "passed over the column Notes.", ON_LOST_USV]
    write_run(replace(rescue_result(), warnings=tuple(warnings)), tmp_path)
    shown = mrtas("show", tmp_path, "--json")
    assert shown.err.splitlines() == [f"warning: {warning}" for warning in reversed(warnings)]
    assert json.loads(shown.out)["warnings"] == warnings
