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

REFERENCE = (1.1, 1.1)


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
        moead, objectives, front = self.moead, self._objectives(), points(self.archive)
        minima, means = objectives.min(axis=1).tolist(), (objectives.mean(axis=1) / TICKS_PER_UNIT).tolist()
        if self.settings.preset == "best" and len(front):
            # Local search works on the front, and leaves the population behind.
            minima = [int(front[0, 0]), int(front[-1, 1])]
        pc, pm = (moead.rates.crossover, moead.rates.mutation) if moead else (0.0, 0.0)
        if not np.array_equal(front, self._front):
            self._front = front
            self._hypervolume = float(moocore.hypervolume((front - self._low) / self._range, ref=REFERENCE))
        self.rows.append(
            Generation(
                generation=len(self.rows),
                pc=round(pc, 6),
                pm=round(pm, 6),
                min_mct=units(minima[0]),
                mean_mct=round(means[0], 6),
                min_rc=units(minima[1]),
                mean_rc=round(means[1], 6),
                hypervolume=round(self._hypervolume, 6),
                evaluations=moead.evaluations if moead else 0,
                seconds=round(self.control.elapsed(), 4),
                memory_mb=round(self._process.memory_info().rss / 2**20, 1),
            )
        )
        if self.settings.save_populations:
            self.populations.append(tuple((units(mct), units(rc)) for mct, rc in objectives.T.tolist()))

    def _objectives(self) -> Ticks:
        """Those of the population; in a search without one, of the archive."""
        size = self.archive.size[0]
        return (
            self.moead.objectives
            if self.moead
            else np.array([self.archive.mct[:size], self.archive.rc[:size]])
        )
