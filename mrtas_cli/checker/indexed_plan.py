"""A plan, arranged for the questions that the rules ask of it."""

from collections.abc import Mapping
from itertools import chain
from operator import attrgetter

from mrtas_cli.checker.precision import rounded_record, tolerance_at
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.plans.plan import Plan


class IndexedPlan:
    def __init__(self, rules: MissionRules, plan: Plan) -> None:
        self.plan = plan

        # For each scheduled task, the slot that starts first and the slot that ends last. In most plans
        # each task has only one slot, and nothing needs comparing.
        self.starting_slots = self.ending_slots = {slot.task: slot for slot in plan.schedule}
        if len(self.starting_slots) < len(plan.schedule):
            self.starting_slots, self.ending_slots = _first_and_last_slots(plan)

        # A USV's whole route has all its stops. Its open route has only those that are still to be made.
        self.whole_routes = plan.stops()
        self.open_routes = {usv_id: self.whole_routes.get(usv_id, []) for usv_id in rules.scenario.usv_by_id}
        are_tasks_open = self.starting_slots.keys() <= rules.open_stop_ids["task"]
        are_havens_known = {call.haven for call in plan.calls} <= rules.open_stop_ids["call"]
        if rules.scenario.progress or not (are_tasks_open and are_havens_known):
            self.open_routes = {
                usv_id: _open_stops(rules, route) for usv_id, route in self.open_routes.items()
            }

        # The persons that each visit to a crowd takes.
        self.boarded: dict[Stop, int] = {}
        first_visits_ahead = {}
        for task_id, visits in plan.crowd_visits.items():
            self.boarded |= {Stop("task", *slot): persons for slot, persons in visits}
            ahead = [slot for slot, _ in visits if not _is_past(rules, Stop("task", *slot))]
            first_visits_ahead[task_id] = min(ahead, key=attrgetter("start"), default=None)
        # For each scheduled task, the first of its slots that is still to start, if it is open at all.
        self.first_open_slots: Mapping[str, Slot | None] = self.starting_slots
        if first_visits_ahead:
            self.first_open_slots = {**self.starting_slots, **first_visits_ahead}

        all_stops = chain.from_iterable(self.whole_routes.values())
        self.mct: float = max(map(attrgetter("end"), all_stops), default=0)
        # Times that differ by no more than this count as equal.
        self.tolerance = tolerance_at(self.mct)


def _first_and_last_slots(plan: Plan) -> tuple[dict[str, Slot], dict[str, Slot]]:
    """Of slots that start or end together, the one in the later row stands for its task."""
    first, last = {}, {}
    for task_id, slots in plan.by_task.items():
        first[task_id] = min(reversed(slots), key=attrgetter("start"))
        last[task_id] = max(reversed(slots), key=attrgetter("end"))
    return first, last


def _open_stops(rules: MissionRules, route: list[Stop]) -> list[Stop]:
    """Leaves out the past, and the stops with an unknown task or haven, which `coverage` reports."""
    known = [stop for stop in route if stop.id in rules.open_stop_ids[stop.kind]]
    return [stop for stop in known if not _is_past(rules, stop)]


def _is_past(rules: MissionRules, stop: Stop) -> bool:
    if stop.kind != "task":
        return rounded_record(stop) in rules.past_landings
    return stop.id in rules.crowds and rounded_record(stop) in rules.past_visits
