"""The searches of a run with a margin.

The first keeps the margin for every limit, and mostly that is all. If it finds no plan, leaves lives undone
or is late, a search without the margin serves as a reference. Where that does better, the margin is given up
for some of the limits that the reference would break, and further searches try to make those few.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter

from mrtas_cli.coast_caveats import heed_cut_edges
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Bounds, Result
from mrtas_cli.runtime.control import Control
from mrtas_cli.scheduling.margins import LimitName, with_margin_warnings
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds import bounds_and_causes, lower_bounds, provable_causes
from mrtas_cli.search.margin.judging import Judge, Outcome, retimed
from mrtas_cli.search.margin.tightening import Eased, Tightening
from mrtas_cli.settings.settings import Settings

# A search that knows nothing of a margin.
Search = Callable[[Scenario, Settings, Control, Sequence[Plan]], Result]


@dataclass(frozen=True)
class MarginParameters:
    """How a run's effort is divided. A share of time is one of what is left of the time limit."""

    # For the first search, and for the reference. The last search takes all that is left.
    share_of_time: float = 0.5
    # A trial is a short search that asks whether the margin can be kept for more limits.
    most_trials: int = 8
    trial_share_of_time: float = 0.12
    trial_share_of_generations: float = 0.25
    # A trial has at least this many generations, unless the run has fewer.
    fewest_trial_generations: int = 20
    # Up to so many limits are tested for a proof that they cannot keep the margin.
    most_limits_tested: int = 30


MARGIN = MarginParameters()
_rank = attrgetter("rank")


def solve_with_margin(
    search: Search, scenario: Scenario, settings: Settings, control: Control, starts: Sequence[Plan]
) -> Result:
    problem = Problem(scenario)
    bounds, causes = bounds_and_causes(problem, settings)
    blank = Result(
        scenario, settings, (), "infeasible", Bounds(*map(units, bounds)), warnings=scenario.warnings
    )
    if causes:
        return replace(blank, causes=causes)
    result = _Searches(search, problem, blank, control).run(starts)
    if not result.plans:
        return result

    if any(problem.optional) and not result.plans[0].undone:
        # A plan that leaves work undone ranks below these, so the bounds need not allow for one.
        bounds = lower_bounds(problem, settings.allow_late, all_done=True)
    result = replace(result, bounds=Bounds(*map(units, bounds)))
    if control.interrupt.is_set():
        result = replace(result, stopped_by="interrupt")
    elif result.stopped_by in ("proof", "infeasible"):
        # The search had nothing left to gain, but what it proved holds for a copy of the mission.
        result = replace(result, stopped_by="generations")
    if settings.exact:
        result = replace(result, remark="the exact model does not cover a margin")
    return heed_cut_edges(with_margin_warnings(result))


