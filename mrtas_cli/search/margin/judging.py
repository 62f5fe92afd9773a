"""What the plans of a search are worth in the real mission, at the expected times and with the margin."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.ranking import Lifesaving, ends_within_slack, rank_of
from mrtas_cli.plans.result import Result
from mrtas_cli.scheduling.decoders import decode_lists
from mrtas_cli.scheduling.lifesaving import lifesaving_of
from mrtas_cli.scheduling.margins import LimitName
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.replay import limits_broken_when_slower
from mrtas_cli.search.margin.tightening import Eased
from mrtas_cli.search.reporting import front_of, violations_of, with_front


class Shortfall(NamedTuple):
    """What a margin must never add to. Compare two with `<`: the lesser is the better."""

    lacks_plan: bool = False
    # The urgency of the lifesaving tasks that are left undone.
    lives_undone: int = 0
    # With soft deadlines: the lateness of lifesaving tasks, and that of all tasks, at the expected times.
    lives_late: int = 0
    lateness: float = 0


class Outcome(NamedTuple):
    """A search's result in the real mission."""

    result: Result
    shortfall: Shortfall
    # The limits that its first plan breaks when it is slower by the margin. Its other plans break as many.
    broken: Eased

    @property
    def rank(self) -> tuple[Shortfall, int]:
        return self.shortfall, len(self.broken)

    @property
    def is_flawless(self) -> bool:
        return self.rank == (Shortfall(), 0)

    @property
    def plans(self) -> list[Plan]:
        return [*self.result.plans, *filter(None, [self.result.soonest])]


class _Judged(NamedTuple):
    plan: Plan
    lives: Lifesaving
    broken: Eased
    # False for a plan that was not on its search's front, such as the soonest.
    is_of_front: bool


def retimed(problem: Problem, plan: Plan, allow_late: bool) -> Plan:
    """The plan in another version of its mission. Each USV keeps its order of stops."""
    sequence, usvs = plan.sequence, plan.usvs
    if not problem.scenario.rescue_keys:
        # The idle-aware decoder could fill other gaps at other times, so the greedy one gets the routes.
        slots = sorted(plan.schedule, key=lambda slot: (slot.start, slot.end))
        sequence, usvs = tuple(slot.task for slot in slots), tuple(slot.usv for slot in slots)
    return decode_lists(problem, sequence, usvs, "greedy", allow_late).plan


class Judge:
    def __init__(self, problem: Problem, blank: Result) -> None:
        """`blank` is a result without plans, which has the real mission, settings and bounds."""
        self._problem, self._blank, self._settings = problem, blank, blank.settings

    def outcome(self, found: Result, others: Sequence[Plan] = ()) -> Outcome:
        """The front among the plans that were `found` and any `others`. No proof carries over."""
        result = replace(
            self._blank, stopped_by=found.stopped_by, history=found.history, populations=found.populations
        )
        outside = [*filter(None, [found.soonest]), *others]
        judged = [*self._judged(found.plans, is_of_front=True), *self._judged(outside, is_of_front=False)]
        if not judged:
            return Outcome(result, Shortfall(lacks_plan=True), {})
        least = min(map(self._flaws, judged))
        judged = [each for each in judged if self._flaws(each) == least]

        soonest = self._soonest(judged) if found.soonest else None
        front = self._front(judged, soonest)
        thinned_out = max(0, found.plans_found - len(found.plans))
        result = with_front(result, front, soonest and soonest.plan, len(front) + thinned_out)
        first = next(each for each in judged if each.plan is front[0])
        lives_undone, lives_late, _ = least
        shortfall = Shortfall(False, lives_undone, lives_late, first.plan.lateness or 0)
        return Outcome(result, shortfall, first.broken)

    def _judged(self, plans: Iterable[Plan], is_of_front: bool) -> Iterable[_Judged]:
        """Those that pass the checker, and the caps, at the expected times."""
        voyages = self._problem.voyages
        for searched in plans:
            plan = retimed(self._problem, searched, self._settings.allow_late)
            if violations_of(plan, self._blank):
                continue
            broken = limits_broken_when_slower(voyages, plan, self._settings.margin)
            needs = {LimitName(limit.kind, limit.owner): limit.needed for limit in broken}
            yield _Judged(plan, lifesaving_of(voyages, plan), needs, is_of_front)

    def _flaws(self, judged: _Judged) -> tuple[int, int, int]:
        lives_late = judged.lives.lateness if self._settings.allow_late else 0
        return judged.lives.urgency_undone, lives_late, len(judged.broken)

    def _soonest(self, judged: Sequence[_Judged]) -> _Judged:
        def promptness(each: _Judged) -> tuple[object, ...]:
            plan, lives = each.plan, each.lives
            rank = rank_of(self._problem.scenario, plan)
            return lives.mean_end, lives.mean_landing, rank, plan.wait or 0, plan.mct, plan.rc

        return min(judged, key=promptness)

    def _front(self, judged: Sequence[_Judged], soonest: _Judged | None) -> list[Plan]:
        """By the expected figures, which differ from those that the search saw."""
        scenario, settings = self._problem.scenario, self._settings
        if soonest:
            factor = settings.wait_factor
            judged = [each for each in judged if ends_within_slack(each.lives, soonest.lives, factor)]
        plans = [each.plan for each in judged if each.is_of_front] or [each.plan for each in judged]
        best = min(rank_of(scenario, plan) for plan in plans)
        front = front_of(plan for plan in plans if rank_of(scenario, plan) == best)
        return {"front": front, "fastest": front[:1], "leanest": front[-1:]}[settings.focus]
