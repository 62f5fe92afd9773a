"""A replan from start to end: apply the events, shift the plan, search again, advise."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from mrtas_cli.checker import Checker, check_plan
from mrtas_cli.coast_caveats import heed_cut_edges
from mrtas_cli.formats.load import validated
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.formats.text import Note, ignore
from mrtas_cli.mission.events import AddTask, Events
from mrtas_cli.mission.figures import figure
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import ticks
from mrtas_cli.plans.plan import Plan, Violation
from mrtas_cli.plans.ranking import is_as_soon, matched_by
from mrtas_cli.plans.result import Advice, Bounds, Result
from mrtas_cli.replanning.advice import lives_of, obstruction, verdict, verdict_on_margin, wait_factor
from mrtas_cli.replanning.apply import apply_events
from mrtas_cli.replanning.carry import carry_over
from mrtas_cli.replanning.changes import changes, resplit_teams
from mrtas_cli.replanning.inherited_limits import InheritedLimit, eased_missions, inherited_limits
from mrtas_cli.replanning.remedies import remedy
from mrtas_cli.replanning.settings import DEFAULT_TOLERANCE, carried_settings, without_caps
from mrtas_cli.runtime.control import Control
from mrtas_cli.scheduling.margins import with_margin_warnings
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.settings.settings import Settings, settings_warnings
from mrtas_cli.wording.faults import InputError


class Replan(NamedTuple):
    """A replan whose input is known to be good. `current` is the plan that the fleet has followed."""

    current: Plan
    scenario: Scenario
    settings: Settings
    effects: tuple[str, ...]
    inherited: tuple[InheritedLimit, ...] = ()


def prepare(
    previous: Result, current: Plan, events: Events, options: Mapping[str, Any], note: Note = ignore
) -> Replan:
    """All that can raise InputError. `options` override the settings of the `previous` run."""
    scenario, effects = apply_events(without_caps(previous.scenario), current, events)
    _refuse_unreadable(scenario, events)
    _note_guesses(scenario, events, note)
    settings = carried_settings(previous.settings, scenario, options, note)
    return Replan(current, scenario, settings, effects, inherited_limits(scenario, events))


def _note_guesses(scenario: Scenario, events: Events, note: Note) -> None:
    for added in (event.task for event in events.events if isinstance(event, AddTask)):
        task = scenario.task_by_id.get(added.id, added)
        if task.from_usv != added.from_usv:
            note(
                f"Taking task {task.id} to have from_usv: {task.from_usv}, since that lost USV lies close by "
                "with as many persons. If these are others, also add a task that has that key."
            )


def _refuse_unreadable(scenario: Scenario, events: Events) -> None:
    """Events can take a mission past any limit of the reader, so the reader itself is asked."""
    try:
        # Its positions have been judged against the coast already.
        validated(replace(scenario, coast=None))
        scenario_yaml(scenario)
    except InputError as error:
        raise InputError(
            replace(fault, cause=f"after these events, {fault.cause}", where=events.where)
            for fault in error.faults
        ) from None


def replan(job: Replan, tolerance: float = DEFAULT_TOLERANCE, control: Control | None = None) -> Result:
    """The new front over the whole mission, with `advice`. `tolerance` is a fraction."""
    control = control or Control()
    problem, attempt, result = _search_easing_limits(job, control)
    shifted = attempt.shifted
    if shifted and not attempt.obstacles and (without_margin := verdict_on_margin(shifted, result)):
        found = without_margin
    elif shifted and not attempt.obstacles:
        result = _preferring(shifted, result)
        found = verdict(shifted, result, tolerance, finished=_leaves_no_choice(problem, shifted))
        if found.action == "keep":
            found = found._replace(reason=" ".join([found.reason, *resplit_teams(job.current, shifted)]))
    else:
        plans_for = partial(_feasible_plans, job, control)
        way_out = "" if result.plans else remedy(job.scenario, job.settings, attempt.carried, plans_for)
        found = obstruction(attempt.obstacles, result, way_out)
    if attempt.carried and attempt.violations and not result.plans and not result.nearest_miss:
        result = replace(result, nearest_miss=replace(attempt.carried, violations=attempt.violations))

    plans = [shifted, *result.plans] if shifted else result.plans
    changed = {plan.id: tuple(changes(job.current, plan, problem.past)) for plan in plans}
    now = problem.past.now
    advice = Advice(now, job.effects, found.action, found.reason, tolerance, shifted, changed, found.plan)
    return heed_cut_edges(with_margin_warnings(replace(result, advice=advice)))


class _Attempt(NamedTuple):
    """The current plan in the changed mission, and what keeps it from going on."""

    carried: Plan | None
    violations: tuple[Violation, ...]
    obstacles: list[str]
    # The same plan, if it has only moved in time and breaks no rule. It may be over a cap.
    shifted: Plan | None


def _carry(job: Replan, problem: Problem) -> _Attempt:
    carried, obstacles = carry_over(problem, job.current, job.settings.allow_late)
    violations = tuple(check_plan(problem.scenario, carried)) if carried else ()
    shifted = None if obstacles or violations else carried
    if carried and not obstacles:
        readable = Checker(problem.scenario, for_reading=True).check(carried) if violations else []
        obstacles = [*map(str, readable), *_over_caps(carried, job.settings)]
    return _Attempt(carried, violations, obstacles, shifted)


class _Searched(NamedTuple):
    """A search of one version of the mission."""

    problem: Problem
    attempt: _Attempt
    result: Result


def _search_easing_limits(job: Replan, control: Control) -> _Searched:
    """Inherited limits give way if they alone leave persons on a lost USV.

    The first search leaves half of a time limit for the retries, which share that evenly. The search that
    rescues the persons then goes on for any time that is left.
    """
    retries = list(eased_missions(job.scenario, job.inherited))
    if not retries:
        return _search_for_share(job, job.scenario, control, share=1)
    first = searched = _search_for_share(job, job.scenario, control, share=0.5)
    while not _rescues_castaways(job, searched.result):
        if not retries or searched.result.stopped_by == "interrupt":
            return first
        share = 1 / len(retries)
        searched = _search_for_share(job, retries.pop(0), control, share)

    problem, attempt, result = searched
    if retries and result.stopped_by == "time_limit":
        found = [*result.plans, *filter(None, [result.soonest])]
        resumed = _search(job, problem, attempt, control, found)
        if _rescues_castaways(job, resumed):
            return searched._replace(result=resumed)
    return searched


def _rescues_castaways(job: Replan, result: Result) -> bool:
    """Whether some plan does every task that has inherited a limit."""
    tasks = {limit.task for limit in job.inherited}
    return any(tasks.isdisjoint(plan.undone) for plan in result.plans)


def _search_for_share(job: Replan, scenario: Scenario, control: Control, share: float) -> _Searched:
    """Under a time limit, the search takes this share of the time that is left."""
    problem = Problem(scenario)
    attempt = _carry(job, problem)
    settings = job.settings
    if settings.time_limit is not None and share < 1:
        spent = control.elapsed()
        settings = replace(settings, time_limit=spent + share * (settings.time_limit - spent))
    result = _search(job._replace(settings=settings), problem, attempt, control)
    return _Searched(problem, attempt, replace(result, settings=job.settings))


def _search(
    job: Replan, problem: Problem, attempt: _Attempt, control: Control, found: Sequence[Plan] = ()
) -> Result:
    """It begins from the current plan, and from any plans that an earlier search has `found`."""
    carried = attempt.carried
    if carried and _leaves_no_choice(problem, carried):
        return _only_plan(problem, job.settings, carried, attempt.obstacles)
    # This loads numpy and numba, which events that cannot apply need not wait for.
    from mrtas_cli.search.solve import solve

    return solve(problem.scenario, job.settings, control, [carried, *found] if carried else found)


def _feasible_plans(job: Replan, control: Control, scenario: Scenario) -> list[Plan]:
    """Those that the replan would find in a mission with other limits. It shares the replan's time limit."""
    problem = Problem(scenario)
    attempt = _carry(job, problem)
    if attempt.shifted and not attempt.obstacles:
        return [attempt.shifted]
    without_proof = job._replace(settings=replace(job.settings, exact=False))
    return list(_search(without_proof, problem, attempt, control).plans)


