"""The first time at which a USV can be where a drifting target then is. Times are ticks."""

import math
from collections.abc import Callable

# After this many strides the search takes each stride at least twice as long as the one before. Only a USV
# that gains on the target very slowly, or not at all, needs so many.
_CAREFUL_STRIDES = 200


def first_meeting(
    sailing_time: Callable[[int], int], leaves: int, not_before: int, last: int, step: int, ratio: float
) -> int | None:
    """None if there is no such time up to `last`.

    The USV sets out at `leaves`, and `sailing_time(t)` is its leg to where the target is at t, in whole
    steps. `ratio` is the target's speed over the USV's. The result is `not_before`, or else lies a whole
    number of steps after `leaves`.

    A USV that is slower than the target may be able to meet it for a while, then not, and again once it has
    stranded. So the search strides forward, each time by no more than the gap can close.
    """
    if leaves <= not_before <= last and leaves + sailing_time(not_before) <= not_before:
        return not_before

    def steps_short(steps: int) -> int:
        return sailing_time(leaves + steps * step) // step - steps

    steps = max(0, -((leaves - not_before) // step))
    most_steps = (last - leaves) // step
    if steps > most_steps:
        return None
    too_few, strides = steps - 1, 0
    while (short := steps_short(steps)) > 0:
        if steps >= most_steps:
            return None
        least_stride = 2 ** max(0, strides - _CAREFUL_STRIDES)
        stride = max(least_stride, math.ceil((short - 1) / (1 + ratio)))
        too_few, steps, strides = steps, min(steps + stride, most_steps), strides + 1

    # The last stride may have been too long. Mostly it was not, so the step before is tried first.
    trial = steps - 1
    while trial > too_few:
        if steps_short(trial) > 0:
            too_few = trial
        else:
            steps = trial
        trial = (too_few + steps) // 2
    return leaves + steps * step
