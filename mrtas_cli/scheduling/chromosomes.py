"""What can be wrong with a chromosome that was given as two lists of ids."""

import difflib
from collections.abc import Collection, Iterator, Sequence

from mrtas_cli.mission.matching import assign_roles, each_role
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.wording.faults import Fault, InputError
from mrtas_cli.wording.words import counted, listed

# With more unknown ids than this, the list is of another mission, and looking for near ones would be slow.
_MOST_TYPOS = 20

# Each task's positions in the sequence, counted from 1.
Positions = dict[str, list[int]]


def validate_chromosome(scenario: Scenario, sequence: Sequence[str], usvs: Sequence[str]) -> None:
    """Raise InputError with all that is wrong. Started and optional tasks may be left out."""
    _refuse_shortened(scenario, sequence, "sequence")
    _refuse_shortened(scenario, usvs, "usvs")
    positions: Positions = {}
    for position, name in enumerate(sequence, 1):
        if name not in scenario.haven_by_id:
            positions.setdefault(name, []).append(position)
    # The USVs of each started task.
    started: dict[str, list[str]] = {}
    for slot in scenario.progress.started if scenario.progress else ():
        if not scenario.task_by_id[slot.task].is_waiting(scenario.progress):
            started.setdefault(slot.task, []).append(slot.usv)

    faults = list(_sequence_faults(scenario, positions, started))
    if len(sequence) == len(usvs):
        faults += _usv_faults(scenario, sequence, usvs, started)
        if not faults:
            faults += _team_faults(scenario, positions, usvs, started)
    else:
        # Pairing lists that are out of step would only blame the wrong tasks.
        cause = f"the lists differ in length: {len(sequence)} in the sequence, {len(usvs)} here"
        faults.append(Fault(cause, "Give each task's USV, at the same position.", "usvs"))
    if faults:
        raise InputError(faults)


def _refuse_shortened(scenario: Scenario, names: Sequence[str], where: str) -> None:
    if "..." in names and "..." not in (*scenario.task_by_id, *scenario.usv_by_id):
        cause = "the list has ... where items were left out, as numpy prints a long array"
        raise InputError(Fault(cause, "Print it whole, for example with .tolist().", where))


def _sequence_faults(scenario: Scenario, positions: Positions, started: Collection[str]) -> Iterator[Fault]:
    tasks = scenario.task_by_id
    unknown = positions.keys() - tasks.keys()
    absent = [task for task in tasks if task not in positions and task not in started]
    perhaps_meant = [*absent, *scenario.haven_by_id] if len(unknown) <= _MOST_TYPOS else []
    for task, places in positions.items():
        if task in unknown:
            near = difflib.get_close_matches(task, perhaps_meant, n=1)
            remedy = f"Did you mean {near[0]}?" if near else f"Use the task ids of {scenario.name}."
            yield Fault(f"there is no task {task} (position {places[0]})", remedy, "sequence")
            continue
        if tasks[task].is_crowd:
            yield from _crowd_faults(scenario, tasks[task], len(places))
        else:
            yield from _count_faults(tasks[task], places)
        if task not in started:
            yield from _precedence_faults(scenario, tasks[task], positions, started)

    missing = [task for task in absent if task not in scenario.may_be_undone]
    for crowd in (tasks[task] for task in missing if tasks[task].is_crowd):
        yield from _crowd_faults(scenario, crowd, 0)
    missing = [task for task in missing if not tasks[task].is_crowd]
    if len(missing) == 1:
        yield Fault(f"task {missing[0]} is missing", "List each task once.", "sequence")
    elif missing:
        yield Fault(f"tasks {', '.join(missing)} are missing", "List each task once.", "sequence")


def _precedence_faults(
    scenario: Scenario, task: Task, positions: Positions, started: Collection[str]
) -> Iterator[Fault]:
    position = positions[task.id][0]
    here = f"task {task.id} (position {position})"
    for other in task.after:
        if other in started:
            continue
        if other in positions and positions[other][-1] > position:
            cause = f"{here} comes before its predecessor {other} (position {positions[other][-1]})"
            yield Fault(cause, f"Move {task.id} after {other}.", "sequence")
        elif other in scenario.may_be_undone and not _is_listed_whole(scenario, other, positions):
            yield Fault(f"{here} lacks its predecessor {other}", "List both, or neither.", "sequence")


def _is_listed_whole(scenario: Scenario, name: str, positions: Positions) -> bool:
    task = scenario.task_by_id[name]
    return len(positions.get(name, ())) >= (task.persons_waiting(scenario.progress) if task.is_crowd else 1)


def _crowd_faults(scenario: Scenario, crowd: Task, count: int) -> Iterator[Fault]:
    """A crowd stands once for each person who is to be taken on board."""
    waiting = crowd.persons_waiting(scenario.progress)
    if count > waiting or (count < waiting and crowd.id not in scenario.may_be_undone):
        cause = (
            f"task {crowd.id} has {counted(waiting, 'person')} waiting, and stands {counted(count, 'time')}"
        )
        yield Fault(cause, "List it once for each person, with the USV that takes them.", "sequence")


def _count_faults(task: Task, places: list[int]) -> Iterator[Fault]:
    """A task stands once for each member of its team, side by side."""
    if places == list(range(places[0], places[0] + task.team_size)):
        return
    at = f"at position {places[0]}" if len(places) == 1 else f"at positions {', '.join(map(str, places))}"
    if task.team_size == 1:
        yield Fault(f"task {task.id} is repeated, {at}", "List each task once.", "sequence")
    else:
        cause = f"task {task.id} has a team of {task.team_size}, and stands {at}"
        yield Fault(cause, "List it once for each member, side by side.", "sequence")


def _usv_faults(
    scenario: Scenario, sequence: Sequence[str], usvs: Sequence[str], started: dict[str, list[str]]
) -> Iterator[Fault]:
    lost = scenario.progress.lost if scenario.progress else {}
    for position, (name, usv) in enumerate(zip(sequence, usvs, strict=True), 1):
        if task := scenario.task_by_id.get(name):
            what, eligible = f"task {name}", started.get(name) or [o.usv for o in scenario.options(task)]
        elif name in scenario.haven_by_id:
            what, eligible = f"the call at {name}", [each for each in scenario.usv_by_id if each not in lost]
        else:
            continue
        if usv not in eligible:
            cause = f"USV {usv} is not eligible" if usv in scenario.usv_by_id else f"there is no USV {usv}"
            remedy = f"Eligible USVs: {', '.join(eligible) or 'none'}."
            yield Fault(f"{cause} for {what} (position {position})", remedy, "usvs")


def _team_faults(
    scenario: Scenario, positions: Positions, usvs: Sequence[str], started: Collection[str]
) -> Iterator[Fault]:
    for name, places in positions.items():
        if scenario.task_by_id[name].team_size > 1 and name not in started:
            crew, roles = [usvs[place - 1] for place in places], scenario.roles(scenario.task_by_id[name])
            if not assign_roles(each_role(roles, set(crew).intersection)):
                cause = f"{listed('USV', crew)} are not a team for task {name} (position {places[0]})"
                wanted = "; ".join(" or ".join(role) for role in roles)
                yield Fault(cause, f"Give a different USV for each of: {wanted}.", "usvs")
