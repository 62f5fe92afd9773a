"""Proving a front: CP-SAT searches the box under each of its steps, until every box is known to be empty."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from threading import Thread

import psutil

from mrtas_cli.mission.units import UNLIMITED, ticks, units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.runtime.control import Control, Status
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.proof_coverage import unmodelled
from mrtas_cli.search.bounds import lower_bounds
from mrtas_cli.search.bounds.causes import broken_past, late_past
from mrtas_cli.search.exact.ledger import Box, Ledger
from mrtas_cli.search.exact.model import MissionModel
from mrtas_cli.search.exact.parameters import PROOF
from mrtas_cli.search.exact.query import Answer, Query, new_solver
from mrtas_cli.settings.settings import Settings, thread_count


@dataclass(frozen=True)
class Proof:
    """The outcome of a proof. All values are ticks."""

    # The best plans known, fastest first.
    front: list[Box]
    # Those of them that CP-SAT found.
    found: list[Plan]
    # Those of them that no plan can beat.
    proven: set[tuple[int, int]]
    # Whether no other front exists within the caps. If the front is empty, there is then no plan at all.
    complete: bool
    # The least MCT and RC of any feasible plan, whatever the caps.
    bounds: tuple[int, int]
    # Why the proof is not complete.
    remark: str = ""


class _Unfinished(Exception):
    """The proof ends here, for the reason given."""


def prove_front(
    problem: Problem,
    settings: Settings,
    control: Control,
    known: Iterable[Sequence[int]],
    until: float | None,
) -> Proof:
    """Complete the front and prove it, starting from the (MCT, RC) of any feasible plans that are `known`.

    The proof is given up when `control.elapsed()` reaches `until`.
    """
    caps = Box(*(UNLIMITED if cap is None else ticks(cap) for cap in (settings.max_mct, settings.max_rc)))
    front, bounds = [Box(*point) for point in known], lower_bounds(problem, settings.allow_late)
    if rules := unmodelled(problem.scenario, settings):
        return Proof(front, [], set(), False, bounds, f"--exact does not model {'; nor '.join(rules)}")
    ledger = Ledger(caps, bounds, settings.focus)
    ledger.add(front)
    if any(broken_past(problem)) or any(late_past(problem)):
        ledger.rule_out(caps)
    remark = ""
    try:
        if ledger.open_boxes():
            _Prover(problem, settings, control, until, ledger).run()
    except _Unfinished as reason:
        remark = str(reason)
    except OverflowError:
        remark = "the mission's totals have more digits than CP-SAT can be trusted with; round its figures"
    complete = not ledger.open_boxes()
    found = [ledger.found[point] for point in ledger.front if point in ledger.found]
    return Proof(ledger.front, found, ledger.proven(), complete, ledger.bounds(), "" if complete else remark)


class _Prover:
    """Works in rounds, so that a hard box cannot starve the others.

    One worker is deterministic, and a round's answers are taken in the order of its boxes. So the number
    of threads changes only how many boxes are searched at once.
    """

    def __init__(
        self, problem: Problem, settings: Settings, control: Control, until: float | None, ledger: Ledger
    ) -> None:
        self.settings, self.control, self.until, self.ledger = settings, control, until, ledger
        self.process = psutil.Process()
        self.memory_limit = self.process.memory_info().rss + PROOF.most_bytes
        self.done = 0.0
        self._report(len(ledger.front) + 1)
        choices = _choices(problem)
        room = PROOF.most_bytes // (PROOF.bytes_per_solver + PROOF.bytes_per_choice * choices)
        if not room:
            raise _Unfinished(f"the mission is too large to prove: {choices:,} options and legs")
        self.threads = min(room, thread_count(settings))
        self.model = MissionModel(problem, self._checkpoint)

    def run(self) -> None:
        effort = PROOF.first_effort
        while boxes := self.ledger.open_boxes():
            if not self._round([self._query(box, len(boxes), effort) for box in boxes]):
                effort *= PROOF.effort_growth

    def _query(self, box: Box, boxes: int, effort: float) -> Query:
        # Several workers on one box race each other, which only a run against the clock may allow.
        workers = 1 if self.until is None else max(1, self.threads // boxes)
        solver = new_solver(self.model, self.settings.seed, workers)
        if boxes > 1:
            solver.parameters.max_deterministic_time = effort
        return Query(self.model, box, self.ledger.wants_speed(box), solver)

    def _round(self, queries: list[Query]) -> bool:
        """Whether every query was settled."""
        pool = ThreadPoolExecutor(self.threads)
        futures = [pool.submit(query.answer) for query in queries]
        pool.shutdown(wait=False)
        try:
            while pending := wait(futures, PROOF.poll_seconds).not_done:
                self._check_limits()
                unsettled = [future for future in futures if future in pending or not future.result().settled]
                self._report(len(unsettled))
        finally:
            if not all(future.done() for future in futures):
                # A solver that is slow to stop loses its answer, and does not hold up the result.
                Thread(target=_stop, args=(queries, futures)).start()
                wait(futures, PROOF.grace_seconds)
            self._record([future.result() for future in futures if future.done()])
        self._check_limits()
        return all(future.result().settled for future in futures)

    def _record(self, answers: list[Answer]) -> None:
        ledger = self.ledger
        for answer in answers:
            if answer.found:
                point, plan = answer.found
                if point not in ledger.front:
                    ledger.found[point] = plan
                    ledger.add([point])
            ledger.rule_out(answer.empty)
        if any(map(ledger.is_empty, ledger.front)):
            ledger.forget_proofs()
            raise _Unfinished("CP-SAT ruled out a plan that exists, so none of its proofs is used")

    def _checkpoint(self) -> None:
        if self.control.interrupt.is_set():
            raise _Unfinished("the proof was interrupted")
        if self.until is not None and self.control.elapsed() >= self.until:
            raise _Unfinished("the time limit came before the end of the proof")

    def _check_limits(self) -> None:
        self._checkpoint()
        if self.process.memory_info().rss > self.memory_limit:
            raise _Unfinished("the proof would need more than about 1 GB of memory")

    def _report(self, unsettled: int) -> None:
        front = self.ledger.front
        self.done = max(self.done, 1 - unsettled / (len(front) + 1))
        ends = (units(front[0].mct), units(front[-1].rc)) if front else (None, None)
        self.control.report(Status("proving", self.done, len(front), *ends))


def _stop(queries: list[Query], futures: list[Future[Answer]]) -> None:
    while running := [query for query, future in zip(queries, futures, strict=True) if not future.done()]:
        for query in reversed(running):
            query.stop()
        wait(futures, PROOF.poll_seconds)


def _choices(problem: Problem) -> int:
    """How many options and legs the model has, at most."""
    tasks_of = [0] * len(problem.origins)
    for options in problem.options:
        for usv in options:
            tasks_of[usv] += 1
    return sum(count * count if problem.scenario.has_legs else count for count in tasks_of)
