"""A USV joins: what it takes from its sisters, and which work it can do."""

from collections.abc import Sequence
from dataclasses import fields, replace

from mrtas_cli.mission.events import Event, UsvJoins
from mrtas_cli.mission.scenario import Scenario, Switch, Task, Usv
from mrtas_cli.replanning.situation import Situation, unknown
from mrtas_cli.wording.faults import Fault, InputError

# What a USV does not share with its sister.
_ITS_OWN = {"id", "name", "position", "ready"}


def sisters_first(events: Sequence[Event]) -> list[tuple[int, Event]]:
    """The events with their numbers, so that a USV joins before those that are like it."""
    likes = {event.usv.id: event.like for event in events if isinstance(event, UsvJoins)}

    def depth(event: Event) -> int:
        line: dict[str | None, None] = {}
        usv = event.like if isinstance(event, UsvJoins) else None
        while usv in likes and usv not in line:
            line[usv] = None
            usv = likes[usv]
        return len(line)

    return sorted(enumerate(events), key=lambda pair: depth(pair[1]))


def join(situation: Situation, event: UsvJoins) -> str:
    kind = event.usv.type.casefold()
    of_its_type = [usv.id for usv in situation.old.usvs if kind and usv.type.casefold() == kind]
    sisters = of_its_type if event.like is None else [event.like]
    usv = _newcomer(situation, event, sisters)
    situation.usvs[usv.id] = usv
    faults = [
        f
        for t in event.options
        if t not in situation.tasks
        for f in unknown("task", t, situation.tasks).faults
    ]
    if situation.old.has_positions and usv.position is None:
        faults.append(Fault(f"USV {usv.id} has no position", "Give the position at which it joins."))
    if usv.until is not None and usv.until <= usv.ready and "until" not in event.given:
        until = situation.moment(usv.until)
        faults.append(
            Fault(
                f"USV {usv.id} takes the until of {until} from its sister, and is not ready before then",
                "Give its own until.",
            )
        )
    if faults:
        raise InputError(faults)

    switches: dict[tuple[str, str, float], list[str | None]] = {}
    for switch in situation.switching:
        if switch.usv in sisters:
            switches.setdefault((switch.source, switch.target, switch.time), []).append(switch.usv)
    situation.switching += [
        Switch(*switch, usv.id) for switch, usvs in switches.items() if len(usvs) == len(sisters)
    ]

    mission = replace(situation.old, usvs=tuple(situation.usvs.values()))
    fit_for = 0
    for task_id, task in situation.tasks.items():
        # Running work counts too: a later event may have it done again. Any crowd may get more persons.
        if situation.is_waiting(task_id) or task.is_crowd or situation.running(task_id):
            if event.like in task.assigned and event.like in situation.lost:
                # It takes the place of the lost USV.
                task = replace(task, assigned=(*task.assigned, usv.id))
            situation.tasks[task_id] = task = _with_newcomer(mission, task, event, sisters)
            has_role = isinstance(task.team, int) or any(usv.id in role for role in task.team)
            is_capable = any(option.usv == usv.id for option in mission.capable(task))
            is_free = situation.is_waiting(task_id) and (not task.assigned or usv.id in task.assigned)
            if is_free and has_role and is_capable:
                fit_for += 1
    effect = f"USV {usv.id} joins, ready at {situation.moment(usv.ready)}"
    if not fit_for:
        return f"{effect}, but can do no waiting task; like, options or limits would give it some"
    return f"{effect}, and can do {fit_for} of the waiting tasks"


def _with_newcomer(mission: Scenario, task: Task, event: UsvJoins, sisters: list[str]) -> Task:
    """It gets the roles that all its sisters have, and the work that they all do alike."""
    usv = event.usv.id
    if sisters and not isinstance(task.team, int):
        roles = (
            (*role, usv) if usv not in role and set(sisters) <= set(role) else role for role in task.team
        )
        task = replace(task, team=tuple(roles))
    if own := event.options.get(task.id):
        # A task that was matched by capability lists its options from here on.
        others = (option for option in mission.capable(task) if option.usv != usv)
        return replace(task, options=(*others, own), duration=None, resource=None, parts=None)
    theirs = [replace(option, usv=usv) for option in task.options if option.usv in sisters]
    if theirs and theirs == theirs[:1] * len(sisters) and all(option.usv != usv for option in task.options):
        return replace(task, options=(*task.options, theirs[0]))
    return task


def _newcomer(situation: Situation, event: UsvJoins, sisters: list[str]) -> Usv:
    """What is not given, it takes from its sisters where they agree."""
    usv = event.usv
    if usv.id in situation.usvs:
        remedy = "Give it an id of its own."
        if usv.id in situation.lost:
            remedy = f"A lost USV that comes back takes a new id, with {usv.id} as its `like`."
        raise InputError(Fault(f"there is a USV {usv.id} already", remedy))
    shared = {}
    for name in {field.name for field in fields(Usv)} - _ITS_OWN - event.given:
        values = [getattr(situation.usv(sister), name) for sister in sisters]
        if values and values == values[:1] * len(values):
            shared[name] = values[0]
    return replace(usv, ready=max(usv.ready, situation.now), **shared)
