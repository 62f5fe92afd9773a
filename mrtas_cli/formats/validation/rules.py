"""The rules that span a whole scenario: ids, precedence, eligibility and positions."""

from collections import defaultdict
from collections.abc import Collection, Container, Iterator, Sequence
from typing import NamedTuple

from mrtas_cli.formats.values import suggestion
from mrtas_cli.formats.values.containers import Trail
from mrtas_cli.mission.precedence import topological_order
from mrtas_cli.mission.scenario import Scenario, Task, Usv
from mrtas_cli.mission.units import LARGEST_VALUE, spell

_MOST_CYCLES = 20


class BrokenRule(NamedTuple):
    """A broken rule. `trail` leads to it in the scenario as YAML holds it: ("tasks", 3, "after", 0)."""

    trail: Trail
    cause: str
    remedy: str


class KnownIds:
    """The ids of all tasks or of all USVs."""

    def __init__(self, noun: str, ids: Collection[str]) -> None:
        self.noun, self.ids = noun, ids
        # A suggestion compares with every id, so a file full of unknown ids gets only a few.
        self._suggestions_left = 1 + 100_000 // (len(ids) + 1)

    def remedy(self, unknown: str) -> str:
        self._suggestions_left -= 1
        wanted = self._suggestions_left >= 0 and not unknown.isdecimal()
        near = suggestion(unknown, self.ids, cutoff=0.7) if wanted else ""
        return near or f"Add that {self.noun}, or correct the id."

    def check(self, trail: Trail, subject: str, given: str | None) -> list[BrokenRule]:
        if given is None or given in self.ids:
            return []
        return [BrokenRule(trail, f"{subject} names the unknown {self.noun} {given}", self.remedy(given))]


def broken_scenario_rules(scenario: Scenario, unreadable: Container[Trail] = ()) -> Iterator[BrokenRule]:
    """The entries in `unreadable`, such as ("tasks", 3), are placeholders, of which only the ids count."""
    tasks, usvs = KnownIds("task", scenario.task_by_id), KnownIds("USV", scenario.usv_by_id)
    yield from repeated_ids("usvs", "USV", [usv.id for usv in scenario.usvs])
    yield from repeated_ids("tasks", "task", [task.id for task in scenario.tasks])
    fleet_is_known = bool(scenario.usvs) and not any(
        ("usvs", n) in unreadable for n in range(len(scenario.usvs))
    )
    for number, task in enumerate(scenario.tasks):
        trail = ("tasks", number)
        for index, other in enumerate(task.after):
            if other not in tasks.ids:
                yield from tasks.check((*trail, "after", index), f"task {task.id}: after", other)
        unknown = list(_broken_option_rules(trail, task, usvs)) if scenario.usvs else []
        yield from unknown
        if trail not in unreadable:
            yield from _figures_beside_options(trail, task)
            is_required = scenario.progress is None and task.id not in scenario.may_be_undone
            is_blank = not task.options and task.duration is None and scenario.progress is None
            if fleet_is_known and not unknown and (is_required or is_blank):
                yield from broken_eligibility_rules(trail, task, scenario)
    yield from _cycles(scenario.tasks)
    yield from _broken_switching_rules(scenario, tasks, usvs)
    if scenario.has_positions:
        yield from _broken_position_rules(scenario, unreadable)


def repeated_ids(section: str, noun: str, ids: Sequence[str]) -> Iterator[BrokenRule]:
    seen = set()
    for number, given in enumerate(ids):
        if given and given in seen:
            yield BrokenRule(
                (section, number, "id"), f"the {noun} id {given} is repeated", "Give each its own id."
            )
        seen.add(given)


def _broken_option_rules(trail: Trail, task: Task, usvs: KnownIds) -> Iterator[BrokenRule]:
    seen = set()
    for index, option in enumerate(task.options):
        if option.usv in seen:
            cause = f"task {task.id}: USV {option.usv} is listed twice"
            yield BrokenRule((*trail, "options", index, "usv"), cause, "Keep one option for each USV.")
        elif option.usv and option.usv not in usvs.ids:
            yield from usvs.check((*trail, "options", index, "usv"), f"task {task.id}: an option", option.usv)
        if option.resource > LARGEST_VALUE:
            cause = f"task {task.id}: the parts of a resource sum to more than {LARGEST_VALUE:,}"
            yield BrokenRule((*trail, "options", index, "resource"), cause, "Use a larger unit.")
        seen.add(option.usv or None)


def _figures_beside_options(trail: Trail, task: Task) -> Iterator[BrokenRule]:
    for key, value in (("duration", task.duration), ("resource", task.resource)):
        if task.options and value is not None:
            cause = f"task {task.id} has both options and a {key} of its own"
            yield BrokenRule((*trail, key), cause, f"Give the {key} in each option, or remove the options.")


