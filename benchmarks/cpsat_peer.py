"""The CP-SAT peer: what a user would get from a well-written script on the model of `--exact`.

It solves both ends of the front, then minimises RC under a cap on MCT in the largest open hole, hinted
with the neighbouring plan. If it runs out of holes, it goes over the unproven ones again with more time.
"""

import itertools
import time

from ortools.sat.python import cp_model

from benchmarks.list_scheduling import constructed_plans
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import UNLIMITED, ticks, units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.exact.ledger import Box, Ledger
from mrtas_cli.search.exact.model import MissionModel
from mrtas_cli.search.exact.query import Query

Timeline = list[tuple[float, float, float]]

SLICES = 30
# With routes, a solve spends its first second on presolve and on neighbourhoods that are too large.
SLICES_AT_SEA = 15
# Beyond this, tree search improves few plans with routes, so its thread searches neighbourhoods too.
MOST_TASKS_ROUTED_EXACTLY = 25
EVERYTHING = Box(UNLIMITED, UNLIMITED)


def peer_front(scenario: Scenario, seconds: float, threads: int, seed: int) -> tuple[Timeline, bool]:
    """Each plan that improved the front, as (seconds, MCT, RC), and whether it ran out of holes in time."""
    peer = _Peer(scenario, seconds, threads, seed)
    share, finished = seconds / (SLICES_AT_SEA if scenario.has_legs else SLICES), False
    while peer.left() > 0 and peer.ledger.open_boxes():
        peer.solve_ends(share)
        finished |= peer.fill_holes(share)
        share *= 2
    return peer.timeline, finished or not peer.ledger.open_boxes()


def peer_fastest(scenario: Scenario, seconds: float, threads: int, seed: int) -> float | None:
    """The least MCT of one solve with all the time, if it finds a plan."""
    peer = _Peer(scenario, seconds, threads, seed)
    peer.solve(EVERYTHING, True, seconds, thorough=not scenario.has_legs)
    return min((mct for _, mct, _ in peer.timeline), default=None)


class _Peer(cp_model.CpSolverSolutionCallback):
    def __init__(self, scenario: Scenario, seconds: float, threads: int, seed: int) -> None:
        super().__init__()
        self.began, self.seconds, self.threads, self.seed = time.monotonic(), seconds, threads, seed
        self.timeline: Timeline = []
        self.ledger = Ledger(EVERYTHING, (0, 0), "front")
        self.near_miss: Plan | None = None
        self.model = MissionModel(Problem(scenario))
        # Left to itself, CP-SAT is slow to find any plan with routes.
        if scenario.has_legs:
            self.construct()

    def left(self) -> float:
        return self.began + self.seconds - time.monotonic()

    def construct(self) -> None:
        plans = sorted(constructed_plans(self.model.problem), key=lambda plan: plan[0])
        self.near_miss = plans[0][2]
        for excess, point, plan in plans:
            if not excess:
                self.keep(point, plan)

    def keep(self, point: Box, plan: Plan) -> None:
        self.ledger.add([point])
        if point in self.ledger.front and point not in self.ledger.found:
            self.ledger.found[point] = plan
            self.timeline.append((time.monotonic() - self.began, units(point.mct), units(point.rc)))

    def on_solution_callback(self) -> None:
        self.keep(*self.model.plan(self))

    def solve(self, box: Box, for_speed: bool, seconds: float, thorough: bool = False) -> None:
        inside = [point for point in self.ledger.front if box.holds(point)]
        start = self.near_miss
        if inside:
            best = inside[0 if for_speed else -1]
            start = self.ledger.found[best]
            better = box._replace(mct=best.mct - 1) if for_speed else box._replace(rc=best.rc - 1)
            if self.ledger.is_empty(better):
                return
        if self.left() <= 0:
            return
        solver = _Solver(self, start, thorough)
        solver.parameters.max_time_in_seconds = max(0, min(seconds, self.left()))
        problem = self.model.problem
        if inside and problem.scenario.has_legs and len(problem.tasks) > MOST_TASKS_ROUTED_EXACTLY:
            solver.parameters.use_lns_only = True
        self.ledger.rule_out(Query(self.model, box, for_speed, solver).answer().empty)

    def solve_ends(self, share: float) -> None:
        self.solve(EVERYTHING, True, 3 * share)
        if not self.ledger.front and not self.near_miss:
            self.construct()
        if self.ledger.front:
            self.solve(Box(self.ledger.front[0].mct, UNLIMITED), False, share)
            self.solve(EVERYTHING, False, share)
            self.solve(Box(UNLIMITED, self.ledger.front[-1].rc), True, share)

    def fill_holes(self, share: float) -> bool:
        """Whether none is left. A hole is halved; if its faster half yields nothing, it is tried whole."""
        grain = self.model.time_grain
        tried: dict[int, bool] = {}
        while self.left() > 0:
            holes = []
            for fast, lean in itertools.pairwise(self.ledger.front):
                last = lean.mct - 1
                done = max((cap for cap in tried if fast.mct <= cap <= last), default=fast.mct - 1)
                if done < last and not self.ledger.is_empty(Box(last, fast.rc - 1)):
                    middle = last - (last - done) // grain // 2 * grain
                    holes.append(
                        ((last - done) * (fast.rc - lean.rc), middle if tried.get(done, True) else last)
                    )
            if not holes:
                # A single plan has no holes, but is no sweep either.
                return len(self.ledger.front) > 1
            cap, plans = max(holes)[1], len(self.timeline)
            self.solve(Box(cap, UNLIMITED), False, share)
            tried[cap] = len(self.timeline) > plans
        return False


