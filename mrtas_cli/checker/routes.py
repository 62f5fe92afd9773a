"""What one USV does from its origin on: its work, its legs, its limits and its way home."""

import math
from collections.abc import Iterator, Mapping

from mrtas_cli.checker.rules import Leg, Rules, rounded
from mrtas_cli.checker.violations import broken, slack_at, too_early
from mrtas_cli.mission.stops import Stop
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Violation


class RouteCheck:
    """`spent` is what the USV really spends in the whole mission, once `faults` has run."""

    def __init__(self, rules: Rules, usv: str, slack: float) -> None:
        self.rules, self.scenario, self.slack = rules, rules.scenario, slack
        self.usv, self.origin = rules.scenario.usv_by_id[usv], rules.origins[usv]
        self.spent = self.origin.spent

    def faults(self, route: list[Stop], whole: list[Stop], longest: Mapping[str, float]) -> list[Violation]:
        """`whole` is the route with its past, and `longest` the duration of each team's task."""
        costs = [0.0] * len(route)
        found = [*self._work(route, longest, costs), *self._sequence(route, costs)] if route else []
        self.spent = math.fsum([self.origin.spent, *costs])
        return [*found, *self._fitness(route), *self._endurance(route, costs), *self._ending(route, whole)]

    def _work(
        self, route: list[Stop], longest: Mapping[str, float], costs: list[float]
    ) -> Iterator[Violation]:
        work_of, usv, slack = self.rules.work_on[self.usv.id], self.usv.id, self.slack
        for number, stop in enumerate(route):
            kind, place, _, start, end, stated, _, _, _ = stop
            if kind != "task":
                duration = rounded(self.scenario.haven_by_id[place].time) if place else 0
                resource = stated
            elif work := work_of(place):
                duration, resource = work
                if longest:
                    duration = longest.get(place, duration)
            else:
                able = ", ".join(o.usv for o in self.scenario.options(self.scenario.task_by_id[place]))
                yield broken("eligibility", stop, f"cannot be done by USV {usv} (eligible: {able or 'none'})")
                duration, resource = end - start, stated
            costs[number] = resource
            if not abs(start + duration - end) <= slack:
                who = " with its team" if place in longest else f" on USV {usv}" if kind == "task" else ""
                ends = f"from {spell(start)} it ends at {spell(start + duration)}, not at {spell(end)}"
                yield broken("duration", stop, f"takes {spell(duration)}{who}, so {ends}")
            if stated != resource and not abs(stated - resource) <= slack_at(resource):
                yield broken("resource", stop, f"uses {spell(resource)} on USV {usv}, not {spell(stated)}")

    def _sequence(self, route: list[Stop], costs: list[float]) -> Iterator[Violation]:
        """One stop at a time, with time for the leg from each to the next."""
        rules, usv, slack, has_legs = self.rules, self.usv.id, self.slack, self.scenario.has_legs
        leg_to, place, last_task, free = rules.leg_of[usv], None, None, self.origin.free
        for number, stop in enumerate(route):
            kind, target, _, start, end, _, _, _, _ = stop
            clear = start + slack >= free
            if not clear:
                yield self._not_free(stop, place, free)
            if (has_legs or kind != "task") and (target or self.usv.end_position):
                leg = leg_to(place, target)
                if leg.rounded_higher and (stop.arrive or 0) - (stop.depart or 0) > leg.transit + slack:
                    leg = leg.rounded_higher
                if place is not last_task:
                    leg = leg._replace(switching=rules.switching(usv, last_task, target))
                costs[number] += leg.resource
                if leg.aground:
                    yield broken("land", stop, f"cannot be sailed to: {leg.aground}")
                elif clear and (fault := _leg_fault(stop, leg, free, slack)):
                    yield fault
            if clear or end > free:
                place, free = target, end
                if kind == "task":
                    last_task = place

    def _not_free(self, stop: Stop, place: str | None, free: float) -> Violation:
        now, usv = self.rules.past.now, self.usv
        if place is None:
            if stop.start < now:
                return too_early("past", stop, f"now ({spell(now)})" if now else "the mission begins")
            if stop.start < usv.ready:
                return too_early("ready", stop, f"USV {usv.id} is ready at {spell(usv.ready)}")
            place = next((done.id for done in reversed(self.rules.past.stops().get(usv.id, []))), "")
        other = f"task {place}" if place in self.scenario.task_by_id else f"its stop at {place or 'its end'}"
        return too_early("overlap", stop, f"USV {usv.id} ends {other} at {spell(free)}")

    def _fitness(self, route: list[Stop]) -> Iterator[Violation]:
        """Whether the USV is afloat, and can stand the sea."""
        scenario, usv, lost = self.scenario, self.usv, self.rules.past.lost
        if usv.id in lost:
            gone = f"is on USV {usv.id}, which was lost at {spell(lost[usv.id])}"
            yield from (broken("lost_usv", stop, gone) for stop in route)
        if limit := usv.max_sea_state:
            for stop in route:
                if (
                    stop.kind == "task"
                    and (sea := scenario.sea_state_at(scenario.task_by_id[stop.id])) > limit
                ):
                    rough = f"is in sea state {sea}, and USV {usv.id} stands {limit} at most"
                    yield broken("sea_state", stop, rough)

    def _endurance(self, route: list[Stop], costs: list[float]) -> Iterator[Violation]:
        if (budget := self.usv.budget) is None:
            return
        havens = self.scenario.haven_by_id
        refuellings = (
            [n for n, stop in enumerate(route) if stop.id in havens and havens[stop.id].refuels]
            if havens
            else []
        )
        first, before = 0, self.origin.drawn
        for last in [*refuellings, len(route)]:
            spent = math.fsum([before, *costs[first : last + 1]])
            if spent - slack_at(spent) > budget:
                when = f" before it refuels at {route[last].id}" if last < len(route) else ""
                when = when or (" after it last refuels" if spent + slack_at(spent) < self.spent else "")
                over = f"{spell(spent - budget)} more than the {spell(budget)} that its endurance allows"
                message = f"USV {self.usv.id} spends {spell(spent)}{when}, {over}"
                yield Violation("endurance", message, usv=self.usv.id)
            first, before = last + 1, 0

    def _ending(self, route: list[Stop], whole: list[Stop]) -> Iterator[Violation]:
        usv = self.usv
        if usv.id in self.rules.past.lost:
            return
        returns = [number for number, stop in enumerate(route) if not stop.id]
        due = usv.end_position is not None and (self.origin.away or len(route) > len(returns))
        if due and returns != [len(route) - 1]:
            what = "must sail to its end once, after all else" if returns else "does not sail to its end"
            yield Violation("end", f"USV {usv.id} {what}", usv=usv.id)
        elif returns and not due:
            why = "it has not left" if usv.end_position else "it has no end"
            yield Violation("end", f"USV {usv.id} has a return, but {why}", usv=usv.id)
        if usv.until is not None and whole:
            last, until = max(reversed(whole), key=lambda stop: stop.end), rounded(usv.until)
            if last.end - self.slack > until:
                what = "reaches its end" if last.kind == "return" else "finishes"
                late = f"at {spell(last.end)}, {spell(last.end - until)} after its until of {spell(until)}"
                yield Violation("until", f"USV {usv.id} {what} {late}", usv=usv.id)


def _leg_fault(stop: Stop, leg: Leg, free: float, slack: float) -> Violation | None:
    transit, switching, resource, _, _ = leg
    _, _, usv, start, _, _, depart, arrive, stated = stop
    if start + slack < free + transit + switching:
        needs = [
            f"{spell(time)} {what}" for time, what in ((transit, "to sail"), (switching, "to switch")) if time
        ]
        why = f"USV {usv} can {'begin it' if stop.id else 'be there'} at {spell(free + transit + switching)}"
        kind = "transit" if start + slack < free + transit else "switching"
        return too_early(kind, stop, f"{why}: it is free at {spell(free)} and needs {' and '.join(needs)}")
    if depart is None or arrive is None:
        return None
    if depart + slack < free or abs(depart + transit - arrive) > slack or arrive + switching > start + slack:
        given = f"has a leg from {spell(depart)} to {spell(arrive)}, but the leg takes {spell(transit)}"
        return broken(
            "leg", stop, f"{given} and must lie between {spell(free)} and {spell(start - switching)}"
        )
    if stated != resource and abs(stated - resource) > slack_at(resource):
        return broken("leg", stop, f"has a leg that uses {spell(resource)}, not {spell(stated)}")
    return None
