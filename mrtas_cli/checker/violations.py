"""How the checker words a rule that is broken at one stop."""

from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Violation


def violation_at(stop: Slot | Stop, kind: str, predicate: str) -> Violation:
    """The message is a sentence whose subject is the stop, such as "task raft" and then the predicate."""
    if isinstance(stop, Slot):
        return Violation(kind, f"task {stop.task} {predicate}", stop.task, stop.usv)
    if stop.kind == "task":
        return Violation(kind, f"task {stop.id} {predicate}", stop.id, stop.usv)
    if stop.kind == "call":
        return Violation(kind, f"the call of USV {stop.usv} at {stop.id} {predicate}", usv=stop.usv)
    return Violation(kind, f"the return of USV {stop.usv} {predicate}", usv=stop.usv)


def too_early(stop: Slot | Stop, kind: str, moment: str) -> Violation:
    verb = "arrives" if isinstance(stop, Stop) and stop.kind == "return" else "starts"
    return violation_at(stop, kind, f"{verb} at {spell(stop.start)}, before {moment}")
