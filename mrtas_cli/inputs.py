"""Scenarios, options and chromosomes as they are given, to a command or to the API alike."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from mrtas_cli.checker import check_plan
from mrtas_cli.formats.files import STDIN, label_of, refuse_two_from_stdin
from mrtas_cli.mission.coast import Coast
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.runs.lone_results import is_lone_result
from mrtas_cli.runs.names import RESULT, SCENARIO
from mrtas_cli.scheduling import decoders
from mrtas_cli.scheduling.chromosomes import validate_chromosome
from mrtas_cli.scheduling.id_lists import read_list
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.settings.settings import Decoder, Settings, setting_fault, settings_for
from mrtas_cli.wording.faults import Fault, InputError, refuse_warnings

Source = str | os.PathLike[str]
Ids = str | Iterable[str | float]
# Options that may be text with a unit.
QUANTITIES = "time_limit", "max_mct", "max_rc"


def load_source(
    source: Source,
    precedence: Source | None,
    note: Callable[[str], None],
    strict: bool = False,
    coast: Path | None = None,
) -> Scenario:
    """From a file, a run, a bundled name or standard input. With `strict`, a warning is a fault.

    The file `coast` takes the place of any coast that the source has.
    """
    name, edges = os.fspath(source), None if precedence is None else os.fspath(precedence)
    refuse_two_from_stdin(scenario=name, precedence=edges)
    read = _from_lone_result if is_lone_result(name) else _from_file
    scenario = read(name, edges, note, _read_coast(coast) if coast else None)
    if strict:
        refuse_warnings(scenario.warnings)
    return scenario


def _read_coast(path: Path) -> Coast:
    from mrtas_cli.land.coast import read_coast

    return read_coast(path)


def _with_coast(of_run: Scenario, coast: Coast | None) -> Scenario:
    """A run's scenario keeps the warnings that the run stored, and gains those that a new coast brings."""
    from mrtas_cli.formats.load import validated

    return validated(replace(of_run, coast=coast)) if coast else of_run


def _from_lone_result(
    name: str, precedence: str | None, note: Callable[[str], None], coast: Coast | None
) -> Scenario:
    from mrtas_cli.runs.stored import carried_scenario, parse_result, read_run_file

    where = label_of(name)
    stored = parse_result(read_run_file(name), where)
    return _with_coast(carried_scenario(stored, where, precedence, note), coast)


def _from_file(
    name: str, precedence: str | None, note: Callable[[str], None], coast: Coast | None
) -> Scenario:
    from mrtas_cli.formats.load import load_scenario
    from mrtas_cli.runs.replacing import readable_run

    if name == STDIN:
        return load_scenario(name, precedence=precedence, note=note, coast=coast)
    if (readable := readable_run(Path(name))) != Path(name):
        name = str(readable)
    if name and os.path.lexists(in_run := Path(name, SCENARIO)):
        name = str(in_run)
    is_stored = Path(name).name == SCENARIO and Path(name).with_name(RESULT).exists()
    scenario = load_scenario(name, precedence=precedence, note=note, in_run=is_stored, coast=coast)
    if is_stored:
        from mrtas_cli.runs.stored import with_warnings_of

        scenario = with_warnings_of(Path(name).with_name(RESULT), scenario, Path(name), precedence)
        scenario = _with_coast(scenario, coast)
    return scenario


def apply_options(scenario: Scenario, options: Mapping[str, Any]) -> tuple[Scenario, Settings]:
    """What a search is given. Warnings about the options join the scenario's, so that the run keeps them."""
    settings = settings_of(scenario, options)
    if warnings := option_warnings(scenario, options):
        scenario = replace(scenario, warnings=(*scenario.warnings, *warnings))
    return scenario, settings


def settings_of(scenario: Scenario, options: Mapping[str, Any]) -> Settings:
    """The settings of a search. The options may be quantities or clock times, as they were typed."""
    return settings_for(scenario, read_options(scenario, options))


def read_options(scenario: Scenario, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options, with quantities such as `1.5 h` as numbers in the mission's units."""
    from mrtas_cli.formats.validation.settings import setting_value
    from mrtas_cli.formats.values import BadValue, Context

    read, faults = dict(options), []
    for name in QUANTITIES:
        if isinstance(typed := options.get(name), str):
            try:
                read[name] = setting_value(name, typed, Context.of(scenario))
            except BadValue as bad:
                faults.append(Fault(f"{name} {bad.cause}", bad.remedy))
    if faults:
        raise InputError([*faults, *option_faults(options)])
    return read


def option_warnings(scenario: Scenario, options: Mapping[str, Any]) -> tuple[str, ...]:
    """A warning if the cap on MCT is typed as a time of day, and it is unclear which day is meant.

    The options must be free of faults.
    """
    from mrtas_cli.formats.values import Context
    from mrtas_cli.formats.values.clock import doubt_about_day

    typed = options.get("max_mct")
    doubt = doubt_about_day(typed.strip(), Context.of(scenario)) if isinstance(typed, str) else None
    return (f"max_mct {doubt}",) if doubt else ()


def option_faults(options: Mapping[str, Any]) -> list[Fault]:
    """What is wrong with the options on any mission. Quantities are left out, since they need its units."""
    plain = {
        name: value for name, value in options.items() if not (name in QUANTITIES and isinstance(value, str))
    }
    return [
        fault for name, value in plain.items() if value is not None and (fault := setting_fault(name, value))
    ]


def decodings(
    scenario: Scenario, sequence: Ids, usvs: Ids, wanted: Sequence[Decoder], allow_late: bool
) -> dict[Decoder, decoders.Decoding]:
    """The plan by each of the `wanted` decoders, with the gaps that it filled."""
    if faults := [fault for decoder in wanted if (fault := setting_fault("decoder", decoder))]:
        raise InputError(faults)
    places = {*scenario.task_by_id, *scenario.haven_by_id}
    order, crew = read_list(sequence, places), read_list(usvs, scenario.usv_by_id)
    validate_chromosome(scenario, order, crew)
    problem = Problem(scenario)
    found = {}
    for decoder in wanted:
        plan, gaps = decoders.decode_lists(problem, order, crew, decoder, allow_late)
        found[decoder] = decoders.Decoding(replace(plan, violations=tuple(check_plan(scenario, plan))), gaps)
    return found
