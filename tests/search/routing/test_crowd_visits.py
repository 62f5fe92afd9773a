"""A crowd has a node for each visit that it may get, but counts as one site."""

import pytest

import mrtas_cli
from mrtas_cli.jit import kernel
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search import arrays
from mrtas_cli.search.record_arrays import columns
from mrtas_cli.search.routing.blanks import blank_routes
from mrtas_cli.search.routing.crowds import merge_visits
from mrtas_cli.search.routing.editing import edit
from mrtas_cli.search.routing.genes import PARTS
from mrtas_cli.search.routing.records import NO_NODE
from mrtas_cli.search.routing.space import RescueSpace
from mrtas_cli.settings.settings import Settings
from tests.search.routing.line_missions import haven, task, usv
from tests.search.routing.searched_plans import routes_of


def two_crowds_among_tasks():
    tasks = (
        task("x", 1),
        task("raft", 10, by="ab", persons=6, boarding=1),
        task("lift", 14, by="ab", team=2),
        task("wreck", 21, by="ab", persons=5, boarding=1),
    )
    scenario = Scenario("line", (usv("a", capacity=2), usv("b", capacity=2)), tasks)
    space = RescueSpace(Problem(scenario), Settings())
    assert len(space.problem.numbers_of("raft")) > 2
    return space


@pytest.mark.parametrize("largest_table", [10**6, 0], ids=["tabled", "on demand"])
def test_a_crowd_is_listed_once_among_neighbors_and_by_its_first_visit(largest_table, monkeypatch):
    monkeypatch.setattr(arrays, "ARRAYS", arrays.ArrayParameters(largest_table=largest_table))
    space = two_crowds_among_tasks()
    nearest_first = {
        "x": ["x", "raft", "lift", "wreck"],
        "raft": ["raft", "lift", "x", "wreck"],
        "lift": ["lift", "raft", "wreck", "x"],
        "wreck": ["wreck", "lift", "raft", "x"],
    }
    for each, row in zip(space.problem.tasks, space.network.nearest.tolist(), strict=True):
        assert row == [space.problem.numbers_of(name)[0] for name in nearest_first[each.id]]


def test_the_nodes_on_one_site_are_the_visits_to_a_crowd_or_the_members_of_a_team():
    space = two_crowds_among_tasks()
    problem = space.problem
    next_on_site = columns(blank_routes(problem, space.network, True).nodes)["next_on_site"]

    def on_site(name):
        nodes = [problem.task_number[name]]
        while next_on_site[nodes[-1]] != NO_NODE:
            nodes.append(next_on_site[nodes[-1]])
        return nodes

    for name in ("x", "raft", "wreck"):
        assert on_site(name) == list(problem.numbers_of(name))
    assert on_site("lift") == [problem.task_number["lift"], space.node_count - 1]


def crowd(name, persons, at=10, duration=0, by="a"):
    return task(name, at, duration, resource=0, by=by, persons=persons, boarding=0, urgency=None)


@kernel
def _merge_all_visits(network, sea, rescue, routes):
    for visit in range(len(routes.order)):
        edit(routes, visit)
    merge_visits(network, sea, rescue, routes)


@pytest.mark.parametrize(
    ("keys_of_wreck", "stops"),
    [
        ({}, [("raft", 3), ("wreck", 7)]),
        ({"at": 11}, [("raft", 1), ("wreck", 3), ("raft", 2), ("wreck", 4)]),
        # A minute at the wreck parts the visits to the raft. The raft takes no time, so those to the wreck
        # are still merged.
        ({"duration": 1}, [("raft", 1), ("wreck", 7), ("raft", 2)]),
    ],
    ids=["at one instant", "a mile apart", "a minute apart"],
)
def test_visits_are_merged_across_a_stop_that_takes_no_time(keys_of_wreck, stops):
    scenario = Scenario("line", (usv("a"),), (crowd("raft", 3), crowd("wreck", 7, **keys_of_wreck)))
    space = RescueSpace(Problem(scenario), Settings())
    problem, genes = space.problem, space.empty_plan()
    raft, wreck = problem.numbers_of("raft"), problem.numbers_of("wreck")
    in_turn = [raft[0], wreck[0], raft[1], wreck[1]]
    genes.order[0] = [*in_turn, *raft[2:], *wreck[2:]]
    usvs, _, boards = genes.option.reshape(PARTS, -1)
    usvs[in_turn], boards[in_turn] = 0, [1, 3, 2, 4]
    routes = routes_of(space, genes)

    _merge_all_visits(space.network, space.sea, space.rescue, routes)
    nodes, found = columns(routes.nodes), []
    stop = nodes["next"][problem.origin_place(0)]
    while stop < space.tasks:
        found.append((problem.tasks[stop].id, nodes["boards"][stop]))
        stop = nodes["next"][stop]
    assert found == stops


def assert_plans_are_sound(scenario, seed):
    result = mrtas_cli.solve(scenario, generations=5, seed=seed, threads=1)
    assert result.plans
    assert mrtas_cli.check(scenario, result) == []


@pytest.mark.parametrize("seed", range(10))
def test_pairs_of_crowds_that_board_in_no_time_at_one_position_get_sound_plans(seed):
    """A USV must not go to and fro between the two crowds of a pair at one instant."""
    fleet = "abcdefgh"
    usvs = tuple(usv(name, capacity=15, end="start") for name in fleet)
    miles = 7, -14, 21, -28, 35, -42
    crowds = tuple(crowd(f"{kind} {at}", 9, at, by=fleet) for at in miles for kind in ("raft", "wreck"))
    assert_plans_are_sound(Scenario("line", usvs, crowds), seed)


@pytest.mark.parametrize(
    ("miles", "call_time", "keys"),
    [(10, 1, {}), (10, 0, {"duration": 1}), (10, 0, {"boarding": 1}), (10.001, 0, {})],
    ids=["call", "duration", "boarding", "way"],
)
def test_a_crowd_beside_a_haven_is_refused_until_something_takes_time(miles, call_time, keys):
    def mission(miles, call_time, duration=0, boarding=0):
        raft = task("raft", miles, duration, persons=5, boarding=boarding)
        return Scenario("line", (usv("a", capacity=2),), (raft,), havens=(haven("port", 10, call_time),))

    with pytest.raises(mrtas_cli.InputError, match="cannot be told apart"):
        mrtas_cli.solve(mission(10, 0))
    assert_plans_are_sound(mission(miles, call_time, **keys), 0)
