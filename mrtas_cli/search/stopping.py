"""When a search ends, and how far along it is."""

from collections.abc import Callable
from dataclasses import dataclass

from mrtas_cli.plans.result import StoppedBy
from mrtas_cli.runtime.control import Control
from mrtas_cli.search.kernels.archive import Archive


@dataclass
class Stopping:
    """The limits of a search. Times are seconds on the clock of `control`."""

    control: Control
    generations: int | None
    time_limit: float | None
    # The seconds that so many plans need to be checked and written. The search leaves that much time.
    writing_seconds: Callable[[int], float] = lambda plans: 0.0

    def watch(self, archive: Archive) -> None:
        """Begin a search whose plans gather in this archive."""
        self._began = self.control.elapsed()
        self._archive_size = archive.size

    @property
    def until(self) -> float | None:
        """When the search must end. It comes earlier as the front grows, since there is more to write."""
        if self.time_limit is None:
            return None
        return self.time_limit - self.writing_seconds(int(self._archive_size[0]))

    def urgent(self) -> StoppedBy | None:
        """A reason to stop that cannot wait for the end of a generation."""
        if self.control.interrupt.is_set():
            return "interrupt"
        until = self.until
        return "time_limit" if until is not None and self.control.elapsed() >= until else None

    def reason(self, generations_done: int) -> StoppedBy | None:
        """Why the search stops after so many generations, if it does."""
        if urgent := self.urgent():
            return urgent
        if self.generations is not None and generations_done >= self.generations:
            return "generations"
        return None

    def progress(self, generations_done: int) -> float:
        """The share of the search that is over. It follows the clock only if generations are not counted."""
        if self.generations is not None:
            return min(1.0, generations_done / max(1, self.generations))
        return self.time_used()

    def time_used(self) -> float:
        """The share of the search's time that is used, or 0 without a time limit."""
        until = self.until
        if until is None:
            return 0.0
        return min(1.0, (self.control.elapsed() - self._began) / max(1e-9, until - self._began))
