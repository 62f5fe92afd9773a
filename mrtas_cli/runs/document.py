"""Write pareto.json: a line for each key, and a line for each plan."""

import functools
import json
import platform
import sys
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from mrtas_cli.formats.keys import format_of
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Advice, Result, changes_of
from mrtas_cli.runs.number_texts import NO_NUMBER, schedule_numbers
from mrtas_cli.runs.scenario_files import scenario_files
from mrtas_cli.scheduling.decoders import Decoding
from mrtas_cli.scheduling.explain import explain
from mrtas_cli.scheduling.overruns import overrun_warnings
from mrtas_cli.settings.settings import Decoder, Settings
from mrtas_cli.version import __version__

_json = json.JSONEncoder(ensure_ascii=False).encode
_id = functools.lru_cache(maxsize=2**16)(_json)


def result_json(result: Result) -> str:
    """All of a result but its history and populations, which have files of their own."""
    used = rescue_fields(result.scenario, result.settings.allow_late)
    head = {
        "format": _format(result),
        "scenario": result.scenario.name,
        "time_unit": result.scenario.time_unit,
        "settings": _settings(result),
        "versions": _versions(),
        "stopped_by": result.stopped_by,
        "proven_optimal": result.proven_optimal,
        "remark": result.remark,
        "bounds": result.bounds._asdict(),
        "picks": result.picks,
        "plans_found": result.plans_found,
        "causes": result.causes,
        "warnings": result.warnings,
    }
    members = {key: _json(value) for key, value in head.items()} | {
        "nearest_miss": plan_json(result.nearest_miss, used),
        "advice": _advice_json(result.advice, used),
        **({"soonest": plan_json(result.soonest, used)} if result.soonest else {}),
        "plans": _array([plan_json(plan, used) for plan in result.plans]),
        "scenario_files": _json(scenario_files(result.scenario)),
    }
    return _object(members, ",\n ", closing="}\n")


def rescue_fields(scenario: Scenario, allow_late: bool = False) -> list[str]:
    """The fields of a plan that only some missions have."""
    tasks = scenario.tasks
    used = {
        "wait": any(task.weight for task in tasks),
        "lateness": allow_late,
        "undone": any(task.optional for task in tasks),
        "calls": bool(scenario.havens),
        "returns": any(usv.end is not None for usv in scenario.usvs),
        "shares": any(task.is_crowd or (task.persons and task.team_size > 1) for task in tasks),
    }
    return [name for name, in_use in used.items() if in_use]


def decodings_json(scenario: Scenario, decodings: Mapping[Decoder, Decoding]) -> str:
    used = rescue_fields(scenario, any(plan.lateness is not None for plan, _ in decodings.values()))
    members: dict[str, str] = {
        decoder: plan_json(plan, used, filled_gaps=[asdict(gap) for gap in gaps])
        for decoder, (plan, gaps) in decodings.items()
    }
    return _object(members, ",\n ")


def explained_plan_json(result: Result, plan: Plan, **more: Any) -> str:
    why = explain(result.scenario, plan)
    changes = changes_of(result, plan) or ()
    return plan_json(
        plan,
        rescue_fields(result.scenario, result.settings.allow_late),
        warnings=result.warnings,
        waits={task: {"cause": wait.cause, "task": wait.task} for task, wait in why.waits.items()},
        loads=[
            {key: value for key, value in load._asdict().items() if key != "peak" or value is not None}
            for load in why.loads
        ],
        critical_chain=why.critical_chain,
        changes=[change._asdict() for change in changes],
        **more,
    )


def plan_json(plan: Plan | None, fields: Collection[str], **more: Any) -> str:
    if plan is None:
        return "null"
    head = {
        "id": plan.id,
        "mct": plan.mct,
        "rc": plan.rc,
        **{name: _plain(getattr(plan, name)) for name in fields},
        "feasible": not plan.violations,
        "violations": [asdict(violation) for violation in plan.violations],
        "proven": plan.proven,
        "decoder": plan.decoder,
        **more,
        "sequence": plan.sequence,
        "usvs": plan.usvs,
    }
    return f'{_json(head)[:-1]}, "schedule": [{_slots_json(plan)}]}}'


def _plain(value: Any) -> Any:
    if not isinstance(value, tuple):
        return value
    return [item if isinstance(item, str) else item._asdict() for item in value]


def _slots_json(plan: Plan) -> str:
    # A template takes a third of the time that a dict would, and writing counts toward the time limit.
    objects = []
    for slot, numbers in zip(plan.schedule, schedule_numbers(plan), strict=True):
        start, end, resource, depart, arrive, transit_resource = numbers.split(",")
        if NO_NUMBER in (depart, arrive):
            leg = ""
        else:
            leg = f', "depart": {depart}, "arrive": {arrive}, "transit_resource": {transit_resource}'
        objects.append(
            f'{{"task": {_id(slot.task)}, "usv": {_id(slot.usv)}, '
            f'"start": {start}, "end": {end}, "resource": {resource}{leg}}}'
        )
    return ", ".join(objects)


def _advice_json(advice: Advice | None, fields: Collection[str]) -> str:
    if advice is None:
        return "null"
    members = {key: _json(getattr(advice, key)) for key in ("now", "events", "action", "reason", "tolerance")}
    if advice.plan:
        members["plan"] = _json(advice.plan)
    changes = {plan: [change._asdict() for change in listed] for plan, listed in advice.changes.items()}
    return _object(
        members | {"shifted": plan_json(advice.shifted, fields), "changes": _json(changes)}, ",\n  "
    )


def _format(result: Result) -> int:
    """The oldest format whose release would not misread the run."""
    settings = result.settings
    if settings.margin:
        return 3
    # Release 0.2.0 takes optional work that overruns a hard deadline for a violation of every plan.
    if not settings.allow_late and any(overrun_warnings(result.scenario)):
        return 3
    return max(format_of(result.scenario), 2 if settings.allow_late or settings.focus == "leanest" else 1)


def _settings(result: Result) -> dict[str, Any]:
    """Those that came after format 1 are left out unless they were changed."""
    settings = asdict(result.settings)
    for name in ("allow_late", "wait_slack", "margin"):
        if settings[name] == getattr(Settings, name):
            del settings[name]
    return settings


def _array(items: Sequence[str]) -> str:
    """A line for each item. They may come to many megabytes, and one join copies them only once."""
    if not items:
        return "[]"
    pieces = [piece for item in items for piece in (",\n  ", item)]
    return "".join(["[\n  ", *pieces[1:], "\n ]"])


def _object(members: Mapping[str, str], separator: str, closing: str = "}") -> str:
    # The plans of a large front come to many megabytes, and one join copies them only once.
    pieces: list[str] = []
    for key, value in members.items():
        if pieces:
            pieces.append(separator)
        pieces += f'"{key}": ', value
    return "".join(["{", *pieces, closing])


def _versions() -> dict[str, str]:
    """Of the libraries that decide a result, those that this process has used."""
    used: dict[str, str] = {
        name: str(sys.modules[name].__version__)
        for name in ("numpy", "numba", "ortools")
        if name in sys.modules
    }
    return {"mrtas": __version__, "python": platform.python_version(), **used}
