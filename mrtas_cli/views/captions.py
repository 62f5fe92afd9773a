"""The words that the report, the pictures and the exports put beside a plan."""

import itertools
from collections.abc import Mapping, Sequence

from mrtas_cli.model.geo import Position
from mrtas_cli.model.picking import plan_name
from mrtas_cli.model.plan import Plan
from mrtas_cli.model.scenario import Task, Usv
from mrtas_cli.model.units import TimeUnit, spell
from mrtas_cli.views.text import printable

UNIT_NAMES = {"s": "second", "min": "minute", "h": "hour"}


def task_title(task: Task) -> str:
    return printable(f"{task.id}: {task.name}" if task.name else task.id)


def usv_label(usv: str) -> str:
    return printable(usv if usv.lower().startswith("usv") else f"USV {usv}")


def usv_title(usv: Usv) -> str:
    return printable(f"{usv.name} ({usv.id})") if usv.name else usv_label(usv.id)


def roles(picks: Mapping[str, int], plan: Plan) -> list[str]:
    """Whether it is the fastest, leanest or balanced plan, where there is a choice."""
    return [role for role, picked in picks.items() if picked == plan.id and len(set(picks.values())) > 1]


def plan_title(picks: Mapping[str, int], plan: Plan) -> str:
    marks = ["infeasible"] if plan.violations else roles(picks, plan)
    return plan_name(plan).capitalize() + (f" ({', '.join(marks)})" if marks else "")


def _step(faster: Plan, leaner: Plan, unit: TimeUnit) -> str:
    saved = spell(leaner.mct - faster.mct)
    plural = "" if saved == "1" else "s"
    return f"{saved} {UNIT_NAMES[unit]}{plural} sooner for {spell(faster.rc - leaner.rc)} more"


def steps(plans: Sequence[Plan], unit: TimeUnit) -> dict[int, str]:
    """By plan id: what each plan buys against the next along the front."""
    return {faster.id: _step(faster, leaner, unit) for faster, leaner in itertools.pairwise(plans)}


def degrees_and_minutes(position: Position) -> str:
    """As on a chart: 50°12.34′N 004°05.60′W."""

    def angle(value: float, digits: int, hemispheres: str) -> str:
        degrees, hundredths = divmod(round(abs(value) * 6000), 6000)
        return f"{degrees:0{digits}}°{hundredths / 100:05.2f}′{hemispheres[value < 0]}"

    return f"{angle(position.lat, 2, 'NS')} {angle(position.lon, 3, 'EW')}"
