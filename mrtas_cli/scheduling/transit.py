"""The rule from miles to ticks. The kernels have their own copy, and the checker its own arithmetic.

Both functions serve whole arrays of legs too, given a function that rounds an array.
"""

import math
from collections.abc import Callable
from typing import Any

from mrtas_cli.mission.units import LARGEST_VALUE, ticks

# The transit time and the resource of a leg between waters that land keeps apart.
NO_WAY = ticks(LARGEST_VALUE)

Rounding = Callable[[Any], Any]


def transit_time(calm_miles: Any, pace: Any, step: int, round_up: Rounding = math.ceil) -> Any:
    """The ticks that a leg takes, rounded up to whole steps. `pace` is the steps for a mile in calm water."""
    return round_up(calm_miles * pace) * step


def transit_resource(transit: Any, rate: Any, round_down: Rounding = int) -> Any:
    """What so many ticks under way cost, to the nearest tick."""
    return round_down(transit * rate + 0.5)
