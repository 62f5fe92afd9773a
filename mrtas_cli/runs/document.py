"""Write pareto.json: a line for each key, and a line for each plan."""

import functools
import json
import platform
import sys
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from mrtas_cli.model.decoders import Decoding
from mrtas_cli.model.explain import explain
from mrtas_cli.model.plan import Decoder, Plan, Slot
from mrtas_cli.model.result import Advice, Result
from mrtas_cli.model.settings import Settings
from mrtas_cli.version import __version__

FORMAT = 1

_json = json.JSONEncoder(ensure_ascii=False).encode
_id = functools.lru_cache(maxsize=2**16)(_json)


def result_json(result: Result) -> str:
    """All of a result but its scenario, history and populations, which have files of their own."""
    head = {
        "format": FORMAT,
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
    plans = ",".join(f"\n  {plan_json(plan)}" for plan in result.plans)
    members = {key: _json(value) for key, value in head.items()} | {
        "nearest_miss": plan_json(result.nearest_miss),
        "advice": _advice_json(result.advice),
        "plans": f"[{plans}\n ]" if plans else "[]",
    }
    return _object(members, ",\n ") + "\n"


def decodings_json(decodings: Mapping[Decoder, Decoding]) -> str:
    members: dict[str, str] = {
        decoder: plan_json(plan, filled_gaps=[asdict(gap) for gap in gaps])
        for decoder, (plan, gaps) in decodings.items()
    }
    return _object(members, ",\n ")


def explained_plan_json(result: Result, plan: Plan) -> str:
    why = explain(result.scenario, plan)
    changes = result.advice.changes.get(plan.id, ()) if result.advice else ()
    return plan_json(
        plan,
        waits={task: {"cause": wait.cause, "task": wait.task} for task, wait in why.waits.items()},
        loads=[load._asdict() for load in why.loads],
        critical_chain=why.critical_chain,
        changes=[change._asdict() for change in changes],
    )


def plan_json(plan: Plan | None, **more: Any) -> str:
    if plan is None:
        return "null"
    head = {
        "id": plan.id,
        "mct": plan.mct,
        "rc": plan.rc,
        "feasible": not plan.violations,
        "violations": [asdict(violation) for violation in plan.violations],
        "proven": plan.proven,
        "decoder": plan.decoder,
        **more,
        "sequence": plan.sequence,
        "usvs": plan.usvs,
    }
    return f'{_json(head)[:-1]}, "schedule": [{", ".join(map(_slot_json, plan.schedule))}]}}'


def _slot_json(slot: Slot) -> str:
    # A template takes a third of the time that a dict would, and writing counts toward the time limit.
    task, usv, start, end, resource, depart, arrive, transit_resource = slot
    work = f'{{"task": {_id(task)}, "usv": {_id(usv)}, "start": {start}, "end": {end}, "resource": {resource}'
    if depart is None or arrive is None:
        return work + "}"
    return f'{work}, "depart": {depart}, "arrive": {arrive}, "transit_resource": {transit_resource}}}'


def _advice_json(advice: Advice | None) -> str:
    if advice is None:
        return "null"
    members = {key: _json(getattr(advice, key)) for key in ("now", "events", "action", "reason", "tolerance")}
    changes = {plan: [change._asdict() for change in listed] for plan, listed in advice.changes.items()}
    return _object(members | {"shifted": plan_json(advice.shifted), "changes": _json(changes)}, ",\n  ")


def _settings(result: Result) -> dict[str, Any]:
    """Those that came after format 1 are left out unless they were changed."""
    settings = asdict(result.settings)
    for name in ("allow_late", "wait_slack"):
        if settings[name] == getattr(Settings, name):
            del settings[name]
    return settings


def _object(members: Mapping[str, str], separator: str) -> str:
    return "{" + separator.join(f'"{key}": {value}' for key, value in members.items()) + "}"


def _versions() -> dict[str, str]:
    """Of the libraries that decide a result, those that this process has used."""
    used: dict[str, str] = {
        name: str(sys.modules[name].__version__)
        for name in ("numpy", "numba", "ortools")
        if name in sys.modules
    }
    return {"mrtas": __version__, "python": platform.python_version(), **used}
