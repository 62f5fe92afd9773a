"""The visits to a crowd, and the persons that each takes.

A crowd has a pool of nodes, each of which is a task to the rest of the search. Between them they always hold
all its persons. A node with a route is a visit. One with persons but no route is pending, or else undone. The
others are spare.
"""

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import RandomState, Sea
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.routing.bundles import (
    LENGTH,
    STALE_END,
    STALE_TAIL,
    Network,
    Nodes,
    Rescue,
    Routes,
    Tasks,
)
from mrtas_cli.search.routing.editing import edit, edit_boat, push, take_off
from mrtas_cli.search.routing.parameters import CROWDS
from mrtas_cli.search.routing.records import NO_CALL, NO_NODE, NO_USV, TaskRecord


@inlined
def portion(rules: TaskRecord, boards: int) -> float:
    """The share of a task's urgency that belongs to a stop at which so many persons board."""
    return boards / rules.persons if rules.visit_count else 1.0


@inlined
def is_visit_to(rules: TaskRecord, place: int) -> bool:
    """Whether the place is a visit to the crowd that has these rules."""
    return rules.first_visit <= place < rules.first_visit + rules.visit_count


@inlined
def spare_visit(rules: TaskRecord, nodes: Nodes) -> int:
    """A spare node of the crowd, or NO_NODE."""
    for visit in range(rules.first_visit, rules.first_visit + rules.visit_count):
        if nodes[visit].is_spare:
            return visit
    return NO_NODE


@inlined
def visit_with_route(rules: TaskRecord, nodes: Nodes, random: RandomState) -> int:
    """One of the crowd's visits, each with the same chance. If it has none, this is its first node."""
    drawn, visits = rules.first_visit, 0
    for visit in range(rules.first_visit, rules.first_visit + rules.visit_count):
        if nodes[visit].usv != NO_USV:
            visits += 1
            if below(random, visits) == 0:
                drawn = visit
    return drawn


@inlined
def hold_waiting(tasks: Tasks, routes: Routes, visit: int, persons: int) -> None:
    """Give so many persons to a node that has no route. With none it is spare."""
    node, rules = edit(routes, visit), tasks[visit]
    node.boards, node.is_spare = persons, persons == 0
    node.duration = 0 if node.is_spare or rules.is_optional else rules.least_duration
    routes.stale[visit] = STALE_END | STALE_TAIL


@subroutine
def gather_waiting(tasks: Tasks, routes: Routes, visit: int, random: RandomState) -> int:
    """Give this node all of its crowd who have no route. Returns how many of them to seek a place for.

    If boarding takes time, that is now and then only a part, since boats side by side are done sooner.
    """
    rules, waiting = tasks[visit], 0
    for other in range(rules.first_visit, rules.first_visit + rules.visit_count):
        node = routes.nodes[other]
        if node.usv == NO_USV and not node.is_spare:
            waiting += node.boards
            hold_waiting(tasks, routes, other, 0)
    hold_waiting(tasks, routes, visit, waiting)
    if rules.boarding and spare_visit(rules, routes.nodes) != NO_NODE and uniform(random) < CROWDS.part_share:
        return 1 + below(random, waiting)
    return waiting


@subroutine
def leave_rest_pending(tasks: Tasks, routes: Routes, visit: int, rest: int) -> None:
    """List as pending those of the crowd whom this visit does not take. The crowd must have a spare node."""
    if rest:
        spare = spare_visit(tasks[visit], routes.nodes)
        hold_waiting(tasks, routes, spare, rest)
        push(routes.pending, spare)


@subroutine
def shrink_visit(tasks: Tasks, routes: Routes, visit: int, random: RandomState) -> None:
    """Take some persons from a visit, mostly few, so that another visit may take them."""
    node = routes.nodes[visit]
    if node.usv != NO_USV and node.boards > 1 and spare_visit(tasks[visit], routes.nodes) != NO_NODE:
        fewer = 1 + int(uniform(random) ** 3 * (node.boards - 1))
        _add_boards(tasks, routes, visit, -fewer)
        leave_rest_pending(tasks, routes, visit, fewer)


@subroutine
def merge_visits(network: Network, sea: Sea, rescue: Rescue, routes: Routes) -> None:
    """Make one visit of any two that an edit has put in a row, with no call between them."""
    tasks, nodes = network.tasks, routes.nodes
    for item in range(1, routes.edited[LENGTH] + 1):
        visit = routes.edited[item]
        node = nodes[visit]
        if visit >= len(tasks) or node.usv == NO_USV:
            continue
        following = _visit_in_a_row(tasks[visit], nodes, visit)
        while following != NO_NODE:
            _add_boards(tasks, routes, visit, nodes[following].boards)
            take_off(network, sea, rescue, routes, following)
            hold_waiting(tasks, routes, following, 0)
            following = _visit_in_a_row(tasks[visit], nodes, visit)


@inlined
def _visit_in_a_row(rules: TaskRecord, nodes: Nodes, visit: int) -> int:
    """The next stop, if it is a visit to the same crowd and no call comes first. Otherwise NO_NODE.

    Stops that take no time to reach or do are passed over, since a plan tells visits apart by their times.
    """
    node = nodes[visit]
    while rules.visit_count and node.call == NO_CALL:
        following = nodes[node.next]
        if is_visit_to(rules, following.place):
            return node.next
        if node.leg_time or following.duration or following.next == node.next:
            break
        node = following
    return NO_NODE


@inlined
def _add_boards(tasks: Tasks, routes: Routes, visit: int, persons: int) -> None:
    node, longer = edit(routes, visit), tasks[visit].boarding * persons
    node.boards += persons
    node.duration += longer
    boat = edit_boat(routes, node.usv)
    boat.busy += longer
    boat.is_stale = True
    routes.stale[visit] = STALE_END | STALE_TAIL
