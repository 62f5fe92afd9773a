"""Whether each team has the right members, and whether they start together."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from mrtas_cli.checker.flow import SINK, FlowNetwork
from mrtas_cli.checker.indexed_plan import IndexedPlan
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.checker.violations import violation_at
from mrtas_cli.mission.scenario import Task
from mrtas_cli.mission.stops import Slot
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Plan, Violation
from mrtas_cli.wording.words import listed


def team_violations(rules: MissionRules, indexed: IndexedPlan) -> Iterator[Violation]:
    for task in rules.team_tasks:
        if slots := indexed.plan.slots_of(task.id):
            yield from _member_violations(rules, task, slots)
            yield from _start_violations(slots, indexed.tolerance)


def team_durations(rules: MissionRules, plan: Plan) -> dict[str, float]:
    """How long each team works, which is as long as the slowest of the members that the plan gives it."""
    durations = {}
    for task in rules.team_tasks:
        members = [slot.usv for slot in plan.slots_of(task.id) if slot.usv in rules.work_of]
        works = [rules.work_of[usv_id](task.id) for usv_id in members]
        durations[task.id] = max([work.duration for work in works if work], default=0)
    return durations


def _member_violations(rules: MissionRules, task: Task, slots: Sequence[Slot]) -> Iterator[Violation]:
    members = [slot.usv for slot in slots]
    different = set(members)
    if len(members) != task.team_size or len(different) != task.team_size:
        predicate = f"needs {task.team_size} different USVs, and has {listed('USV', members)}"
        yield violation_at(slots[0], "team", predicate)
    elif not isinstance(task.team, int) and not _can_fill(rules.roles[task.id], different):
        roles = "; ".join(" or ".join(role) for role in task.team)
        predicate = f"needs one USV for each of: {roles}. It has {listed('USV', members)}"
        yield violation_at(slots[0], "team", predicate)


def _can_fill(roles: Mapping[frozenset[str], int], members: set[str]) -> bool:
    """Whether each role can have a member of its own. Flow runs from the roles to the members that fit.

    Each key of `roles` is the set of USVs that may fill a role, and its value is the count of such roles.
    """
    # Members that fit the same roles can stand in for each other, so each such group is one node.
    fitting_roles = dict.fromkeys(members, tuple[int, ...]())
    for role_number, usvs in enumerate(roles):
        for member in members & usvs:
            fitting_roles[member] += (role_number,)

    network = FlowNetwork()
    for group, size in Counter(fitting_roles.values()).items():
        network.add_edge(group, SINK, size)
        for role_number in group:
            network.add_edge(role_number, group, size)
    return all(network.send(role_number, count) == 0 for role_number, count in enumerate(roles.values()))


def _start_violations(slots: Sequence[Slot], tolerance: float) -> Iterator[Violation]:
    first, *others = slots
    for slot in others:
        if abs(slot.start - first.start) > tolerance:
            starts = (
                f"at {spell(first.start)} on USV {first.usv} and at {spell(slot.start)} on USV {slot.usv}"
            )
            yield violation_at(slot, "team", f"starts {starts}, but a team starts together")
