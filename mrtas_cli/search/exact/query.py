"""One question to CP-SAT: what is the best plan in this box?"""

from typing import NamedTuple

from ortools.sat.python import cp_model

from mrtas_cli.plans.plan import Plan
from mrtas_cli.search.exact.ledger import Box
from mrtas_cli.search.exact.model import MissionModel
from mrtas_cli.search.exact.parameters import PROOF


class Answer(NamedTuple):
    """What CP-SAT has learnt of one box."""

    # The best plan that it found there, with its objectives.
    found: tuple[Box, Plan] | None = None
    # The part of the box that is proven to hold no plan.
    empty: Box | None = None
    # Whether the search ran to its end, so that more effort would add nothing.
    settled: bool = False


def new_solver(model: MissionModel, seed: int, workers: int) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.random_seed = seed % 2**31
    parameters.num_workers = workers
    # Otherwise CP-SAT takes over Ctrl-C for the rest of the process.
    parameters.catch_sigint_signal = False
    parameters.cp_model_presolve = model.most_steps < PROOF.most_steps_presolved
    # This step of presolve sums coefficients in 32 bits, and then proves false things (OR-Tools 5293).
    parameters.presolve_inclusion_work_limit = 0
    # Most of a front's solves are too short for a thorough presolve to pay.
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    parameters.max_presolve_iterations = 1
    # On a large mission this step takes seconds, and does not heed a request to stop.
    parameters.transitive_precedences_work_limit = 0
    return solver


class Query:
    """The search of one box. `answer` blocks until it is over, so `stop` is called from another thread."""

    def __init__(self, model: MissionModel, box: Box, for_speed: bool, solver: cp_model.CpSolver) -> None:
        self.model, self.box, self.for_speed, self.solver = model, box, for_speed, solver
        self.stopped = False
        self._bound = 0
        solver.best_bound_callback = self._on_bound

    def stop(self) -> None:
        """Call until the answer is in: a solver that has not quite begun misses the request."""
        self.stopped = True
        self.solver.stop_search()

    def answer(self) -> Answer:
        if self.stopped:
            return Answer()
        model, solver = self.model, self.solver
        cp = model.within(*self.box)
        objective = model.mct if self.for_speed else model.rc
        cp.minimize(objective)
        status = solver.solve(cp)
        if status == cp_model.MODEL_INVALID:
            raise OverflowError(cp.validate())
        found = model.plan(solver) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
        # CP-SAT has been seen to claim optimality wrongly after a request to stop.
        if not self.stopped:
            if status == cp_model.INFEASIBLE:
                return Answer(None, self.box, settled=True)
            bound = solver.response_proto.inner_objective_lower_bound
            if status == cp_model.OPTIMAL and bound == solver.value(objective):
                return Answer(found, self._below(bound), settled=True)
        return Answer(found, self._below(self._bound))

    def _on_bound(self, bound: float) -> None:
        if not self.stopped:
            self._bound = int(bound)

    def _below(self, bound: int) -> Box:
        """The part of the box that a lower bound on the objective, in grains, proves to be empty."""
        model, (mct, rc) = self.model, self.box
        if self.for_speed:
            return Box(min(mct, bound * model.time_grain - 1), rc)
        return Box(mct, min(rc, model.problem.rc_spent + bound * model.resource_grain - 1))