def _leaves_no_choice(problem: Problem, plan: Plan) -> bool:
    """No task is left to start, and no USV has a reason to call at a haven."""
    at_rest = plan.calls == problem.past.calls and not any(o.on_board or o.away for o in problem.origins)
    return not problem.tasks and (at_rest or not problem.scenario.havens)


def _only_plan(problem: Problem, settings: Settings, plan: Plan, obstacles: list[str]) -> Result:
    scenario = problem.scenario
    warnings = (*scenario.warnings, *settings_warnings(scenario, settings))
    result = Result(scenario, settings, (), "infeasible", Bounds(plan.mct, plan.rc), warnings=warnings)
    if obstacles:
        return replace(result, causes=tuple(obstacles))
    only = replace(plan, id=1, proven=True)
    return replace(result, plans=(only,), stopped_by="proof", proven_optimal=True, plans_found=1)


def _over_caps(plan: Plan, settings: Settings) -> Iterator[str]:
    for name, value, cap in (("MCT", plan.mct, settings.max_mct), ("RC", plan.rc, settings.max_rc)):
        if cap is not None and ticks(value) > ticks(cap):
            yield f"the plan's {name} of {figure(value)} is over the cap of {figure(cap)}"


def _preferring(shifted: Plan, result: Result) -> Result:
    """Crews get no new orders for nothing: the shifted plan stands in for every plan that is no better."""
    lives = lives_of(result)
    matched = matched_by(result.scenario, shifted, result.plans, wait_factor(result.settings), lives)
    if result.plans and not matched:
        return result
    stand_in = replace(shifted, proven=any(plan.proven for plan in matched))
    front = sorted(
        [stand_in, *(plan for plan in result.plans if plan not in matched)], key=lambda plan: plan.mct
    )
    soonest = result.soonest
    if soonest and is_as_soon(result.scenario, shifted, soonest, lives):
        soonest = stand_in
    return replace(
        result,
        plans=tuple(replace(plan, id=number) for number, plan in enumerate(front, 1)),
        soonest=soonest and replace(soonest, id=front.index(soonest) + 1 if soonest in front else 0),
        plans_found=result.plans_found + 1 - len(matched),
        nearest_miss=None,
    )
