"""The words that the report, the pictures and the exports put beside a plan."""

import datetime
import itertools
from collections.abc import Mapping, Sequence

from mrtas_cli.mission.figures import Figures, figure
from mrtas_cli.mission.scenario import Haven, Scenario, Task, Usv
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import plan_name
from mrtas_cli.views.text import printable
from mrtas_cli.wording.words import counted, usv_phrase

UNIT_NAMES = {"s": "second", "min": "minute", "h": "hour"}
VERDICTS = {"keep": "keep the current plan", "switch": "switch to a new plan", "none": "no plan to follow"}
# A replan's table of changes says this in place of the new USV and start.
WHY_UNNEEDED = "other visits take all who wait"


def persons(count: int) -> str:
    return counted(count, "person")


def places(scenario: Scenario) -> list[Task | Haven]:
    return [*scenario.tasks, *scenario.havens]


def place_of(scenario: Scenario, id_: str) -> Task | Haven:
    return scenario.task_by_id.get(id_) or scenario.haven_by_id[id_]


def task_title(task: Task | Haven) -> str:
    return printable(f"{task.id}: {task.name}" if task.name else task.id)


def task_phrase(task: Task) -> str:
    """A task within a sentence."""
    return f"{task.id} ({task.name})" if task.name else task.id


def usv_label(usv: str) -> str:
    return printable(usv_phrase(usv))


def usv_title(usv: Usv) -> str:
    return printable(f"{usv.name} ({usv.id})") if usv.name else usv_label(usv.id)


def roles(picks: Mapping[str, int], plan: Plan) -> list[str]:
    """Whether it is the fastest, leanest, balanced or soonest plan, where there is a choice."""
    return [role for role, picked in picks.items() if picked == plan.id and len(set(picks.values())) > 1]


def plan_title(picks: Mapping[str, int], plan: Plan) -> str:
    marks = ["infeasible"] if plan.violations else roles(picks, plan)
    return plan_name(plan).capitalize() + (f" ({', '.join(marks)})" if marks else "")


def objectives(scenario: Scenario, plan: Plan) -> str:
    figures = Figures(scenario)
    clock = "" if scenario.start is None else f" (ends {figures.moment(plan.mct)})"
    return f"MCT {figures.span(plan.mct)}{clock}, RC {figures.resource(plan.rc)}"


def steps(scenario: Scenario, plans: Sequence[Plan]) -> dict[int, str]:
    """By plan id: what each plan buys against the next along the front."""

    def step(faster: Plan, leaner: Plan) -> str:
        saved, cost = figure(leaner.mct - faster.mct), Figures(scenario).resource(faster.rc - leaner.rc)
        unit = UNIT_NAMES[scenario.time_unit]
        span = f"1 {unit}" if saved == "1" else f"{saved} {unit}s"
        return f"{span} sooner for {cost} more"

    return {faster.id: step(faster, leaner) for faster, leaner in itertools.pairwise(plans)}


def start_text(scenario: Scenario) -> str:
    """`14:30 on 2026-03-02 (UTC+01:00)`, as far as the mission says."""
    start = scenario.start
    day = f" on {start:%Y-%m-%d}" if isinstance(start, datetime.datetime) else ""
    zone = f" ({start.tzname()})" if start is not None and start.tzinfo else ""
    return Figures(scenario).moment(0) + day + zone


def clock_note(scenario: Scenario) -> str:
    if scenario.start is None:
        return f"Times are in {UNIT_NAMES[scenario.time_unit]}s from the start of the mission."
    return f"Times are on the clock; the mission starts at {start_text(scenario)}."


def caveat(scenario: Scenario) -> str:
    """What a route ignores. It goes wherever the route does."""
    check = "They are a planning aid: check them on a chart."
    if (coast := scenario.coast) is None:
        return f"Routes ignore land, depths, currents and traffic. {check}"
    words = f"Routes go round the mission's coast, but ignore depths, currents and traffic. {check}"
    return printable(f"{words} {coast.credit.rstrip('.')}.") if coast.credit else words