class _Searches:
    def __init__(self, search: Search, problem: Problem, blank: Result, control: Control) -> None:
        self._search, self._control = search, control
        self._scenario, self._settings = blank.scenario, blank.settings
        self._judge = Judge(problem, blank)
        self._tightening = Tightening(self._scenario, self._settings)
        # The longest that it has taken to judge a search's plans. A time limit must leave that much.
        self._judging_seconds = 0.0
        self._trials_left = MARGIN.most_trials

    def run(self, starts: Sequence[Plan]) -> Result:
        first, is_cautious = self._keep_whole_margin(starts)
        if not first.is_flawless:
            # This runs even when time is up, since a margin must not be what leaves lives undone.
            plain = self._search_without_margin(starts, may_prove=first.shortfall.lacks_plan)
            reference = self._judged(plain, others=starts)
            if reference.shortfall.lacks_plan and first.shortfall.lacks_plan:
                return replace(plain, settings=self._settings)
            if reference.rank < first.rank:
                return self._give_up_margin(reference, first).result
        if first.result.stopped_by == "time_limit":
            first = self._improved(first, is_cautious)
        return first.result

    def _keep_whole_margin(self, starts: Sequence[Plan]) -> tuple[Outcome, bool]:
        """The outcome, and whether it took the cautious copy of the mission."""
        found = self._search_copy({}, starts, self._full_search(MARGIN.share_of_time))
        outcome = self._judged(found)
        # In the real mission its plans may be over a cap, or meet a drifting target elsewhere.
        has_drift = "drift" in self._scenario.rescue_keys
        was_misled = found.plans and (outcome.shortfall.lacks_plan or (has_drift and outcome.broken))
        if was_misled and not self._must_stop():
            settings = self._full_search(MARGIN.share_of_time, is_cautious=True)
            cautious = self._judged(self._search_copy({}, [*starts, *found.plans], settings, True))
            if cautious.rank < outcome.rank:
                return cautious, True
        return outcome, False

    def _search_without_margin(self, starts: Sequence[Plan], may_prove: bool) -> Result:
        """A proof is of use only where it can find the one plan, or show that there is none."""
        settings = replace(self._settings, margin=0, exact=self._settings.exact and may_prove)
        settings = self._within(settings, MARGIN.share_of_time)
        return self._search(self._scenario, settings, self._control, starts)

    def _give_up_margin(self, reference: Outcome, first: Outcome) -> Outcome:
        """An outcome that is as good as the reference, and breaks as few limits as can be found."""
        best, needed = reference, self._provably_needed(reference.broken)
        tried: list[set[LimitName]] = [set(), set(reference.broken)]
        for limits in self._suspects(reference, first, needed):
            if limits not in tried:
                tried.append(limits)
                best = self._trial(reference, limits)
                if best is not reference:
                    break
        for limit in list(best.broken):
            fewer = best.broken.keys() - {limit}
            if limit in best.broken and limit not in needed and fewer not in tried:
                best = self._trial(best, fewer)
        return self._improved(best)

    def _provably_needed(self, broken: Eased) -> set[LimitName]:
        """Each of these leaves no plan if it keeps the margin, although all the others give it up."""
        needed = set()
        for limit in list(broken)[: MARGIN.most_limits_tested]:
            if self._must_stop():
                break
            others = {other: value for other, value in broken.items() if other != limit}
            if provable_causes(Problem(self._tightening.mission(others)), self._tightening.settings()):
                needed.add(limit)
        return needed

    def _suspects(
        self, reference: Outcome, first: Outcome, needed: set[LimitName]
    ) -> Iterator[set[LimitName]]:
        """Ever wider sets of the reference's limits: those of the tasks in trouble, then of their USVs."""
        yield needed
        tasks = {limit.owner for limit in (*needed, *first.broken) if limit.is_of_task}
        for plan in first.result.plans[:1]:
            tasks.update(task for task in plan.undone if self._scenario.task_by_id[task].is_lifesaving)
        of_tasks = {limit for limit in reference.broken if limit.is_of_task and limit.owner in tasks}
        yield needed | of_tasks
        usvs = {slot.usv for slot in reference.result.plans[0].schedule if slot.task in tasks}
        of_usvs = {limit for limit in reference.broken if not limit.is_of_task and limit.owner in usvs}
        yield needed | of_tasks | of_usvs

    def _trial(self, best: Outcome, limits: Collection[LimitName]) -> Outcome:
        """A short search that gives up the margin for only these limits. `best` stays unless it is beaten."""
        if not self._trials_left or self._must_stop():
            return best
        self._trials_left -= 1
        settings = self._full_search(MARGIN.trial_share_of_time)
        if (generations := settings.generations) is not None:
            fewer = max(MARGIN.fewest_trial_generations, generations * MARGIN.trial_share_of_generations)
            settings = replace(settings, generations=min(generations, round(fewer)))
        eased = {limit: value for limit, value in best.broken.items() if limit in limits}
        return min(best, self._judged(self._search_copy(eased, best.plans, settings)), key=_rank)

    def _improved(self, best: Outcome, is_cautious: bool = False) -> Outcome:
        """After the last search, which goes on from these plans with all the time that is left."""
        if self._must_stop():
            return best
        found = self._search_copy(best.broken, best.plans, self._full_search(1, is_cautious), is_cautious)
        if len(found.history) < len(best.result.history):
            # A run keeps one history. Little time may have been left, so that is the longer search's.
            found = replace(found, history=best.result.history, populations=best.result.populations)
        return min(self._judged(found), best, key=_rank)

    def _search_copy(
        self, eased: Eased, starts: Sequence[Plan], settings: Settings, is_cautious: bool = False
    ) -> Result:
        mission = self._tightening.mission(eased, is_cautious)
        if starts:
            problem = Problem(mission)
            starts = [retimed(problem, plan, settings.allow_late) for plan in starts]
        return self._search(mission, settings, self._control, starts)

    def _judged(self, found: Result, others: Sequence[Plan] = ()) -> Outcome:
        began = self._control.elapsed()
        outcome = self._judge.outcome(found, others)
        self._judging_seconds = max(self._judging_seconds, self._control.elapsed() - began)
        return outcome

    def _full_search(self, share: float, is_cautious: bool = False) -> Settings:
        return self._within(self._tightening.settings(is_cautious), share)

    def _within(self, settings: Settings, share: float) -> Settings:
        """The settings with this share of the time that is left."""
        if settings.time_limit is None:
            return settings
        return replace(settings, time_limit=self._control.elapsed() + share * self._seconds_left())

    def _seconds_left(self) -> float:
        """The last search's plans are replayed twice: to judge them, and to warn of them."""
        assert self._settings.time_limit is not None
        return max(0, self._settings.time_limit - self._control.elapsed() - 2 * self._judging_seconds)

    def _must_stop(self) -> bool:
        is_time_up = self._settings.time_limit is not None and not self._seconds_left()
        return is_time_up or self._control.interrupt.is_set()
