"""How finely the checker counts, and how closely it compares figures."""

import math
from collections.abc import Iterable

from mrtas_cli.mission.units import TICKS_PER_UNIT, ticks, units

TICK = 1 / TICKS_PER_UNIT


def rounded(value: float) -> float:
    """The value to the nearest tick."""
    return value if type(value) is int else units(ticks(value))


def tolerance_at(size: float) -> float:
    """Half a tick, and what floating point loses in a figure of this size."""
    return TICK / 2 + 4 * math.ulp(size)


def agrees(stated: float, true: float) -> bool:
    """Whether a plan's figure is the true one. NaN agrees with nothing."""
    return abs(stated - true) <= tolerance_at(true)


def rounded_record(record: Iterable[object]) -> tuple[object, ...]:
    """The record with its numbers rounded, so that it equals a copy that was stored in a file."""
    return tuple(round(value, 6) if isinstance(value, float) else value for value in record)
