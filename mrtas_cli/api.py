"""The Python API. Nothing here prints, and each function imports only what it needs."""

import inspect
import json
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any, TypedDict, Unpack

from mrtas_cli.checker import check_plan
from mrtas_cli.inputs import (
    Ids,
    Source,
    apply_options,
    decodings,
    load_source,
    option_warnings,
    read_options,
)
from mrtas_cli.mission.events import Events
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan, Violation
from mrtas_cli.plans.result import Result, checked_name, pick_plan
from mrtas_cli.plans.risk import Assumptions, Risk
from mrtas_cli.runtime.control import Control
from mrtas_cli.settings.settings import Decoder, Focus, Mutation, Operators, Preset
from mrtas_cli.wording.escapes import escaped
from mrtas_cli.wording.faults import Fault, InputError


class Options(TypedDict, total=False):
    """The settings of `solve`: the flags of `mrtas solve`, with `_` for `-`."""

    preset: Preset
    decoder: Decoder
    operators: Operators
    mutation: Mutation
    population: int
    generations: int | None
    neighbors: int
    pc0: float
    pc_min: float
    pm0: float
    pm_min: float
    seed: int
    time_limit: float | str | None
    threads: int | None
    focus: Focus
    max_mct: float | str | None
    max_rc: float | str | None
    max_plans: int | None
    exact: bool
    save_populations: bool
    allow_late: bool
    wait_slack: float | str
    margin: float | str


def load(source: Source, *, precedence: Source | None = None) -> Scenario:
    """Read a scenario from a file, a run folder or a bundled name such as "case1".

    `precedence` names a file of edges. Bad input raises `InputError`, with every fault. Where the
    command would print a warning, or a note about how it read a file, this issues a `UserWarning`.
    """
    notes: list[str] = []
    scenario = load_source(source, precedence, notes.append)
    # That a bundled name was meant as one needs no warning.
    _warn(*(notes if os.path.lexists(source) or precedence else ()), *scenario.warnings)
    return scenario


def solve(
    scenario: Scenario | Source,
    *,
    output: Source | None = None,
    force: bool = False,
    **options: Unpack[Options],
) -> Result:
    """Search for the front. `options` win over the scenario's `solver`.

    With `output`, the run folder is written there; one that is not empty needs `force`. Finding no
    feasible plan is not an error: `plans` is then empty, and `causes` or `nearest_miss` tells why.
    """
    control, as_read = Control(), _scenario(scenario)
    mission, settings = apply_options(as_read, options)

    def search() -> Result:
        from mrtas_cli.search.solve import solve

        return solve(mission, settings, control)

    return _run(search, control, as_read, output, force)


def replan(
    run: Result | Source,
    events: Source | Mapping[str, Any],
    *,
    plan: Plan | int | str | None = None,
    tolerance: float | str = 0.05,
    output: Source | None = None,
    force: bool = False,
    **options: Unpack[Options],
) -> Result:
    """Plan the rest of a mission after events. The result's `advice` says whether to keep the plan.

    `run` is a `Result` or a run folder. `events` is an events file, or a mapping with its keys. `plan` is the
    one that the fleet has followed: itself, its id, "fastest", "leanest", "balanced", "soonest" or "kept".
    `tolerance` is a fraction, or text such as "5%". The rest is as for `solve`; options default to those
    of `run`.
    """
    from mrtas_cli.replanning import run as replanning
    from mrtas_cli.runs.folder import read_run

    control = Control()
    previous = run if isinstance(run, Result) else read_run(os.fspath(run))
    previous = replace(previous, scenario=_scenario(previous.scenario))
    followed = plan if isinstance(plan, Plan) else pick_plan(previous, plan)
    if violations := check_plan(previous.scenario, followed) if isinstance(plan, Plan) else ():
        raise InputError(
            Fault(str(violation), "Give a plan of this run.", "plan") for violation in violations
        )
    share = _share(tolerance)
    happened = _events(events, previous.scenario)
    given = read_options(previous.scenario, options)
    happened = replace(happened, warnings=(*happened.warnings, *option_warnings(previous.scenario, options)))
    job = replanning.prepare(previous, followed, happened, given)
    return _run(lambda: replanning.replan(job, share, control), control, previous.scenario, output, force)


