"""The rules of a rescue: havens, the way home, crowds, landings, and teams that the fleet must make."""

from collections.abc import Container, Iterator

from mrtas_cli.formats.validation.rules import BrokenRule, KnownIds, repeated_ids
from mrtas_cli.formats.values.containers import Trail
from mrtas_cli.mission.matching import assign_roles, distinct_roles, each_role
from mrtas_cli.mission.scenario import Scenario, Task, Usv
from mrtas_cli.wording.words import listed


def broken_rescue_rules(scenario: Scenario, unreadable: Container[Trail] = ()) -> Iterator[BrokenRule]:
    yield from repeated_ids("havens", "haven", [haven.id for haven in scenario.havens])
    for number, haven in enumerate(scenario.havens):
        if haven.id and haven.id in scenario.task_by_id:
            cause = f"the id {haven.id} names both a haven and a task"
            yield BrokenRule(("havens", number, "id"), cause, "Give each its own id.")
    for number, usv in enumerate(scenario.usvs):
        if usv.end == "start" and usv.position is None:
            cause = f"USV {usv.id} is to end at its start, but has no position"
            yield BrokenRule(("usvs", number, "end"), cause, "Give it a position, or give end as one.")
    usvs, havens = KnownIds("USV", scenario.usv_by_id), KnownIds("haven", scenario.haven_by_id)
    must_make_teams = scenario.progress is None and not any(
        ("usvs", n) in unreadable for n in range(len(scenario.usvs))
    )
    for number, task in enumerate(scenario.tasks):
        yield from _broken_person_rules(("tasks", number), task, havens)
        if task.from_usv is not None:
            yield from _broken_from_usv_rules(("tasks", number, "from_usv"), task, scenario, usvs)
        for assigned in task.assigned:
            yield from usvs.check(("tasks", number, "assigned"), f"task {task.id}: assigned", assigned)
        if task.team == 1 or task.is_crowd:
            continue
        trail = ("tasks", number)
        roles = [] if isinstance(task.team, int) else distinct_roles(task.team)
        named = dict.fromkeys(usv for role in roles for usv in role if usv not in usvs.ids)
        unknown = [
            found for usv in named for found in usvs.check((*trail, "team"), f"task {task.id}: team", usv)
        ]
        yield from unknown
        if must_make_teams and not unknown and task.id not in scenario.may_be_undone:
            yield from broken_team_rules(trail, task, scenario)


def _broken_person_rules(trail: Trail, task: Task, havens: KnownIds) -> Iterator[BrokenRule]:
    if task.is_crowd and task.team != 1:
        remedy = "Leave team out: with boarding, any number of its USVs share the persons."
        yield BrokenRule((*trail, "team"), f"task {task.id} has both boarding and a team", remedy)
    for key, value in (("boarding", task.boarding), ("land_by", task.land_by)):
        if value is not None and not task.persons:
            cause = f"task {task.id} has {key}, but no persons"
            yield BrokenRule((*trail, key), cause, f"Give its persons, or leave {key} out.")
    for index, haven in enumerate(task.land_at):
        yield from havens.check((*trail, "land_at", index), f"task {task.id}: land_at", haven)


def _broken_from_usv_rules(
    trail: Trail, task: Task, scenario: Scenario, usvs: KnownIds
) -> Iterator[BrokenRule]:
    if unknown := usvs.check(trail, f"task {task.id}: from_usv", task.from_usv):
        yield from unknown
    elif scenario.progress is None or task.from_usv not in scenario.progress.lost:
        cause = f"task {task.id} takes persons off USV {task.from_usv}, which is not lost"
        yield BrokenRule(trail, cause, "Leave from_usv out, and give the task's position and persons.")


def eligible_usvs(task: Task, scenario: Scenario) -> list[Usv]:
    """By their figures and the sea state. Whether they can get there is for the search to say."""
    sea, fleet = scenario.sea_state_at(task), scenario.usv_by_id
    capable = map(fleet.get, scenario.capable_usvs(task))
    return [usv for usv in capable if usv and (usv.max_sea_state or sea) >= sea]


def broken_team_rules(trail: Trail, task: Task, scenario: Scenario) -> Iterator[BrokenRule]:
    """Other rules report a task that names an unknown USV, or that none can do."""
    eligible = [usv.id for usv in eligible_usvs(task, scenario)]
    if not eligible or any(option.usv not in scenario.usv_by_id for option in task.options):
        return
    who, remedy = listed("USV", eligible), "Let more USVs do the task, or change the team."
    if len(eligible) < task.team_size:
        cause = f"task {task.id} needs a team of {task.team_size}, but only {who} can do it"
        yield BrokenRule((*trail, "team"), cause, remedy)
    elif not isinstance(task.team, int) and not assign_roles(
        each_role(task.team, set(eligible).intersection)
    ):
        cause = f"task {task.id}: its team cannot be made of distinct USVs that can do it ({who})"
        yield BrokenRule((*trail, "team"), cause, remedy)
