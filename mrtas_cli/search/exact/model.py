"""A mission for CP-SAT: an optional interval for each option and, with legs, a circuit for each USV."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from mrtas_cli.model.decoders import decode
from mrtas_cli.model.legs import Leg
from mrtas_cli.model.problem import Chromosome, Problem
from mrtas_cli.model.units import UNLIMITED, ticks
from mrtas_cli.search.bounds.relaxation import Relaxation
from mrtas_cli.search.exact.ledger import Box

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
        self._relaxation = relaxation = Relaxation(problem)
        # By USV, then (place, task).
        self._legs: list[dict[tuple[int, int], Leg]] = [{} for _ in problem.origins]
        if problem.scenario.has_legs:
            for usv, place, task, leg in self._watched(_possible_legs(relaxation)):
                self._legs[usv][place, task] = leg
        costs = [leg.resource for legs in self._legs for leg in legs.values()]
        self.resource_grain = math.gcd(*relaxation.resource[relaxation.eligible].tolist(), *costs) or 1
        self.time_grain = relaxation.time_grain

        self.starts: list[IntVar] = []
        self.ends: list[IntVar] = []
        self.durations: list[IntVar] = []
        self.chosen: list[dict[int, IntVar]] = []
        self.sails: dict[tuple[int, int, int], IntVar] = {}
        self.unused: dict[int, IntVar] = {}
        self._add_tasks()
        # Tasks of no duration may share an instant; ranks keep routes and precedence in one order there.
        self.ranks = {
            task: self.cp.new_int_var(0, len(problem.tasks), "")
            for task, options in enumerate(problem.options)
            if problem.scenario.has_legs and any(not work.duration for work in options.values())
        }
        self._add_precedence()
        spending = [term for usv in range(len(problem.origins)) for term in self._add_usv(usv)]
        self.rc = self.cp.new_int_var(0, _trusted(sum(cost for _, cost in spending)), "rc")
        self.cp.add(self.rc == _total(spending))

    def within(self, mct: int, rc: int) -> CpModel:
        """A copy that admits only plans with at most these objectives, in ticks."""
        cp = self.cp.clone()
        cp.add(self.mct <= mct // self.time_grain)
        cp.add(self.rc <= (rc - self.problem.rc_spent) // self.resource_grain)
        return cp

    def plan(self, solver: CpSolver) -> tuple[Box, Chromosome]:
        """The solver's plan, with every task as early as its route allows."""
        problem, value = self.problem, solver.value
        ranks = {task: value(rank) for task, rank in self.ranks.items()}
        order = sorted(
            problem.order, key=lambda t: (value(self.starts[t]), value(self.ends[t]), ranks.get(t, 0))
        )
        usv_of = [next(usv for usv, chosen in options.items() if value(chosen)) for options in self.chosen]
        chromosome = Chromosome(order, usv_of)
        mct = self.steps(decode(problem, chromosome, "greedy").plan.mct) * self.time_grain
        return Box(mct, problem.rc_spent + value(self.rc) * self.resource_grain), chromosome

    def steps(self, time: float) -> int:
        return (ticks(time) + self.time_grain // 2) // self.time_grain

    def _watched(self, items: Iterable[Item]) -> Iterator[Item]:
        for item in items:
            self._checkpoint()
            yield item

    def _horizon(self) -> int:
        """No decoded plan ends later than all tasks in a row, each by its longest leg and slowest option."""
        problem = self.problem
        longest_legs = [0] * len(problem.tasks)
        for legs in self._legs:
            for (_, task), leg in legs.items():
                longest_legs[task] = max(longest_legs[task], leg.time)
        outset = max([problem.mct_floor, *problem.releases, *(origin.ready for origin in problem.origins)])
        return outset + sum(longest_legs) + int(self._relaxation.duration.max(axis=1).sum())

    def _add_tasks(self) -> None:
        problem, cp, grain = self.problem, self.cp, self.time_grain
        horizon = _trusted(self._horizon() // grain)
        self.mct = cp.new_int_var(problem.mct_floor // grain, horizon, "mct")
        for task, options in self._watched(enumerate(problem.options)):
            start, end = (cp.new_int_var(problem.releases[task] // grain, horizon, "") for _ in range(2))
            chosen = {usv: cp.new_bool_var("") for usv in options}
            lengths = [work.duration // grain for work in options.values()]
            duration = cp.new_int_var(min(lengths, default=0), max(lengths, default=0), "")
            cp.add_exactly_one(chosen.values())
            cp.add(duration == LinearExpr.weighted_sum(list(chosen.values()), lengths))
            cp.new_interval_var(start, duration, end, "")
            if problem.deadlines[task] < UNLIMITED:
                cp.add(end <= problem.deadlines[task] // grain)
            self.starts.append(start)
            self.durations.append(duration)
            self.ends.append(end)
            self.chosen.append(chosen)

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
        own = {task: options[usv] for task, options in enumerate(problem.options) if usv in options}
        intervals, load, spending = [], [], []
        for task, work in self._watched(own.items()):
            start, chosen, length = self.starts[task], self.chosen[task][usv], work.duration // grain
            # The shortest leg to a task keeps the USV busy too, which tells long before a route is chosen.
            lead = int(relaxation.legs.onward.time[task, usv]) // grain
            intervals.append(cp.new_optional_fixed_size_interval_var(start - lead, lead + length, chosen, ""))
            if (arrival := int(relaxation.arrival[task, usv])) > problem.releases[task]:
                cp.add(start >= arrival // grain).only_enforce_if(chosen)
            load.append((chosen, length))
            spending.append((chosen, work.resource // self.resource_grain))
        if own:
            cp.add_no_overlap(intervals)
            if problem.scenario.has_legs:
                self._add_route(usv, list(own), load, spending)
            # Redundant, but it gives the linear relaxation a grip on MCT. It must hold for an unused USV.
            head = 0 if self._legs[usv] else min(int(relaxation.earliest_start[t, usv]) for t in own)
            idle = min(head + min(relaxation.tails[task] for task in own), max(relaxation.earliest_ends))
            cp.add(_total(load) + idle // grain <= self.mct)
        if (budget := problem.origins[usv].budget) < UNLIMITED:
            cp.add(_total(spending) <= budget // self.resource_grain)
        return spending

    def _add_route(self, usv: int, own: list[int], load: Terms, spending: Terms) -> None:
        """A circuit from the origin through the USV's tasks. Extends `load` and `spending` by its legs."""
        cp, grain = self.cp, self.time_grain
        home, ready = self.problem.origin_place(usv), self.problem.origins[usv].ready
        node = {place: number for number, place in enumerate([home, *own])}
        self.unused[usv] = cp.new_bool_var("")
        arcs = [(0, 0, self.unused[usv]), *((node[t], node[t], ~self.chosen[t][usv]) for t in own)]
        for task in own:
            cp.add_implication(self.unused[usv], ~self.chosen[task][usv])
            self.sails[usv, task, home] = is_last = cp.new_bool_var("")
            arcs.append((node[task], 0, is_last))
        for (place, task), leg in self._watched(self._legs[usv].items()):
            self.sails[usv, place, task] = sails = cp.new_bool_var("")
            arcs.append((node[place], node[task], sails))
            spending.append((sails, leg.resource // self.resource_grain))
            if place == home:
                begins = max(ready + leg.time, int(self._relaxation.earliest_start[task, usv])) // grain
                cp.add(self.starts[task] >= begins).only_enforce_if(sails)
                load.append((sails, begins))
                continue
            cp.add(self.ends[place] + leg.time // grain <= self.starts[task]).only_enforce_if(sails)
            load.append((sails, leg.time // grain))
            if place in self.ranks and task in self.ranks:
                cp.add(self.ranks[place] < self.ranks[task]).only_enforce_if(sails)
        cp.add_circuit(arcs)


def _possible_legs(relaxation: Relaxation) -> Iterator[tuple[int, int, int, Leg]]:
    """(USV, place, task, leg), without the legs that precedence or a deadline rules out."""
    problem = relaxation.problem
    latest_ends = relaxation.latest_ends(problem.deadlines)
    # For each task, a bit for itself and for every task that it waits for.
    earlier = [1 << task for task in range(len(problem.tasks))]
    for task in problem.order:
        for other in problem.predecessors[task]:
            earlier[task] |= earlier[other]

    for usv, origin in enumerate(problem.origins):
        own = [task for task, options in enumerate(problem.options) if usv in options]
        ends = (relaxation.earliest_start[:, usv] + relaxation.duration[:, usv]).tolist()
        places = [(problem.origin_place(usv), origin.ready, 0)]
        places += [(task, ends[task], earlier[task]) for task in own]
        for place, free, done in places:
            for task in own:
                if not done >> task & 1:
                    leg = problem.legs.between(usv, place, task)
                    if free + leg.time + problem.options[task][usv].duration <= latest_ends[task]:
                        yield usv, place, task, leg


def _trusted(steps: int) -> int:
    if steps >= MOST_STEPS:
        raise OverflowError
    return steps


def _total(terms: Terms) -> LinearExpr:
    return LinearExpr.weighted_sum([variable for variable, _ in terms], [weight for _, weight in terms])
