"""Blank routes and scratch space, for the routing kernels to write to."""

from typing import cast

import numpy as np

from mrtas_cli.scheduling.lifesaving import urgency_of_party
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.bundles import RandomState
from mrtas_cli.search.record_arrays import blank_records, columns
from mrtas_cli.search.routing.bundles import (
    STALE_END,
    STALE_TAIL,
    Boats,
    Delays,
    Network,
    Nodes,
    Routes,
    Scratch,
    TeamScratch,
)
from mrtas_cli.search.routing.records import (
    NO_CALL,
    NO_NODE,
    NO_REFUEL,
    NO_USV,
    BoatRecord,
    Candidate,
    Node,
    Pickup,
    RescueNode,
    Seat,
)

# So many spare elements keep the arrays of two threads out of each other's cache lines.
PADDING = 16


def blank_routes(problem: Problem, network: Network, has_rescue: bool) -> Routes:
    """Routes that are not yet joined up. `genes.read_genes` must give them a plan before any other use."""
    boats = _blank_boats(problem, network)
    nodes = _blank_nodes(network, boats, has_rescue)
    if has_rescue:
        _set_first_and_last_loads(problem, nodes, boats)
    order = np.array(problem.order, np.int64)
    return Routes(
        nodes=nodes,
        boats=boats,
        order=order,
        position=np.argsort(order),
        stale=np.full(len(nodes), STALE_END | STALE_TAIL, np.uint8),
        saved_nodes=nodes.copy(),
        saved_boats=boats.copy(),
        saved_order=order.copy(),
        edited=np.zeros(1 + len(nodes), np.int64),
        edited_boats=np.zeros(1 + len(boats), np.int64),
        pending=np.zeros(1 + len(order), np.int64),
        pickups=blank_records(Pickup, 2 + len(order) + len(problem.started) if has_rescue else 0),
        last_landings=np.zeros(1 + len(problem.scenario.tasks), np.int64),
    )


def blank_scratch(network: Network, routes: Routes, random: RandomState) -> Scratch:
    node_count, usv_count = len(routes.nodes), len(routes.boats)
    largest_team = int(columns(network.tasks)["team_size"].max(initial=1))
    team = TeamScratch(
        candidates=blank_records(Candidate, usv_count),
        by_score=np.zeros(usv_count, np.int64),
        seats=blank_records(Seat, largest_team),
        best_seats=blank_records(Seat, largest_team),
    )
    priced, queue, marks = np.zeros((3, node_count + PADDING), np.int64)
    bounds, keys = np.zeros((2, node_count + PADDING))
    task_count = len(routes.order)
    delays = Delays(starts=np.zeros(task_count, np.int64), span=np.array([task_count, -1] + [0] * PADDING))
    return Scratch(random, priced, queue, bounds, marks, keys, team, delays)


def _blank_boats(problem: Problem, network: Network) -> Boats:
    records = blank_records(BoatRecord, len(problem.origins))
    boats = columns(records)
    boats["ready"] = [origin.ready for origin in problem.origins]
    boats["budget"] = [origin.budget for origin in problem.origins]
    boats["is_away"] = [origin.away for origin in problem.origins]
    boats["until"] = problem.untils
    boats["tank"] = problem.tanks
    boats["capacity"] = problem.capacities
    boats["latest_finish"] = np.minimum(boats["until"], network.max_mct)
    return records


def _blank_nodes(network: Network, boats: Boats, has_rescue: bool) -> Nodes:
    tasks = columns(network.tasks)
    task_count, usv_count = len(tasks), len(boats)
    first_end, first_further = task_count + usv_count, task_count + 2 * usv_count
    # For each further member of a team, its task.
    further_tasks = np.repeat(np.arange(task_count), tasks["team_size"] - 1)

    records = blank_records(RescueNode if has_rescue else Node, first_further + len(further_tasks))
    nodes = columns(records)
    nodes["place"] = [*range(first_further), *further_tasks]
    nodes["previous"] = nodes["next"] = np.arange(len(nodes))
    nodes["usv"] = NO_USV
    nodes["call"] = NO_CALL
    nodes["duration"][:task_count] = np.where(tasks["is_optional"], 0, tasks["least_duration"])
    next_member = nodes["next_member"]
    next_member[:] = NO_NODE
    for member, task in enumerate(further_tasks, first_further):
        next_member[member], next_member[task] = next_member[task], member
    nodes["next_on_site"] = next_member
    # The visits to a crowd follow one another among the tasks.
    later_visits = np.flatnonzero(tasks["first_visit"] != np.arange(task_count))
    nodes["next_on_site"][later_visits - 1] = later_visits

    origins, ends = nodes[task_count:first_end], nodes[first_end:first_further]
    origins["usv"] = ends["usv"] = np.arange(usv_count)
    origins["end"] = columns(boats)["ready"]
    ends["latest_start"] = columns(boats)["latest_finish"]
    ends["previous"] = origins["place"]
    return cast(Nodes, records)


def _set_first_and_last_loads(problem: Problem, nodes: Nodes, boats: Boats) -> None:
    """Say what each USV has on board and has used at its origin, and whom it may still carry at its end."""
    scenario, first_origin = problem.scenario, len(problem.tasks)
    first_end = first_origin + len(boats)
    origins, ends = columns(nodes)[first_origin:first_end], columns(nodes)[first_end : first_end + len(boats)]
    columns(nodes)["spent_to_refuel"] = NO_REFUEL
    origins["load"] = [origin.on_board for origin in problem.origins]
    origins["urgency_aboard"] = [
        sum(urgency_of_party(scenario, party) for party in origin.parties) for origin in problem.origins
    ]
    origins["fuel_used"] = columns(boats)["tank"] - columns(boats)["budget"]
    # Where there are havens, a USV without an end must have landed everyone at one of them.
    may_end_loaded = [bool(usv.end) or not scenario.havens for usv in scenario.usvs]
    ends["room"] = np.where(may_end_loaded, columns(boats)["capacity"], 0)
