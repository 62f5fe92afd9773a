"""Times and resources are counted in whole ticks, so that 0.1 + 0.2 fits a gap of 0.3."""

from typing import Literal

TimeUnit = Literal["s", "min", "h"]

TICKS_PER_UNIT = 1_000_000
UNITS_PER_HOUR: dict[TimeUnit, int] = {"s": 3600, "min": 60, "h": 1}
# Transit times are rounded up to this many ticks: 1 s, 0.01 min or 0.0001 h.
TRANSIT_STEP: dict[TimeUnit, int] = {"s": 1_000_000, "min": 10_000, "h": 100}

# The largest time or resource, and the largest sum of them, in the mission's units. Within these limits no
# sum of ticks can overflow 64 bits.
LARGEST_VALUE = 10**9
LARGEST_TOTAL = 10**12
# This many ticks stand for "no deadline" and "no endurance limit".
UNLIMITED = 2 * LARGEST_TOTAL * TICKS_PER_UNIT


def ticks(value: float) -> int:
    """A time or resource in the mission's units, as the nearest count of ticks."""
    return round(value * TICKS_PER_UNIT)


def units(count: int) -> float:
    """A count of ticks in the mission's units. A whole number is an int, so that it prints without `.0`."""
    return count / TICKS_PER_UNIT if count % TICKS_PER_UNIT else count // TICKS_PER_UNIT


def spell(value: float) -> str:
    """A number as people write it: no exponent, no trailing zeros."""
    return f"{value:.6f}".rstrip("0").rstrip(".")


def rounded(value: float) -> float:
    """The value at the resolution of the model, as after adding two of the user's numbers."""
    return value if type(value) is int else units(ticks(value))
