"""What one USV does from its starting state on: its work, its legs, its limits and its way home."""

import math
from collections.abc import Mapping
from operator import attrgetter

from mrtas_cli.checker.indexed_plan import IndexedPlan
from mrtas_cli.checker.legs import RequiredLeg
from mrtas_cli.checker.precision import agrees, rounded, tolerance_at
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.checker.violations import too_early, violation_at
from mrtas_cli.checker.work import RequiredWork
from mrtas_cli.mission.movement import FARTHEST_DRIFT_MILES
from mrtas_cli.mission.scenario import Usv
from mrtas_cli.mission.stops import Stop
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Violation
from mrtas_cli.wording.words import counted


class RouteCheck:
    """The check of one USV's route. Constructing it runs the check.

    `violations` then holds the rules that the route breaks, and `spent` all the resource that the USV really
    spends in the mission, its past included.
    """

    def __init__(
        self, rules: MissionRules, indexed: IndexedPlan, usv: Usv, team_durations: Mapping[str, float]
    ) -> None:
        self._rules = rules
        self._scenario = rules.scenario
        self._indexed = indexed
        self._plan = indexed.plan
        self._usv = usv
        self._state = rules.starting_states[usv.id]
        self._route = indexed.open_routes[usv.id]
        self._tolerance = indexed.tolerance
        self._boarded = indexed.boarded
        self._team_durations = team_durations
        # What each stop really costs, with the leg to it. The checks of work and of legs each add their part.
        self._costs = [0.0] * len(self._route)
        self.violations: list[Violation] = []

        self._check_work()
        self._check_legs()
        if rules.moving_tasks:
            self._check_movement()
        self.spent = math.fsum([self._state.spent, *self._costs])
        self._check_afloat()
        self._check_sea_state()
        self._check_endurance()
        if usv.id not in rules.past.lost:
            self._check_return()
            self._check_until(indexed.whole_routes.get(usv.id, []))

    def _check_work(self) -> None:
        """The USV can do each task, and each stop takes the right time and uses the right resource."""
        work_at, team_durations = self._rules.work_of[self._usv.id], self._team_durations
        moving = self._rules.moving_tasks
        for number, stop in enumerate(self._route):
            if stop.kind != "task":
                duration, resource = self._time_at_landing(stop), 0.0
            elif work := work_at(stop.id):
                duration, resource = work.duration, work.resource
                if moving and stop.id in moving and moving[stop.id].has_track:
                    duration, resource = self._tracked_work(stop, work)
                elif team_durations:
                    duration = team_durations.get(stop.id, duration)
                if stop.id in self._rules.crowds:
                    duration += self._boarding_time(stop)
            else:
                self._report_ineligible(stop)
                # The scenario has no figures for this USV, so the plan's own stand.
                duration, resource = stop.end - stop.start, stop.resource
            self._costs[number] += resource
            if not abs(stop.start + duration - stop.end) <= self._tolerance:
                self._report_duration(stop, duration)
            if stop.resource != resource and not agrees(stop.resource, resource):
                uses = f"uses {spell(resource)} on USV {stop.usv}, not {spell(stop.resource)}"
                self._report_at(stop, "resource", uses)

    def _tracked_work(self, stop: Stop, own: RequiredWork) -> RequiredWork:
        # Only a mission with a track pays for loading this.
        from mrtas_cli.checker.tracked_work import tracked_work

        return tracked_work(self._rules, self._indexed, stop, own)

    def _boarding_time(self, stop: Stop) -> float:
        return rounded(self._rules.crowds[stop.id].boarding or 0) * self._boarded.get(stop, 0)

    def _time_at_landing(self, stop: Stop) -> float:
        """A call takes the time that its haven sets, and a return takes none."""
        return rounded(self._scenario.haven_by_id[stop.id].time) if stop.kind == "call" else 0

    def _report_ineligible(self, stop: Stop) -> None:
        options = self._scenario.options(self._scenario.task_by_id[stop.id])
        eligible = ", ".join(option.usv for option in options) or "none"
        self._report_at(stop, "eligibility", f"cannot be done by USV {stop.usv} (eligible: {eligible})")

    def _report_duration(self, stop: Stop, duration: float) -> None:
        takes = f"takes {spell(duration)}"
        if stop.id in self._team_durations:
            takes += " with its team"
        elif stop.kind == "task":
            takes += f" on USV {stop.usv}"
            if stop in self._boarded:
                takes += f" for {counted(self._boarded[stop], 'person')}"
        if stop.id in self._rules.moving_tasks and self._rules.moving_tasks[stop.id].has_track:
            takes += " along its track"
        ends = f"from {spell(stop.start)} it ends at {spell(stop.start + duration)}, not at {spell(stop.end)}"
        self._report_at(stop, "duration", f"{takes}, so {ends}")

    def _check_legs(self) -> None:
        """The USV makes one stop at a time, and has time to sail and to switch over between them."""
        scenario, usv, tolerance = self._scenario, self._usv, self._tolerance
        leg_between, switching_between = self._rules.leg_of[usv.id], self._rules.switching_of[usv.id]
        inner_leg_between = self._rules.inner_leg_of[usv.id]
        has_legs, has_switching = scenario.has_legs, bool(scenario.switching)
        free_at = self._state.free_at
        work_moves = bool(self._rules.moving_tasks)
        # These are None for as long as the starting state holds. A call does not change the last task.
        last_stop: Stop | None = None
        last_stop_id: str | None = None
        last_task: str | None = None
        for number, stop in enumerate(self._route):
            is_free = stop.start + tolerance >= free_at
            if not is_free:
                self.violations.append(self._not_free(stop, last_stop_id, free_at))

            is_task = stop.kind == "task"
            # A USV without an end has nowhere to return to, which `_check_return` reports.
            is_sailed_to = has_legs if is_task else (stop.kind == "call" or usv.end_position is not None)
            if is_sailed_to:
                if work_moves:
                    leg = self._rules.leg_between(usv, last_stop, stop)
                elif last_stop_id and stop.id:
                    leg = inner_leg_between(last_stop_id, stop.id)
                else:
                    leg = leg_between(last_stop_id, stop.id)
                if leg.rounded_higher and _stated_sailing_time(stop) > leg.sailing_time + tolerance:
                    leg = leg.rounded_higher
                self._costs[number] += leg.resource
                if leg.land_fault:
                    self._report_at(stop, "land", f"cannot be sailed to: {leg.land_fault}")
                elif is_free:
                    switching = switching_between(last_task, stop.id) if has_switching else 0
                    self._check_leg(stop, leg, switching, free_at)

            # A stop that lies wholly within an earlier one does not set the USV free.
            if is_free or stop.end > free_at:
                last_stop, last_stop_id, free_at = stop, stop.id, stop.end
                if is_task:
                    last_task = last_stop_id

    def _not_free(self, stop: Stop, last_stop_id: str | None, free_at: float) -> Violation:
        """Why the USV is not yet free for the stop: it lies in the past, or the USV is unready or busy."""
        past, usv = self._rules.past, self._usv
        if last_stop_id is None:
            if stop.start < past.now:
                return too_early(
                    stop, "past", f"now ({spell(past.now)})" if past.now else "the mission begins"
                )
            if stop.start < usv.ready:
                return too_early(stop, "ready", f"USV {usv.id} is ready at {spell(usv.ready)}")
            past_stops = past.stops().get(usv.id)
            last_stop_id = past_stops[-1].id if past_stops else ""
        if last_stop_id in self._scenario.task_by_id:
            last_stop = f"task {last_stop_id}"
        else:
            last_stop = f"its stop at {last_stop_id or 'its end'}"
        return too_early(stop, "overlap", f"USV {usv.id} ends {last_stop} at {spell(free_at)}")

    def _check_leg(self, stop: Stop, leg: RequiredLeg, switching: float, free_at: float) -> None:
        """There is time for the leg. If the plan gives the leg's own times and resource, they are right."""
        tolerance, sailing_time = self._tolerance, leg.sailing_time
        start, depart, arrive = stop.start, stop.depart, stop.arrive
        if start + tolerance < free_at + sailing_time + switching:
            self._report_no_time_for_leg(stop, sailing_time, switching, free_at)
        elif depart is None or arrive is None:
            return
        elif (
            depart + tolerance < free_at
            or abs(depart + sailing_time - arrive) > tolerance
            or arrive + switching > start + tolerance
        ):
            given = f"has a leg from {spell(depart)} to {spell(arrive)}"
            window = f"must lie between {spell(free_at)} and {spell(start - switching)}"
            self._report_at(stop, "leg", f"{given}, but the leg takes {spell(sailing_time)} and {window}")
        elif stop.transit_resource != leg.resource and not agrees(stop.transit_resource, leg.resource):
            uses = f"uses {spell(leg.resource)}, not {spell(stop.transit_resource)}"
            self._report_at(stop, "leg", f"has a leg that {uses}")

    def _report_no_time_for_leg(
        self, stop: Stop, sailing_time: float, switching: float, free_at: float
    ) -> None:
        if self._report_outrun(stop, free_at + sailing_time + switching):
            return
        needs = []
        if sailing_time:
            needs.append(f"{spell(sailing_time)} to sail")
        if switching:
            needs.append(f"{spell(switching)} to switch")
        verb = "be there" if stop.kind == "return" else "begin it"
        earliest = f"USV {stop.usv} can {verb} at {spell(free_at + sailing_time + switching)}"
        reason = f"it is free at {spell(free_at)} and needs {' and '.join(needs)}"
        kind = "transit" if stop.start + self._tolerance < free_at + sailing_time else "switching"
        self.violations.append(too_early(stop, kind, f"{earliest}: {reason}"))

    def _report_outrun(self, stop: Stop, arrival: float) -> bool:
        """A later start need not help a USV that is no faster than its target. Returns whether it is not."""
        task = self._rules.moving_tasks.get(stop.id)
        if task is None or task.drift is None:
            return False
        knots = self._rules.legs.knots(self._usv, self._scenario.sea_state_at(task))
        if task.drift.speed < knots:
            return False
        speeds = f"drifts at {spell(task.drift.speed)} kn, and USV {stop.usv} makes {spell(knots)} kn there"
        misses = f"it cannot reach the point where the task is at {spell(stop.start)} before {spell(arrival)}"
        self._report_at(stop, "drift", f"{speeds}: {misses}")
        return True

    def _check_movement(self) -> None:
        """Each track and each drift keeps off the land, and no target is lost before its work starts."""
        movement = self._rules.movement
        for stop in self._route:
            if task := self._rules.moving_tasks.get(stop.id):
                if fault := movement.course(task, stop.start, stop.end).land_fault:
                    self._report_at(stop, "land", fault)
                if movement.is_lost(task, stop.start):
                    drifted = f"has drifted over {FARTHEST_DRIFT_MILES:,} miles by {spell(stop.start)}"
                    self._report_at(stop, "drift", f"{drifted}, which is farther than any is followed")

    def _check_afloat(self) -> None:
        lost_at = self._rules.past.lost.get(self._usv.id)
        if lost_at is not None:
            for stop in self._route:
                self._report_at(stop, "lost_usv", f"is on USV {stop.usv}, which was lost at {spell(lost_at)}")

    def _check_sea_state(self) -> None:
        limit = self._usv.max_sea_state
        if not limit:
            return
        for stop in self._route:
            if stop.kind == "task":
                sea_state = self._scenario.sea_state_at(self._scenario.task_by_id[stop.id])
                if sea_state > limit:
                    too_rough = f"is in sea state {sea_state}, and USV {stop.usv} stands {limit} at most"
                    self._report_at(stop, "sea_state", too_rough)

    def _check_endurance(self) -> None:
        """From one refuelling to the next, the USV spends no more than its endurance less its reserve."""
        if self._usv.endurance is None:
            return
        budget = rounded(self._usv.endurance * (1 - self._usv.reserve))
        refuelling_havens = self._rules.refuelling_havens
        on_this_tank = [self._state.spent_since_refuelling]
        for stop, cost in zip(self._route, self._costs, strict=True):
            # The leg to a haven is sailed on the old tank.
            on_this_tank.append(cost)
            if stop.id in refuelling_havens:
                self._check_tank(math.fsum(on_this_tank), budget, refuels_at=stop.id)
                on_this_tank = []
        self._check_tank(math.fsum(on_this_tank), budget, refuels_at=None)

    def _check_tank(self, spent: float, budget: float, refuels_at: str | None) -> None:
        if spent - tolerance_at(spent) > budget:
            amount = self._rules.wording.resource
            spends = f"spends {amount(spent)}"
            if refuels_at:
                spends += f" before it refuels at {refuels_at}"
            elif spent + tolerance_at(spent) < self.spent:
                # It has spent more in all than on this tank, so it has refuelled.
                spends += " after it last refuels"
            excess = f"{amount(spent - budget)} more than the {amount(budget)} that its endurance allows"
            self._report_usv("endurance", f"{spends}, {excess}")

    def _check_return(self) -> None:
        """A USV that has an end and has left returns once, as its last stop. No other USV returns."""
        route = self._route
        # Most plans have no returns at all, and then the route need not be searched.
        returns = len([stop for stop in route if stop.kind == "return"]) if self._plan.returns else 0
        has_left = self._state.is_out or len(route) > returns
        if self._usv.end_position is None:
            if returns:
                self._report_usv("end", "has a return, but it has no end")
        elif not has_left:
            if returns:
                self._report_usv("end", "has a return, but it has not left")
        elif not returns:
            self._report_usv("end", "does not sail to its end")
        elif returns > 1 or route[-1].kind != "return":
            self._report_usv("end", "must sail to its end once, after all else")

    def _check_until(self, whole_route: list[Stop]) -> None:
        """The USV is done by its `until`. That holds for the stops of its past too."""
        if self._usv.until is None or not whole_route:
            return
        until = rounded(self._usv.until)
        # Of stops that end at one instant, the message names the later one.
        last = max(reversed(whole_route), key=attrgetter("end"))
        if last.end - self._tolerance > until:
            verb = "reaches its end" if last.kind == "return" else "finishes"
            late = self._rules.wording.overrun(last.end, "until", until)
            self._report_usv("until", f"{verb} {late}")

    def _report_at(self, stop: Stop, kind: str, predicate: str) -> None:
        self.violations.append(violation_at(stop, kind, predicate))

    def _report_usv(self, kind: str, predicate: str) -> None:
        self.violations.append(Violation(kind, f"USV {self._usv.id} {predicate}", usv=self._usv.id))


def _stated_sailing_time(stop: Stop) -> float:
    return (stop.arrive or 0) - (stop.depart or 0)
