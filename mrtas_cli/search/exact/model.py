"""A mission for CP-SAT: an optional interval for each option and, with legs, a circuit for each USV."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from operator import mul
from typing import TypeVar

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.decoders import decode_stops
from mrtas_cli.scheduling.legs import Leg
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds.relaxation import Relaxation
from mrtas_cli.search.exact.ledger import Box
from mrtas_cli.search.exact.routes import possible_legs

Item = TypeVar("Item")
Terms = list[tuple[IntVar, int]]

# CP-SAT passes bounds through doubles, which beyond this cannot tell one step from the next.
MOST_STEPS = 2**53


class MissionModel:
    """Variables count in the largest steps that lose nothing: `time_grain` and `resource_grain` ticks.

    `rc` leaves out what is already spent. `checkpoint` is called often while building, and may raise.
    """

    def __init__(self, problem: Problem, checkpoint: Callable[[], None] = lambda: None) -> None:
        self.problem, self._checkpoint = problem, checkpoint
        self.cp = CpModel()
        # The most that a time or the RC can come to.
        self.most_steps = 0
        self._relaxation = relaxation = Relaxation(problem)
        # By USV, then (place, target).
        self._legs: list[dict[tuple[int, int], Leg]] = [{} for _ in problem.origins]
        if problem.scenario.has_legs:
            for usv, place, task, leg in self._watched(possible_legs(relaxation)):
                self._legs[usv][place, task] = leg
        costs = [leg.resource for legs in self._legs for leg in legs.values()]
        self.resource_grain = math.gcd(*relaxation.resource[relaxation.eligible].tolist(), *costs) or 1
        self.time_grain = relaxation.time_grain

        self.starts: list[IntVar] = []
        self.ends: list[IntVar] = []
        self.durations: list[IntVar] = []
        self.chosen: list[dict[int, IntVar]] = []
        self.sails: dict[tuple[int, int, int], IntVar] = {}
        self._add_tasks()
        # Tasks of no duration may share an instant; ranks keep routes and precedence in one order there.
        self.ranks = {
            task: self.cp.new_int_var(0, len(problem.tasks), "")
            for task in range(len(problem.tasks))
            if problem.scenario.has_legs and not relaxation.shortest[task]
        }
        self._add_precedence()
        spending = [term for usv in range(len(problem.origins)) for term in self._add_usv(usv)]
        self.rc = self.cp.new_int_var(0, self._counted(sum(cost for _, cost in spending)), "rc")
        self.cp.add(self.rc == _total(spending))

    def within(self, mct: int, rc: int) -> CpModel:
        """A copy that admits only plans with at most these objectives, in ticks."""
        cp = self.cp.clone()
        cp.add(self.mct <= mct // self.time_grain)
        cp.add(self.rc <= (rc - self.problem.rc_spent) // self.resource_grain)
        return cp

    def plan(self, solver: CpSolver) -> tuple[Box, Plan]:
        """The solver's plan, with every task as early as its route allows."""
        problem, value = self.problem, solver.value
        ranks = {task: value(rank) for task, rank in self.ranks.items()}
        order = sorted(
            problem.order, key=lambda t: (value(self.starts[t]), value(self.ends[t]), ranks.get(t, 0))
        )
        stops = [(task, usv) for task in order for usv, chosen in self.chosen[task].items() if value(chosen)]
        plan = decode_stops(problem, stops)
        rc = problem.rc_spent + value(self.rc) * self.resource_grain
        return Box(self.steps(plan.mct) * self.time_grain, rc), plan

    def steps(self, time: float) -> int:
        return (ticks(time) + self.time_grain // 2) // self.time_grain

    def _watched(self, items: Iterable[Item]) -> Iterator[Item]:
        for item in items:
            self._checkpoint()
            yield item

    def _counted(self, steps: int) -> int:
        if steps >= MOST_STEPS:
            raise OverflowError
        self.most_steps = max(self.most_steps, steps)
        return steps

    def _horizon(self) -> int:
        """No decoded plan ends later than all tasks in a row, each by its longest leg and slowest option."""
        problem = self.problem
        longest_legs: Counter[int] = Counter()
        for legs in self._legs:
            for (_, target), leg in legs.items():
                longest_legs[target] = max(longest_legs[target], leg.time)
        outset = max([problem.mct_floor, *problem.releases, *(origin.ready for origin in problem.origins)])
        return outset + longest_legs.total() + int(self._relaxation.duration.max(axis=1, initial=0).sum())

    def _add_tasks(self) -> None:
        problem, cp, grain = self.problem, self.cp, self.time_grain
        horizon = self._counted(self._horizon() // grain)
        self.mct = cp.new_int_var(problem.mct_floor // grain, horizon, "mct")
        for task, options in self._watched(enumerate(problem.options)):
            start, end = (cp.new_int_var(problem.releases[task] // grain, horizon, "") for _ in range(2))
            chosen = {usv: cp.new_bool_var("") for usv in options}
            lengths = (self._relaxation.duration[task, list(options)] // grain).tolist()
            duration = cp.new_int_var(min(lengths, default=0), max(lengths, default=0), "")
            if problem.tasks[task].team_size == 1:
                cp.add_exactly_one(chosen.values())
                cp.add(duration == LinearExpr.weighted_sum(list(chosen.values()), lengths))
            else:
                self._add_team(problem.roles[task], chosen)
                cp.add_max_equality(duration, [0, *map(mul, chosen.values(), lengths)])
            cp.new_interval_var(start, duration, end, "")
            if problem.deadlines[task] < UNLIMITED:
                cp.add(end <= problem.deadlines[task] // grain)
            self.starts.append(start)
            self.durations.append(duration)
            self.ends.append(end)
            self.chosen.append(chosen)

    def _add_team(self, roles: list[tuple[int, ...]], chosen: dict[int, IntVar]) -> None:
        """Members of the same role are counted, not told apart, which would only multiply equal plans."""
        serves = {role: {usv: self.cp.new_bool_var("") for usv in role} for role in roles}
        for role, count in Counter(roles).items():
            self.cp.add(LinearExpr.sum(list(serves[role].values())) == count)
        for usv, in_team in chosen.items():
            self.cp.add(in_team == sum(members[usv] for members in serves.values() if usv in members))

    def _add_precedence(self) -> None:
        for task, successors in self._watched(enumerate(self.problem.successors)):
            for later in successors:
                self.cp.add(self.ends[task] <= self.starts[later])
                if task in self.ranks and later in self.ranks:
                    self.cp.add(self.ranks[task] < self.ranks[later])
            if not successors:
                self.cp.add(self.ends[task] <= self.mct)

    def _add_usv(self, usv: int) -> Terms:
        """Its constraints. Returns what it spends."""
        problem, relaxation, cp, grain = self.problem, self._relaxation, self.cp, self.time_grain
        origin, until = problem.origins[usv], problem.untils[usv]
        own = [task for task, options in enumerate(problem.options) if usv in options]
        intervals, load, spending = [], [], []
        for task in self._watched(own):
            start, end, chosen = self.starts[task], self.ends[task], self.chosen[task][usv]
            # The shortest leg to a task keeps the USV busy too, which tells long before a route is chosen.
            lead = int(relaxation.legs.onward.time[task, usv]) // grain
            length = int(relaxation.duration[task, usv]) // grain
            if problem.tasks[task].team_size == 1:
                interval = cp.new_optional_fixed_size_interval_var(start - lead, lead + length, chosen, "")
            else:
                interval = cp.new_optional_interval_var(
                    start - lead, lead + self.durations[task], end, chosen, ""
                )
            intervals.append(interval)
            if (arrival := int(relaxation.arrival[task, usv])) > problem.releases[task]:
                cp.add(start >= arrival // grain).only_enforce_if(chosen)
            if until < UNLIMITED:
                cp.add(end <= until // grain).only_enforce_if(chosen)
            load.append((chosen, length))
            spending.append((chosen, problem.options[task][usv].resource // self.resource_grain))
        cp.add_no_overlap(intervals)
        if problem.scenario.has_legs:
            self._add_route(usv, own, load, spending)
        elif origin.away:
            cp.add(self.mct >= origin.ready // grain)
            cp.add(origin.ready <= until)
        # Redundant, but it gives the linear relaxation a grip on MCT. It must hold for an unused USV.
        idle = 0
        if own and not relaxation.legs.has_end[usv]:
            head = (
                0 if problem.scenario.has_legs else min(int(relaxation.earliest_start[t, usv]) for t in own)
            )
            idle = min(head + min(relaxation.tails[task] for task in own), max(relaxation.earliest_ends))
        cp.add(_total(load) + idle // grain <= self.mct)
        if origin.budget < UNLIMITED:
            cp.add(_total(spending) <= origin.budget // self.resource_grain)
        return spending

    def _add_route(self, usv: int, own: list[int], load: Terms, spending: Terms) -> None:
        """A circuit from the origin through the USV's tasks. Extends `load` and `spending` by its legs."""
        problem, cp, grain = self.problem, self.cp, self.time_grain
        home, origin = problem.origin_place(usv), problem.origins[usv]
        node = {place: number for number, place in enumerate([home, *own])}
        arcs = [(node[task], node[task], ~self.chosen[task][usv]) for task in own]
        for (place, target), leg in self._watched(self._legs[usv].items()):
            self.sails[usv, place, target] = sails = cp.new_bool_var("")
            arcs.append((node[place], node[target], sails))
            spending.append((sails, leg.resource // self.resource_grain))
            time = leg.time // grain
            if place == target:
                cp.add_bool_and([~self.chosen[task][usv] for task in own]).only_enforce_if(sails)
                time += origin.away * origin.ready // grain
            elif place == home:
                time = (
                    max(origin.ready + leg.time, int(self._relaxation.earliest_start[target, usv])) // grain
                )
                cp.add(self.starts[target] >= time).only_enforce_if(sails)
            elif target != home:
                cp.add(self.ends[place] + time <= self.starts[target]).only_enforce_if(sails)
                if place in self.ranks and target in self.ranks:
                    cp.add(self.ranks[place] < self.ranks[target]).only_enforce_if(sails)
            elif time:
                cp.add(self.ends[place] + time <= self.mct).only_enforce_if(sails)
                if problem.untils[usv] < UNLIMITED:
                    cp.add(self.ends[place] + time <= problem.untils[usv] // grain).only_enforce_if(sails)
            load.append((sails, time))
        # A circuit passes over a node that no arc names.
        cp.add_exactly_one(sails for tail, _, sails in arcs if tail == 0)
        if arcs:
            cp.add_circuit(arcs)


def _total(terms: Terms) -> LinearExpr:
    return LinearExpr.weighted_sum([variable for variable, _ in terms], [weight for _, weight in terms])