class _Solver(cp_model.CpSolver):
    """Starts from a known plan, and reports each better one. A `thorough` presolve pays in a long solve."""

    def __init__(self, peer: _Peer, start: Plan | None, thorough: bool) -> None:
        super().__init__()
        self.peer, self.start = peer, start
        parameters = self.parameters
        parameters.random_seed, parameters.num_workers = peer.seed, peer.threads
        parameters.catch_sigint_signal = False
        if not thorough:
            parameters.cp_model_probing_level = parameters.symmetry_level = 0
            parameters.max_presolve_iterations, parameters.transitive_precedences_work_limit = 1, 0

    def solve(self, cp: cp_model.CpModel) -> cp_model.CpSolverStatus:
        if self.start:
            hint(self.peer.model, cp, self.start)
        return super().solve(cp, self.peer)


def hint(model: MissionModel, cp: cp_model.CpModel, plan: Plan) -> None:
    """Give every variable its value in a known plan: CP-SAT makes little of a partial hint."""
    problem, slots = model.problem, plan.schedule[len(model.problem.started) :]
    last: dict[int, int] = {}
    sailed = set()
    for rank, slot in enumerate(slots):
        task, usv = problem.task_number[slot.task], problem.usv_number[slot.usv]
        start, duration = model.steps(slot.start), problem.options[task][usv].duration // model.time_grain
        cp.add_hint(model.starts[task], start)
        cp.add_hint(model.durations[task], duration)
        cp.add_hint(model.ends[task], start + duration)
        for other, chosen in model.chosen[task].items():
            cp.add_hint(chosen, other == usv)
        if task in model.ranks:
            cp.add_hint(model.ranks[task], rank)
        sailed.add((usv, last.get(usv, problem.origin_place(usv)), task))
        last[usv] = task
    origins = map(problem.origin_place, range(len(problem.origins)))
    sailed |= {(usv, last.get(usv, origin), origin) for usv, origin in enumerate(origins)}
    for key, sails in model.sails.items():
        cp.add_hint(sails, key in sailed)
    cp.add_hint(model.mct, model.steps(plan.mct))
    cp.add_hint(model.rc, (ticks(plan.rc) - problem.rc_spent) // model.resource_grain)
