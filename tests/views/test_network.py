from dataclasses import replace

import pytest

from mrtas_cli.views.network import network
from tests.missions import random_mission


@pytest.mark.parametrize("seed", range(40))
def test_arrows_point_right_and_pass_through_no_task(seed):
    scenario = random_mission(seed, tasks=1 + seed)
    columns, rows, labels, arrows = network(scenario)
    cells = set(zip(columns, rows, strict=True))
    assert len(cells) == len(scenario.tasks) and min(columns) == 0
    drawn = {(labels[a][0], labels[b][0]) for a, b in arrows}
    assert drawn == {(other, task.id) for task in scenario.tasks for other in task.after}
    for a, b in arrows:
        assert columns[a] < columns[b]
        assert not cells & {(column, rows[a]) for column in range(columns[a] + 1, columns[b])}


def test_a_long_chain_is_one_straight_line():
    scenario = random_mission(0, tasks=1)
    tasks = (replace(scenario.tasks[0], id=str(n), after=(str(n - 1),) if n else ()) for n in range(3000))
    layout = network(replace(scenario, tasks=tuple(tasks)))
    assert layout.columns == list(range(3000)) and set(layout.rows) == {0}
