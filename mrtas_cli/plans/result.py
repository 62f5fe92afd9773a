"""What a search returns, how one of its plans is picked, and what a check of a stored plan finds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan, Violation
from mrtas_cli.settings.settings import Settings
from mrtas_cli.wording.faults import Fault, InputError

# "infeasible": `causes` proves that no plan exists.
StoppedBy = Literal["generations", "time_limit", "interrupt", "proof", "infeasible"]


class Bounds(NamedTuple):
    """No plan is faster than `mct` or leaner than `rc`."""

    mct: float
    rc: float


class Generation(NamedTuple):
    """The state of the search after one generation; generation 0 is the first population."""

    generation: int
    pc: float
    pm: float
    min_mct: float
    mean_mct: float
    min_rc: float
    mean_rc: float
    hypervolume: float
    evaluations: int
    seconds: float
    memory_mb: float


class Change(NamedTuple):
    """How one task differs from the plan that was replanned. The side that has no such task is None."""

    task: str
    kind: Literal["added", "cancelled", "redone", "reassigned", "moved", "undone"]
    old_usv: str | None
    new_usv: str | None
    old_start: float | None
    new_start: float | None


@dataclass(frozen=True)
class Advice:
    """A replan's verdict. `shifted` is the old plan moved in time, where it can still be carried out."""

    now: float
    events: tuple[str, ...]
    action: Literal["keep", "switch", "none"]
    reason: str
    tolerance: float
    shifted: Plan | None
    # By plan id; 0 is the shifted plan.
    changes: Mapping[int, tuple[Change, ...]]


@dataclass(frozen=True)
class Result:
    """`plans` are feasible, distinct, mutually non-dominated and sorted by completion time.

    With no plan, `nearest_miss` may hold an infeasible one, and `causes` any proof that none exists.
    `plans_found` is more than `len(plans)` where the front was thinned. `populations` holds each
    generation's (MCT, RC) pairs, if they were asked for.
    """

    scenario: Scenario = field(repr=False)
    settings: Settings
    plans: tuple[Plan, ...] = field(repr=False)
    stopped_by: StoppedBy
    bounds: Bounds
    proven_optimal: bool = False
    plans_found: int = 0
    history: tuple[Generation, ...] = field(default=(), repr=False)
    nearest_miss: Plan | None = field(default=None, repr=False)
    causes: tuple[str, ...] = ()
    # Why a proof that was asked for is unfinished.
    remark: str = ""
    populations: tuple[tuple[tuple[float, float], ...], ...] = field(default=(), repr=False)
    advice: Advice | None = field(default=None, repr=False)
    # Each says how the mission as read or planned may not be the mission as meant.
    warnings: tuple[str, ...] = ()
    # The plan in which lifesaving tasks end soonest, if the search ranked by that. If it is one of `plans` it
    # has that plan's id, and otherwise 0.
    soonest: Plan | None = field(default=None, repr=False)

    @property
    def picks(self) -> dict[str, int]:
        """Plan ids. The balanced plan is nearest to the ideal point, with both objectives scaled to 0..1."""
        if not self.plans:
            return {}
        fastest, leanest = self.plans[0], self.plans[-1]
        mct_range, rc_range = leanest.mct - fastest.mct or 1, fastest.rc - leanest.rc or 1
        balanced = min(
            self.plans,
            key=lambda plan: (
                ((plan.mct - fastest.mct) / mct_range) ** 2 + ((plan.rc - leanest.rc) / rc_range) ** 2
            ),
        )
        return {"fastest": fastest.id, "leanest": leanest.id, "balanced": balanced.id}


def pick_plan(result: Result, choice: str | int | None = None) -> Plan:
    """A number, `fastest`, `leanest`, `balanced` or, after a replan, `kept` (also 0).

    With no choice: the kept plan where that is the advice, and otherwise the fastest.
    """
    kept = result.advice.shifted if result.advice else None
    plans = {str(plan.id): plan for plan in result.plans}
    plans |= {word: plans[str(number)] for word, number in result.picks.items()}
    if kept:
        plans["kept"] = plans["0"] = kept
    if not plans:
        raise InputError(Fault("this run found no feasible plan", "`mrtas show RUN` tells why."))
    if choice is None:
        is_advised_to_keep = result.advice is not None and result.advice.action == "keep"
        choice = "kept" if kept and (is_advised_to_keep or not result.plans) else "fastest"
    if plan := plans.get(str(choice).strip().lower()):
        return plan

    choices = [word for word in plans if not word.isdecimal()]
    if result.plans:
        choices.insert(0, f"1 to {len(result.plans)}" if len(result.plans) > 1 else "1")
    raise InputError(Fault(f"there is no plan {choice}", f"Choose from: {', '.join(choices)}.", "--plan"))


def plan_name(plan: Plan) -> str:
    """What a plan of a result is called in a sentence."""
    if plan.id:
        return f"plan {plan.id}"
    return "the nearest miss" if plan.violations else "the kept plan"


@dataclass(frozen=True)
class Finding:
    """What the checker made of one plan in one file. `lines` gives each task's line, in a CSV file."""

    file: Path
    plan: Plan
    violations: list[Violation]
    remarks: list[str] = field(default_factory=list)
    lines: dict[str, int] = field(default_factory=dict)
