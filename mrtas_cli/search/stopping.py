"""When a search ends, and how far along it is."""

from collections.abc import Callable
from dataclasses import dataclass

from mrtas_cli.plans.result import StoppedBy
from mrtas_cli.runtime.control import Control
from mrtas_cli.search.kernels.archive import Archive


@dataclass
class Stopping:
    """`reserve` gives the seconds of the time limit that so many plans need to be checked and written."""

    control: Control
    generations: int | None
    time_limit: float | None
    reserve: Callable[[int], float] = lambda plans: 0.0

    def watch(self, archive: Archive) -> None:
        """Begin a search whose plans gather in this archive."""
        self._began, self._size = self.control.elapsed(), archive.size

    @property
    def until(self) -> float | None:
        return None if self.time_limit is None else self.time_limit - self.reserve(int(self._size[0]))

    def urgent(self) -> StoppedBy | None:
        """A reason to stop that cannot wait for the end of a generation."""
        if self.control.interrupt.is_set():
            return "interrupt"
        until = self.until
        return "time_limit" if until is not None and self.control.elapsed() >= until else None

    def reason(self, generations_done: int) -> StoppedBy | None:
        done = self.generations is not None and generations_done >= self.generations
        return self.urgent() or ("generations" if done else None)

    def progress(self, generations_done: int) -> float:
        """From 0 to 1. It follows the clock only where no number of generations is set."""
        if self.generations is not None:
            return min(1.0, generations_done / max(1, self.generations))
        return self.time_used()

    def time_used(self) -> float:
        until = self.until
        if until is None:
            return 0.0
        return min(1.0, (self.control.elapsed() - self._began) / max(1e-9, until - self._began))
