"""What a search returns, how one of its plans is picked, and what a check of a stored plan finds."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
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


# The last two are for a visit to a crowd: other visits take all who wait, or some persons are left there.
ChangeKind = Literal["added", "cancelled", "redone", "reassigned", "moved", "undone", "unneeded", "dropped"]


class Change(NamedTuple):
    """How one task differs from the plan that was replanned. The side that has no such task is None."""

    task: str
    kind: ChangeKind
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
    # The id of the plan to switch to, if people would wait longer in the fastest than in the shifted plan.
    plan: int | None = None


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

    def __post_init__(self) -> None:
        if self.soonest and not self.soonest.id and not self.soonest.marked_soonest:
            object.__setattr__(self, "soonest", replace(self.soonest, marked_soonest=True))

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


def named_picks(result: Result) -> dict[str, int]:
    """The ids of the front's plans that `--plan` knows by a word: the picks, and perhaps the soonest."""
    soonest = result.soonest
    return result.picks | ({"soonest": soonest.id} if soonest and soonest.id else {})


def plans_outside_front(result: Result) -> list[Plan]:
    """The feasible plans with the id 0: the soonest, unless it is on the front, and a replan's kept plan."""
    plans = result.soonest, result.advice.shifted if result.advice else None
    return [plan for plan in plans if plan and not plan.id]


def changes_of(result: Result, plan: Plan) -> tuple[Change, ...] | None:
    """How a replan's plan differs from the one that was followed. None if that is not on record."""
    # The entry 0 is the kept plan's, and not that of the nearest miss or the soonest plan.
    if result.advice is None or plan.is_soonest_outside_front or (not plan.id and plan.violations):
        return None
    return result.advice.changes.get(plan.id)


def pick_plan(result: Result, choice: str | int | None = None) -> Plan:
    """A number, `fastest`, `leanest`, `balanced`, `soonest` or, after a replan, `kept` (also 0).

    With no choice: the plan that a replan advises, and otherwise the fastest.
    """
    kept = result.advice.shifted if result.advice else None
    plans = {str(plan.id): plan for plan in result.plans}
    plans |= {word: plans[str(number)] for word, number in result.picks.items()}
    if result.soonest:
        plans["soonest"] = result.soonest
    if kept:
        plans["kept"] = plans["0"] = kept
    if not plans:
        raise InputError(Fault("this run found no feasible plan", "`mrtas show RUN` tells why."))
    if choice is None:
        is_advised_to_keep = result.advice is not None and result.advice.action == "keep"
        advised = result.advice.plan if result.advice else None
        choice = "kept" if kept and (is_advised_to_keep or not result.plans) else advised or "fastest"
    asked = str(choice).strip().lower()
    if plan := plans.get(asked):
        return plan

    choices = [word for word in plans if not word.isdecimal()]
    if result.plans:
        choices.insert(0, f"1 to {len(result.plans)}" if len(result.plans) > 1 else "1")
    cause = f"there is no plan {choice}"
    if asked == "soonest":
        cause += f", since {_why_no_soonest(result)}"
    raise InputError(Fault(cause, f"Choose from: {', '.join(choices)}.", "--plan"))


def _why_no_soonest(result: Result) -> str:
    if not any(task.is_lifesaving for task in result.scenario.waiting_tasks):
        return "no lifesaving task is waiting"
    if result.settings.preset == "paper":
        return "preset paper does not rank plans by lifesaving tasks"
    if result.settings.wait_slack == "off":
        return "this run was made with --wait-slack off"
    return "this run did not rank its plans by the ends of lifesaving tasks"


def plan_name(plan: Plan) -> str:
    """What a plan of a result is called in a sentence."""
    if plan.id:
        return f"plan {plan.id}"
    if plan.is_soonest_outside_front:
        return "the soonest plan"
    return "the nearest miss" if plan.violations else "the kept plan"


def plan_word(plan: Plan) -> str:
    """What `--plan` takes for a feasible plan: its number or, outside the front, `soonest` or `kept`."""
    return "soonest" if plan.is_soonest_outside_front else str(plan.id or "kept")


def checked_name(plan: Plan) -> str:
    """What follows the word plan in a check's messages. Any plan may be checked, so 0 need not be `kept`."""
    return "soonest" if plan.is_soonest_outside_front else str(plan.id)


@dataclass(frozen=True)
class Finding:
    """What the checker made of one plan in one file. `lines` gives each task's line, in a CSV file."""

    file: Path
    plan: Plan
    violations: list[Violation]
    remarks: list[str] = field(default_factory=list)
    lines: dict[str, int] = field(default_factory=dict)
