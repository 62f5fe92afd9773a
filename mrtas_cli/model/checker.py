"""The plan checker. It judges a schedule on its merits, whether or not a decoder would give it."""

import math
from collections import Counter
from collections.abc import Iterator

from mrtas_cli.model.plan import Plan, Slot, Violation
from mrtas_cli.model.rules import Leg, Rules, rounded
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.units import TICKS_PER_UNIT, spell

_latest: "Checker | None" = None


def check_plan(scenario: Scenario, plan: Plan) -> list[Violation]:
    """Every rule that the plan breaks. The plans of one scenario share the work of preparing it."""
    global _latest
    checker = _latest
    if checker is None or checker.scenario is not scenario:
        checker = _latest = Checker(scenario)
    return checker.check(plan)


class Checker:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.rules = Rules(scenario)
        self._open = [task for task in scenario.tasks if task.id not in self.rules.started]
        self._edges = [(other, task.id) for task in self._open for other in task.after]
        self._releases = [(task.id, rounded(task.release)) for task in self._open if task.release]
        self._deadlines = [(t.id, rounded(t.deadline)) for t in scenario.tasks if t.deadline is not None]

    def check(self, plan: Plan) -> list[Violation]:
        slots = {slot.task: slot for slot in plan.schedule}
        mct = max((slot.end for slot in plan.schedule), default=0)
        slack = _slack(mct)
        found = [*self._coverage(plan, slots), *self._past(slots), *self._timing(slots, slack)]
        spent = []
        for usv, route in self.rules.open_routes(plan.schedule).items():
            costs = [self.rules.origins[usv].spent]
            if route:
                found += self._work(usv, route, costs, slack)
                found += self._sequence(usv, route, costs, slack)
            spent.append(math.fsum(costs))
            found += self._fitness(usv, route, spent[-1])
        for kind, stated, true in (("mct", plan.mct, mct), ("rc", plan.rc, math.fsum(spent))):
            if not abs(stated - true) <= _slack(true):
                message = f"{kind.upper()} is given as {spell(stated)}, but comes to {spell(true)}"
                found.append(Violation(kind, message))
        return found

    def _coverage(self, plan: Plan, slots: dict[str, Slot]) -> Iterator[Violation]:
        tasks, fleet = self.scenario.task_by_id, self.scenario.usv_by_id
        sequence = tuple([slot.task for slot in plan.schedule])
        usvs = tuple([slot.usv for slot in plan.schedule])
        if slots.keys() != tasks.keys() or len(sequence) != len(slots):
            for task, count in Counter(sequence).items():
                if task not in tasks:
                    yield Violation("unknown_task", f"task {task} is not in the scenario", task)
                elif count > 1:
                    yield Violation("repeated", f"task {task} is scheduled {count} times", task)
            yield from (
                Violation("missing", f"task {t} is not scheduled", t) for t in tasks if t not in slots
            )
        if strangers := set(usvs) - fleet.keys():
            for slot in plan.schedule:
                if slot.usv in strangers:
                    yield _broken("unknown_usv", slot, f"is on USV {slot.usv}, which is not in the scenario")
        if (sequence, usvs) != (tuple(plan.sequence), tuple(plan.usvs)):
            yield Violation("chromosome", "the chromosome and the schedule differ in their tasks or USVs")

    def _past(self, slots: dict[str, Slot]) -> Iterator[Violation]:
        for task, record in self.rules.started.items():
            slot = slots.get(task, record)
            if slot != record and _rounded(slot) != _rounded(record):
                fact = f"on USV {record.usv}, from {spell(record.start)} to {spell(record.end)}"
                yield _broken("past", slot, f"has already started ({fact}) and must stay as recorded")

    def _timing(self, slots: dict[str, Slot], slack: float) -> Iterator[Violation]:
        for before, task in self._edges:
            if task in slots and before in slots and slots[task].start + slack < slots[before].end:
                why = f"its predecessor {before} ends at {spell(slots[before].end)}"
                yield _too_early("precedence", slots[task], why)
        for task, release in self._releases:
            if task in slots and slots[task].start + slack < release:
                yield _too_early("release", slots[task], f"its release at {spell(release)}")
        for task, deadline in self._deadlines:
            if (slot := slots.get(task)) and slot.end - slack > deadline:
                late = f"ends at {spell(slot.end)}, {spell(slot.end - deadline)} after its deadline"
                yield _broken("deadline", slot, f"{late} of {spell(deadline)}")

    def _work(self, usv: str, route: list[Slot], costs: list[float], slack: float) -> Iterator[Violation]:
        work_of = self.rules.work
        for slot in route:
            if (work := work_of(slot.task, usv)) is None:
                able = ", ".join(o.usv for o in self.scenario.options(self.scenario.task_by_id[slot.task]))
                yield _broken(
                    "eligibility", slot, f"cannot be done by USV {usv} (eligible: {able or 'none'})"
                )
                costs.append(slot.resource)
                continue
            duration, resource = work
            costs.append(resource)
            if not abs(slot.start + duration - slot.end) <= slack:
                ends = f"from {spell(slot.start)} it ends at {spell(slot.start + duration)}"
                takes = f"takes {spell(duration)} on USV {usv}, so {ends}, not at {spell(slot.end)}"
                yield _broken("duration", slot, takes)
            if slot.resource != resource and not abs(slot.resource - resource) <= _slack(resource):
                uses = f"uses {spell(resource)} on USV {usv}, not {spell(slot.resource)}"
                yield _broken("resource", slot, uses)

    def _sequence(self, usv: str, route: list[Slot], costs: list[float], slack: float) -> Iterator[Violation]:
        """One task at a time, with time for the way from each to the next."""
        has_legs = self.scenario.has_legs
        previous, free = None, self.rules.origins[usv].free
        for slot in route:
            clear = slot.start + slack >= free
            if not clear:
                yield self._not_free(slot, previous, free)
            if has_legs:
                leg = self.rules.leg(usv, previous, slot.task)
                if leg.rounded_higher and _sailing(slot) > leg.transit + slack:
                    leg = leg.rounded_higher
                costs.append(leg.resource)
                if clear and (fault := _leg_fault(slot, leg, free, slack)):
                    yield fault
            if clear or slot.end > free:
                previous, free = slot.task, slot.end

    def _not_free(self, slot: Slot, previous: str | None, free: float) -> Violation:
        now, ready = self.rules.past.now, self.scenario.usv_by_id[slot.usv].ready
        if previous is None and slot.start < now:
            return _too_early("past", slot, f"now ({spell(now)})" if now else "the mission begins")
        if previous is None and slot.start < ready:
            return _too_early("ready", slot, f"USV {slot.usv} is ready at {spell(ready)}")
        other = self.rules.origins[slot.usv].last_task if previous is None else previous
        return _too_early("overlap", slot, f"USV {slot.usv} ends task {other} at {spell(free)}")

    def _fitness(self, usv_id: str, route: list[Slot], spent: float) -> Iterator[Violation]:
        """Whether the USV is afloat, can stand the sea, and has the endurance."""
        usv, lost = self.scenario.usv_by_id[usv_id], self.rules.past.lost
        if usv_id in lost:
            gone = f"is on USV {usv_id}, which was lost at {spell(lost[usv_id])}"
            yield from (_broken("lost_usv", slot, gone) for slot in route)
        if usv.max_sea_state:
            for slot in route:
                if (
                    sea := self.scenario.sea_state_at(self.scenario.task_by_id[slot.task])
                ) > usv.max_sea_state:
                    limit = f"is in sea state {sea}, and USV {usv_id} stands {usv.max_sea_state} at most"
                    yield _broken("sea_state", slot, limit)
        if (budget := usv.budget) is not None and spent - _slack(spent) > budget:
            over = f"{spell(spent - budget)} more than the {spell(budget)} that its endurance allows"
            yield Violation("endurance", f"USV {usv_id} spends {spell(spent)}, {over}", usv=usv_id)


