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
        # By USV: all its stops, and those that are still to be made.
        self.whole_routes = plan.stops()
        self.open_routes = _open_routes(rules, self.whole_routes)

        # For each scheduled task, the slot with which it starts and the slot with which it ends. A task's
        # slots start and end together, or `coverage` or `teams` reports them, so any one serves as both.
        self.starting_slots = {slot.task: slot for slot in plan.schedule}
        self.ending_slots = self.starting_slots

        all_stops = chain.from_iterable(self.whole_routes.values())
        self.mct: float = max(map(attrgetter("end"), all_stops), default=0)
        # Times that differ by no more than this count as equal.
        self.tolerance = tolerance_at(self.mct)


def _open_routes(rules: MissionRules, whole_routes: dict[str, list[Stop]]) -> dict[str, list[Stop]]:
    """Leaves out the past, and the stops with an unknown task, haven or USV, which `coverage` reports."""
    open_ids = rules.open_stop_ids
    routes = {
        usv_id: [stop for stop in whole_routes.get(usv_id, ()) if stop.id in open_ids]
        for usv_id in rules.scenario.usv_by_id
    }
    # A haven can be called at many times, so a past call or return is known only by its whole record.
    made = {rounded_record(each.stop()) for each in rules.past.calls}
    made |= {rounded_record(each.stop()) for each in rules.past.returns}
    if made:
        for usv_id, route in routes.items():
            routes[usv_id] = [
                stop for stop in route if stop.kind == "task" or rounded_record(stop) not in made
            ]
    return routes
