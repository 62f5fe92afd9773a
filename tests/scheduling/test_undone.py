"""Why a plan leaves an optional task undone."""

import pytest

from mrtas_cli.mission.scenario import Haven, Scenario, Task, Usv
from mrtas_cli.scheduling.undone import why_undone
from mrtas_cli.scheduling.voyages import Voyages
from tests.harbour import harbour, harbour_plan
from tests.replanning import north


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


def came_first(deadline):
    """The raft follows the survey, which the plan puts after the swimmer."""
    tasks = (
        Task("swimmer", duration=20, persons=2, deadline=20, optional=True),
        Task("survey", duration=5),
        Task("raft", duration=5, persons=1, after=("survey",), deadline=deadline, optional=True),
    )
    scenario = Scenario("came first", (Usv("a"),), tasks)
    return why_undone(Voyages(scenario), harbour_plan(scenario, "swimmer a, survey a"), "raft")


def test_a_task_that_came_first_would_bring_its_predecessors_along():
    assert came_first(15) == "no room was found for it within the deadlines"
    assert (
        came_first(9) == "even if it came first it could not end before 10 min, after its deadline of 9 min"
    )


def test_a_task_is_not_called_hopeless_if_a_way_through_a_haven_is_in_time():
    havens = (Haven("near", north(39)),)
    scenario = harbour(buoy={"sea_state": 5, "deadline": 50}, havens=havens)
    assert harbour_plan(scenario, "near A, buoy A").slots_of("buoy")[0].end < 50
    assert why_undone(Voyages(scenario), harbour_plan(scenario, "raft A"), "buoy").startswith("no room")
