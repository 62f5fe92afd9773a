"""Put a result together again from the files of its run, refusing what is not one."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from mrtas_cli.coast_caveats import heed_cut_edges, heed_misread_coast
from mrtas_cli.formats.files import label_of, read_bytes
from mrtas_cli.formats.keys import NEWEST_FORMAT
from mrtas_cli.formats.limits import MOST_RUN_FILE_BYTES
from mrtas_cli.formats.load import load_scenario
from mrtas_cli.formats.text import decode_text
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Advice, Bounds, Generation, Result, StoppedBy
from mrtas_cli.runs.scenario_files import scenario_in
from mrtas_cli.runs.sheets import RunTable
from mrtas_cli.runs.stamp import is_untouched
from mrtas_cli.scheduling.margins import is_margin_warning
from mrtas_cli.settings.settings import URGENCY_IGNORED, Settings
from mrtas_cli.wording.faults import Fault, InputError

_MOST_FAULTS = 20
# Release 0.2.0 said this of circles as well as of points. A replan must not repeat it, since it rounds them.
_SAID_OF_CIRCLES = "are passed over; only polygons are land."
_REMEDY = "Give a pareto.json that mrtas wrote; to change a plan by hand, edit schedules.csv."


class StoredResult(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, coerce_numbers_to_str=True, extra="ignore")

    format: int = 1
    settings: Settings = Settings()
    stopped_by: StoppedBy = "generations"
    proven_optimal: bool = False
    remark: str = ""
    bounds: Bounds = Bounds(0, 0)
    plans_found: int = 0
    causes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    nearest_miss: Plan | None = None
    advice: Advice | None = None
    soonest: Plan | None = None
    plans: tuple[Plan, ...]
    scenario_files: dict[str, str] = {}

    def feasible_plans(self) -> list[Plan]:
        """The plans that claim to be feasible: the front, the soonest plan, and a replan's kept plan."""
        soonest = None if self.soonest in self.plans else self.soonest
        others = soonest, self.advice.shifted if self.advice else None
        return [*self.plans, *filter(None, others)]


def read_result(result_file: Path, scenario_file: Path, history_file: Path, populations_file: Path) -> Result:
    stored = parse_result(read_run_file(result_file), str(result_file))
    if not scenario_file.exists():
        raise InputError(Fault("is missing", "Keep the files of a run together.", str(scenario_file)))
    scenario = with_warnings_of(result_file, load_scenario(scenario_file, in_run=True), scenario_file)
    if not _has_plans_of(stored, scenario):
        cause = f"its plans do not have the tasks and USVs of {scenario_file}"
        remedy = f"`mrtas check {result_file.parent}` lists the differences."
        raise InputError(Fault(cause, remedy, str(result_file)))

    populations = defaultdict(list)
    for generation, mct, rc in _numbers(populations_file, ("generation", "mct", "rc")):
        populations[generation].append((mct, rc))
    return replace(
        _result(stored, scenario),
        history=tuple(map(Generation._make, _numbers(history_file, Generation._fields))),
        populations=tuple(map(tuple, populations.values())),
    )


def read_lone_result(source: str | Path) -> Result:
    """A result without its folder, and so without the history of its search."""
    where = label_of(source)
    stored = parse_result(read_run_file(source), where)
    scenario = carried_scenario(stored, where)
    if not _has_plans_of(stored, scenario):
        raise InputError(Fault("its plans do not have the tasks and USVs of its mission", _REMEDY, where))
    return _result(stored, scenario)


def carried_scenario(
    stored: StoredResult,
    where: str,
    precedence: str | None = None,
    note: Callable[[str], None] = lambda text: None,
) -> Scenario:
    """The mission that a result carries along, with the warnings of the file that it first came from."""
    scenario = scenario_in(stored.scenario_files, where, precedence, note)
    kept = [text for text in stored.warnings if _is_about_the_mission(text)]
    return replace(scenario, warnings=tuple(dict.fromkeys([*kept, *_warnings_about(precedence, scenario)])))


def _result(stored: StoredResult, scenario: Scenario) -> Result:
    of_the_file = "format", "scenario_files"
    result = Result(scenario, **{name: value for name, value in stored if name not in of_the_file})
    return heed_cut_edges(heed_misread_coast(result))


def with_warnings_of(
    result_file: Path, scenario: Scenario, scenario_file: Path, precedence: str | None = None
) -> Scenario:
    """A run's scenario has the warnings of the file that it first came from, and any that an edit brought."""
    try:
        # They come before the plans, which would be slow to parse.
        rest = result_file.read_text(encoding="utf-8").partition('"warnings":')[2].lstrip()
        stored = list(filter(_is_about_the_mission, map(str, json.JSONDecoder().raw_decode(rest)[0])))
    except (OSError, RecursionError, TypeError, ValueError):
        return scenario
    brought = _warnings_about(precedence, scenario) if is_untouched(scenario_file) else scenario.warnings
    forgiven = scenario.coast.forgiven_faults(scenario) if scenario.coast else []
    if scenario.coast and not scenario.coast.warnings:
        stored = [text for text in stored if not text.endswith(_SAID_OF_CIRCLES)]
    return replace(scenario, warnings=tuple(dict.fromkeys([*stored, *brought, *forgiven])))


