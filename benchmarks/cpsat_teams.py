"""The CP-SAT peer for multi-skill instances: the usual model of that problem, not that of `--exact`."""

import itertools
import math
from collections import Counter, defaultdict

from ortools.sat.python import cp_model

from mrtas_cli.mission.scenario import Scenario


def peer_shortest(scenario: Scenario, seconds: float, threads: int, seed: int = 1) -> float:
    """For a mission without legs, whose tasks take the same whole time on every USV."""
    cp = cp_model.CpModel()
    durations = {task.id: int(task.options[0].duration) for task in scenario.tasks}
    horizon = sum(durations.values())
    mct = cp.new_int_var(0, horizon, "")
    starts = {task: cp.new_int_var(0, horizon, "") for task in durations}
    intervals_of, needs = defaultdict(list), []
    for task in scenario.tasks:
        start, duration = starts[task.id], durations[task.id]
        cp.add(start + duration <= mct)
        for other in task.after:
            cp.add(starts[other] + durations[other] <= start)
        usvs = tuple(option.usv for option in task.options)
        needs.append(Counter([usvs] * task.team if isinstance(task.team, int) else task.team))
        serves = {(skill, usv): cp.new_bool_var("") for skill in needs[-1] for usv in skill}
        for skill, count in needs[-1].items():
            cp.add(sum(serves[skill, usv] for usv in skill) == count)
        for usv in usvs:
            busy = cp.new_bool_var("")
            cp.add(busy == sum(serves.get((skill, usv), 0) for skill in needs[-1]))
            intervals_of[usv].append(cp.new_optional_fixed_size_interval_var(start, duration, busy, ""))
    for intervals in intervals_of.values():
        cp.add_no_overlap(intervals)

    # Redundant, and what makes the model fast: no set of skills is needed beyond those who have one of them.
    intervals = [cp.new_fixed_size_interval_var(starts[task], durations[task], "") for task in starts]
    skills = sorted({frozenset(skill) for need in needs for skill in need}, key=sorted)
    subsets = (subset for size in range(len(skills)) for subset in itertools.combinations(skills, size + 1))
    for pool in dict.fromkeys(frozenset().union(*subset) for subset in subsets):
        demands = [sum(count for skill, count in need.items() if pool >= set(skill)) for need in needs]
        cp.add_cumulative(intervals, demands, len(pool))

    cp.minimize(mct)
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.max_time_in_seconds, parameters.num_workers, parameters.random_seed = seconds, threads, seed
    parameters.catch_sigint_signal = False
    return solver.value(mct) if solver.solve(cp) in (cp_model.OPTIMAL, cp_model.FEASIBLE) else math.inf
