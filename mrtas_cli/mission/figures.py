"""Times and resources as people read them. Files for scripts keep every digit, and do not come here."""

import math
from collections.abc import Sequence

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import UNITS_PER_HOUR, spell
from mrtas_cli.wording.escapes import escaped

DAY = 86_400
# Seconds between the marks on an axis of clock times.
CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200)


def decimals(value: float) -> int:
    """How many decimals to print: two, or up to six to give a value below 1 three significant digits."""
    if not 0 < abs(value) < 1:
        return 2
    return min(6, 2 - math.floor(math.log10(abs(value))))


def fixed(value: float, places: int) -> str:
    """A half rounds up, as in a spreadsheet. The nudge is for halves such as 2.675, whose float is below."""
    return f"{value + 1e-9:.{places}f}"


def figure(value: float) -> str:
    """The value rounded for reading, without trailing zeros."""
    return fixed(value, decimals(value)).rstrip("0").rstrip(".")


def column_decimals(values: Sequence[float]) -> int:
    """The decimals for a column of figures: as many as any needs, but no more than the largest would get."""
    needed = max((len(figure(value).partition(".")[2]) for value in values), default=0)
    largest = max(map(abs, values), default=0)
    return min(needed, decimals(largest))


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20 and so on, or of their fractions, that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)


class Figures:
    """Spells the figures of one mission, in its units and on its clock."""

    def __init__(self, scenario: Scenario) -> None:
        self.time_unit = scenario.time_unit
        self.resource_unit = escaped(scenario.resource_unit)
        self.start = scenario.start
        self.unit_seconds = 3600 // UNITS_PER_HOUR[self.time_unit]
        # The start, in seconds since its midnight. It is None for a mission without a clock.
        self.start_seconds: int | None = None
        if self.start is not None:
            self.start_seconds = 3600 * self.start.hour + 60 * self.start.minute + self.start.second

    def moment(self, time: float, *, seconds: bool = False) -> str:
        """`15:07`, or `00:07+1d` on the day after the start. A mission without a clock gets the number."""
        if self.start_seconds is None:
            return figure(time)
        shows_seconds = seconds or self.time_unit == "s"
        step = 1 if shows_seconds else 60
        since_midnight = self.start_seconds + time * self.unit_seconds
        days, of_day = divmod(int(since_midnight / step + 0.5) * step, DAY)
        clock = f"{of_day // 3600:02}:{of_day // 60 % 60:02}"
        if shows_seconds:
            clock += f":{of_day % 60:02}"
        return f"{clock}{days:+}d" if days else clock

    def when(self, time: float) -> str:
        """A moment that stands alone in a sentence: `15:07`, or `37 min`."""
        return self.span(time) if self.start is None else self.moment(time)

    def span(self, time: float) -> str:
        """A length of time, with its unit."""
        return f"{figure(time)} {self.time_unit}"

    def resource(self, amount: float) -> str:
        return f"{figure(amount)} {self.resource_unit}".rstrip()

    def time_heading(self, name: str) -> str:
        """The heading of a column or axis of moments. Clock times need no unit."""
        return f"{name} ({self.time_unit})" if self.start is None else name

    def resource_heading(self, name: str) -> str:
        return f"{name} ({self.resource_unit})" if self.resource_unit else name

    def marks(self, horizon: float, least: float) -> list[tuple[float, str]]:
        """Round times up to `horizon` and at least `least` apart, with their labels, for an axis."""
        if self.start_seconds is None:
            step = round_step(max(least, 1e-6))
            return [(index * step, spell(index * step)) for index in range(int(horizon / step + 1e-9) + 1)]
        finest_step = 1 if self.time_unit == "s" else 60
        step_seconds = _clock_step(max(least * self.unit_seconds, finest_step))
        # Marks fall on round times of the clock, so the first may come some time after the start.
        first = -self.start_seconds % step_seconds
        last = int(horizon * self.unit_seconds)
        times = [second / self.unit_seconds for second in range(first, last + 1, step_seconds)]
        return [(time, self.moment(time)) for time in times]


def _clock_step(least_seconds: float) -> int:
    """The smallest round step of a clock that is at least this long. Above half a day, it is whole days."""
    whole_days = DAY * math.ceil(least_seconds / DAY)
    return next((step for step in CLOCK_STEPS if step >= least_seconds), whole_days)
