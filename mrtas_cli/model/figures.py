"""Times and resources as people read them. Files for scripts keep every digit, and do not come here."""

import datetime
import math

from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.units import UNITS_PER_HOUR, spell

DAY = 86_400


def decimals(value: float) -> int:
    """Two, or as many as give a small value three digits."""
    return 2 if not 0 < abs(value) < 1 else min(6, 2 - math.floor(math.log10(abs(value))))


def figure(value: float) -> str:
    return spell(round(value, decimals(value)))


class Figures:
    """Spells the figures of one mission, in its units and on its clock."""

    def __init__(self, scenario: Scenario) -> None:
        self.time_unit = scenario.time_unit
        self.resource_unit: str = getattr(scenario, "resource_unit", "")
        self.start: datetime.datetime | datetime.time | None = getattr(scenario, "start", None)
        self.unit_seconds = 3600 // UNITS_PER_HOUR[self.time_unit]
        # The start, in seconds since its midnight. None without a clock.
        self.start_seconds = (
            None
            if self.start is None
            else 3600 * self.start.hour + 60 * self.start.minute + self.start.second
        )

    def moment(self, time: float, *, seconds: bool = False) -> str:
        """`15:07`, and `00:20+1d` past midnight; without a clock, the time since the start."""
        if self.start_seconds is None:
            return figure(time)
        step = 1 if seconds or self.time_unit == "s" else 60
        days, rest = divmod(int((self.start_seconds + time * self.unit_seconds) / step + 0.5) * step, DAY)
        clock = f"{rest // 3600:02}:{rest // 60 % 60:02}" + (f":{rest % 60:02}" if step == 1 else "")
        return f"{clock}{days:+}d" if days else clock

    def when(self, time: float) -> str:
        """A moment that stands alone in a sentence: `15:07`, or `37 min`."""
        return self.span(time) if self.start is None else self.moment(time)

    def span(self, time: float) -> str:
        return f"{figure(time)} {self.time_unit}"

    def resource(self, amount: float) -> str:
        return f"{figure(amount)} {self.resource_unit}".rstrip()

    def time_heading(self, name: str) -> str:
        """For a column or axis of moments."""
        return f"{name} ({self.time_unit})" if self.start is None else name

    def resource_heading(self, name: str) -> str:
        return f"{name} ({self.resource_unit})" if self.resource_unit else name