def _leg_fault(slot: Slot, leg: Leg, free: float, slack: float) -> Violation | None:
    transit, switching, resource, _ = leg
    if slot.start + slack < free + transit + switching:
        needs = [
            f"{spell(time)} {what}" for time, what in ((transit, "to sail"), (switching, "to switch")) if time
        ]
        why = f"USV {slot.usv} can begin it at {spell(free + transit + switching)}"
        kind = "transit" if slot.start + slack < free + transit else "switching"
        return _too_early(kind, slot, f"{why}: it is free at {spell(free)} and needs {' and '.join(needs)}")
    depart, arrive = slot.depart, slot.arrive
    if depart is None or arrive is None:
        return None
    if (
        depart + slack < free
        or abs(depart + transit - arrive) > slack
        or arrive + switching > slot.start + slack
    ):
        given = f"has a leg from {spell(depart)} to {spell(arrive)}, but the leg takes {spell(transit)}"
        return _broken(
            "leg", slot, f"{given} and must lie between {spell(free)} and {spell(slot.start - switching)}"
        )
    if slot.transit_resource != resource and abs(slot.transit_resource - resource) > _slack(resource):
        return _broken(
            "leg", slot, f"has a leg that uses {spell(resource)}, not {spell(slot.transit_resource)}"
        )
    return None


def _slack(size: float) -> float:
    """Half a tick, and what floating point loses at this size."""
    return 0.5 / TICKS_PER_UNIT + 4 * math.ulp(size)


def _sailing(slot: Slot) -> float:
    return (slot.arrive or 0) - (slot.depart or 0)


def _rounded(slot: Slot) -> list[object]:
    return [round(value, 6) if isinstance(value, float) else value for value in slot]


def _broken(kind: str, slot: Slot, what: str) -> Violation:
    return Violation(kind, f"task {slot.task} {what}", slot.task, slot.usv)


def _too_early(kind: str, slot: Slot, moment: str) -> Violation:
    return _broken(kind, slot, f"starts at {spell(slot.start)}, before {moment}")
