"""The Python API. Nothing here prints, and each function imports only what it needs."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any, TypedDict, Unpack

from mrtas_cli.model import decoders
from mrtas_cli.model.checker import check_plan
from mrtas_cli.model.chromosomes import read_list, validate_chromosome
from mrtas_cli.model.faults import InputError, refuse_warnings
from mrtas_cli.model.plan import Decoder, Plan, Violation
from mrtas_cli.model.problem import Problem
from mrtas_cli.model.result import Result
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.settings import Focus, Operators, Preset, Settings, setting_fault, settings_for

Source = str | os.PathLike[str]
Ids = str | Iterable[str | int]


class Options(TypedDict, total=False):
    """The settings of `solve`: the flags of `mrtas solve`, with `_` for `-`."""

    preset: Preset
    decoder: Decoder
    operators: Operators
    population: int
    generations: int | None
    neighbors: int
    pc0: float
    pc_min: float
    pm0: float
    pm_min: float
    seed: int
    time_limit: float | None
    threads: int | None
    focus: Focus
    max_mct: float | None
    max_rc: float | None
    max_plans: int | None
    exact: bool
    save_populations: bool
    allow_late: bool
    wait_slack: float | str


def load(source: Source, *, precedence: Source | None = None) -> Scenario:
    """Read a scenario from a file, a run folder or a bundled name such as "case1".

    `precedence` names a file of edges. Bad input raises `InputError`, with every fault. Where the
    command would print a note about how it read a file, this issues a `UserWarning`.
    """
    notes: list[str] = []
    scenario = load_source(source, precedence, notes.append)
    # That a bundled name was meant as one needs no warning.
    for note in notes if os.path.lexists(source) or precedence else ():
        warnings.warn(note, stacklevel=2)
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
    from mrtas_cli.model.control import Control
    from mrtas_cli.runs.folder import run_folder, write_run

    control = Control()
    mission = _scenario(scenario)
    settings = settings_of(mission, options)
    with nullcontext() if output is None else run_folder(Path(output), mission.name, force) as folder:
        from mrtas_cli.search.solve import solve as search

        result = search(mission, settings, control)
        if folder:
            write_run(result, folder, note=warnings.warn)
    return result


def decode(scenario: Scenario | Source, sequence: Ids, usvs: Ids, decoder: Decoder = "idle-aware") -> Plan:
    """The plan of a chromosome: a task order and, at the same positions, the USVs.

    Each is a list of ids, or text such as "4,6,17". A wrong chromosome raises `InputError`. A missed
    deadline or endurance does not: it is in the plan's `violations`.
    """
    return decodings(_scenario(scenario), sequence, usvs, [decoder])[decoder].plan


def check(
    scenario: Scenario | Source, plans: Plan | Result | Iterable[Plan] | Source = ()
) -> list[Violation]:
    """Every rule that the plans break, so an empty list for good ones. A bad scenario raises `InputError`.

    `plans` may also be the path of a run folder, a pareto.json or a schedules.csv. Unless it is one
    `Plan`, each message begins with its plan's number.
    """
    mission = _scenario(scenario)
    if isinstance(plans, Plan):
        return check_plan(mission, plans)
    if isinstance(plans, str | os.PathLike):
        from mrtas_cli.runs.audit import audit

        checked = [(finding.plan, finding.violations) for finding in audit(mission, Path(plans))]
    else:
        if isinstance(plans, Result):
            plans = plans.plans or ([plans.nearest_miss] if plans.nearest_miss else [])
        checked = [(plan, check_plan(mission, plan)) for plan in plans]
    return [
        replace(violation, message=f"plan {plan.id}: {violation}")
        for plan, violations in checked
        for violation in violations
    ]


def load_source(
    source: Source, precedence: Source | None, note: Callable[[str], None], strict: bool = False
) -> Scenario:
    """For the commands: `load`, with its notes passed to `note`."""
    from mrtas_cli.formats.load import load_scenario
    from mrtas_cli.runs.folder import SCENARIO

    name = os.fspath(source)
    if name and os.path.lexists(in_run := Path(name, SCENARIO)):
        name = str(in_run)
    scenario = load_scenario(
        name, precedence=None if precedence is None else os.fspath(precedence), note=note
    )
    if strict:
        refuse_warnings(scenario.warnings)
    return scenario


def settings_of(scenario: Scenario, options: Mapping[str, Any]) -> Settings:
    """For the commands: `settings_for`, of options that may be quantities or clock times."""
    return settings_for(scenario, options)


def decodings(
    scenario: Scenario, sequence: Ids, usvs: Ids, wanted: Sequence[Decoder]
) -> dict[Decoder, decoders.Decoding]:
    """For the commands: `decode` by each of the `wanted` decoders, with the gaps that it filled."""
    if faults := [fault for decoder in wanted if (fault := setting_fault("decoder", decoder))]:
        raise InputError(faults)
    order = (
        read_list(sequence, scenario.task_by_id) if isinstance(sequence, str) else list(map(str, sequence))
    )
    crew = read_list(usvs, scenario.usv_by_id) if isinstance(usvs, str) else list(map(str, usvs))
    validate_chromosome(scenario, order, crew)
    problem = Problem(scenario)
    found = {}
    for decoder in wanted:
        plan, gaps = decoders.decode(problem, problem.chromosome(order, crew), decoder)
        found[decoder] = decoders.Decoding(replace(plan, violations=tuple(check_plan(scenario, plan))), gaps)
    return found


def _scenario(scenario: Scenario | Source) -> Scenario:
    return scenario if isinstance(scenario, Scenario) else load(scenario)
