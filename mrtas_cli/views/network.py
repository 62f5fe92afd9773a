"""A grid on which to draw the precedence graph.

Tasks stand in columns, after their predecessors. Each keeps its row free up to the column before its
last successor, and its arrows branch off that lane, so no arrow passes through another task.
"""

import bisect
import itertools
import math
import statistics
from typing import NamedTuple

from mrtas_cli.mission.precedence import successors_of, topological_order
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.views.text import printable, wrap

# Past these, a box holds the task's id alone.
NAMED_TASKS, NAMED_COLUMNS = 60, 8
NAME_WIDTH, NAME_LINES = 18, 3
SWEEPS = 8


class GraphLayout(NamedTuple):
    """All but `arrows` run parallel to the scenario's tasks. A label is the id, then lines of the name."""

    columns: list[int]
    rows: list[int]
    labels: list[list[str]]
    arrows: list[tuple[int, int]]


def network(scenario: Scenario) -> GraphLayout:
    number = {task.id: index for index, task in enumerate(scenario.tasks)}
    before = [[number[other] for other in task.after] for task in scenario.tasks]
    after = successors_of(before)
    columns = _columns(before, after)
    linked = [task for task in number.values() if before[task] or after[task]]
    placed = _rows(linked, columns, before, after)

    # Tasks that are bound to no other fill rows of their own at the bottom.
    loose = [task for task in number.values() if task not in placed]
    width = max(max(columns, default=0) + 1, math.isqrt(len(loose)))
    bottom = max(placed.values(), default=-1) + 1
    for index, task in enumerate(loose):
        placed[task], columns[task] = bottom + index // width, index % width

    named = len(number) <= NAMED_TASKS and width <= NAMED_COLUMNS
    return GraphLayout(
        columns,
        [placed[task] for task in number.values()],
        [[printable(task.id), *(_name_lines(task) if named else ())] for task in scenario.tasks],
        [(other, task) for task in linked for other in before[task]],
    )


def _columns(before: list[list[int]], after: list[list[int]]) -> list[int]:
    columns = [0] * len(before)
    order = topological_order(before)
    for task in order:
        columns[task] = max((columns[other] + 1 for other in before[task]), default=0)
    # Moving a task up to its first successor shortens its lane.
    for task in reversed(order):
        if len(before[task]) < len(after[task]) or (after[task] and not before[task]):
            columns[task] = min(columns[other] for other in after[task]) - 1
    return columns


def _rows(
    tasks: list[int], columns: list[int], before: list[list[int]], after: list[list[int]]
) -> dict[int, int]:
    """The best of a few sweeps, each of which puts a task as near to its neighbours as the lanes allow."""
    enter: list[list[int]] = [[] for _ in range(max(columns, default=0) + 1)]
    leave: list[list[int]] = [[] for _ in enter]
    for task in tasks:
        enter[columns[task]].append(task)
        leave[max((columns[other] - 1 for other in after[task]), default=columns[task])].append(task)
    gone = [0, *itertools.accumulate(map(len, leave))]
    height = max(come - gone[column] for column, come in enumerate(itertools.accumulate(map(len, enter))))

    rows: dict[int, int] = {}
    sweeps = []
    for _ in range(SWEEPS):
        free = list(range(height))
        for entering, leaving in zip(enter, leave, strict=True):
            wishes = {
                task: statistics.fmean(
                    [rows[o] for o in before[task] + after[task] if o in rows] or [height / 2]
                )
                for task in entering
            }
            # The rows are handed out in the order of the wishes, so that these arrows do not cross.
            taken = sorted(_take_nearest(free, wish) for wish in wishes.values())
            rows.update(zip(sorted(entering, key=wishes.__getitem__), taken, strict=True))
            for task in leaving:
                bisect.insort(free, rows[task])
        sweeps.append(dict(rows))
    return min(sweeps, key=lambda at: sum(abs(at[task] - at[o]) for task in tasks for o in before[task]))


def _take_nearest(free: list[int], wish: float) -> int:
    index = bisect.bisect_left(free, wish)
    if index == len(free) or (index and wish - free[index - 1] <= free[index] - wish):
        index -= 1
    return free.pop(index)


def _name_lines(task: Task) -> list[str]:
    lines = wrap(task.name, NAME_WIDTH) if task.name else []
    return lines if len(lines) <= NAME_LINES else [*lines[: NAME_LINES - 1], lines[NAME_LINES - 1] + "…"]
