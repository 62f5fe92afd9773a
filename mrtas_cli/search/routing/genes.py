"""Between routes and a row of genes, the form in which the archive holds plans.

Under the rescue rules a row of options has three parts, each by node: the USV, the call after it
(plus one), and the persons who board there.
"""

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.bundles import NONE, Genes, Sea
from mrtas_cli.search.routing.editing import conclude, edit, join, put_on, take_off
from mrtas_cli.search.routing.records import NOBODY, Network, Rescue, Routes
from mrtas_cli.search.routing.timing import refresh


@inlined
def write_genes(network: Network, rescue: Rescue | None, routes: Routes, genes: Genes) -> None:
    nodes, tasks, count = routes.nodes, len(routes.order), 0
    for usv in range(0 if network.linked else len(routes.boats)):
        task = nodes[tasks + usv].next
        while task < tasks:
            genes.order[0, count], task = task, nodes[task].next
            count += 1
    for task in routes.order:
        if network.linked or nodes[task].usv == NOBODY:
            genes.order[0, count] = task
            count += 1
    if rescue is None:
        for task in range(tasks):
            genes.option[0, task] = network.option_of[task, nodes[task].usv]
    else:
        for index in range(len(nodes)):
            genes.option[0, index] = nodes[index].usv
            genes.option[0, len(nodes) + index] = nodes[index].call + 1
            genes.option[0, 2 * len(nodes) + index] = nodes[index].boards


@kernel
def read_genes(network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, genes: Genes) -> None:
    """Make `routes` the first row's plan. A task whose gene is NONE gets no route."""
    nodes, tasks, usvs, row = routes.nodes, len(routes.order), len(routes.boats), genes.option[0]
    for task in range(tasks):
        if nodes[task].usv != NOBODY:
            take_off(network, sea, rescue, routes, task)
    for origin in range(tasks, tasks + usvs):
        if rescue is not None:
            edit(routes, origin).call = row[len(nodes) + origin] - 1
        join(network, sea, rescue, routes, origin, origin + usvs)
    for position in range(tasks):
        routes.order[position] = task = genes.order[0, position] + 0
        routes.position[task], member, hold = position, task, 0
        if row[task] == NONE:
            continue
        while rescue is not None and member != NOBODY:
            node = edit(routes, member)
            node.call, node.boards = row[len(nodes) + member] - 1, row[2 * len(nodes) + member]
            hold, member = max(hold, network.duration[network.option_of[task, row[member]]]), node.mate
        member = task
        while member != NOBODY:
            usv = network.usv[row[member]] if rescue is None else row[member]
            put_on(network, sea, rescue, routes, member, nodes[tasks + usvs + usv].previous, hold)
            member = nodes[member].mate
    refresh(network, rescue, routes, True)
    conclude(network, routes, True)
