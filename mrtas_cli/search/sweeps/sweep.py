"""One sweep: each task in turn is taken off its USV and put back where a Boltzmann draw says."""

import numpy as np

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import NONE, Index, Mission, Sea
from mrtas_cli.search.kernels.decoding import latest_linked
from mrtas_cli.search.sweeps.moves import Energy, Move, draw_move
from mrtas_cli.search.sweeps.schedule import Schedule, append, sort_by_time, swept_leg


@inlined
def sweep(
    mission: Mission, sea: Sea | None, schedule: Schedule, forward: bool, cap: int, energy: Energy
) -> int:
    """Returns the length of the longest path afterwards: the MCT, or more where a deadline is tight."""
    tasks, usvs = len(mission.release), len(mission.ready)
    for usv in range(usvs):
        schedule.ahead[usv], schedule.behind[usv] = schedule.behind[usv], schedule.ahead[usv]
    logged = 0
    for step in range(tasks):
        task = schedule.genes.order[0, np.uint32(step if forward else tasks - 1 - step)]
        home = _take_off(mission, sea, schedule, forward, cap, task)
        move = draw_move(mission, sea, schedule, forward, energy, task, home)
        logged = _make_move(mission, sea, schedule, forward, move, task, logged)
    sort_by_time(schedule, forward, logged)

    return _longest_path(mission, sea, schedule, forward, cap)


@inlined
def _longest_path(mission: Mission, sea: Sea | None, schedule: Schedule, forward: bool, cap: int) -> int:
    tasks, length = len(mission.release), mission.mct_floor
    for task in range(tasks):
        _, time_after = _margins(mission, forward, cap, task)
        length = max(length, schedule.reach[task] + time_after)
    for usv in range(len(mission.ready)):
        last, end = schedule.behind[usv], schedule.ahead[usv]
        if last < tasks:
            leg_time, _ = swept_leg(sea, forward, usv, last, end)
            length = max(length, schedule.reach[last] + leg_time + schedule.reach[end])
    return length


@inlined
def _margins(mission: Mission, forward: bool, cap: int, task: Index) -> tuple[int, int]:
    """The time that must pass before and after the task, in the direction of the sweep.

    A deadline counts as time that must follow, so that holding all paths to the cap also meets it.
    """
    release, after_deadline = mission.release[task], max(0, cap - mission.deadline[task])
    return (release, after_deadline) if forward else (after_deadline, release)


@inlined
def _take_off(
    mission: Mission, sea: Sea | None, schedule: Schedule, forward: bool, cap: int, task: Index
) -> Index:
    """Take the task off its USV, and note its longest paths through precedence. Returns that USV."""
    before = mission.predecessors if forward else mission.successors
    after = mission.successors if forward else mission.predecessors
    ready, onward = _margins(mission, forward, cap, task)
    for link in range(before.first[task], before.first[task + 1]):
        ready = max(ready, schedule.reach[before.tasks[link]])
        schedule.movable[before.tasks[link]] = 0
    schedule.ready[task], schedule.onward[task] = ready, latest_linked(after, schedule.reach, task, onward)

    option = schedule.genes.option[0, task]
    usv: Index = mission.usv[option]
    behind, ahead = schedule.behind[usv], schedule.link[task]
    schedule.ahead[usv] = ahead
    _, leg_in = swept_leg(sea, forward, usv, behind, task)
    _, leg_out = swept_leg(sea, forward, usv, task, ahead)
    _, bypass = swept_leg(sea, forward, usv, behind, ahead)
    schedule.spent[usv] -= mission.resource[option] + leg_in + leg_out - bypass
    return usv


@inlined
def _make_move(
    mission: Mission, sea: Sea | None, schedule: Schedule, forward: bool, move: Move, task: Index, logged: int
) -> int:
    """Place the task, and then again the tasks that it passes. Returns the new length of the log."""
    usv, passed = mission.usv[move.option], schedule.scratch
    for depth in range(move.depth):
        passed[depth] = _lift(schedule, usv)
    if move.ejection != NONE:
        ejected = _lift(schedule, usv)
        _assign(mission, schedule, ejected, move.ejection, move.ejection_spends)
        logged = append(sea, schedule, forward, mission.usv[move.ejection], ejected, logged)
    _assign(mission, schedule, task, move.option, move.spends)
    schedule.movable[task] = 1
    logged = append(sea, schedule, forward, usv, task, logged)
    for depth in range(move.depth - 1, -1, -1):
        logged = append(sea, schedule, forward, usv, passed[depth], logged)
    return logged


@inlined
def _lift(schedule: Schedule, usv: Index) -> Index:
    """Take back the task that was placed last on the USV."""
    task: Index = schedule.behind[usv]
    schedule.behind[usv], schedule.log[schedule.logged_at[task]] = schedule.link[task], NONE
    return task


@inlined
def _assign(mission: Mission, schedule: Schedule, task: Index, option: Index, spends: int) -> None:
    schedule.genes.option[0, task], schedule.duration[task] = option, mission.duration[option]
    schedule.spent[mission.usv[option]] += spends
