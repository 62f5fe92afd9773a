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
    """Two, or as many as give a small value three digits."""
    return 2 if not 0 < abs(value) < 1 else min(6, 2 - math.floor(math.log10(abs(value))))


def fixed(value: float, places: int) -> str:
    """A half rounds up, as by hand and in a spreadsheet, on whichever side of it the nearest float lies."""
    return f"{value + 1e-9:.{places}f}"


def figure(value: float) -> str:
    return fixed(value, decimals(value)).rstrip("0").rstrip(".")


def column_decimals(values: Sequence[float]) -> int:
    """For figures one above the other. A small one does not lend its decimals to a large one."""
    most = max((len(figure(value).partition(".")[2]) for value in values), default=0)
    return min(most, decimals(max(map(abs, values), default=0)))


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20 and so on, or of their fractions, that is at least this."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)


class Figures:
    """Spells the figures of one mission, in its units and on its clock."""

    def __init__(self, scenario: Scenario) -> None:
        self.time_unit = scenario.time_unit
        self.resource_unit, self.start = escaped(scenario.resource_unit), scenario.start
        self.unit_seconds = 3600 // UNITS_PER_HOUR[self.time_unit]
        # The start, in seconds since its midnight. None without a clock.
        self.start_seconds = (
            None
            if self.start is None
            else 3600 * self.start.hour + 60 * self.start.minute + self.start.second
        )

    def moment(self, time: float, *, seconds: bool = False) -> str:
        """`15:07`, or `00:07+1d` on the day after the start. Without a clock, the number."""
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

    def marks(self, horizon: float, least: float) -> list[tuple[float, str]]:
        """Round times up to `horizon` and at least `least` apart, with their labels, for an axis."""
        if self.start_seconds is None:
            step = round_step(max(least, 1e-6))
            return [(index * step, spell(index * step)) for index in range(int(horizon / step + 1e-9) + 1)]
        apart = max(least * self.unit_seconds, 1 if self.time_unit == "s" else 60)
        seconds = next((step for step in CLOCK_STEPS if step >= apart), DAY * math.ceil(apart / DAY))
        since = range(-self.start_seconds % seconds, int(horizon * self.unit_seconds) + 1, seconds)
        return [(time, self.moment(time)) for time in (second / self.unit_seconds for second in since)]
