"""Causes in time: chains of tasks that are too long, and more work than there is time for."""

from collections.abc import Iterator, Sequence

import numpy as np

from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.search.bounds.groups import bottlenecks
from mrtas_cli.search.bounds.parameters import CAUSES
from mrtas_cli.search.bounds.relaxation import Relaxation
from mrtas_cli.search.bounds.wording import Wording


def late_tasks(relaxation: Relaxation) -> Iterator[str]:
    """Tasks that would miss their deadlines even if no task ever waited for a busy USV."""
    problem, ends = relaxation.problem, relaxation.earliest_ends
    say = Wording(problem)
    for task in problem.order:
        if ends[task] > problem.deadlines[task] and problem.options[task]:
            yield (
                f"{say.tasks(task)} cannot end before {say.moment(ends[task])}, "
                f"but its deadline is {say.moment(problem.deadlines[task])}: "
                f"{_chain_to(relaxation, task, say)}"
            )


def _chain_to(relaxation: Relaxation, task: int, say: Wording) -> str:
    """The tasks that hold this one back, and what holds back the first of them."""
    problem, ends = relaxation.problem, relaxation.earliest_ends
    chain, outset = [], ""
    while True:
        name = problem.tasks[task].id
        chain.append(name)
        starts, durations = relaxation.earliest_start[task], relaxation.duration[task]
        usv = min(problem.options[task], key=(starts + durations).__getitem__, default=None)
        start = ends[task] if usv is None else int(starts[usv])
        holder = next((other for other in problem.predecessors[task] if ends[other] == start), None)
        if holder is None:
            break
        task = holder

    running = [
        slot.task
        for slot in problem.started
        if slot.task in problem.tasks[task].after and ticks(slot.end) == start
    ]
    if running:
        chain.append(running[0])
    elif usv is not None and start > problem.releases[task]:
        who = say.usvs(usv) if problem.tasks[task].team_size == 1 else "a whole team"
        outset = f"{who} cannot begin {name} before {say.moment(start)}"
    elif start:
        released = start == ticks(problem.tasks[task].release)
        outset = (
            f"{name} is released at {say.moment(start)}" if released else f"it is now {say.moment(start)}"
        )
    if len(chain) == 1:
        takes = f"it takes {say.span(ends[task] - start)}"
        return f"{outset}, and {takes}" if outset else takes
    if len(chain) > CAUSES.longest_chain:
        half = CAUSES.longest_chain // 2
        chain = [*chain[:half], "…", *chain[-half:]]
    return " → ".join(reversed(chain)) + (f" ({outset})" if outset else "")


def crowded_deadlines(relaxation: Relaxation) -> Iterator[str]:
    return _crowded(relaxation, relaxation.deadlines, "deadlines")


def crowded_untils(relaxation: Relaxation) -> Iterator[str]:
    untils = np.array(relaxation.problem.untils)
    if untils.min() < UNLIMITED:
        limits = -relaxation.members.worst(relaxation.legs.way_home.time - untils, otherwise=-UNLIMITED)
        yield from _crowded(relaxation, limits.tolist(), "each `until`")


def _crowded(relaxation: Relaxation, limits: Sequence[int], name: str) -> Iterator[str]:
    """Groups of USVs with too much work to end each task by its limit. `name` says what the limits are."""
    say = Wording(relaxation.problem)
    # With each latest end negated as its tail, a bottleneck's `end` is the time by which it is too late.
    tails = [-end for end in relaxation.latest_ends(limits)]
    for worst in bottlenecks(relaxation, tails):
        if worst.end > 0:
            them = "them" if len(worst.tasks) > 1 else "it"
            yield (
                f"{say.tasks(*worst.tasks)} must end by {say.moment(-worst.tail)} for {name} to hold, "
                f"but {say.usvs(*worst.usvs)} cannot finish {them} before "
                f"{say.moment(relaxation.rounded_up(worst.end - worst.tail))}, and no other USV can help"
            )
