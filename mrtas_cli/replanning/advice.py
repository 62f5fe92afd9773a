"""The trigger: keep the current plan, or switch."""

import math
from collections.abc import Sequence
from functools import cache, partial
from typing import Literal, NamedTuple

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import spell, ticks, units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.ranking import NO_LIVES, Lifesaving, Lives, Setback, as_prompt_as, first_steps, setback
from mrtas_cli.plans.result import Result
from mrtas_cli.scheduling.lifesaving import lifesaving_of
from mrtas_cli.scheduling.margins import keeps_without_margin, limits_without_margin
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.settings.settings import Settings
from mrtas_cli.wording.words import counted, first_few, listed

MOST_OBSTACLES = 3


class Verdict(NamedTuple):
    action: Literal["keep", "switch", "none"]
    reason: str
    # The id of the plan to switch to, where the fastest would not do.
    plan: int | None = None


def wait_factor(settings: Settings) -> float:
    """Infinite where the search does not heed the wait."""
    return math.inf if settings.preset == "paper" else settings.wait_factor


def lives_of(result: Result) -> Lives:
    """Each plan's lifesaving figures are cached, since they take a walk along all its routes."""
    if not any(task.is_lifesaving for task in result.scenario.tasks):
        return NO_LIVES
    voyages = Voyages(result.scenario)
    return Lives(cache(partial(lifesaving_of, voyages)), result.soonest)


def verdict(shifted: Plan, result: Result, tolerance: float, *, finished: bool) -> Verdict:
    """For a current plan that is still feasible, in the order in which plans are ranked."""
    if finished:
        end = Figures(result.scenario).moment(shifted.mct)
        return Verdict("keep", f"No task is left to start, and the mission ends at {end}.")
    lives, factor = lives_of(result), wait_factor(result.settings)
    rivals = as_prompt_as(shifted, result.plans, factor, lives)
    if behind := setback(result.scenario, shifted, result.plans, factor, tolerance, lives):
        how = _how_behind(shifted, behind, result, lives)
        found = Verdict("switch", f"Shifted, the current plan is feasible, but {how}.", behind.rival.id)
    else:
        found = _by_objective(shifted, rivals, result, tolerance)
    # The fastest plan is the one that commands take, unless people would wait longer in it.
    fastest = result.plans[0]
    return found._replace(plan=None) if fastest in rivals or found.plan == fastest.id else found


def verdict_on_margin(shifted: Plan, result: Result) -> Verdict | None:
    """To switch, if the new plans keep the run's margin for more limits than the current plan does.

    A plan that does more for lives is never given up for a margin.
    """
    margin = result.settings.margin
    if not (margin and result.plans):
        return None
    voyages, lives, fastest = Voyages(result.scenario), lives_of(result), result.plans[0]
    own, theirs = (limits_without_margin(voyages, plan, margin) for plan in (shifted, fastest))
    if len(own) <= len(theirs) or first_steps(lives.of(shifted)) < first_steps(lives.of(fastest)):
        return None
    gained = [limit for limit in own if limit not in theirs]
    why = f"Shifted, the current plan is feasible, but {keeps_without_margin(gained, margin)}"
    ends = Figures(result.scenario).moment(fastest.mct)
    return Verdict("switch", f"{why}. Plan {fastest.id} gives up less of the margin, and ends at {ends}.")


def _by_objective(shifted: Plan, rivals: Sequence[Plan], result: Result, tolerance: float) -> Verdict:
    """By time or, with the focus on the leanest plan, by resource. `rivals` are sorted by time."""
    figures, allowed = Figures(result.scenario), f"the tolerance of {spell(100 * tolerance)}%"
    best = rivals[0] if rivals else shifted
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
        proviso = "" if result.plans[0] in rivals else " without making people wait longer"
        return Verdict("keep", f"{current}. No plan was found that {better}{proviso}.")
    behind = f"{current}, {f'{own / least - 1:.1%} ' if least else ''}{rival}"
    if ticks(own) <= ticks(least * (1 + tolerance)):
        return Verdict("keep", f"{behind}. That is within {allowed}.")
    return Verdict("switch", f"{behind}. That is beyond {allowed}.", best.id)


def _how_behind(shifted: Plan, behind: Setback, result: Result, lives: Lives) -> str:
    rival, span = behind.rival, Figures(result.scenario).span
    name = f"plan {rival.id}"
    own, theirs = lives.of(shifted), lives.of(rival)
    match behind.step:
        case "lives_undone" | "undone":
            return _what_is_left(result.scenario, shifted, rival)
        case "lives_late":
            late = span(_mean_lateness(result.scenario, shifted, own))
            less = span(_mean_lateness(result.scenario, rival, theirs))
            return f"lifesaving tasks are late by {late} on average, and by {less} in {name}"
        case "mean_end":
            end, sooner = span(units(own.mean_end)), span(units(theirs.mean_end))
            return f"lifesaving tasks end {end} from now on average, and {sooner} in {name}"
        case "mean_landing":
            landing, sooner = span(units(own.mean_landing)), span(units(theirs.mean_landing))
            return f"persons are landed {landing} from now on average, and {sooner} in {name}"
        case "lateness":
            late, less = span(shifted.lateness or 0), span(rival.lateness or 0)
            return f"is late by {late} in all, and {name} by {less}"
        case "wait":
            wait, less = span(shifted.wait or 0), span(rival.wait or 0)
            return f"urgent work waits {wait} on average, and {less} in {name}"


def _what_is_left(scenario: Scenario, shifted: Plan, rival: Plan) -> str:
    """The tasks that only the rival does. If there are none, the rival takes more persons of some crowd."""
    if gained := [task for task in shifted.undone if task not in rival.undone]:
        return f"leaves {listed('task', gained)} undone, which plan {rival.id} does"
    undone = [scenario.task_by_id[task] for task in shifted.undone]
    crowds = [task for task in undone if shifted.persons_left(task) > rival.persons_left(task)]
    left, fewer = sum(map(shifted.persons_left, crowds)), sum(map(rival.persons_left, crowds))
    whom = f"{counted(left, 'person')} of {listed('task', [crowd.id for crowd in crowds])}"
    return f"leaves {whom} behind, and plan {rival.id} leaves {fewer:,}"


def _mean_lateness(scenario: Scenario, plan: Plan, figures: Lifesaving) -> float:
    """The lateness of step 2 as a mean, weighted by urgency.

    It is over the lifesaving tasks that the plan has still to do, and the started ones with a `land_by`.
    """
    done = [task for task in scenario.tasks if task.is_lifesaving and task.id in plan.by_task]
    urgency = sum(task.weight for task in done if task.id in figures.ends or task.land_by is not None)
    return units(figures.lateness) / urgency if urgency else 0


def obstruction(obstacles: Sequence[str], result: Result, remedy: str) -> Verdict:
    """The verdict on a current plan that cannot go on. `remedy` is added if no new plan was found."""
    why = f"The current plan cannot go on: {first_few(obstacles, MOST_OBSTACLES, '; ')}."
    if not result.plans:
        return Verdict("none", f"{why} No feasible plan was found to replace it. {remedy}".rstrip())
    best = result.plans[0]
    which = "new plan" if result.settings.focus == "leanest" else "fastest new plan"
    undone = f", and leaves {listed('task', best.undone)} undone" if best.undone else ""
    return Verdict(
        "switch", f"{why} The {which} ends at {Figures(result.scenario).moment(best.mct)}{undone}."
    )
