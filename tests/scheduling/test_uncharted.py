"""Work that moves beyond a coast that was cut to six miles round an island."""

import pytest

from mrtas_cli.coast_caveats import heed_cut_edges
from mrtas_cli.mission.movement import Drift, SearchArea
from mrtas_cli.plans.result import Result
from mrtas_cli.scheduling.decoders import decode_stops
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.settings.settings import Settings
from tests.checker.by_hand import boat, job, mission
from tests.coasts import ISLAND, at, coast_of


def warnings_beyond_cut(**keys):
    """The task lies three miles from the western edge, and two from the island."""
    coast = coast_of(ISLAND)
    coast.area = coast.land.area = (-0.1, 9.9, 0.1, 10.1)
    task = job("work", position=at(-5000, 0), **keys)
    scenario = mission(task, usvs=(boat(position=at(-4000, 0)),), coast=coast)
    plan = decode_stops(Problem(scenario), [(0, 0)])
    return heed_cut_edges(Result(scenario, Settings(), (plan, plan), "generations", None)).warnings


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"search": SearchArea(4, 1)}, "that part is not searched"),
        ({"search": SearchArea(2, 1), "drift": Drift(1, 270), "duration": 120}, "that part is not searched"),
        ({"drift": Drift(1, 270), "release": 300}, "as if it had stopped at the edge"),
    ],
)
def test_work_that_the_edge_cuts_short_is_warned_of_once(keys, words):
    (warning,) = warnings_beyond_cut(**keys)
    assert words in warning


@pytest.mark.parametrize(
    "keys",
    [
        {"search": SearchArea(3, 1)},
        {"drift": Drift(1, 270), "duration": 300},
        # It strands on the island.
        {"drift": Drift(1, 90), "release": 300},
    ],
)
def test_work_within_the_cut_is_not(keys):
    assert warnings_beyond_cut(**keys) == ()
