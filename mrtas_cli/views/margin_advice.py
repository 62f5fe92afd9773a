"""Whether a margin would make a plan surer, and the command with which to try it."""

import shlex
from typing import NamedTuple

from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Result
from mrtas_cli.plans.risk import GOOD_CHANCE, PlanRisk
from mrtas_cli.scheduling.chances import Chances
from mrtas_cli.scheduling.margins import LimitName, limits_without_margin
from mrtas_cli.settings.settings import Settings
from mrtas_cli.settings.unused import flag

_REMEDY = "ease that limit, or add a USV"


class MarginAdvice(NamedTuple):
    sentence: str
    # The margin that is worth trying, if there is one.
    margin: float | None = None


def margin_advice(result: Result, plan: Plan, risk: PlanRisk, chances: Chances) -> MarginAdvice | None:
    """None for a plan with no limit at risk."""
    if not risk.limits_at_risk:
        return None
    own_margin = result.settings.margin
    if risk.chance_of_no_new_miss >= GOOD_CHANCE:
        return MarginAdvice(f"A {'larger ' if own_margin else ''}margin would add little.")

    worst = risk.limits_at_risk[0]
    given_up = limits_without_margin(chances.voyages, plan, own_margin) if own_margin else ()
    if LimitName(worst.kind, worst.owner) in given_up:
        cause = f"It keeps that limit only without the run's margin of {spell(100 * own_margin)}%"
        if result.advice and result.advice.action == "switch" and plan == result.advice.shifted:
            return MarginAdvice(f"{cause}, and the replan advises switching.")
        return MarginAdvice(f"{cause}, so a larger one would not help: {_REMEDY}.")

    margin = chances.margin_for(plan, above=own_margin)
    if margin is None:
        return MarginAdvice(f"No margin up to {max(1, own_margin):.0%} covers such delays: {_REMEDY}.")
    instead = f", in place of the run's {spell(100 * own_margin)}%" if own_margin else ""
    return MarginAdvice(f"A margin of {margin:.0%} is worth trying{instead}:", margin)


def margin_command(result: Result, source: str, margin: float) -> str:
    """It asks for the same kind of plans as the run did. `source` is what `mrtas solve` takes for the run."""
    settings, scenario = result.settings, result.scenario
    words = ["mrtas", "solve", source, "--margin", f"{margin:.0%}"]
    if scenario.solver.get("preset") == "paper":
        words += ["--preset", "best"]
    if settings.focus != Settings.focus:
        words += ["--focus", settings.focus]
    for name in ("max_mct", "max_rc"):
        if (cap := getattr(settings, name)) is not None:
            # Without its unit, a time such as 1030 might be read as a time of day.
            words += [flag(name), spell(cap) + (scenario.time_unit if name == "max_mct" else "")]
    if (slack := settings.wait_slack) != Settings.wait_slack:
        words += ["--wait-slack", slack if slack == "off" else f"{spell(100 * slack)}%"]
    if settings.allow_late:
        words.append("--allow-late")
    return shlex.join(words)
