"""The rules of a rescue: havens, the way home, and teams and persons that some boats must be able to take."""

from collections.abc import Container, Iterator, Sequence

from mrtas_cli.formats.validation.rules import Breach, KnownIds, repeated_ids
from mrtas_cli.formats.values.records import Trail
from mrtas_cli.model.scenario import Scenario, Task, Usv
from mrtas_cli.model.words import listed


def rescue_breaches(scenario: Scenario, sketchy: Container[Trail] = ()) -> Iterator[Breach]:
    yield from repeated_ids("havens", "haven", [haven.id for haven in scenario.havens])
    for number, haven in enumerate(scenario.havens):
        if haven.id and haven.id in scenario.task_by_id:
            cause = f"the id {haven.id} names both a haven and a task"
            yield Breach(("havens", number, "id"), cause, "Give each its own id.")
    for number, usv in enumerate(scenario.usvs):
        if usv.end == "start" and usv.position is None:
            cause = f"USV {usv.id} is to end at its start, but has no position"
            yield Breach(("usvs", number, "end"), cause, "Give it a position, or give end as one.")
    usvs = KnownIds("USV", scenario.usv_by_id)
    is_judged = scenario.progress is None and not any(
        ("usvs", n) in sketchy for n in range(len(scenario.usvs))
    )
    for number, task in enumerate(scenario.tasks):
        if task.team == 1 and not task.persons:
            continue
        trail = ("tasks", number)
        named = () if isinstance(task.team, int) else dict.fromkeys(usv for role in task.team for usv in role)
        strangers = [
            found for usv in named for found in usvs.check((*trail, "team"), f"task {task.id}: team", usv)
        ]
        yield from strangers
        if is_judged and not strangers and task.id not in scenario.may_be_undone:
            yield from crew_breaches(trail, task, scenario)


def crew_breaches(trail: Trail, task: Task, scenario: Scenario) -> Iterator[Breach]:
    """Whether its eligible USVs, if it has any, can make its team, with room for its persons."""
    sea, fleet = scenario.sea_state_at(task), scenario.usv_by_id
    capable = [fleet.get(option.usv) for option in scenario.capable(task)]
    eligible = [usv for usv in capable if usv and (usv.max_sea_state or sea) >= sea]
    if not eligible or not all(capable):
        return
    eligible.sort(key=lambda usv: -task.persons if usv.capacity is None else -usv.capacity)
    crew = eligible[: task.team] if isinstance(task.team, int) else _roomiest_crew(task.team, eligible)
    if len(crew) < task.team_size:
        who = listed("USV", [usv.id for usv in eligible])
        cause = f"task {task.id} needs a team of {task.team_size}, but only {who} can do it"
        if len(eligible) >= task.team_size:
            cause = f"task {task.id}: its team cannot be made of distinct USVs that can do it ({who})"
        yield Breach((*trail, "team"), cause, "Let more USVs do the task, or change the team.")
    elif (room := sum(task.persons if usv.capacity is None else usv.capacity for usv in crew)) < task.persons:
        who = "no USV that can do it" if len(crew) == 1 else f"no team of {len(crew)}"
        cause = f"task {task.id} has {task.persons} persons, but {who} holds more than {room}"
        yield Breach(
            (*trail, "persons"), cause, "Split the task, give it a larger team, or correct a capacity."
        )


def _roomiest_crew(roles: Sequence[tuple[str, ...]], roomiest_first: Sequence[Usv]) -> list[Usv]:
    """Each USV joins if those before it can shift roles to let it in, which gives the most room too."""
    holders: dict[int, Usv] = {}

    def takes_role(usv: Usv, tried: set[int]) -> bool:
        for number, role in enumerate(roles):
            if number not in tried and usv.id in role:
                tried.add(number)
                if number not in holders or takes_role(holders[number], tried):
                    holders[number] = usv
                    return True
        return False

    for usv in roomiest_first:
        if takes_role(usv, set()) and len(holders) == len(roles):
            break
    return list(holders.values())
