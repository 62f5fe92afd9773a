"""How the checker words a rule that is broken at one stop, or a limit that is exceeded."""

from collections.abc import Callable

from mrtas_cli.mission.figures import Figures, figure
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Violation
from mrtas_cli.wording.words import LIMIT_WORDS


class LimitWording:
    """Spells the figures of a limit that is exceeded.

    Whoever corrects a plan's file needs every digit, and the limit's key. Whoever reads advice wants the
    mission's clock, and plain words.
    """

    def __init__(self, scenario: Scenario, for_reading: bool) -> None:
        self._for_reading = for_reading
        self.moment: Callable[[float], str] = spell
        self.span: Callable[[float], str] = spell
        self.resource: Callable[[float], str] = spell
        if for_reading:
            figures = Figures(scenario)
            self.moment, self.resource = figures.moment, figures.resource
            # Beside clock times, a bare length of time would have no unit to go by.
            self.span = figure if scenario.start is None else figures.span

    def overrun(self, time: float, key: str, limit: float) -> str:
        """Such as "at 60, 5 after its deadline of 55"."""
        name = LIMIT_WORDS[key] if self._for_reading else key
        return f"at {self.moment(time)}, {self.span(time - limit)} after its {name} of {self.moment(limit)}"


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
