"""What the plan in hand achieves, and what it costs at the current prices."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.mission.units import TICKS_PER_UNIT
from mrtas_cli.search.kernels.ranking import SearchRank
from mrtas_cli.search.routing.bundles import Boats, Network, Nodes, Rescue, Routes, Tasks
from mrtas_cli.search.routing.landing_rules import planned_landings
from mrtas_cli.search.routing.landings import route_landings
from mrtas_cli.search.routing.records import NO_USV, BoatRecord, Prices, TaskRecord
from mrtas_cli.search.routing.time_cost import overrun_cost


class Measures(NamedTuple):
    # What annealing lowers.
    cost: float
    # What the archive judges a plan by, once `rank_in_stage` has added the delays.
    rank: SearchRank
    wait: float
    mct: int
    rc: int
    # How far the plan is past the hard limits on time, on resource and on persons.
    overdue: float
    overspend: float
    overload: float
    # The mean end of the lifesaving tasks that are done, and the mean time at which persons are landed.
    mean_end: float
    mean_landing: float
    # The summed time by which lifesaving tasks are past their `protected_end`.
    behind: float


class _Lives(NamedTuple):
    """What a plan does for lifesaving tasks. The fields are those of `Measures` and `SearchRank`."""

    cost: float
    undone: float
    late: float
    mean_end: float
    mean_landing: float
    behind: float


class _FleetLandings(NamedTuple):
    """As `RouteLandings`, for all routes. A `land_by` counts once, by the last landing of its task."""

    weighted_times: float
    urgency: float
    overdue: float
    lateness: float
    lives_late: float


class TaskOutcome(NamedTuple):
    """Only a crowd can be done in part. The ends of a task that is not done are 0."""

    share_done: float
    share_left: float
    last_end: int
    # The mean over its persons, each at the end of their visit.
    mean_end: float


@inlined
def task_outcome(rescue: Rescue | None, rules: TaskRecord, nodes: Nodes) -> TaskOutcome:
    if rescue is not None and rules.visit_count:
        taken, last_end, summed_ends = 0, 0, 0.0
        for visit in range(rules.first_visit, rules.first_visit + rules.visit_count):
            node = nodes[visit]
            if node.usv != NO_USV:
                taken += node.boards
                last_end = max(last_end, node.end)
                summed_ends += float(node.boards) * node.end
        share_left = (rules.persons - taken) / rules.persons
        return TaskOutcome(taken / rules.persons, share_left, last_end, summed_ends / max(1, taken))
    node = nodes[rules.first_visit]
    if node.usv == NO_USV:
        return TaskOutcome(0.0, 1.0, 0, 0.0)
    return TaskOutcome(1.0, 0.0, node.end, float(node.end))


@inlined
def rank_in_stage(rescue: Rescue | None, stage: int, plan: Measures) -> SearchRank:
    """The plan's rank, with its delays beyond what this stage allows."""
    rank = plan.rank
    if rescue is None:
        return rank
    allowed = rescue.stages[stage]
    rescue_delay = plan.behind if allowed.protects_ends else max(0.0, plan.mean_end - allowed.mean_end)
    landing_delay = max(0.0, plan.mean_landing - allowed.mean_landing)
    return SearchRank(
        rank.excess,
        rank.lives_undone,
        rank.lives_late,
        rescue_delay,
        landing_delay,
        rank.urgency_undone,
        rank.tasks_undone,
        rank.lateness,
    )


@inlined
def fleet_cost(boats: Boats, prices: Prices) -> float:
    cost = 0.0
    for boat in boats:
        cost += route_cost(boat, prices)
    return cost


@inlined
def route_cost(boat: BoatRecord, prices: Prices) -> float:
    """The cost of a route's resource and time."""
    return prices.resource * boat.spent + prices.busy * boat.busy + overrun_cost(prices, boat, boat.finish)


@inlined
def least_detour_cost(prices: Prices, rules: TaskRecord) -> float:
    """The least that a task adds to the `route_cost` of its members. Only a track can make it negative."""
    each = prices.resource * rules.least_added_resource + prices.busy * rules.least_added_time
    return each * rules.team_size