def _is_about_the_mission(warning: str) -> bool:
    """The others hold for one search or its plans, and must not pass on to the next."""
    return warning != URGENCY_IGNORED and not is_margin_warning(warning)


def _warnings_about(precedence: str | None, scenario: Scenario) -> tuple[str, ...]:
    """A precedence file that is given with a run is new to it, so the run has not stored these warnings."""
    if precedence is None:
        return ()
    return tuple(text for text in scenario.warnings if text.startswith(label_of(precedence)))


def _has_plans_of(stored: StoredResult, scenario: Scenario) -> bool:
    plans = (*stored.feasible_plans(), *([stored.nearest_miss] if stored.nearest_miss else []))
    return all(_belongs_to(scenario, plan) for plan in plans)


def _belongs_to(scenario: Scenario, plan: Plan) -> bool:
    usvs = {*plan.stops(), *(share.usv for share in plan.shares)}
    return (
        {*plan.by_task, *plan.undone} == scenario.task_by_id.keys()
        and usvs <= scenario.usv_by_id.keys()
        and all(call.haven in scenario.haven_by_id for call in plan.calls)
        and all(scenario.usv_by_id[home.usv].end is not None for home in plan.returns)
    )


def _numbers(file: Path, columns: Sequence[str]) -> list[list[Any]]:
    if not file.exists():
        return []
    sheet = RunTable(read_run_file(file), str(file), columns)
    rows = [[sheet.number(line, row, column) for column in columns] for line, row in sheet.rows]
    sheet.refuse_faults()
    return rows


def read_run_file(source: str | Path) -> bytes:
    return read_bytes(source, MOST_RUN_FILE_BYTES)


def parse_result(content: bytes, where: str) -> StoredResult:
    document = _document(decode_text(content, where), where)
    _name_decoders(document)
    try:
        stored = StoredResult.model_validate(document)
    except ValidationError as error:
        problems = error.errors(include_url=False, include_input=False)[:_MOST_FAULTS]
        raise InputError(
            Fault(f"{_path(problem['loc'])}: {problem['msg'].lower()}", _REMEDY, where)
            for problem in problems
        ) from None
    stored.plans = tuple(map(_as_written, stored.plans))
    stored.nearest_miss = stored.nearest_miss and _as_written(stored.nearest_miss)
    stored.soonest = stored.soonest and replace(_as_written(stored.soonest), marked_soonest=True)
    if stored.advice and stored.advice.shifted:
        stored.advice = replace(stored.advice, shifted=_as_written(stored.advice.shifted))
    return stored


def _document(text: str, where: str) -> dict[str, Any]:
    if not text.strip():
        raise InputError(Fault("it is empty", "See whether the command that wrote it failed.", where))
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            Fault(f"this is not JSON: {error.msg.lower()}", _REMEDY, f"{where}:{error.lineno}")
        ) from None
    except (RecursionError, ValueError):
        raise InputError(Fault("the nesting is too deep, or a number too long", _REMEDY, where)) from None
    version = document.get("format", 1) if isinstance(document, dict) else 1
    if isinstance(version, int | float) and version > NEWEST_FORMAT:
        cause = f"this run is in format {version}, and this mrtas reads formats up to {NEWEST_FORMAT}"
        raise InputError(Fault(cause, "Upgrade mrtas.", where))
    if (
        version not in range(1, NEWEST_FORMAT + 1)
        or not isinstance(document, dict)
        or "plans" not in document
    ):
        raise InputError(Fault("this is not the result of a run", _REMEDY, where))
    return document


def _name_decoders(document: dict[str, Any]) -> None:
    """A plan that names no decoder has the run's."""
    settings, plans = document.get("settings"), document["plans"]
    decoder = settings.get("decoder") if isinstance(settings, dict) else None
    for plan in [*plans, document.get("soonest")] if isinstance(plans, list) else ():
        if isinstance(plan, dict):
            plan.setdefault("decoder", decoder or Settings.decoder)


def _as_written(plan: Plan) -> Plan:
    """Validation makes every number a float, and 70 would then print as 70.0."""
    totals = "mct", "rc", "wait", "lateness"
    changes: dict[str, Any] = dict(
        zip(totals, _with_ints([getattr(plan, name) for name in totals]), strict=True)
    )
    for name in ("schedule", "calls", "returns", "shares"):
        changes[name] = tuple([row._make(_with_ints(row)) for row in getattr(plan, name)])
    return replace(plan, **changes)


def _with_ints(values: Iterable[Any]) -> list[Any]:
    return [int(value) if type(value) is float and value.is_integer() else value for value in values]


def _path(steps: tuple[int | str, ...]) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps).lstrip(".")
