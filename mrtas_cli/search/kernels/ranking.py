"""The order among plans, as the kernels know it. `plans.ranking` is its counterpart for finished plans.

Plans are ranked in three steps:

1. The least `SearchRank`, whose fields are compared in their order.
2. Among those, any plan whose wait is within the slack of the least wait.
3. Among those, the front of completion time (MCT) and resource (RC).
"""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined


class SearchRank(NamedTuple):
    """What counts before the wait and the objectives. Compare two with `<`: the lesser is the better.

    The search also holds plans that break hard limits, so it ranks by their excess first. The properties
    are for Python only, since numba does not see them.
    """

    # How far the plan is past its hard limits, all added up. It is 0 for a feasible plan.
    excess: float
    # The summed urgency of the lifesaving tasks that are left undone, in ticks.
    lives_undone: float
    # The sum of urgency times lateness over the lifesaving tasks, in ticks.
    lives_late: float
    # How much later than is allowed lifesaving tasks end, and their persons are landed. What is allowed
    # depends on other plans, and `routing.stages` works it out.
    rescue_delay: float
    landing_delay: float
    # The summed urgency of all optional tasks that are left undone, in ticks.
    urgency_undone: float
    # The number of those tasks.
    tasks_undone: float
    # The summed time by which tasks end after their soft deadlines, in ticks.
    lateness: float

    @property
    def is_feasible(self) -> bool:
        return self.excess == 0

    @property
    def does_every_task(self) -> bool:
        """Whether the plan is feasible, and leaves nothing undone."""
        return self.is_feasible and self.tasks_undone == 0

    @property
    def is_best_possible(self) -> bool:
        return self.does_every_task and self.lateness == 0


@inlined
def leaves_more_undone(rank: SearchRank, other: SearchRank) -> bool:
    return (rank.urgency_undone, rank.tasks_undone) > (other.urgency_undone, other.tasks_undone)


@inlined
def wait_limit(least_wait: float, wait_factor: float) -> float:
    """The longest wait that is within the slack of the least. `wait_factor` is `Settings.wait_factor`."""
    if wait_factor == np.inf:
        # Tested apart, because inf × 0 is NaN.
        return np.inf
    return float(np.rint(least_wait * wait_factor))
