"""Random durations for the replays, and the chances and percentiles that come of them.

This module loads numpy, so import it only where it is used.
"""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from mrtas_cli.mission.units import units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.risk import GOOD_CHANCE, Assumptions, LimitRisk, Percentiles, PlanRisk
from mrtas_cli.scheduling.replay import Factors, LimitValues, Replay, Values
from mrtas_cli.scheduling.voyages import Voyage, Voyages

# Replays are made in chunks, so that more of them take hardly any more memory. A chunk has at most this many
# replays, and this many factors.
_CHUNK_RUNS, _CHUNK_FACTORS = 2000, 2_000_000
# The margins that may be advised: 5%, 10% and so on, up to 100%.
_MARGINS = np.arange(1, 21) / 20


class Chances:
    """Replays the plans of one mission. Every plan meets the same draws."""

    def __init__(self, voyages: Voyages, assumptions: Assumptions) -> None:
        self.assumptions, self.voyages = assumptions, voyages
        tasks = voyages.scenario.tasks
        spreads = [assumptions.spread if task.spread is None else task.spread for task in tasks]
        # For a lognormal, this is the standard deviation of the logarithm that gives each spread.
        self._sigmas = np.sqrt(np.log1p(np.square([assumptions.sailing_spread, *spreads])))
        self._chunk_runs = max(1, min(_CHUNK_RUNS, _CHUNK_FACTORS // len(self._sigmas)))
        # Draws that fit into one chunk are made once for all plans.
        self._only_chunk = list(self._draw()) if assumptions.runs <= self._chunk_runs else []

    def of(self, plan: Plan, walked: Mapping[str, Voyage] | None = None) -> PlanRisk:
        """`walked` spares the walk, if the caller has made it."""
        replay, runs = Replay(self.voyages, plan, walked), self.assumptions.runs
        planned = replay.slowed(0).limits
        missed = [not limit.is_kept for limit in planned]
        mcts, waits, has_wait = np.empty(runs), np.empty(runs), False
        times_kept = [0] * len(planned)
        all_kept = no_new_miss = 0
        for chunk, factors in self._chunks():
            outcome = replay.run(factors)
            mcts[chunk] = outcome.mct
            if outcome.wait is not None:
                waits[chunk], has_wait = outcome.wait, True
            size = chunk.stop - chunk.start
            keeps_all, keeps_planned = np.ones(size, bool), np.ones(size, bool)
            for number, limit in enumerate(outcome.limits):
                is_kept = np.broadcast_to(limit.is_kept, size)
                times_kept[number] += int(np.count_nonzero(is_kept))
                keeps_all &= is_kept
                if not missed[number]:
                    keeps_planned &= is_kept
            all_kept += int(np.count_nonzero(keeps_all))
            no_new_miss += int(np.count_nonzero(keeps_planned))
        return PlanRisk(
            id=plan.id,
            mct=_percentiles(mcts),
            wait=_percentiles(waits) if has_wait else None,
            chance=all_kept / runs,
            limits=tuple(map(_limit_risk, planned, (count / runs for count in times_kept), missed)),
            chance_of_no_new_miss=no_new_miss / runs,
        )

    def margin_for(self, plan: Plan, above: float = 0) -> float | None:
        """The least margin `above` this one with which the plan would have a `GOOD_CHANCE`, or None.

        That is its chance if each limit lay just far enough off for the plan to keep it with the margin.
        Limits that the plan misses anyway do not count.
        """
        replay = Replay(self.voyages, plan)
        # By the number of each limit, its value for each margin.
        eased = {
            number: np.maximum(np.broadcast_to(slowed.reached, _MARGINS.shape), planned.allowed)
            for number, (planned, slowed) in enumerate(
                zip(replay.slowed(0).limits, replay.slowed(_MARGINS).limits, strict=True)
            )
            if planned.is_kept
        }
        times_covered = np.zeros(len(_MARGINS), int)
        for chunk, factors in self._chunks():
            limits = replay.run(factors).limits
            # For each replay, the index of the least margin that covers it.
            least = np.zeros(chunk.stop - chunk.start, int)
            for number, values in eased.items():
                least = np.maximum(least, np.searchsorted(values, np.rint(limits[number].reached)))
            times_covered += [np.count_nonzero(least <= index) for index in range(len(_MARGINS))]
        good = _MARGINS[(times_covered >= GOOD_CHANCE * self.assumptions.runs) & (above < _MARGINS)]
        return float(good[0]) if len(good) else None

    def _chunks(self) -> Iterator[tuple[slice, Factors]]:
        return iter(self._only_chunk) if self._only_chunk else self._draw()

    def _draw(self) -> Iterator[tuple[slice, Factors]]:
        """The draws go replay by replay, so the size of a chunk does not change them."""
        generator, runs = np.random.default_rng(self.assumptions.seed), self.assumptions.runs
        for first in range(0, runs, self._chunk_runs):
            size = min(self._chunk_runs, runs - first)
            factors = generator.standard_normal((size, len(self._sigmas))).T.copy()
            factors *= self._sigmas[:, np.newaxis]
            sailing, *work = np.exp(factors, out=factors)
            by_task = dict(zip(self.voyages.scenario.task_by_id, work, strict=True))
            yield slice(first, first + size), Factors(by_task, sailing)


def _percentiles(times: Values) -> Percentiles:
    # As in a plan's own wait, half a tick rounds up.
    p50, p90 = (units(math.floor(time + 0.5)) for time in np.quantile(times, (0.5, 0.9)))
    return Percentiles(p50, p90)


def _limit_risk(limit: LimitValues, chance: float, missed_as_planned: bool) -> LimitRisk:
    if limit.kind in ("deadline", "land_by"):
        return LimitRisk(limit.kind, limit.owner, None, chance, missed_as_planned)
    return LimitRisk(limit.kind, None, limit.owner, chance, missed_as_planned)
