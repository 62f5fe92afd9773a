"""Why a plan leaves an optional task undone."""

import pytest

from mrtas_cli.scheduling.undone import why_undone
from mrtas_cli.scheduling.voyages import Voyages
from tests.harbour import harbour, harbour_plan


@pytest.mark.parametrize(
    ("buoy", "why"),
    [
        ({}, "even if it came first it would end at 45 min, after its deadline of 30 min"),
        ({"persons": 7}, "it has 7 persons, and its USVs hold 6 at most"),
        ({"team": 3}, "no team of 3 can be formed for it"),
        ({"deadline": 50, "persons": 1}, "no room was found for it within the deadlines and capacity"),
    ],
)
def test_undone_work_has_a_reason(buoy, why):
    assert why_undone(Voyages(harbour(buoy=buoy)), harbour_plan(harbour()), "buoy") == why
