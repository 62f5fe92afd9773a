"""The record of a search, a row a generation."""

import moocore
import numpy as np
import psutil

from mrtas_cli.mission.units import TICKS_PER_UNIT, units
from mrtas_cli.plans.result import Generation
from mrtas_cli.runtime.control import Control
from mrtas_cli.search.kernels.archive import Archive, points
from mrtas_cli.search.kernels.bundles import Ticks
from mrtas_cli.search.moead import Moead
from mrtas_cli.settings.settings import Settings

# The corner that hypervolume is measured from, on the scale that `History` describes.
REFERENCE_POINT = (1.1, 1.1)


class History:
    """Hypervolume is scaled from the lower bounds (0) to the first population's worst values (1).

    That scale is known from the start, so no earlier front has to be kept.
    """

    def __init__(
        self,
        archive: Archive,
        moead: Moead | None,
        settings: Settings,
        bounds: tuple[int, int],
        control: Control,
    ) -> None:
        self.archive, self.moead, self.settings, self.control = archive, moead, settings, control
        self.rows: list[Generation] = []
        self.populations: list[tuple[tuple[float, float], ...]] = []
        self._low = np.array(bounds)
        self._range = np.maximum(1, self._objectives().max(axis=1) - self._low)
        self._process = psutil.Process()
        self._front: Ticks = np.zeros((0, 2), np.int64)
        self._hypervolume = 0.0

    def record(self) -> None:
        objectives, front = self._objectives(), points(self.archive)
        min_mct, min_rc = objectives.min(axis=1).tolist()
        mean_mct, mean_rc = (objectives.mean(axis=1) / TICKS_PER_UNIT).tolist()
        if self.settings.preset == "best" and len(front):
            # Local search works on the front, and leaves the population behind.
            min_mct, min_rc = front.min(axis=0).tolist()
        moead = self.moead
        self.rows.append(
            Generation(
                generation=len(self.rows),
                pc=round(moead.rates.crossover, 6) if moead else 0.0,
                pm=round(moead.rates.mutation, 6) if moead else 0.0,
                min_mct=units(min_mct),
                mean_mct=round(mean_mct, 6),
                min_rc=units(min_rc),
                mean_rc=round(mean_rc, 6),
                hypervolume=round(self._hypervolume_of(front), 6),
                evaluations=moead.evaluations if moead else 0,
                seconds=round(self.control.elapsed(), 4),
                memory_mb=round(self._process.memory_info().rss / 2**20, 1),
            )
        )
        if self.settings.save_populations:
            self.populations.append(tuple((units(mct), units(rc)) for mct, rc in objectives.T.tolist()))

    def _hypervolume_of(self, front: Ticks) -> float:
        """It is worked out again only when the front has changed."""
        if not np.array_equal(front, self._front):
            self._front = front
            scaled = (front - self._low) / self._range
            self._hypervolume = float(moocore.hypervolume(scaled, ref=REFERENCE_POINT))
        return self._hypervolume

    def _objectives(self) -> Ticks:
        """A row of MCT and a row of RC: the population's, or the archive's in a search without one."""
        if self.moead:
            return self.moead.objectives
        size = self.archive.size[0]
        return np.array([self.archive.mct[:size], self.archive.rc[:size]])
