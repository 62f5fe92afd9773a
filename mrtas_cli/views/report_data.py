"""The data that the report's scripts draw from. page/mission.js unpacks it."""

import itertools
import json
import math
import time
from collections import deque
from collections.abc import Iterator
from typing import Any

from mrtas_cli.mission.figures import CLOCK_STEPS, Figures
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Haven, Task
from mrtas_cli.mission.units import rounded
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Result, changes_of, named_picks, plan_word, plans_outside_front
from mrtas_cli.plans.risk import Assumptions, PlanRisk
from mrtas_cli.scheduling.chances import Chances
from mrtas_cli.scheduling.explain import Explanation, explain
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.views.bands import LEGEND, past_bands
from mrtas_cli.views.captions import WHY_UNNEEDED, places, plan_title, roles, task_title, usv_title
from mrtas_cli.views.chart import Chart
from mrtas_cli.views.itinerary import Stage, afloat, itineraries
from mrtas_cli.views.moving_work import knots_figure, meeting_point, moving_task, sighting, work_note
from mrtas_cli.views.network import network
from mrtas_cli.views.rescue import MOST_IN_BRIEF, is_rescue, rescue
from mrtas_cli.views.risk import assumptions_sentence, chance_text, limit_sentences
from mrtas_cli.views.survivors import persons_in
from mrtas_cli.views.text import printable
from mrtas_cli.views.track_legs import track_line
from mrtas_cli.views.waypoints import with_length

# Once the plans fill this many bytes, the rest of the front is left out.
PLAN_BYTES = 4_000_000
CURVE_POINTS = 300
# A large mission gets fewer replays than `mrtas risk` makes: so many durations in all, but not too few runs.
DRAWN_DURATIONS, LEAST_RUNS = 500_000, 100
# Replays cost about as much as the rest of a plan's data. So once plans with this many tasks in all have been
# replayed, or the time is up, no further plan is.
REPLAYED_TASKS = 5_000


def page_data(result: Result, opening: Plan | None, deadline: float) -> dict[str, Any]:
    """`opening` is the plan that the page shows first; `deadline` is on `time.monotonic`."""
    scenario, figures = result.scenario, Figures(result.scenario)
    packer = _Packer(result, deadline)
    plans = packer.pack_front(opening) if opening else []
    sailing = itertools.chain(packer.turns, *packer.sailed.values())
    clock = {"start": figures.start_seconds, "unit": figures.unit_seconds, "steps": CLOCK_STEPS}
    return {
        "unit": scenario.time_unit,
        "resourceUnit": printable(scenario.resource_unit),
        "clock": None if scenario.start is None else clock,
        "now": scenario.progress.now if scenario.progress else None,
        "persons": persons_in(scenario),
        **packer.mission(),
        "chart": packer.chart.packed(sailing) if scenario.has_positions and plans else None,
        "network": network(scenario)._asdict(),
        "front": [(plan.mct, plan.rc) for plan in result.plans],
        "bounds": result.bounds,
        "plans": plans,
        "opening": page_id(opening) if opening else None,
        "words": [printable(words) for words in packer.words],
        "ways": list(packer.ways),
        "legend": LEGEND,
        "whyUnneeded": WHY_UNNEEDED,
        "mostInBrief": MOST_IN_BRIEF,
        "assumptions": assumptions_sentence(scenario, packer.chances.assumptions),
        "convergence": _convergence(result),
    }


def page_id(plan: Plan) -> int:
    """What tells the page's plans apart. The kept plan has 0, so the soonest outside the front has -1."""
    return -1 if plan.is_soonest_outside_front else plan.id


