"""On tiny rescues, the search finds the `soonest` and the front of the brute force."""

from dataclasses import replace

import pytest

import mrtas_cli
from mrtas_cli.search.solve import solve
from mrtas_cli.settings.settings import Settings
from tests.oracle.ranking import differences_from_brute_force, solved_rescue
from tests.rescues import EVERY_FEATURE, EVERYTHING, FEATURES, MIXES, random_rescue


def differences(mix, seed, wait_slack=0.05):
    """Nearly every mission is solved with a fifth of the default effort. Only the others get all of it."""
    truth = solved_rescue(mix, seed, wait_slack)
    settings = Settings(allow_late="late" in mix, wait_slack=wait_slack, threads=1)
    if not truth.differences(solve(truth.scenario, replace(settings, generations=40))):
        return []
    return truth.differences(solve(truth.scenario, settings))


@pytest.mark.parametrize("mix", MIXES, ids="+".join)
def test_a_tiny_rescue_gets_the_front_of_brute_force(mix):
    for seed in range(6):
        assert differences(mix, seed) == [], seed


@pytest.mark.parametrize("seed", [9, 15])
def test_a_teams_persons_may_be_carried_past_a_haven(seed):
    assert differences(("land_at", "team"), seed) == []


@pytest.mark.parametrize(
    "mix",
    [
        ("lifesaving", "havens"),
        ("lifesaving", "optional"),
        ("lifesaving", "late"),
        FEATURES,
        EVERY_FEATURE,
        EVERYTHING,
    ],
    ids="+".join,
)
def test_with_the_slack_off_only_lives_undone_and_late_come_first(mix):
    for seed in range(4):
        assert differences(mix, seed, "off") == [], seed


@pytest.mark.parametrize("slack", ["off", "0%", "40%"])
@pytest.mark.parametrize("feature", ["urgency", "lifesaving"])
def test_the_wait_slack_decides_which_plans_remain(feature, slack):
    for seed in range(4):
        scenario = random_rescue(seed, (feature, "end"), tasks=4)
        result = mrtas_cli.solve(scenario, wait_slack=slack, generations=40, threads=1)
        assert differences_from_brute_force(result) == [], seed


@pytest.mark.parametrize(("focus", "end"), [("fastest", 0), ("leanest", -1)])
def test_a_focus_gives_its_end_of_the_front(focus, end):
    for seed in range(4):
        truth = solved_rescue(("end",), seed)
        [plan] = solve(truth.scenario, Settings(focus=focus, generations=40, threads=1)).plans
        best = truth.front()[end]
        assert (plan.mct, plan.rc, plan.lateness, plan.undone) == (best.mct, best.rc, None, ())
