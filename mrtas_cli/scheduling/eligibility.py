"""Why USVs are not eligible for a task, in words. `Scenario.options` says which are."""

from collections.abc import Iterator, Sequence

from mrtas_cli.mission.scenario import Scenario, Task, option_on
from mrtas_cli.wording.positions import degrees_and_minutes
from mrtas_cli.wording.words import listed


def why_ineligible(scenario: Scenario, task: Task, usvs: Sequence[str]) -> Iterator[str]:
    """Clauses that account for each of these USVs, none of which is eligible."""
    capable = [usv for usv in usvs if option_on(task, scenario.usv_by_id[usv])]
    if others := [usv for usv in usvs if usv not in capable]:
        yield f"its options, demand or roles leave out {listed('USV', others)}"
    yield from _exclusions_among(scenario, task, capable)


def exclusions(scenario: Scenario, task: Task) -> Iterator[str]:
    """Why USVs that are capable of the task are not eligible."""
    capable = [option.usv for option in scenario.capable(task)]
    if task.assigned:
        yield f"it is assigned to {listed('USV', task.assigned)}"
        capable = [usv for usv in capable if usv in task.assigned]
    yield from _exclusions_among(scenario, task, capable)


def _exclusions_among(scenario: Scenario, task: Task, capable: Sequence[str]) -> Iterator[str]:
    eligible, past = {option.usv for option in scenario.options(task)}, scenario.progress
    wanted = scenario.usv_by_id if isinstance(task.team, int) else {usv for role in task.team for usv in role}
    positions = {each.usv: each.position for each in (past.passages if past else ())}
    lost, too_rough, apart, sea_state = [], [], [], scenario.sea_state_at(task)
    for usv in map(scenario.usv_by_id.__getitem__, capable):
        if past and usv.id in past.lost:
            lost.append(usv.id)
        elif (usv.max_sea_state or sea_state) < sea_state:
            too_rough.append(usv.id)
        elif usv.id in wanted and usv.id not in eligible:
            apart.append(usv.id)
    if lost:
        yield f"{listed('USV', lost)} {'is' if len(lost) == 1 else 'are'} lost"
    if too_rough:
        yield f"sea state {sea_state} is too rough for {listed('USV', too_rough)}"
    if apart and (stretch := scenario.barred_stretch(task)):
        ends = " to ".join(map(degrees_and_minutes, stretch))
        yield f"its track has no way by water from {ends}: {scenario.waters.why_apart(*stretch)}"
    elif (
        apart and task.position and (start := positions.get(apart[0], scenario.usv_by_id[apart[0]].position))
    ):
        why = scenario.waters.why_apart(start, task.position)
        yield f"{listed('USV', apart)} cannot get there by water: {why}"
