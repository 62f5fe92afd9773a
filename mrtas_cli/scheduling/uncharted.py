"""Work that moves out of the area that a coast was cut to. No way leads there, so the plan falls short."""

from collections.abc import Iterable, Iterator

from mrtas_cli.mission.bearings import Compass
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.stops import Slot

# A drift that the edge of the cut has stopped ends a few metres short of it, which is less than this.
_PAST_THE_END_MILES = 0.01
_REMEDY = "Give a coast that reaches farther, such as `mrtas coast` writes with a larger --margin."


def uncharted_work(scenario: Scenario, slots: Iterable[Slot]) -> Iterator[str]:
    """A warning for each slot whose target or search circle lies beyond the cut."""
    for slot in slots:
        task = scenario.task_by_id[slot.task]
        # Only a search drifts on once its work has begun.
        last = slot.end if task.search else slot.start
        if _has_drifted_out(scenario, task, last):
            yield (
                f"task {task.id} drifts out of the area that the coast was cut to, and is planned as if it "
                f"had stopped at the edge. {_REMEDY}"
            )
        elif any(_reaches_out(scenario, task, time) for time in (slot.start, last)):
            yield (
                f"the search of task {task.id} reaches out of the area that the coast was cut to, and that "
                f"part is not searched. {_REMEDY}"
            )


def _has_drifted_out(scenario: Scenario, task: Task, time: float) -> bool:
    line, strands_at = scenario.tracks.drift_line(task), scenario.tracks.strands_at(task)
    if task.drift is None or line is None or strands_at is None or time <= strands_at:
        return False
    ahead = Compass(line.origin).toward(task.drift.toward, line.miles + _PAST_THE_END_MILES)
    return not _is_in_cut(scenario, ahead)


def _reaches_out(scenario: Scenario, task: Task, time: float) -> bool:
    if task.search is None:
        return False
    compass = Compass(scenario.tracks.position_at(task, time))
    extremes = (compass.toward(course, task.search.radius) for course in (0, 90, 180, 270))
    return not all(_is_in_cut(scenario, position) for position in extremes)


def _is_in_cut(scenario: Scenario, position: Position) -> bool:
    return scenario.coast is None or scenario.coast.covers(position)
