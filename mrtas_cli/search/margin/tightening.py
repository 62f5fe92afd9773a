"""The copy of a mission in which a plan is feasible if it keeps the real limits with a margin.

To make all after `now` take f times as long is the same as to let the clock run f times as fast. So the copy
keeps every duration, speed and drift, and the whole past. Its releases, ready times and limits come f times
nearer to `now`, and its sailing costs f times as much. A leg is then rounded as it is in the real mission.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

from mrtas_cli.mission.scenario import Scenario, Task, Usv, option_on
from mrtas_cli.mission.stops import Slot
from mrtas_cli.mission.units import rounded, ticks, units
from mrtas_cli.scheduling.margins import LimitName
from mrtas_cli.settings.settings import Settings

# Limits for which the margin is given up, each with the value that the slower mission may reach there.
Eased = Mapping[LimitName, float]

# An eased limit gets this many ticks more, since each leg's resource and each release is rounded to a tick.
_SPARE_TICKS = 100


class Tightening:
    def __init__(self, scenario: Scenario, settings: Settings) -> None:
        self._scenario, self._settings = scenario, settings
        self._now = ticks(scenario.progress.now) if scenario.progress else 0
        self._factor = 1 + settings.margin
        # Dearer sailing matters only to an endurance. Without one, the search may as well see the true RC.
        self._cost_factor = self._factor if any(usv.endurance is not None for usv in scenario.usvs) else 1

    def mission(self, eased: Eased, is_cautious: bool = False) -> Scenario:
        """A cautious copy keeps the releases and ready times, so that its plans have their real times.

        That asks for more than the margin does. It serves where an earlier start would mislead the search,
        as it can about the place at which a drifting target is met, or about a cap on MCT.
        """
        scenario, past = self._scenario, self._scenario.progress
        return replace(
            scenario,
            tasks=tuple(self._task(task, eased, is_cautious) for task in scenario.tasks),
            usvs=tuple(self._usv(usv, eased, is_cautious) for usv in scenario.usvs),
            progress=past and replace(past, started=tuple(map(self._started, past.started))),
        )

    def settings(self, is_cautious: bool = False) -> Settings:
        """The cap on RC is on the expected figure. It allows for the dearer sailing, unless cautious."""
        cap = self._settings.max_rc
        if cap is not None and not is_cautious:
            cap *= self._cost_factor
        return replace(self._settings, margin=0, exact=False, max_rc=cap)

    def _task(self, task: Task, eased: Eased, is_cautious: bool) -> Task:
        return replace(
            task,
            release=task.release if is_cautious else self._start(task.release),
            deadline=self._limit(task.deadline, eased.get(LimitName("deadline", task.id))),
            land_by=self._limit(task.land_by, eased.get(LimitName("land_by", task.id))),
        )

    def _usv(self, usv: Usv, eased: Eased, is_cautious: bool) -> Usv:
        if (needed := eased.get(LimitName("endurance", usv.id))) is not None:
            usv = replace(usv, endurance=units(ticks(needed) + _SPARE_TICKS), reserve=0)
        return replace(
            usv,
            ready=usv.ready if is_cautious else self._start(usv.ready),
            until=self._limit(usv.until, eased.get(LimitName("until", usv.id))),
            transit_resource=usv.transit_resource * self._cost_factor,
        )

    def _started(self, slot: Slot) -> Slot:
        """The rest of a running track is sailing too, and costs more."""
        task, usv = self._scenario.task_by_id[slot.task], self._scenario.usv_by_id[slot.usv]
        if not task.has_track or ticks(slot.end) <= self._now:
            return slot
        option = option_on(task, usv)
        paid_from = max(units(self._now), slot.start + (option.duration if option else 0))
        more = max(0, slot.end - paid_from) * usv.transit_resource * (self._cost_factor - 1)
        return slot._replace(resource=rounded(slot.resource + more))

    def _start(self, time: float) -> float:
        return units(math.ceil(self._on_fast_clock(time)))

    def _limit(self, limit: float | None, needed: float | None) -> float | None:
        if limit is None:
            return None
        if needed is None:
            return units(math.floor(self._on_fast_clock(limit)))
        return min(limit, units(math.ceil(self._on_fast_clock(needed)) + _SPARE_TICKS))

    def _on_fast_clock(self, time: float) -> float:
        """In ticks. It is rounded to a hundredth of one, so that 115 over 1.15 is not just beside 100."""
        ahead = ticks(time) - self._now
        return self._now + round(ahead / self._factor, 2) if ahead > 0 else ticks(time)
