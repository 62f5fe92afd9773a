"""How the checker words a broken rule, and how closely it compares figures."""

import math

from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.mission.units import TICKS_PER_UNIT, spell
from mrtas_cli.plans.plan import Violation


def slack_at(size: float) -> float:
    """Half a tick, and what floating point loses at this size."""
    return 0.5 / TICKS_PER_UNIT + 4 * math.ulp(size)


def broken(kind: str, stop: Slot | Stop, what: str) -> Violation:
    if isinstance(stop, Slot) or stop.kind == "task":
        task = stop.task if isinstance(stop, Slot) else stop.id
        return Violation(kind, f"task {task} {what}", task, stop.usv)
    subject = f"the call of USV {stop.usv} at {stop.id}" if stop.id else f"the return of USV {stop.usv}"
    return Violation(kind, f"{subject} {what}", usv=stop.usv)


def too_early(kind: str, stop: Slot | Stop, moment: str) -> Violation:
    verb = "arrives" if isinstance(stop, Stop) and stop.kind == "return" else "starts"
    return broken(kind, stop, f"{verb} at {spell(stop.start)}, before {moment}")
