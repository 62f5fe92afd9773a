"""A `Problem` as the records that the routing kernels read, and blank routes for them to write."""

import numpy as np

from mrtas_cli.mission.matching import each_role
from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.density import is_dense, link_count
from mrtas_cli.search.kernels.bundles import Mission, RandomState, Sea
from mrtas_cli.search.routing import records
from mrtas_cli.search.routing.editing import STALE_END, STALE_TAIL
from mrtas_cli.search.routing.neighbors import nearest_tasks
from mrtas_cli.search.routing.records import (
    NO_CALL,
    NO_FUEL,
    NOBODY,
    Network,
    Records,
    Rescue,
    Routes,
    Scratch,
)


def network_of(problem: Problem, mission: Mission, sea: Sea, allow_late: bool) -> Network:
    tasks = _tasks(problem, mission, allow_late)
    links = link_count(problem)
    is_watched = (mission.deadline < UNLIMITED) | (tasks["urgency"] > 0) | (tasks["optional"] > 0)
    has_releases = mission.release.max(initial=0) > mission.ready.min()
    return Network(
        **{name: getattr(mission, name) for name in Network._fields if name in Mission._fields},
        tasks=tasks,
        near=nearest_tasks(sea, len(tasks)),
        watched=np.flatnonzero(is_watched).astype(np.uint32),
        has_positions=problem.scenario.has_positions,
        timed=bool(links or has_releases or is_watched.any()),
        linked=links > 0,
        dense=is_dense(problem),
    )


def rescue_of(problem: Problem, network: Network) -> Rescue:
    scenario, usvs = problem.scenario, len(problem.origins)
    havens = np.zeros(len(scenario.havens), records.HAVEN)
    for number, haven in enumerate(scenario.havens):
        havens[number] = problem.haven_place(number), ticks(haven.time), haven.refuels
    roles = [roles[0] for roles in problem.roles] + [()] * 2 * usvs
    roles += [role for roles in problem.roles for role in roles[1:]]
    may = np.zeros((len(roles), usvs), np.bool_)
    for node, eligible in enumerate(each_role(roles, lambda role: np.array(role, np.intp))):
        may[node, eligible] = True
    prices_delays = bool(
        network.tasks["urgency"].any() or network.tasks["due"].min(initial=UNLIMITED) < UNLIMITED
    )
    return Rescue(
        havens, may, prices_delays, *map(float, (problem.waited, problem.urgency_done, problem.lateness))
    )


def blank_routes(problem: Problem, network: Network, has_rescue: bool) -> Routes:
    """No task has a route. `read_genes` gives them one."""
    tasks, boats = len(network.tasks), _boats(problem, network)
    nodes = _nodes(problem, network, boats, has_rescue)
    order = np.array(problem.order, np.int64)
    return Routes(
        nodes=nodes,
        boats=boats,
        order=order,
        position=np.argsort(order),
        stale=np.full(len(nodes), STALE_END | STALE_TAIL, np.uint8),
        kept_nodes=nodes.copy(),
        kept_boats=boats.copy(),
        kept_order=order.copy(),
        edited=np.zeros(len(nodes) + 1, np.int64),
        pending=np.zeros(tasks + 1, np.int64),
    )


def blank_scratch(routes: Routes, random: RandomState) -> Scratch:
    # Longer than the one count in `weighed` needs, so that no two threads write to one cache line.
    weighed, queue, marks = np.zeros((3, len(routes.nodes) + 16), np.int64)
    crew, best_crew = np.zeros((2, len(routes.boats)), records.CREW)
    return Scratch(random, weighed, queue, marks, np.zeros(len(routes.nodes)), crew, best_crew)


def _tasks(problem: Problem, mission: Mission, allow_late: bool) -> Records:
    tasks = np.zeros(len(problem.tasks), records.TASK)
    tasks["release"] = mission.release
    tasks["deadline"], tasks["due"] = (
        (UNLIMITED, mission.deadline) if allow_late else (mission.deadline, UNLIMITED)
    )
    doable = np.flatnonzero(np.diff(mission.first_option))
    for name, values in (("least_duration", mission.duration), ("least_resource", mission.resource)):
        tasks[name][doable] = np.minimum.reduceat(values, mission.first_option[doable].astype(int))
    tasks["persons"], tasks["urgency"], tasks["optional"] = (
        problem.persons,
        problem.urgencies,
        problem.optional,
    )
    tasks["members"] = [task.team_size for task in problem.tasks]
    # The count of tasks only breaks ties in urgency.
    urgencies = tasks["urgency"]
    tasks["worth"] = urgencies / urgencies[urgencies > 0].min() + 0.3 if urgencies.any() else 1
    return tasks


def _boats(problem: Problem, network: Network) -> Records:
    boats = np.zeros(len(problem.origins), records.BOAT)
    boats["ready"] = [origin.ready for origin in problem.origins]
    boats["budget"] = [origin.budget for origin in problem.origins]
    boats["away"] = [origin.away for origin in problem.origins]
    boats["until"], boats["tank"], boats["capacity"] = problem.untils, problem.tanks, problem.capacities
    boats["due"] = np.minimum(boats["until"], network.max_mct)
    return boats


def _nodes(problem: Problem, network: Network, boats: Records, has_rescue: bool) -> Records:
    tasks, usvs = len(network.tasks), len(boats)
    further = np.repeat(np.arange(tasks), network.tasks["members"] - 1)
    nodes = np.zeros(tasks + 2 * usvs + len(further), records.RESCUE_NODE if has_rescue else records.NODE)
    origins, ends = nodes[tasks : tasks + usvs], nodes[tasks + usvs : tasks + 2 * usvs]
    nodes["place"] = [*range(tasks + 2 * usvs), *further]
    nodes["previous"] = nodes["next"] = np.arange(len(nodes))
    nodes["mate"], nodes["usv"], nodes["call"] = NOBODY, NOBODY, NO_CALL
    nodes["duration"][:tasks] = np.where(network.tasks["optional"], 0, network.tasks["least_duration"])
    for member, task in enumerate(further, tasks + 2 * usvs):
        nodes["mate"][member], nodes["mate"][task] = nodes["mate"][task], member
    origins["usv"] = ends["usv"] = np.arange(usvs)
    origins["end"], ends["latest"], ends["previous"] = boats["ready"], boats["due"], origins["place"]
    if has_rescue:
        nodes["to_fuel"] = NO_FUEL
        origins["load"] = [origin.on_board for origin in problem.origins]
        origins["fuel"] = boats["tank"] - boats["budget"]
        # With havens, nobody is left on board.
        lands = [bool(usv.end or not problem.scenario.havens) for usv in problem.scenario.usvs]
        ends["room"] = np.where(lands, boats["capacity"], 0)
    return nodes
