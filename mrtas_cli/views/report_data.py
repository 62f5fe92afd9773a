"""The data that the report's scripts draw from. page/mission.js unpacks it."""

import json
import math
import time
from collections import deque
from collections.abc import Iterator
from typing import Any

from mrtas_cli.model.explain import Wait, explain
from mrtas_cli.model.geo import Position
from mrtas_cli.model.plan import Plan, Slot
from mrtas_cli.model.progress import Progress
from mrtas_cli.model.result import Result
from mrtas_cli.model.rules import Rules, rounded
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.views.captions import degrees_and_minutes, plan_title, roles, task_title, usv_title
from mrtas_cli.views.front import gap
from mrtas_cli.views.itinerary import LEGEND, past_bands, sailed
from mrtas_cli.views.network import network
from mrtas_cli.views.text import printable

# Once the plans fill this many bytes, the rest of the front is left out.
PLAN_BYTES = 4_000_000
CURVE_POINTS = 300


def page_data(result: Result, opening: Plan | None, deadline: float) -> dict[str, Any]:
    """`opening` is the plan that the page shows first; `deadline` is on `time.monotonic`."""
    scenario = result.scenario
    packer = _Packer(result)
    plans = packer.pack_front(opening, deadline) if opening else []
    return {
        "unit": scenario.time_unit,
        "now": scenario.progress.now if scenario.progress else None,
        **_fleet_and_tasks(scenario),
        "network": network(scenario)._asdict(),
        "front": [(plan.mct, plan.rc) for plan in result.plans],
        "bounds": result.bounds,
        "plans": plans,
        "opening": opening.id if opening else None,
        "waits": [printable(words) for words in packer.waits],
        "legend": LEGEND,
        "convergence": _convergence(result),
    }


def script_json(data: object) -> str:
    """JSON that no text can break out of when it stands inside <script>."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


class _Packer:
    """Packs plans, with tasks by number and each wording of a wait stored once."""

    def __init__(self, result: Result) -> None:
        self.result = result
        self.picks = result.picks
        self.rules = Rules(result.scenario)
        self.number = {task.id: number for number, task in enumerate(result.scenario.tasks)}
        self.waits = {"": 0}
        self.wait_numbers: dict[tuple[str, str | None, float], int] = {}

    def pack_front(self, opening: Plan, deadline: float) -> list[dict[str, Any]]:
        front, advice = self.result.plans, self.result.advice
        musts = [opening, *(plan for plan in front if plan.id in self.picks.values())]
        if advice and advice.shifted:
            musts.append(advice.shifted)
        packed = {id_: self._pack(plan) for id_, plan in {plan.id: plan for plan in musts}.items()}
        size = len(script_json(packed))
        for plan in (front[index] for index in _coarse_to_fine(len(front))):
            if size >= PLAN_BYTES or time.monotonic() >= deadline:
                break
            if plan.id not in packed:
                packed[plan.id] = self._pack(plan)
                size += len(script_json(packed[plan.id]))
        return [packed[id_] for id_ in sorted(packed)]

    def _pack(self, plan: Plan) -> dict[str, Any]:
        result, number = self.result, self.number
        why = explain(result.scenario, plan, self.rules)
        routes = plan.routes()
        changes = result.advice.changes.get(plan.id, ()) if result.advice and not plan.violations else ()
        return {
            "id": plan.id,
            "title": plan_title(self.picks, plan),
            "label": " ".join([str(plan.id or "kept"), *roles(self.picks, plan)]),
            "mct": plan.mct,
            "rc": plan.rc,
            "infeasible": bool(plan.violations),
            "remarks": self._remarks(plan),
            "routes": [
                [self._slot(slot, why.waits[slot.task]) for slot in routes.get(usv.id, ())]
                for usv in result.scenario.usvs
            ],
            "loads": [(load.tasks, load.work, load.transit, load.resource) for load in why.loads],
            "chain": [number[task] for task in why.critical_chain],
            "broken": [number[violation.task] for violation in plan.violations if violation.task in number],
            "changes": changes,
        }

    def _slot(self, slot: Slot, wait: Wait) -> tuple[float | None, ...]:
        key = wait.cause, wait.task, wait.switching
        if key not in self.wait_numbers:
            words = "" if wait.cause in ("nothing", "slack") else str(wait)
            self.wait_numbers[key] = self.waits.setdefault(words, len(self.waits))
        resource = rounded(slot.resource + slot.transit_resource) if slot.transit_resource else slot.resource
        work = self.number[slot.task], slot.start, slot.end, resource, self.wait_numbers[key]
        return work if slot.depart is None else (*work, slot.depart, slot.arrive, wait.switching)

    def _remarks(self, plan: Plan) -> dict[str, str]:
        if plan.violations:
            return {"mct": "if its limits are ignored", "rc": "if its limits are ignored"}
        bounds = self.result.bounds
        return {
            "mct": f"Lower bound {gap(bounds.mct, plan.mct)}",
            "rc": f"Lower bound {gap(bounds.rc, plan.rc)}",
        }


def _coarse_to_fine(count: int) -> Iterator[int]:
    """The numbers between 0 and count - 1, in an order of which every beginning is evenly spread."""
    spans = deque([(0, count - 1)])
    while spans:
        low, high = spans.popleft()
        if high - low > 1:
            yield (middle := (low + high) // 2)
            spans += (low, middle), (middle, high)


def _fleet_and_tasks(scenario: Scenario) -> dict[str, Any]:
    past = scenario.progress or Progress()
    started = {slot.task for slot in past.started}
    meridian = next((task.position.lon for task in scenario.tasks if task.position), 0)

    def unwrapped(at: Position | None) -> tuple[float, float] | None:
        return (at.lat, meridian + (at.lon - meridian + 180) % 360 - 180) if at else None

    tasks = [
        {
            "id": printable(task.id),
            "name": printable(task.name),
            "title": task_title(task),
            "deadline": task.deadline,
            "started": task.id in started,
            "at": unwrapped(task.position),
            "position": degrees_and_minutes(task.position) if task.position else "",
        }
        for task in scenario.tasks
    ]
    usvs = [
        {
            "id": printable(usv.id),
            "title": usv_title(usv),
            "budget": usv.budget,
            "lost": past.lost.get(usv.id),
            "at": unwrapped(usv.position),
            "sailed": [unwrapped(waypoint.position) for waypoint in sailed(scenario, usv)],
            "bands": [band[:3] for band in past_bands(scenario, usv.id)],
        }
        for usv in scenario.usvs
    ]
    return {"tasks": tasks, "usvs": usvs}


def _convergence(result: Result) -> list[dict[str, Any]]:
    history = result.history
    sample = history[: -1 : len(history) // CURVE_POINTS + 1] + history[-1:]
    titles = {
        "hypervolume": "Hypervolume (higher is better)",
        "min_mct": f"Least completion time ({result.scenario.time_unit})",
        "min_rc": "Least resource",
    }
    curves = []
    for field, title in titles.items():
        points = [(row.generation, value) for row in sample if math.isfinite(value := getattr(row, field))]
        if len(points) > 1 and any(value for _, value in points):
            curves.append({"title": title, "points": points})
    return curves