def risk(
    run: Result | Source,
    *,
    plan: int | str | None = None,
    runs: int = Assumptions.runs,
    spread: float | str = Assumptions.spread,
    sailing_spread: float | str = Assumptions.sailing_spread,
    seed: int = Assumptions.seed,
) -> Risk:
    """Replay a run's plans with random durations, for their likely times and their chances of keeping limits.

    `run` is a `Result` or a run folder. `plan` picks one plan by its id or a word such as "soonest". The
    spreads are fractions, or text such as "20%"; their defaults are an assumption, not measured data.
    """
    from mrtas_cli.runs.folder import read_run
    from mrtas_cli.runs.risk import broken_rule_warnings, plans_to_replay, read_assumptions, risk_of
    from mrtas_cli.scheduling.chances import Chances
    from mrtas_cli.scheduling.voyages import Voyages

    assumptions = read_assumptions(
        {"runs": runs, "spread": spread, "sailing_spread": sailing_spread, "seed": seed}
    )
    result = run if isinstance(run, Result) else read_run(os.fspath(run))
    result = replace(result, scenario=_scenario(result.scenario))
    plans = plans_to_replay(result, plan)
    _warn(*broken_rule_warnings(result, plans))
    chances = Chances(Voyages(result.scenario), assumptions)
    replayed = [(each, chances.of(each)) for each in plans]
    return risk_of(result, replayed, assumptions, is_one_chosen=plan is not None)


def decode(
    scenario: Scenario | Source,
    sequence: Ids,
    usvs: Ids,
    decoder: Decoder = "idle-aware",
    *,
    allow_late: bool = False,
) -> Plan:
    """The plan of a chromosome: a task order and, at the same positions, the USVs.

    Each is a list of ids, or text such as "4,6,17". A team's task is repeated for each member, and a haven
    stands for a call. A wrong chromosome raises `InputError`. A missed limit does not: it is in the plan's
    `violations`, or for deadlines with `allow_late`, in its `lateness`.
    """
    return decodings(_scenario(scenario), sequence, usvs, [decoder], allow_late)[decoder].plan


def check(
    scenario: Scenario | Source, plans: Plan | Result | Iterable[Plan] | Source = ()
) -> list[Violation]:
    """Every rule that the plans break, so an empty list for good ones. A bad scenario raises `InputError`.

    `plans` may also be the path of a run folder, or its pareto.json, schedules.csv or plans.xlsx. Unless
    it is one `Plan`, each message begins with its plan's number, or with `plan soonest`.
    """
    mission = _scenario(scenario)
    if isinstance(plans, Plan):
        return check_plan(mission, plans)
    if isinstance(plans, str | os.PathLike):
        from mrtas_cli.runs.audit import audit

        checked = [(finding.plan, finding.violations) for finding in audit(mission, os.fspath(plans))]
    else:
        if isinstance(plans, Result):
            plans = _plans_to_check(plans)
        checked = [(plan, check_plan(mission, plan)) for plan in plans]
    return [
        replace(violation, message=f"plan {checked_name(plan)}: {violation}")
        for plan, violations in checked
        for violation in violations
    ]


def _plans_to_check(result: Result) -> list[Plan]:
    if not result.plans:
        return [result.nearest_miss] if result.nearest_miss else []
    soonest = result.soonest
    return [*result.plans, soonest] if soonest and soonest not in result.plans else list(result.plans)


def _scenario(scenario: Scenario | Source) -> Scenario:
    from mrtas_cli.formats.load import validated

    if not isinstance(scenario, Scenario):
        return load(scenario)
    valid = validated(scenario)
    _warn(*(warning for warning in valid.warnings if warning not in scenario.warnings))
    return valid


def _events(events: Source | Mapping[str, Any], scenario: Scenario) -> Events:
    from mrtas_cli.formats.events import load_events, parse_events

    if isinstance(events, Mapping):
        return parse_events(json.dumps(events, default=_as_typed).encode(), "events", scenario)
    return load_events(os.fspath(events), scenario)


def _as_typed(value: object) -> object:
    """What a file would hold for a mapping, a set, a clock time or a number of numpy's."""
    if isinstance(value, Mapping):
        return dict(value)
    return list(value) if isinstance(value, Iterable) else str(value)


def _share(tolerance: float | str) -> float:
    from mrtas_cli.replanning.settings import tolerance_of

    return tolerance_of(f"{100 * tolerance:.12g}%" if isinstance(tolerance, int | float) else str(tolerance))


def _run(
    search: Callable[[], Result], control: Control, mission: Scenario, output: Source | None, force: bool
) -> Result:
    """The folder is refused before the search. The mission's own warnings were given when it was read."""
    from mrtas_cli.runs.folder import refuse_unsavable, run_folder, write_run

    if output is not None:
        refuse_unsavable(mission)
    notes: list[str] = []
    control.note = notes.append
    with nullcontext() if output is None else run_folder(Path(output), mission.name, force) as folder:
        result = search()
        if folder:
            write_run(result, folder, note=notes.append)
    _warn(*(warning for warning in result.warnings if warning not in mission.warnings), *notes)
    return result


def _warn(*texts: str) -> None:
    """At the caller's line, however many of this module's functions lie between."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals is globals():
        level, frame = level + 1, frame.f_back
    for text in texts:
        warnings.warn(escaped(text), stacklevel=level)
