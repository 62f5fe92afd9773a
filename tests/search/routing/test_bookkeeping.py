"""What the kernels keep up to date edit by edit, against the readable walk along each route."""

from dataclasses import replace

import pytest

from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.walk import Errand
from mrtas_cli.search.kernels.bundles import Effort
from mrtas_cli.search.record_arrays import columns, with_attributes
from mrtas_cli.search.routing.bundles import LENGTH
from mrtas_cli.search.routing.records import NO_CALL, NO_USV
from mrtas_cli.search.routing.space import RescueSpace, RouteSpace
from mrtas_cli.settings.settings import Settings
from tests.rescues import FEATURES, random_rescue
from tests.search.routing.searched_plans import new_worker, with_tasks

LINKED, UNLINKED = FEATURES, tuple(feature for feature in FEATURES if feature != "team")


def walked(space, routes):
    """Take from the kernels only who does what in which order, and walk it.

    Returns each USV as it ends, its visits, and the visit at each task's node.
    """
    problem, nodes = space.problem, with_attributes(routes.nodes)
    boats = problem.boats()
    visits, visit_at, ends = [[] for _ in boats], {}, {}

    def call_after(node):
        for haven in map(problem.haven_place, () if node.call == NO_CALL else space.chains[node.call]):
            errand = Errand(problem.sites[haven], problem.work(haven, node.usv).duration)
            visits[node.usv].append(boats[node.usv].step(errand))

    def is_next(index):
        previous = nodes[index].previous
        return previous in visit_at or previous == problem.origin_place(nodes[index].usv)

    for number in range(len(boats)):
        call_after(nodes[problem.origin_place(number)])
    waiting = [task for task in range(space.tasks) if nodes[task].usv != NO_USV]
    while waiting:
        # In a deadlock no task is ready, and this raises.
        task = next(
            task
            for task in waiting
            if all(map(is_next, space.members[task])) and ends.keys() >= set(problem.predecessors[task])
        )
        waiting.remove(task)
        site, crew = problem.sites[task], [nodes[member].usv for member in space.members[task]]
        arrivals = [boats[usv].earliest_start(site) for usv in crew]
        start = max(problem.releases[task], *arrivals, *(ends[other] for other in problem.predecessors[task]))
        duration = max(problem.work(task, usv).duration for usv in crew)
        ends[task] = start + duration
        for member, usv in zip(space.members[task], crew, strict=True):
            errand = Errand(site, duration, problem.work(task, usv).resource, nodes[member].boards, start)
            visit_at[member] = boats[usv].step(errand)
            visits[usv].append(visit_at[member])
            call_after(nodes[member])
        assert sum(nodes[member].boards for member in space.members[task]) == problem.persons[task]
    for number, boat in enumerate(boats):
        if visits[number] and problem.scenario.usvs[number].end:
            visits[number].append(boat.step(Errand(problem.sites[problem.end_place(number)])))
    return boats, visits, visit_at


def overload_of(problem, number, visits):
    """The persons too many at each landing, and at the end. Without an end, havens must have landed all."""
    if not visits:
        return 0
    capacity = problem.capacities[number]
    may_keep = capacity if problem.scenario.usvs[number].end or not problem.scenario.havens else 0
    return sum(max(0, visit.landed - capacity) for visit in visits) + max(0, visits[-1].aboard - may_keep)


def overspend_of(problem, number, visits):
    last_of_each_tank = [visit for visit in visits if visit.site.refuels or visit is visits[-1]]
    return sum(max(0, visit.drawn - problem.tanks[number]) for visit in last_of_each_tank)


def assert_no_edit_is_open(routes):
    """A USV that was changed without being listed would differ from its saved copy."""
    assert routes.edited[LENGTH] == routes.edited_boats[LENGTH] == 0
    assert not columns(routes.nodes)["is_edited"].any()
    assert not columns(routes.boats)["is_edited"].any()
    assert columns(routes.boats).tolist() == columns(routes.saved_boats).tolist()


def single_steps(worker, count):
    """Yields after each step. Some steps must be committed, and some rolled back."""
    plans = []
    for _ in range(count):
        # This much work is one step.
        worker.work(1, Effort(1e4, 1e4))
        assert_no_edit_is_open(worker.routes)
        yield
        plans.append(worker.genes.option.tobytes() + worker.genes.order.tobytes())
    assert 1 < len(set(plans)) < len(plans)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("is_linked", [True, False], ids=["linked", "independent"])
def test_times_loads_and_fuel_equal_the_walk_after_commits_and_rollbacks(is_linked, seed):
    scenario = random_rescue(seed, LINKED if is_linked else UNLINKED, 6 + seed, 2 + seed % 3, 1 + seed % 2)
    if not is_linked:
        scenario = with_tasks(scenario, after=())
    problem = Problem(scenario)
    space = RescueSpace(problem, Settings(allow_late=seed % 2 == 1))
    assert space.network.is_linked == is_linked
    worker = new_worker(space, seed)
    nodes, totals = with_attributes(worker.routes.nodes), with_attributes(worker.routes.boats)
    for _ in single_steps(worker, 40):
        boats, visits, visit_at = walked(space, worker.routes)
        for index, visit in visit_at.items():
            node = nodes[index]
            assert (node.end, node.load, node.fuel_used) == (visit.end, visit.aboard, visit.drawn)
        for number, boat in enumerate(boats):
            assert totals[number].spent == boat.spent
            assert totals[number].finish == (boat.free if visits[number] else 0)
            assert totals[number].overload == overload_of(problem, number, visits[number])
            assert totals[number].overspend == overspend_of(problem, number, visits[number])


def walked_alone(problem, nodes, number):
    """The visits of one USV, in a mission without precedence or the rescue rules."""
    boat, visits = problem.boats()[number], []
    task = nodes[problem.origin_place(number)].next
    while task < len(problem.tasks):
        site, work = problem.sites[task], problem.work(task, number)
        start = max(problem.releases[task], boat.earliest_start(site))
        visits.append(boat.step(Errand(site, work.duration, work.resource, 0, start)))
        task = nodes[task].next
    if visits and problem.scenario.usvs[number].end:
        visits.append(boat.step(Errand(problem.sites[problem.end_place(number)])))
    return boat, visits


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("is_timed", [True, False], ids=["timed", "untimed"])
def test_the_totals_of_a_large_fleet_stay_true_though_a_step_edits_only_a_few_usvs(is_timed, seed):
    scenario = with_tasks(random_rescue(seed, ("end",), tasks=30, usvs=12), after=())
    scenario = replace(scenario, usvs=tuple(replace(usv, endurance=25) for usv in scenario.usvs))
    problem = Problem(scenario if is_timed else with_tasks(scenario, release=0))
    space = RouteSpace(problem, Settings())
    assert space.network.is_timed == is_timed
    worker = new_worker(space, seed)
    nodes, totals = with_attributes(worker.routes.nodes), with_attributes(worker.routes.boats)
    for _ in single_steps(worker, 60):
        for number, total in enumerate(totals):
            boat, visits = walked_alone(problem, nodes, number)
            assert total.is_idle == (not visits)
            assert total.spent == boat.spent
            assert total.finish == (boat.free if visits else 0)
            assert total.overspend == overspend_of(problem, number, visits)
            if visits and not is_timed:
                assert total.busy == boat.free - problem.origins[number].ready
