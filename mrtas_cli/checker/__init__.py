"""The plan checker. It judges a schedule on its merits, whether or not a decoder would give it."""

import math
from collections.abc import Iterator
from itertools import chain
from operator import attrgetter

from mrtas_cli.checker.coverage import coverage_faults, open_routes, past_faults
from mrtas_cli.checker.rescue import longest_work, measures, people_faults, team_faults
from mrtas_cli.checker.routes import RouteCheck
from mrtas_cli.checker.rules import Rules, rounded
from mrtas_cli.checker.violations import broken, slack_at, too_early
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.stops import Slot
from mrtas_cli.mission.units import TICKS_PER_UNIT, spell
from mrtas_cli.plans.plan import Plan, Violation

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
        waiting = [task for task in scenario.tasks if task.id not in self.rules.started]
        self._edges = [(other, task.id) for task in waiting for other in task.after]
        self._releases = [(task.id, rounded(task.release)) for task in waiting if task.release]
        self._deadlines = [(t.id, rounded(t.deadline)) for t in scenario.tasks if t.deadline is not None]
        self._teams = [task for task in waiting if task.team_size > 1]
        self._has_persons = any(task.persons for task in scenario.tasks)

    def check(self, plan: Plan) -> list[Violation]:
        rules, stops = self.rules, plan.stops()
        # One member stands for its team; `team_faults` sees that they keep together.
        slots = {slot.task: slot for slot in plan.schedule}
        mct = max(map(attrgetter("end"), chain.from_iterable(stops.values())), default=0)
        slack = slack_at(mct)
        found = [*coverage_faults(rules, plan, slots), *past_faults(rules, plan)]
        found += self._timing(plan, slots, slack)
        found += team_faults(self._teams, plan, slack)

        routes, longest = open_routes(rules, stops), longest_work(rules, self._teams, plan)
        spent = []
        for usv, route in routes.items():
            check = RouteCheck(rules, usv, slack)
            found += check.faults(route, stops.get(usv, []), longest)
            spent.append(check.spent)
        if self._has_persons or plan.shares:
            found += people_faults(rules, plan, routes)

        for kind, stated, true in (("mct", plan.mct, mct), ("rc", plan.rc, math.fsum(spent))):
            if not abs(stated - true) <= slack_at(true):
                found.append(_misstated(kind, kind.upper(), stated, true))
        return [*found, *self._measures(plan, slots, slack)]

    def _timing(self, plan: Plan, slots: dict[str, Slot], slack: float) -> Iterator[Violation]:
        undone = set(plan.undone)
        for before, task in self._edges:
            if task not in slots:
                continue
            if before in slots:
                if slots[task].start + slack < slots[before].end:
                    why = f"its predecessor {before} ends at {spell(slots[before].end)}"
                    yield too_early("precedence", slots[task], why)
            elif before in undone:
                yield broken("precedence", slots[task], f"is done, and its predecessor {before} is not")
        for task, release in self._releases:
            if task in slots and slots[task].start + slack < release:
                yield too_early("release", slots[task], f"its release at {spell(release)}")
        for task, deadline in self._deadlines if plan.lateness is None else ():
            if (slot := slots.get(task)) and slot.end - slack > deadline:
                late = f"ends at {spell(slot.end)}, {spell(slot.end - deadline)} after its deadline"
                yield broken("deadline", slot, f"{late} of {spell(deadline)}")

    def _measures(self, plan: Plan, slots: dict[str, Slot], slack: float) -> Iterator[Violation]:
        if plan.wait is None and plan.lateness is None:
            return
        wait, lateness = measures(self.scenario, slots)
        # The wait is a mean, rounded to a tick.
        if plan.wait is not None and not abs(plan.wait - (wait or 0)) <= slack + 1 / TICKS_PER_UNIT:
            yield _misstated("wait", "the wait", plan.wait, wait or 0)
        lost_in_sum = len(self._deadlines) * math.ulp(plan.mct)
        if (
            plan.lateness is not None
            and not abs(plan.lateness - lateness) <= slack_at(lateness) + lost_in_sum
        ):
            yield _misstated("lateness", "the lateness", plan.lateness, lateness)


def _misstated(kind: str, name: str, stated: float, true: float) -> Violation:
    return Violation(kind, f"{name} is given as {spell(stated)}, but comes to {spell(true)}")
