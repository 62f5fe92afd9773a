"""Between routes and a row of genes, which is the form in which the archive holds plans.

Without the rescue rules, the genes are the paper's: an order of tasks, and an option for each task. Under
those rules the row of options has three parts instead, each with a gene for every node.
"""

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.bundles import NONE, Genes, Sea, signed
from mrtas_cli.search.routing.bundles import Network, Rescue, Routes
from mrtas_cli.search.routing.crowds import hold_waiting
from mrtas_cli.search.routing.editing import commit, edit, join, put_on, take_off
from mrtas_cli.search.routing.records import NO_CALL, NO_NODE, NO_USV
from mrtas_cli.search.routing.timing import refresh

# The parts are the node's USV or NONE, the call after the node, and the persons who board there.
PARTS = 3
CALLS_PART, BOARDS_PART = 1, 2
# Genes are unsigned, so this is added to a call. A gene of 0 is then no call.
CALL_OFFSET = -NO_CALL


@inlined
def write_genes(network: Network, rescue: Rescue | None, routes: Routes, genes: Genes) -> None:
    """Make the first row of `genes` the plan in hand."""
    nodes, task_count = routes.nodes, len(routes.order)
    count = 0
    if not network.is_linked:
        # Such routes keep no common order, so their tasks are listed route by route, and undone ones last.
        for usv in range(len(routes.boats)):
            task = nodes[task_count + usv].next
            while task < task_count:
                genes.order[0, count] = task
                count += 1
                task = nodes[task].next
    for task in routes.order:
        if network.is_linked or nodes[task].usv == NO_USV:
            genes.order[0, count] = task
            count += 1

    if rescue is None:
        for task in range(task_count):
            genes.option[0, task] = network.option_of[task, nodes[task].usv]
    else:
        for index in range(len(nodes)):
            # NO_USV wraps round to NONE.
            genes.option[0, index] = nodes[index].usv
            genes.option[0, CALLS_PART * len(nodes) + index] = nodes[index].call + CALL_OFFSET
            genes.option[0, BOARDS_PART * len(nodes) + index] = nodes[index].boards


@kernel
def read_genes(network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, genes: Genes) -> None:
    """Make the first row of `genes` the plan in hand, and commit it. A task whose gene is NONE is undone."""
    nodes, row = routes.nodes, genes.option[0]
    task_count, usv_count = len(routes.order), len(routes.boats)
    first_call, first_boards = CALLS_PART * len(nodes), BOARDS_PART * len(nodes)

    # Empty the routes.
    for task in range(task_count):
        if nodes[task].usv != NO_USV:
            take_off(network, sea, rescue, routes, task)
    for origin in range(task_count, task_count + usv_count):
        if rescue is not None:
            edit(routes, origin).call = signed(row[first_call + origin]) - CALL_OFFSET
        join(network, sea, rescue, routes, origin, origin + usv_count)

    # Add each task at the end of its members' routes.
    for position in range(task_count):
        task = signed(genes.order[0, position])
        routes.order[position], routes.position[task] = task, position
        if rescue is not None and network.tasks[task].visit_count:
            hold_waiting(network.tasks, routes, task, signed(row[first_boards + task]))
        if row[task] == NONE:
            continue
        team_duration = 0
        if rescue is not None:
            member = task
            while member != NO_NODE:
                node = edit(routes, member)
                node.call = signed(row[first_call + member]) - CALL_OFFSET
                node.boards = row[first_boards + member]
                team_duration = max(team_duration, network.duration[network.option_of[task, row[member]]])
                member = node.next_member
        member = task
        while member != NO_NODE:
            usv = network.usv[row[member]] if rescue is None else row[member]
            last_stop = nodes[task_count + usv_count + usv].previous
            put_on(network, sea, rescue, routes, member, last_stop, team_duration)
            member = nodes[member].next_member
    refresh(network, rescue, routes, True)
    commit(routes, network.is_linked)
