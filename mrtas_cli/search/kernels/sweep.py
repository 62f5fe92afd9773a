"""One sweep: each task in turn is taken off its USV and put back where a Boltzmann draw says."""

import numpy as np

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import NONE, Index, Mission, Sea
from mrtas_cli.search.kernels.decoding import longest
from mrtas_cli.search.kernels.moves import Energy, Move, draw_move
from mrtas_cli.search.kernels.walk import Walk, append, hop, sort_by_time


@inlined
def sweep(mission: Mission, sea: Sea | None, walk: Walk, forward: bool, cap: int, energy: Energy) -> int:
    """Returns the length of the longest path afterwards: the MCT, or more where a deadline is tight."""
    tasks, usvs = len(mission.release), len(mission.ready)
    for usv in range(usvs):
        walk.ahead[usv], walk.behind[usv] = walk.behind[usv], walk.ahead[usv]
    logged = 0
    for step in range(tasks):
        task = walk.genes.order[0, np.uint32(step if forward else tasks - 1 - step)]
        home = _take_off(mission, sea, walk, forward, cap, task)
        move = draw_move(mission, sea, walk, forward, energy, task, home)
        logged = _make_move(mission, sea, walk, forward, move, task, logged)
    sort_by_time(walk, forward, logged)

    length = mission.mct_floor
    for task in range(tasks):
        length = max(length, walk.reach[task] + _margins(mission, forward, cap, task)[1])
    for usv in range(usvs):
        last, end = walk.behind[usv], walk.ahead[usv]
        if last < tasks:
            length = max(length, walk.reach[last] + hop(sea, forward, usv, last, end)[0] + walk.reach[end])
    return length


@inlined
def _margins(mission: Mission, forward: bool, cap: int, task: Index) -> tuple[int, int]:
    """The time that must pass before and after the task, in the direction of the sweep.

    A deadline counts as time that must follow, so that holding all paths to the cap also meets it.
    """
    release, due = mission.release[task], max(0, cap - mission.deadline[task])
    return (release, due) if forward else (due, release)


@inlined
def _take_off(mission: Mission, sea: Sea | None, walk: Walk, forward: bool, cap: int, task: Index) -> Index:
    """Returns the USV that the task leaves."""
    before = mission.predecessors if forward else mission.successors
    after = mission.successors if forward else mission.predecessors
    ready, onward = _margins(mission, forward, cap, task)
    for link in range(before.first[task], before.first[task + 1]):
        ready = max(ready, walk.reach[before.tasks[link]])
        walk.movable[before.tasks[link]] = 0
    walk.ready[task], walk.onward[task] = ready, longest(after, walk.reach, task, onward)

    option = walk.genes.option[0, task]
    usv: Index = mission.usv[option]
    behind, ahead = walk.behind[usv], walk.link[task]
    walk.ahead[usv] = ahead
    detour = hop(sea, forward, usv, behind, task)[1] + hop(sea, forward, usv, task, ahead)[1]
    walk.spent[usv] -= mission.resource[option] + detour - hop(sea, forward, usv, behind, ahead)[1]
    return usv


@inlined
def _make_move(
    mission: Mission, sea: Sea | None, walk: Walk, forward: bool, move: Move, task: Index, logged: int
) -> int:
    """Returns the new length of the log."""
    usv, passed = mission.usv[move.option], walk.counts
    for depth in range(move.depth):
        passed[depth] = _lift(walk, usv)
    if move.ejection != NONE:
        ejected = _lift(walk, usv)
        _give(mission, walk, ejected, move.ejection, move.ejection_spends)
        logged = append(sea, walk, forward, mission.usv[move.ejection], ejected, logged)
    _give(mission, walk, task, move.option, move.spends)
    walk.movable[task] = 1
    logged = append(sea, walk, forward, usv, task, logged)
    for depth in range(move.depth - 1, -1, -1):
        logged = append(sea, walk, forward, usv, passed[depth], logged)
    return logged


@inlined
def _lift(walk: Walk, usv: Index) -> Index:
    task: Index = walk.behind[usv]
    walk.behind[usv], walk.log[walk.logged_at[task]] = walk.link[task], NONE
    return task


@inlined
def _give(mission: Mission, walk: Walk, task: Index, option: Index, spends: int) -> None:
    walk.genes.option[0, task], walk.duration[task] = option, mission.duration[option]
    walk.spent[mission.usv[option]] += spends
