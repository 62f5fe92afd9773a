"""A plan, arranged for the questions that the rules ask of it."""

from itertools import chain
from operator import attrgetter

from mrtas_cli.checker.precision import rounded_record, tolerance_at
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.mission.stops import Stop
from mrtas_cli.plans.plan import Plan


class IndexedPlan:
    def __init__(self, rules: MissionRules, plan: Plan) -> None:
        self.plan = plan

        # For each scheduled task, the slot with which it starts and the slot with which it ends. A task's
        # slots start and end together, or `coverage` or `teams` reports them, so any one serves as both.
        self.starting_slots = {slot.task: slot for slot in plan.schedule}
        self.ending_slots = self.starting_slots

        # A USV's whole route has all its stops. Its open route has only those that are still to be made.
        self.whole_routes = plan.stops()
        self.open_routes = {usv_id: self.whole_routes.get(usv_id, []) for usv_id in rules.scenario.usv_by_id}
        are_tasks_open = self.starting_slots.keys() <= rules.open_stop_ids["task"]
        are_havens_known = {call.haven for call in plan.calls} <= rules.open_stop_ids["call"]
        if rules.scenario.progress or not (are_tasks_open and are_havens_known):
            self.open_routes = {
                usv_id: _open_stops(rules, route) for usv_id, route in self.open_routes.items()
            }

        all_stops = chain.from_iterable(self.whole_routes.values())
        self.mct: float = max(map(attrgetter("end"), all_stops), default=0)
        # Times that differ by no more than this count as equal.
        self.tolerance = tolerance_at(self.mct)


def _open_stops(rules: MissionRules, route: list[Stop]) -> list[Stop]:
    """Leaves out the past, and the stops with an unknown task or haven, which `coverage` reports."""
    known = [stop for stop in route if stop.id in rules.open_stop_ids[stop.kind]]
    return [stop for stop in known if stop.kind == "task" or rounded_record(stop) not in rules.past_landings]
