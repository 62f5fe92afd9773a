"""The limits that a plan keeps only without its run's margin, and the warnings that name them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Result, plan_name, plans_outside_front
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.wording.words import LIMIT_WORDS, usv_phrase

_WITHOUT_MARGIN = "only without the margin of"


class LimitName(NamedTuple):
    # "deadline" or "land_by" for a task, and "until" or "endurance" for a USV.
    kind: str
    # The id of that task or USV.
    owner: str

    @property
    def is_of_task(self) -> bool:
        return self.kind in ("deadline", "land_by")

    def __str__(self) -> str:
        owner = f"task {self.owner}" if self.is_of_task else usv_phrase(self.owner)
        return f"the {LIMIT_WORDS[self.kind]} of {owner}"


def limits_without_margin(voyages: Voyages, plan: Plan, margin: float) -> tuple[LimitName, ...]:
    """Those that the plan keeps at its own times, and breaks when it is slower by the margin."""
    # This loads numpy, which a run without a margin may not need.
    from mrtas_cli.scheduling.replay import limits_broken_when_slower

    broken = limits_broken_when_slower(voyages, plan, margin)
    return tuple(LimitName(limit.kind, limit.owner) for limit in broken if limit.planned <= limit.allowed)


def keeps_without_margin(limits: Sequence[LimitName], margin: float) -> str:
    """What follows a plan's name in a sentence."""
    return f"keeps {_joined(list(map(str, limits)))} {_WITHOUT_MARGIN} {spell(100 * margin)}%"


def with_margin_warnings(result: Result) -> Result:
    """The result with a warning for each set of such limits, in place of any that it had."""
    margin = result.settings.margin
    if not margin:
        return result
    voyages, plans = Voyages(result.scenario), [*result.plans, *plans_outside_front(result)]
    by_limits: dict[tuple[LimitName, ...], list[Plan]] = {}
    for plan in plans:
        if limits := limits_without_margin(voyages, plan, margin):
            by_limits.setdefault(limits, []).append(plan)
    warnings = [warning for warning in result.warnings if not is_margin_warning(warning)]
    for limits, own in by_limits.items():
        warnings.append(f"{_subject(own, len(plans))} {keeps_without_margin(limits, margin)}.")
    return replace(result, warnings=tuple(warnings))


def is_margin_warning(warning: str) -> bool:
    return _WITHOUT_MARGIN in warning


def _subject(plans: Sequence[Plan], plans_in_all: int) -> str:
    if len(plans) == 1:
        return plan_name(plans[0])
    return "every plan" if len(plans) == plans_in_all else f"each of {_joined(list(map(plan_name, plans)))}"


def _joined(items: Sequence[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last
