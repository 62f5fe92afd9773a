"""Run independent jobs, on local processes or on a cluster. Only the caller touches files."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

from mrtas_cli.batches.processes import Processes
from mrtas_cli.runtime.control import collecting_notes
from mrtas_cli.runtime.cores import usable_cores
from mrtas_cli.runtime.extras import require_extra
from mrtas_cli.wording.faults import Fault, InputError

Job = TypeVar("Job")
Product = TypeVar("Product")


@dataclass(frozen=True)
class Failure:
    """Why one job gave nothing."""

    reason: str


@dataclass(frozen=True)
class Runner:
    """`slots` tells how many jobs can run at once; on a cluster that changes.

    `reworded` puts an error of the executor's own into our words.
    `note` hears what the workers' searches have to say, once, however many of them say it.
    """

    executor: Executor
    slots: Callable[[], int]
    reworded: Callable[[Exception], Exception] = lambda error: error
    note: Callable[[str], Any] = lambda text: None
    _noted: set[str] = field(default_factory=set, init=False)

    def run(
        self, work: Callable[[Job], Product], jobs: Iterable[Job]
    ) -> Iterator[tuple[Job, Product | Failure]]:
        """Each job with its outcome, as they end. Few are under way at a time, so memory stays flat."""
        waiting = iter(jobs)
        running: dict[Future[tuple[Product, list[str]]], Job] = {}
        while True:
            for job in itertools.islice(waiting, max(0, 2 * self.slots() - len(running))):
                running[self.executor.submit(_with_notes, work, job)] = job
            if not running:
                return
            done = wait(running, timeout=1, return_when=FIRST_COMPLETED).done
            # In the order of the jobs, so that the first failure is the one that is named.
            for future in [future for future in running if future in done]:
                outcome: Product | Failure
                try:
                    outcome, notes = future.result()
                except InputError as error:
                    outcome = Failure(str(error))
                except Exception as error:
                    # A cluster that is gone says so here, once, and not as the failure of every job.
                    self.slots()
                    told = self.reworded(error)
                    outcome = Failure(f"{type(told).__name__}: {told}")
                else:
                    self._pass_on(notes)
                yield running.pop(future), outcome

    def _pass_on(self, notes: list[str]) -> None:
        for text in notes:
            if text not in self._noted:
                self._noted.add(text)
                self.note(text)


def _with_notes(work: Callable[[Job], Product], job: Job) -> tuple[Product, list[str]]:
    """This runs in a worker, which may have no terminal, so its notes travel back with its product."""
    with collecting_notes() as notes:
        return work(job), notes


@contextmanager
def open_runner(
    jobs: int | None, cluster: str | None, note: Callable[[str], Any], threads: int = 1
) -> Iterator[Runner]:
    """With neither `jobs` nor `cluster`, as many local processes of `threads` each as there are cores for."""
    if cluster is None:
        count = jobs or max(1, usable_cores() // threads)
        with Processes(count) as processes:
            yield Runner(processes, lambda: count, note=note)
        return
    if jobs is not None:
        raise InputError(Fault("--jobs counts local processes, and --cluster uses none", "Give only one."))
    require_extra("cluster")
    from mrtas_cli.batches.cluster import connected, in_our_words

    with connected(cluster, note) as (executor, slots):
        yield Runner(executor, slots, in_our_words, note)