def broken_eligibility_rules(trail: Trail, task: Task, scenario: Scenario) -> Iterator[BrokenRule]:
    """Why no USV can do the task, if none can: for want of options, for its sea, or for its demand."""
    sea, nobody = scenario.sea_state_at(task), f"no USV can do task {task.id}"
    capable: Iterator[Usv]
    if task.options:
        capable = (scenario.usv_by_id[option.usv] for option in task.options if option.usv)
    elif task.duration is not None:
        capable = scenario.usvs_meeting(task.demand)
    else:
        remedy = "List the USVs that can do it, or give a duration to match it by demand."
        yield BrokenRule(trail, f"{nobody}: it has no options and no duration", remedy)
        return
    roughest = 0
    for usv in capable:
        if (roughest := max(roughest, usv.max_sea_state or sea)) >= sea:
            return
    if roughest:
        cause = f"{nobody}: its sea state is {sea}, and its USVs stand at most {roughest}"
        yield BrokenRule((*trail, "sea_state"), cause, "Add a USV for that sea, or raise a max_sea_state.")
        return
    unmet = {n: need for n, need in task.demand.items() if not any(scenario.usvs_meeting({n: need}))}
    demand = ", ".join(f"{name} {spell(need)}" for name, need in (unmet or task.demand).items())
    listed = {name for usv in scenario.usvs for name in usv.limits}
    near = [hint for name in unmet if name not in listed and (hint := suggestion(name, listed))]
    remedy = near[0] if near else "Change the demand or a USV's limits, or list options."
    yield BrokenRule((*trail, "demand"), f"{nobody}: none has limits that enclose {demand}", remedy)


def _cycles(tasks: Sequence[Task]) -> Iterator[BrokenRule]:
    """The cycles of precedence. Each is cut at one link once it is reported, so that the next is found."""
    number_of = {task.id: number for number, task in enumerate(tasks)}
    before = [[number_of[other] for other in task.after if other in number_of] for task in tasks]
    for _ in range(_MOST_CYCLES):
        blocked = set(range(len(tasks))).difference(topological_order(before))
        if not blocked:
            return
        cycle = _cycle_among(blocked, before)
        task, other = cycle[:2]
        before[task].remove(other)
        ids = [tasks[number].id for number in reversed(cycle)]
        if len(ids) > 40:
            ids = [*ids[:10], f"({len(ids) - 20:,} more)", *ids[-10:]]
        yield BrokenRule(
            ("tasks", task, "after", tasks[task].after.index(tasks[other].id)),
            f"precedence runs in a cycle: {' → '.join(ids)}",
            f"Remove one link, such as {tasks[other].id} before {tasks[task].id}.",
        )


def _cycle_among(blocked: set[int], before: list[list[int]]) -> list[int]:
    """Tasks of which each waits for the next, and the last is the first again. The first link is suspect."""
    # Each blocked task has a blocked predecessor, so walking back must come round.
    walked: dict[int, int] = {}
    task = min(blocked)
    while task not in walked:
        walked[task] = len(walked)
        task = next(other for other in before[task] if other in blocked)
    cycle = list(walked)[walked[task] :]
    # The edge that runs furthest against the order of the file is the likeliest slip.
    slip = max(range(len(cycle)), key=lambda index: cycle[(index + 1) % len(cycle)] - cycle[index])
    return cycle[slip:] + cycle[: slip + 1]


def _broken_switching_rules(scenario: Scenario, tasks: KnownIds, usvs: KnownIds) -> Iterator[BrokenRule]:
    # Types can make a million entries, so only those on a pair of tasks that has a fault are gone through.
    named = defaultdict(list)
    for switch in scenario.switching:
        named[switch.source, switch.target].append(switch.usv)
    known = {None, *usvs.ids}
    faulty = {
        (source, target)
        for (source, target), ids in named.items()
        # The placeholder of a faulty entry has no source. Fewer known USVs than entries means that one is
        # unknown or repeated.
        if source and (source not in tasks.ids or target not in tasks.ids or len(known & set(ids)) < len(ids))
    }
    seen = set()
    for number, switch in enumerate(scenario.switching if faulty else ()):
        if (switch.source, switch.target) not in faulty:
            continue
        trail = ("switching", number)
        yield from tasks.check((*trail, "from"), "switching", switch.source)
        yield from tasks.check((*trail, "to"), "switching", switch.target)
        yield from usvs.check((*trail, "usv"), "switching", switch.usv)
        if (pair := (switch.source, switch.target, switch.usv)) in seen:
            cause = f"the switching time from {switch.source} to {switch.target} is repeated"
            yield BrokenRule(trail, cause, "Keep one of them.")
        seen.add(pair)


def _broken_position_rules(scenario: Scenario, unreadable: Container[Trail]) -> Iterator[BrokenRule]:
    placed = next(task.id for task in scenario.tasks if task.position)
    for number, task in enumerate(scenario.tasks):
        if task.position is None and ("tasks", number) not in unreadable:
            cause = f"task {task.id} has no position, but task {placed} has"
            yield BrokenRule(("tasks", number), cause, "Give every task a position, or none.")
    for number, usv in enumerate(scenario.usvs):
        if not usv.speed and ("usvs", number) not in unreadable:
            cause = f"USV {usv.id} has no speed, but the tasks have positions"
            yield BrokenRule(("usvs", number), cause, "Give its speed in knots.")
