import re
from dataclasses import replace

import pytest
from rich.cells import cell_len

from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Option, Scenario, Switch, Task, Usv
from mrtas_cli.mission.stops import Slot
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.views.gantt import Gantt
from tests.briefings import team_switching_result
from tests.missions import random_mission
from tests.replanning import channel, channel_plan
from tests.results import random_plan


def test_at_a_column_a_minute_transit_switching_waiting_and_work_are_exact():
    scenario = channel(switching=(Switch("side", "last", 4),))
    assert Gantt(scenario, 62).draw(channel_plan(scenario))[2:] == [
        "USV A " + "~" * 10 + "[near====]" + "~" * 20 + "[far=====]",
        "USV B " + "~" * 5 + "[side" + "=" * 24 + "]" + "~" * 5 + "+" * 4 + "." * 6 + "[last",
        "      [id==] work, ~ transit, + switching, . waiting",
    ]


@pytest.mark.parametrize(
    ("ready", "rows"),
    [
        (0, ["[x=======]" + "+" * 15 + "[t=======]", "." * 25 + "[t=======]"]),
        (30, ["[x=======]" + "+" * 15 + "." * 5 + "[t=======]", " " * 30 + "[t=======]"]),
    ],
)
def test_each_member_of_a_team_switches_for_its_own_time_whoever_comes_last(ready, rows):
    result = team_switching_result(ready)
    (plan,) = result.plans
    assert [row[6:] for row in Gantt(result.scenario, 7 + int(plan.mct)).draw(plan)[2:4]] == rows


def test_now_lost_boats_and_broken_off_work_are_marked():
    side = channel_plan(channel()).schedule[1]
    scenario = channel(progress=Progress(15, (side,), (Slot("near", "A", 10, 15, 10),), lost={"A": 15}))
    problem = Problem(scenario)
    plan = decode(problem, problem.chromosome(["near", "far", "last"], "BBB"), "greedy").plan
    now, _, ruler, row_a, row_b, *_ = Gantt(scenario, 112).draw(plan)
    assert now.index("| now 15") == ruler.index("|") == row_a.index("!") == row_b.index("|") == 6 + 15
    assert row_a.endswith(" xxxxx!")


@pytest.mark.parametrize("pattern", ["{}z", "a-long-task-name-{}z", "搜索{}区"])
@pytest.mark.parametrize(("usvs", "width"), [(10, 80), (1, 80), (25, 80), (10, 40)])
def test_every_task_is_named_within_the_width(pattern, usvs, width):
    scenario = random_mission(usvs, 100, usvs, sea=True, limits=False)
    plan = random_plan(scenario)
    names = {task.id: pattern.format(task.id) for task in scenario.tasks}
    scenario = replace(scenario, tasks=tuple(replace(t, id=names[t.id]) for t in scenario.tasks))
    plan = replace(plan, schedule=tuple(slot._replace(task=names[slot.task]) for slot in plan.schedule))
    lines = Gantt(scenario, width).draw(plan)
    assert max(map(cell_len, lines)) <= width
    assert set(re.findall(pattern.format(r"t\d+"), "\n".join(lines))) == set(names.values())


@pytest.mark.parametrize("duration", [0, 0.000001, 10**9])
def test_extreme_durations_are_drawn(duration):
    scenario = Scenario("", (Usv("1"), Usv("2")), (Task("only", options=(Option("1", duration, 0),)),))
    lines = Gantt(scenario, 40).draw(random_plan(scenario))
    assert max(map(len, lines)) <= 40
    assert "only" in "".join(lines)
    assert "USV 2 (no work)" in lines