def script_json(data: object) -> str:
    """JSON that no text can break out of when it stands inside <script>."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


class _Packer:
    """Packs plans, with places by number, and each wording and each way between two places stored once."""

    def __init__(self, result: Result, deadline: float) -> None:
        self.result, self.scenario, self.picks = result, result.scenario, named_picks(result)
        self.voyages, self.chart = Voyages(self.scenario), Chart(self.scenario)
        runs = max(LEAST_RUNS, min(Assumptions.runs, DRAWN_DURATIONS // max(1, len(self.scenario.tasks))))
        self.chances = Chances(self.voyages, Assumptions(runs=runs))
        self.number = {place.id: number for number, place in enumerate(places(self.scenario))}
        self.words = {"": 0}
        # Course and miles, then a turning point's latitude and longitude, course and miles, and so on.
        self.ways: dict[tuple[float, ...], int] = {(): 0}
        self.turns: set[Position] = set()
        self.sailed: dict[str, list[Position]] = {}
        self.size = 0
        self.deadline, self.replayed_tasks = deadline, 0

    def pack_front(self, opening: Plan) -> list[dict[str, Any]]:
        front = self.result.plans
        musts = [opening, *(plan for plan in front if plan.id in self.picks.values())]
        musts += plans_outside_front(self.result)
        packed = {id_: self._pack(plan) for id_, plan in {page_id(plan): plan for plan in musts}.items()}
        self.size += len(script_json(packed))
        for plan in (front[index] for index in _coarse_to_fine(len(front))):
            if self.size >= PLAN_BYTES or time.monotonic() >= self.deadline:
                break
            if plan.id not in packed:
                packed[plan.id] = self._pack(plan)
                self.size += len(script_json(packed[plan.id]))
        return [packed[id_] for id_ in sorted(packed)]

    def _pack(self, plan: Plan) -> dict[str, Any]:
        result, scenario, number = self.result, self.scenario, self.number
        walked = self.voyages.of(plan)
        why, fleet = explain(scenario, plan, walked), itineraries(scenario, plan, walked)
        self.sailed = {usv.id: sailed for usv, sailed, _ in fleet}
        packed = {
            "id": page_id(plan),
            "title": plan_title(self.picks, plan),
            "label": " ".join([plan_word(plan), *roles(self.picks, plan)]),
            "mct": plan.mct,
            "rc": plan.rc,
            "infeasible": bool(plan.violations),
            "routes": [[self._stage(stage, why) for stage in itinerary.stages] for itinerary in fleet],
            "loads": [(load.tasks, load.work, load.transit, load.resource, load.peak) for load in why.loads],
            "chain": [number[task] for task in why.critical_chain],
            "broken": [number[violation.task] for violation in plan.violations if violation.task in number],
            "changes": changes_of(result, plan),
        }
        risk = self.chances.of(plan, walked) if self._may_replay(plan) else None
        if risk:
            self.replayed_tasks += len(plan.schedule)
            packed["risk"] = self._risk(plan, risk)
        if scenario.has_moving_work:
            packed["moving"] = [
                (usv, order, self._moving_work(task, stage))
                for usv, itinerary in enumerate(fleet)
                for order, stage in enumerate(itinerary.stages)
                if (task := moving_task(scenario, stage))
            ]
        if is_rescue(scenario, plan):
            found = rescue(scenario, plan, fleet, self.voyages, risk)
            packed["rescue"] = {
                "wait": plan.wait,
                "lateness": plan.lateness,
                "sections": [
                    (self._word(heading), [self._word(sentence) for sentence in sentences], is_alarm)
                    for heading, sentences, is_alarm in found.sections
                ],
                "notes": [self._word(note) for note in found.notes],
                "undone": [
                    (number[task], plan.persons_left(scenario.task_by_id[task])) for task in plan.undone
                ],
                "outcomes": [
                    (number[outcome.task.id], outcome.landed, outcome.persons, outcome.late)
                    for outcome in found.outcomes
                ],
                "pickedUp": found.picked_up,
                "landed": found.landed,
            }
        return packed

    def _may_replay(self, plan: Plan) -> bool:
        """The opening plan comes first, and is replayed in any case. A nearest miss never is."""
        has_room = self.replayed_tasks < REPLAYED_TASKS and time.monotonic() < self.deadline
        return not plan.violations and (has_room or not self.replayed_tasks)

    def _risk(self, plan: Plan, risk: PlanRisk) -> dict[str, Any]:
        """A plan without limits has no chance to tell of."""
        return {
            "mct": risk.mct,
            "chance": chance_text(risk.chance) if risk.limits else "",
            "verdict": printable(" ".join(limit_sentences(plan, risk))),
        }

    def _stage(self, stage: Stage, why: Explanation) -> tuple[float | None, ...]:
        """One stop, as a row for the report's script. A return has the place -1.

        The row ends early if the stop has no leg or no persons, which keeps the page small.
        """
        stop = stage.stop
        wait = why.wait_of(stop) if stop.kind == "task" else None
        words = self._word(str(wait)) if wait and wait.cause not in ("nothing", "slack") else 0
        resource = rounded(stop.resource + stop.transit_resource) if stop.transit_resource else stop.resource
        work = self.number.get(stop.id, -1), stop.start, stop.end, resource, words
        has_persons = stage.boarded or stage.landed or stage.on_board
        if stop.depart is None and not has_persons:
            return work
        leg = stop.depart, stop.arrive, why.switching_before(stop), self._way(stage)
        if has_persons:
            people = stage.boarded - stage.landed, stage.on_board
            if stage.landed_late or stop.id in why.crowds:
                return *work, *leg, *people, stage.landed_late, why.is_critical(stop)
            return *work, *leg, *people
        return *work, *leg

    def _moving_work(self, task: Task, stage: Stage) -> dict[str, Any]:
        """`met` is where the task is marked, `at` where the orders take it up, and `legs` what is left."""
        met = meeting_point(self.scenario, task, stage)
        line = track_line(stage.track) if stage.track else []
        self.turns.update([met, *line])
        legs = [
            (
                leg.number,
                round(leg.end.course) % 360,
                round(leg.end.miles, 4),
                knots_figure(leg.knots),
                rounded(leg.depart),
                rounded(leg.end.time),
            )
            for leg in stage.track_ahead
        ]
        return {
            "met": self._berth(met),
            "at": self._at(stage.position_ahead),
            "note": self._word(work_note(self.scenario, stage)),
            "line": [self._at(position) for position in line],
            "legs": legs,
        }

    def _word(self, words: str) -> int:
        if words not in self.words:
            self.words[words] = len(self.words)
            self.size += len(words)
        return self.words[words]

    def _way(self, stage: Stage) -> int:
        way: list[float] = []
        runs = with_length(stage.waypoints)
        for point in runs:
            way += round(point.course) % 360, round(point.miles, 4)
            if point is not runs[-1]:
                self.turns.add(point.position)
                way += self._at(point.position) or ()
        if (key := tuple(way)) not in self.ways:
            self.ways[key] = len(self.ways)
            self.size += 8 * len(way)
        return self.ways[key]

    def _at(self, position: Position | None) -> tuple[float, float] | None:
        return (round(position.lat, 6), round(self.chart.longitude(position), 6)) if position else None

    def _berth(self, position: Position | None) -> tuple[float, float] | None:
        return self._at(position and afloat(self.scenario, position))

    def _place(self, place: Task | Haven) -> dict[str, Any]:
        names = {"id": printable(place.id), "name": printable(place.name), "title": task_title(place)}
        return {**names, "at": self._berth(place.position)}

    def mission(self) -> dict[str, Any]:
        scenario, past = self.scenario, self.voyages.past
        tasks = [
            self._place(task)
            | {"deadline": task.deadline, "persons": task.persons, "urgent": bool(task.weight)}
            | ({"crowd": True} if task.is_crowd else {})
            | ({} if task.land_by is None else {"landBy": task.land_by})
            | ({"search": True} if task.search else {})
            | ({"sighting": sighting(scenario, task)} if task.drifts else {})
            for task in scenario.tasks
        ]
        havens = [self._place(haven) | {"refuels": haven.refuels} for haven in scenario.havens]
        begun = past.stops()
        usvs = [
            {
                "id": printable(usv.id),
                "title": usv_title(usv),
                "budget": usv.budget,
                "capacity": usv.capacity,
                "lost": past.lost.get(usv.id),
                "at": self._berth(usv.position),
                "end": self._berth(usv.end_position),
                "begun": len(begun.get(usv.id, ())),
                "sailed": [self._at(position) for position in self.sailed.get(usv.id, ())],
                "bands": [band[:3] for band in past_bands(scenario, usv.id)],
            }
            for usv in scenario.usvs
        ]
        return {"tasks": tasks, "havens": havens, "usvs": usvs}


def _coarse_to_fine(count: int) -> Iterator[int]:
    """The numbers between 0 and count - 1, in an order of which every beginning is evenly spread."""
    spans = deque([(0, count - 1)])
    while spans:
        low, high = spans.popleft()
        if high - low > 1:
            yield (middle := (low + high) // 2)
            spans += (low, middle), (middle, high)


def _convergence(result: Result) -> list[dict[str, Any]]:
    history = result.history
    sample = history[: -1 : len(history) // CURVE_POINTS + 1] + history[-1:]
    titles = {
        "hypervolume": "Hypervolume (higher is better)",
        "min_mct": f"Least completion time ({result.scenario.time_unit})",
        "min_rc": Figures(result.scenario).resource_heading("Least resource"),
    }
    curves = []
    for field, title in titles.items():
        points = [(row.generation, value) for row in sample if math.isfinite(value := getattr(row, field))]
        if len(points) > 1 and any(value for _, value in points):
            curves.append({"title": title, "points": points})
    return curves
