"""The risk of a run's plans: the options as they are typed, the replays, and the document for scripts."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from numbers import Integral
from typing import Any

from mrtas_cli.checker import check_plan
from mrtas_cli.formats.values import BadValue
from mrtas_cli.formats.values.spreads import as_spread
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Result, pick_plan, plan_name, plans_outside_front
from mrtas_cli.plans.risk import MOST_RUNS, Assumptions, LimitRisk, PlanRisk, Risk
from mrtas_cli.settings.settings import WHOLE_RANGES
from mrtas_cli.wording.escapes import escaped_json
from mrtas_cli.wording.faults import Fault, InputError

_WHOLE_RANGES = {"runs": (1, MOST_RUNS), "seed": WHOLE_RANGES["seed"]}


def read_assumptions(options: Mapping[str, object]) -> Assumptions:
    """The options are named as the fields are. One that is None keeps its default."""
    values: dict[str, Any] = {}
    faults = []
    for name, typed in options.items():
        if typed is None:
            continue
        try:
            values[name] = (
                _whole_number(typed, *_WHOLE_RANGES[name]) if name in _WHOLE_RANGES else as_spread(typed)
            )
        except BadValue as error:
            where = f"--{name.replace('_', '-')}"
            faults.append(Fault(f"{name.replace('_', ' ')} {error.cause}", error.remedy, where))
    if faults:
        raise InputError(faults)
    return Assumptions(**values)


def _whole_number(typed: object, least: int, most: int) -> int:
    if isinstance(typed, Integral) and not isinstance(typed, bool) and least <= int(typed) <= most:
        return int(typed)
    raise BadValue(f"cannot be {typed!r}", f"Give a whole number from {least} to {most:,}.")


def plans_to_replay(result: Result, choice: str | int | None) -> list[Plan]:
    """The chosen plan, or else all: those outside the front, and then the front. None at all is a fault."""
    chosen = pick_plan(result, choice)
    return [*plans_outside_front(result), *result.plans] if choice is None else [chosen]


def broken_rule_warnings(result: Result, plans: Sequence[Plan]) -> Iterator[str]:
    """A run may have been edited since it was written, and a replay judges nothing but the limits."""
    for plan in plans:
        if violations := check_plan(result.scenario, plan):
            yield f"{plan_name(plan)} breaks a rule, so its replays may mislead: {violations[0]}."
            return


def risk_of(
    result: Result, replayed: Sequence[tuple[Plan, PlanRisk]], assumptions: Assumptions, is_one_chosen: bool
) -> Risk:
    """A plan that was chosen stands in `plans` even if it lies outside the front."""

    def risk_for(wanted: Plan | None) -> PlanRisk | None:
        return next((risk for plan, risk in replayed if wanted and plan == wanted), None)

    return Risk(
        assumptions,
        plans=tuple(risk for plan, risk in replayed if plan.id or is_one_chosen),
        soonest=risk_for(result.soonest),
        kept=risk_for(result.advice.shifted if result.advice else None),
    )


def risk_json(risk: Risk, time_unit: str) -> str:
    document = {
        **asdict(risk.assumptions),
        "time_unit": time_unit,
        "plans": list(map(_plan_entry, risk.plans)),
    }
    for name, plan in (("soonest", risk.soonest), ("kept", risk.kept)):
        if plan:
            document[name] = _plan_entry(plan)
    return escaped_json(json.dumps(document, ensure_ascii=False))


def _plan_entry(plan: PlanRisk) -> dict[str, object]:
    return {
        "id": plan.id,
        "mct": plan.mct._asdict(),
        "wait": plan.wait._asdict() if plan.wait else None,
        "chance": plan.chance,
        "limits": list(map(_limit_entry, plan.limits)),
    }


def _limit_entry(limit: LimitRisk) -> dict[str, object]:
    return {"kind": limit.kind, "task" if limit.task else "usv": limit.owner, "chance": limit.chance}
