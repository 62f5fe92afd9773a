"""Plans built in one pass."""

import numpy as np

from mrtas_cli.jit import kernel
from mrtas_cli.search.kernels.bundles import Genes, Mission, Sea
from mrtas_cli.search.kernels.decoding import Timetable, longest
from mrtas_cli.search.kernels.legs import leg


@kernel
def assign(mission: Mission, sea: Sea | None, genes: Genes, haste: float, table: Timetable) -> None:
    """Give each task of the first row's order the option with the least resource + `haste` × end.

    Options that keep to the USV's budget go before those that do not.
    """
    tasks = len(mission.release)
    for usv in range(len(mission.ready)):
        table.free[usv], table.spent[usv], table.place[usv] = mission.ready[usv], 0, tasks + usv
    for task in genes.order[0]:
        ready = longest(mission.predecessors, table.end, task, mission.release[task])
        least, spends = (2, np.inf), 0
        for option in range(mission.first_option[task], mission.first_option[task + 1]):
            usv = mission.usv[option]
            leg_time, leg_resource = leg(sea, usv, table.place[usv], task)
            end = max(ready, table.free[usv] + leg_time) + mission.duration[option]
            resource = mission.resource[option] + leg_resource
            merit = (int(table.spent[usv] + resource > mission.budget[usv]), resource + haste * end)
            if merit < least:
                least, spends = merit, resource
                genes.option[0, task], table.end[task] = option, end
        usv = mission.usv[genes.option[0, task]]
        table.free[usv], table.place[usv] = table.end[task], task
        table.spent[usv] += spends
