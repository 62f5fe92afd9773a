"""A mission for CP-SAT: an optional interval for each option and, with legs, a circuit for each USV."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from operator import mul
from typing import TypeVar

from ortools.sat.python.cp_model import CpModel, CpSolver, IntervalVar, IntVar, LinearExpr

from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.decoders import decode_stops
from mrtas_cli.scheduling.legs import Leg
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds.relaxation import Relaxation
from mrtas_cli.search.exact.ledger import Box
from mrtas_cli.search.exact.routes import possible_legs

Item = TypeVar("Item")
# A weighted sum, as pairs of a variable and its weight.
Terms = list[tuple[IntVar, int]]

# CP-SAT passes bounds through doubles, which beyond this cannot tell one step from the next.
MOST_STEPS = 2**53


class MissionModel:
    """The model counts in steps: a step is `time_grain` ticks of time, or `resource_grain` ticks of resource.

    These are the largest steps that lose nothing. The variable `rc` leaves out what is already spent.
    `checkpoint` is called often while the model is built, and may raise an error to stop that.
    """

    def __init__(self, problem: Problem, checkpoint: Callable[[], None] = lambda: None) -> None:
        self.problem, self._checkpoint = problem, checkpoint
        self.cp = CpModel()
        # The most steps that a time or the RC can come to.
        self.most_steps = 0
        self._relaxation = relaxation = Relaxation(problem)
        # For each USV, the legs that it may sail, by (place, target).
        self._legs: list[dict[tuple[int, int], Leg]] = [{} for _ in problem.origins]
        if problem.scenario.has_legs:
            for usv, place, task, leg in self._with_checkpoints(possible_legs(relaxation)):
                self._legs[usv][place, task] = leg
        costs = [leg.resource for legs in self._legs for leg in legs.values()]
        self.resource_grain = math.gcd(*relaxation.resource[relaxation.eligible].tolist(), *costs) or 1
        self.time_grain = relaxation.time_grain

        # These three are by task.
        self.starts: list[IntVar] = []
        self.ends: list[IntVar] = []
        self.durations: list[IntVar] = []
        # By task, then USV: whether that USV does the task.
        self.chosen: list[dict[int, IntVar]] = []
        # By (USV, place, target): whether the USV sails that leg.
        self.sails: dict[tuple[int, int, int], IntVar] = {}
        self._add_tasks()
        # Tasks of no duration may share an instant. Their ranks keep routes and precedence in one order.
        self.ranks = {
            task: self.cp.new_int_var(0, len(problem.tasks), "")
            for task in range(len(problem.tasks))
            if problem.scenario.has_legs and relaxation.shortest[task] == 0
        }
        self._add_precedence()
        spending: Terms = []
        for usv in range(len(problem.origins)):
            spending += self._add_usv(usv)
        most_rc = sum(cost for _, cost in spending)
        self._note_size(most_rc)
        self.rc = self.cp.new_int_var(0, most_rc, "rc")
        self.cp.add(self.rc == _total(spending))

    def within(self, mct: int, rc: int) -> CpModel:
        """A copy that admits only plans with at most these objectives, in ticks."""
        cp = self.cp.clone()
        cp.add(self.mct <= mct // self.time_grain)
        cp.add(self.rc <= (rc - self.problem.rc_spent) // self.resource_grain)
        return cp

    def plan(self, solver: CpSolver) -> tuple[Box, Plan]:
        """The solver's plan and its objectives, with every task as early as its route allows."""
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
        """A time in the mission's unit, as the nearest number of steps."""
        return (ticks(time) + self.time_grain // 2) // self.time_grain

    def _with_checkpoints(self, items: Iterable[Item]) -> Iterator[Item]:
        for item in items:
            self._checkpoint()
            yield item

    def _note_size(self, steps: int) -> None:
        """Record that a variable may reach so many steps. It is an error if CP-SAT cannot count that far."""
        if steps >= MOST_STEPS:
            raise OverflowError
        self.most_steps = max(self.most_steps, steps)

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
        """Give each task its times and its choice of USVs, within its release and its deadline."""
        problem, cp, grain = self.problem, self.cp, self.time_grain
        horizon = self._horizon() // grain
        self._note_size(horizon)
        self.mct = cp.new_int_var(problem.mct_floor // grain, horizon, "mct")
        for task, options in self._with_checkpoints(enumerate(problem.options)):
            release = problem.releases[task] // grain
            start, end = cp.new_int_var(release, horizon, ""), cp.new_int_var(release, horizon, "")
            chosen = {usv: cp.new_bool_var("") for usv in options}
            lengths = (self._relaxation.duration[task, list(options)] // grain).tolist()
            duration = cp.new_int_var(min(lengths, default=0), max(lengths, default=0), "")
            if problem.tasks[task].team_size == 1:
                cp.add_exactly_one(chosen.values())
                cp.add(duration == LinearExpr.weighted_sum(list(chosen.values()), lengths))
            else:
                self._add_team(problem.roles[task], chosen)
                # A team takes as long as its slowest member.
                cp.add_max_equality(duration, [0, *map(mul, chosen.values(), lengths)])
            # An interval demands that start + duration = end.
            cp.new_interval_var(start, duration, end, "")
            if problem.deadlines[task] < UNLIMITED:
                cp.add(end <= problem.deadlines[task] // grain)
            self.starts.append(start)
            self.durations.append(duration)
            self.ends.append(end)
            self.chosen.append(chosen)

    def _add_team(self, roles: list[tuple[int, ...]], chosen: dict[int, IntVar]) -> None:
        """Fill each role. Its members are only counted, as telling them apart would multiply equal plans."""
        serves = {role: {usv: self.cp.new_bool_var("") for usv in role} for role in roles}
        for role, count in Counter(roles).items():
            self.cp.add(LinearExpr.sum(list(serves[role].values())) == count)
        for usv, in_team in chosen.items():
            self.cp.add(in_team == sum(members[usv] for members in serves.values() if usv in members))

    def _add_precedence(self) -> None:
        for task, successors in self._with_checkpoints(enumerate(self.problem.successors)):
            for later in successors:
                self.cp.add(self.ends[task] <= self.starts[later])
                if task in self.ranks and later in self.ranks:
                    self.cp.add(self.ranks[task] < self.ranks[later])
            if not successors:
                self.cp.add(self.ends[task] <= self.mct)

    def _add_usv(self, usv: int) -> Terms:
        """Add all that holds for one USV. Returns what it spends."""
        problem, cp, grain = self.problem, self.cp, self.time_grain
        origin = problem.origins[usv]
        own = [task for task, options in enumerate(problem.options) if usv in options]
        intervals: list[IntervalVar] = []
        busy: Terms = []
        spending: Terms = []
        for task in self._with_checkpoints(own):
            chosen = self.chosen[task][usv]
            length = int(self._relaxation.duration[task, usv]) // grain
            intervals.append(self._add_option(task, usv, length))
            busy.append((chosen, length))
            spending.append((chosen, problem.options[task][usv].resource // self.resource_grain))
        cp.add_no_overlap(intervals)

        if problem.scenario.has_legs:
            time_under_way, spent_under_way = self._add_route(usv, own)
            busy += time_under_way
            spending += spent_under_way
        elif origin.away:
            cp.add(self.mct >= origin.ready // grain)
            cp.add(origin.ready <= problem.untils[usv])
        # This follows from the other constraints, but it tightens the linear relaxation's bound on MCT.
        cp.add(_total(busy) + self._least_idle_time(usv, own) // grain <= self.mct)
        if origin.budget < UNLIMITED:
            cp.add(_total(spending) <= origin.budget // self.resource_grain)
        return spending

    def _add_option(self, task: int, usv: int, length: int) -> IntervalVar:
        """Add what holds if this USV does the task. Returns the interval for which it is then busy."""
        problem, relaxation, cp, grain = self.problem, self._relaxation, self.cp, self.time_grain
        start, end, chosen = self.starts[task], self.ends[task], self.chosen[task][usv]
        # The interval includes the shortest leg to the task, so that clashes show before a route is chosen.
        lead = int(relaxation.legs.onward.time[task, usv]) // grain
        if problem.tasks[task].team_size == 1:
            interval = cp.new_optional_fixed_size_interval_var(start - lead, lead + length, chosen, "")
        else:
            interval = cp.new_optional_interval_var(
                start - lead, lead + self.durations[task], end, chosen, ""
            )
        arrival = int(relaxation.arrival[task, usv])
        if arrival > problem.releases[task]:
            cp.add(start >= arrival // grain).only_enforce_if(chosen)
        if problem.untils[usv] < UNLIMITED:
            cp.add(end <= problem.untils[usv] // grain).only_enforce_if(chosen)
        return interval

    def _least_idle_time(self, usv: int, own: list[int]) -> int:
        """The ticks for which the USV must be idle before its first task and after its last."""
        relaxation = self._relaxation
        if not own or relaxation.legs.has_end[usv]:
            return 0
        # With legs, the time before the first task is counted in the leg from the origin.
        before = 0
        if not self.problem.scenario.has_legs:
            before = min(int(relaxation.earliest_start[task, usv]) for task in own)
        after = min(relaxation.tails[task] for task in own)
        # The result must hold for a USV that gets no task too, so it is capped at a lower bound on MCT.
        return min(before + after, max(relaxation.earliest_ends))

    def _add_route(self, usv: int, own: list[int]) -> tuple[Terms, Terms]:
        """Add a circuit from the origin through the USV's tasks. Returns its legs' time and resource."""
        home = self.problem.origin_place(usv)
        node = {place: number for number, place in enumerate([home, *own])}
        # A loop from a task to itself leaves that task out of the circuit.
        arcs = [(node[task], node[task], ~self.chosen[task][usv]) for task in own]
        times: Terms = []
        resources: Terms = []
        for (place, target), leg in self._with_checkpoints(self._legs[usv].items()):
            self.sails[usv, place, target] = sails = self.cp.new_bool_var("")
            arcs.append((node[place], node[target], sails))
            if place == target:
                time = self._add_empty_route(usv, own, leg, sails)
            elif place == home:
                time = self._add_first_leg(usv, target, leg, sails)
            elif target == home:
                time = self._add_last_leg(usv, place, leg, sails)
            else:
                time = self._add_leg_between(place, target, leg, sails)
            times.append((sails, time))
            resources.append((sails, leg.resource // self.resource_grain))
        # CP-SAT's circuit passes over a node that no arc names, so we demand a leg from the origin ourselves.
        self.cp.add_exactly_one(sails for source, _, sails in arcs if source == node[home])
        if arcs:
            self.cp.add_circuit(arcs)
        return times, resources

    # Each of the next four adds what holds if a leg is sailed, and returns the steps of time that it takes.

    def _add_empty_route(self, usv: int, own: list[int], leg: Leg, sails: IntVar) -> int:
        self.cp.add_bool_and([~self.chosen[task][usv] for task in own]).only_enforce_if(sails)
        origin = self.problem.origins[usv]
        departure = origin.ready if origin.away else 0
        return departure // self.time_grain + leg.time // self.time_grain

    def _add_first_leg(self, usv: int, task: int, leg: Leg, sails: IntVar) -> int:
        """This leg counts for all the time until the task can start."""
        arrival = self.problem.origins[usv].ready + leg.time
        time = max(arrival, int(self._relaxation.earliest_start[task, usv])) // self.time_grain
        self.cp.add(self.starts[task] >= time).only_enforce_if(sails)
        return time

    def _add_leg_between(self, task: int, next_task: int, leg: Leg, sails: IntVar) -> int:
        time = leg.time // self.time_grain
        self.cp.add(self.ends[task] + time <= self.starts[next_task]).only_enforce_if(sails)
        if task in self.ranks and next_task in self.ranks:
            self.cp.add(self.ranks[task] < self.ranks[next_task]).only_enforce_if(sails)
        return time

    def _add_last_leg(self, usv: int, task: int, leg: Leg, sails: IntVar) -> int:
        time, until = leg.time // self.time_grain, self.problem.untils[usv]
        if time > 0:
            self.cp.add(self.ends[task] + time <= self.mct).only_enforce_if(sails)
            if until < UNLIMITED:
                self.cp.add(self.ends[task] + time <= until // self.time_grain).only_enforce_if(sails)
        return time


def _total(terms: Terms) -> LinearExpr:
    return LinearExpr.weighted_sum([variable for variable, _ in terms], [weight for _, weight in terms])
