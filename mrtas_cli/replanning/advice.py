"""The trigger: keep the current plan, or switch."""

import math
from collections.abc import Sequence
from typing import Literal

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.units import spell, ticks
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.ranking import setback
from mrtas_cli.plans.result import Result
from mrtas_cli.settings.settings import Settings
from mrtas_cli.wording.words import first_few, listed

MOST_OBSTACLES = 3

Action = Literal["keep", "switch", "none"]


def wait_factor(settings: Settings) -> float:
    """Infinite where the search does not heed the wait."""
    return math.inf if settings.preset == "paper" else settings.wait_factor


def verdict(shifted: Plan, result: Result, tolerance: float, *, finished: bool) -> tuple[Action, str]:
    """For a current plan that is still feasible, in the order in which plans are ranked."""
    figures = Figures(result.scenario)
    if finished:
        return "keep", f"No task is left to start, and the mission ends at {figures.moment(shifted.mct)}."
    if how := _how_behind(shifted, result, tolerance):
        return "switch", f"Shifted, the current plan is feasible, but {how}."

    best, allowed = result.plans[0], f"the tolerance of {spell(100 * tolerance)}%"
    if result.settings.focus == "leanest":
        own, least = shifted.rc, best.rc
        current, better = f"uses {figures.resource(own)}", "uses less"
        rival = f"more than plan {best.id}, which uses {figures.resource(least)}"
    else:
        own, least, extra = shifted.mct, best.mct, best.rc - shifted.rc
        current, better = f"ends at {figures.moment(own)}", "ends sooner"
        cost = f"{figures.resource(abs(extra))} {'more' if extra > 0 else 'less'}" if extra else "the same"
        rival = f"later than plan {best.id}, which ends at {figures.moment(least)} and uses {cost} resource"
    current = f"Shifted, the current plan is feasible and {current}"
    if own <= least:
        return "keep", f"{current}. No plan was found that {better}."
    behind = f"{current}, {f'{own / least - 1:.1%} ' if least else ''}{rival}"
    if ticks(own) <= ticks(least * (1 + tolerance)):
        return "keep", f"{behind}. That is within {allowed}."
    return "switch", f"{behind}. That is beyond {allowed}."


def _how_behind(shifted: Plan, result: Result, tolerance: float) -> str:
    """How it falls behind in undone work, lateness or wait, if it does."""
    behind = setback(result.scenario, shifted, result.plans, wait_factor(result.settings), tolerance)
    if behind is None:
        return ""
    rival, span = behind.rival, Figures(result.scenario).span
    match behind.step:
        case "undone":
            gained = [task for task in shifted.undone if task not in rival.undone]
            return f"leaves {listed('task', gained)} undone, which plan {rival.id} does"
        case "lateness":
            late, less = span(shifted.lateness or 0), span(rival.lateness or 0)
            return f"is late by {late} in all, and plan {rival.id} by {less}"
        case "wait":
            wait, less = span(shifted.wait or 0), span(rival.wait or 0)
            return f"urgent work waits {wait} on average, and {less} in plan {rival.id}"


def obstruction(obstacles: Sequence[str], result: Result) -> tuple[Action, str]:
    """For a current plan that cannot go on."""
    why = f"The current plan cannot go on: {first_few(obstacles, MOST_OBSTACLES, '; ')}."
    if not result.plans:
        until = "until, " if any(usv.until is not None for usv in result.scenario.usvs) else ""
        remedy = f"A deadline, {until}cancel or usv_joins event may make room for one."
        if not result.settings.allow_late and any(
            task.deadline is not None for task in result.scenario.tasks
        ):
            remedy += " So may --allow-late."
        return "none", f"{why} No feasible plan was found to replace it. {remedy}"
    best = result.plans[0]
    which = "new plan" if result.settings.focus == "leanest" else "fastest new plan"
    undone = f", and leaves {listed('task', best.undone)} undone" if best.undone else ""
    return "switch", f"{why} The {which} ends at {Figures(result.scenario).moment(best.mct)}{undone}."