@subroutine
def measure(network: Network, rescue: Rescue | None, routes: Routes, prices: Prices) -> Measures:
    # The totals over the USVs.
    mct, rc = network.mct_floor, network.rc_spent
    overdue = past_max_mct = overspend = overload = 0.0
    for boat in routes.boats:
        mct = max(mct, boat.finish)
        rc += boat.spent
        overdue += max(0, boat.finish - boat.until)
        past_max_mct += max(0, boat.finish - network.max_mct)
        overspend += boat.overspend
        overload += boat.overload
    overspend += max(0, rc - network.max_rc)

    # The totals over the tasks.
    urgency_undone = tasks_undone = undone_weight = 0.0
    lateness = weighted_ends = urgency_done = 0.0
    if rescue is not None:
        lateness = rescue.past_lateness
        weighted_ends, urgency_done = rescue.past_weighted_ends, rescue.past_urgency
    for task in network.ranked_tasks:
        rules = network.tasks[task]
        if rules.first_visit != task:
            continue
        outcome = task_outcome(rescue, rules, routes.nodes)
        if outcome.share_done < 1:
            urgency_undone += np.rint(rules.urgency * outcome.share_left)
            tasks_undone += 1
            undone_weight += rules.undone_weight * outcome.share_left
        overdue += max(0, outcome.last_end - rules.hard_deadline)
        if rescue is not None:
            lateness += max(0, outcome.last_end - rules.soft_deadline)
            weighted_ends += rules.urgency * outcome.share_done * outcome.mean_end
            urgency_done += rules.urgency * outcome.share_done

    landings = _FleetLandings(0.0, 0.0, 0.0, 0.0, 0.0)
    if rescue is not None:
        landings = _measure_landings(network.tasks, rescue, routes)
        overdue += landings.overdue
        lateness += landings.lateness

    # The cost counts every USV that is past the user's cap on MCT, so that speeding up any of them pays.
    all_overdue = overdue + past_max_mct
    cost = fleet_cost(routes.boats, prices) + prices.overdue * all_overdue + prices.overspend * overspend
    cost += prices.overload * overload + prices.undone * undone_weight + prices.lateness * lateness
    cost += prices.wait * max(0.0, weighted_ends - prices.free_wait * urgency_done)

    lives = _Lives(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    if rescue is not None and (rescue.saves_lives or rescue.ranks_landings or rescue.has_landing_rules):
        lives = _measure_lives(network, rescue, routes, prices, landings)
        cost += lives.cost

    # In the excess, a person too many counts as much as one unit of time or resource.
    excess = overdue + overspend + overload * TICKS_PER_UNIT + max(0, mct - network.max_mct)
    rank = SearchRank(excess, lives.undone, lives.late, 0.0, 0.0, urgency_undone, tasks_undone, lateness)
    wait = _mean(weighted_ends, urgency_done)
    return Measures(
        cost,
        rank,
        wait,
        mct,
        rc,
        all_overdue,
        overspend,
        overload,
        lives.mean_end,
        lives.mean_landing,
        lives.behind,
    )


@inlined
def _measure_lives(
    network: Network, rescue: Rescue, routes: Routes, prices: Prices, landings: _FleetLandings
) -> _Lives:
    undone = weighted_ends = urgency_done = behind = 0.0
    weighted_lateness = landings.lives_late
    for task in network.ranked_tasks:
        rules = network.tasks[task]
        if rules.first_visit != task or not rules.life_urgency:
            continue
        urgency, outcome = float(rules.life_urgency), task_outcome(rescue, rules, routes.nodes)
        undone += np.rint(urgency * outcome.share_left)
        weighted_lateness += urgency * max(0, outcome.last_end - rules.soft_deadline)
        weighted_ends += urgency * outcome.share_done * outcome.mean_end
        urgency_done += urgency * outcome.share_done
        behind += max(0.0, np.rint(outcome.mean_end) - rules.protected_end)

    weighted_landings = urgency_landed = 0.0
    if rescue.ranks_landings:
        weighted_landings, urgency_landed = landings.weighted_times, landings.urgency

    cost = prices.lives_undone * undone + prices.lives_late * weighted_lateness + prices.behind * behind
    cost += prices.rescue * max(0.0, weighted_ends - prices.free_rescue * urgency_done)
    cost += prices.landing * max(0.0, weighted_landings - prices.free_landing * urgency_landed)
    late = np.rint(weighted_lateness / TICKS_PER_UNIT)
    mean_end, mean_landing = _mean(weighted_ends, urgency_done), _mean(weighted_landings, urgency_landed)
    return _Lives(cost, undone, late, mean_end, mean_landing, behind)


@inlined
def _measure_landings(tasks: Tasks, rescue: Rescue, routes: Routes) -> _FleetLandings:
    weighted_times = urgency = overdue = lateness = lives_late = 0.0
    if not rescue.has_landing_rules:
        for usv in range(len(routes.boats) if rescue.ranks_landings else 0):
            route_times, route_urgency = route_landings(routes.nodes, len(tasks) + usv)
            weighted_times += route_times
            urgency += route_urgency
        return _FleetLandings(weighted_times, urgency, overdue, lateness, lives_late)

    rules, last_landings = rescue.landings.rules, routes.last_landings
    for number in range(len(rules)):
        last_landings[number] = rules[number].past_landing
    for usv in range(len(routes.boats)):
        route = planned_landings(tasks, rescue, routes, usv)
        weighted_times += route.weighted_times
        urgency += route.urgency
        for index in range(route.pickup_count):
            pickup = routes.pickups[index]
            if pickup.boards:
                last_landings[pickup.rule] = max(last_landings[pickup.rule], pickup.landed)
    for number in range(len(rules)):
        rule = rules[number]
        overdue += max(0, last_landings[number] - rule.hard_land_by)
        late = max(0, last_landings[number] - rule.soft_land_by)
        lateness += late
        lives_late += float(rule.life_urgency) * late
    return _FleetLandings(weighted_times, urgency, overdue, lateness, lives_late)


@inlined
def _mean(weighted_sum: float, weight: float) -> float:
    """To the nearest tick, or 0 if nothing has any weight."""
    return float(np.floor(weighted_sum / weight + 0.5)) if weight else 0.0
