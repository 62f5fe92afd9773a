"""Causes in the limits of USVs: endurance, capacity, `until`, and an end that cannot be reached."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from mrtas_cli.mission.matching import assign_roles, each_role
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds.bulk_legs import Ticks
from mrtas_cli.search.bounds.crowds import room_on
from mrtas_cli.search.bounds.groups import usv_groups
from mrtas_cli.search.bounds.least_legs import Mask
from mrtas_cli.search.bounds.parameters import CAUSES
from mrtas_cli.search.bounds.relaxation import Relaxation
from mrtas_cli.search.bounds.wording import Wording
from mrtas_cli.wording.words import counted


def stranded_usvs(relaxation: Relaxation) -> Iterator[str]:
    """USVs that must sail to their end, even without more work, and cannot."""
    problem, legs, say = relaxation.problem, relaxation.legs, Wording(relaxation.problem)
    for usv, origin in enumerate(problem.origins):
        if not origin.away:
            continue
        if why := _no_way_home(problem, usv, problem.origin_place(usv)):
            yield why
            continue
        # A limit that is broken already is a cause of its own, and is not repeated here.
        back, until = origin.ready + legs.recall.time[usv], problem.untils[usv]
        if back > until and origin.finished <= until:
            yield _too_late(say, usv, back)
        need, goal = legs.recall.resource[usv], "its end"
        if _can_refuel(problem):
            need, goal = min(need, legs.to_fuel[problem.origin_place(usv), usv]), "its end or fuel"
        if need > origin.budget and origin.budget >= 0:
            yield _too_dear(say, usv, need, origin.budget, f" to reach {goal}")


def tasks_beyond_limits(relaxation: Relaxation) -> Iterator[str]:
    """Tasks that too few USVs could do, even with no other work."""
    problem, say, obstacles = relaxation.problem, Wording(relaxation.problem), _Obstacles(relaxation)
    has_unfit_member = relaxation.members.worst(obstacles.unfit.astype(np.int64)) > 0
    # A team of fit members may still lack the room for its persons.
    suspects = has_unfit_member | (relaxation.required & obstacles.in_team)
    for task in np.flatnonzero(suspects).tolist():
        roles = problem.roles[task] if obstacles.in_team[task] else [tuple(problem.options[task])]
        if assign_roles(roles) is None:
            # Too few USVs are eligible at all, which is a cause of its own.
            continue
        if assign_roles(each_role(roles, partial(_fit, obstacles.unfit[task]))) is None:
            yield obstacles.explain(task, who="no team" if len(roles) > 1 else "no USV")
            continue
        persons = problem.persons[task]
        most = _most_room(roles, obstacles.room.tolist(), persons)
        if most < persons:
            yield f"{say.tasks(task)} has {persons} persons, and no team for it has room for more than {most}"


def oversized_tasks(problem: Problem) -> list[str]:
    """The ids of required tasks without `boarding` that have more persons than any USV or team holds."""
    room = room_on(problem).tolist()
    return [
        task.id
        for task, roles, is_optional in zip(problem.tasks, problem.roles, problem.optional, strict=True)
        if task.persons and not task.is_crowd and not is_optional
        if 0 < _most_room(roles, room, task.persons) < task.persons
    ]


class _Obstacles:
    """What keeps a USV from a task even if it has no other work. Tables are by task, then USV."""

    def __init__(self, relaxation: Relaxation) -> None:
        problem, legs = relaxation.problem, relaxation.legs
        self.problem, self.has_end, self.say = problem, legs.has_end, Wording(problem)
        self.in_team = np.array([task.team != 1 for task in problem.tasks], bool)
        self.room = room_on(problem)
        self.need, self.budget = _stretches(relaxation)
        self.done = relaxation.earliest_start + relaxation.duration + legs.way_home.time

        self.too_dear = self.need > self.budget
        self.too_late = self.done > np.array(problem.untils)
        # A team shares its persons, so no member needs room for them all. A visit to a crowd may take one.
        least_load = np.select(
            [self.in_team, relaxation.is_crowd], [0, 1], np.array(problem.persons, np.int64)
        )
        self.too_full = least_load[:, None] > self.room
        self.cut_off = np.zeros_like(self.too_dear)
        if problem.scenario.coast and legs.has_end.any():
            self.cut_off = np.isinf(legs.bulk.miles(legs.tasks, legs.ends))
        self.unfit = self.too_dear | self.too_late | self.too_full | self.cut_off

    def explain(self, task: int, who: str) -> str:
        """That `who` can do the task, with the reasons of the first few unfit USVs."""
        unfit = [usv for usv in self.problem.options[task] if self.unfit[task, usv]]
        if (self.too_late[task] | self.too_full[task] | self.cut_off[task])[unfit].any():
            verdict = f"{who} can do {self.say.tasks(task)} within its limits"
        else:
            verdict = f"{who} has the endurance for {self.say.tasks(task)}"
        reasons = [self._reason(task, usv) for usv in unfit[: CAUSES.most_reasons]]
        if others := unfit[CAUSES.most_reasons :]:
            reasons.append(f"{counted(len(others), 'more USV')} cannot do it either")
        return f"{verdict}: {'; '.join(reasons)}"

    def _reason(self, task: int, usv: int) -> str:
        problem, say = self.problem, self.say
        if self.cut_off[task, usv]:
            return _no_way_home(problem, usv, task)
        if self.too_full[task, usv]:
            return f"{say.usvs(usv)} has room for {self.room[usv]} of its {problem.persons[task]} persons"
        if self.too_late[task, usv]:
            return _too_late(say, usv, self.done[task, usv])
        if _can_refuel(problem):
            purpose = " between refuellings"
        elif self.has_end[usv]:
            purpose = " with the way home"
        else:
            purpose = ""
        return _too_dear(say, usv, self.need[task, usv], self.budget[task, usv], purpose)


def exhausted_groups(relaxation: Relaxation) -> Iterator[str]:
    """Groups of USVs that lack the endurance for the work that only they can do."""
    problem, legs, members = relaxation.problem, relaxation.legs, relaxation.members
    if _can_refuel(problem):
        return
    say = Wording(problem)
    cheapest = members.least(relaxation.resource + np.minimum(legs.first.resource, legs.onward.resource))
    for usvs, rows in usv_groups(relaxation):
        need, budget = int(cheapest[rows].sum()), sum(max(0, problem.origins[usv].budget) for usv in usvs)
        if need > budget:
            yield (
                f"only {say.usvs(*usvs)} can do {say.tasks(*np.unique(members.task[rows]))}: "
                f"that needs at least {say.resource(need)}, and endurance allows {say.resource(budget)}"
            )


def overloaded_groups(relaxation: Relaxation) -> Iterator[str]:
    """Groups of USVs that lack the room for the persons that only they can take."""
    problem, tasks = relaxation.problem, relaxation.members.task
    if problem.scenario.havens or not any(problem.persons):
        return
    say, room, sizes = Wording(problem), room_on(problem).tolist(), np.bincount(tasks)
    for usvs, rows in usv_groups(relaxation):
        # A team with a member from outside the group may give that one its persons.
        own = np.flatnonzero(np.bincount(tasks[rows], minlength=len(sizes)) == sizes.clip(1)).tolist()
        own = [task for task in own if problem.persons[task]]
        persons, most = sum(problem.persons[task] for task in own), sum(room[usv] for usv in usvs)
        if persons > most:
            yield (
                f"only {say.usvs(*usvs)} can do {say.tasks(*own)}: that is {persons} persons, "
                f"with room for {most} and no `havens` to land them at"
            )


def _stretches(relaxation: Relaxation) -> tuple[Ticks, Ticks]:
    """By task and USV: the least cost of the stretch between refuellings with the task, and its budget."""
    problem, legs = relaxation.problem, relaxation.legs
    there, home = legs.way_there.resource, legs.way_home.resource
    budget = np.broadcast_to([max(0, origin.budget) for origin in problem.origins], there.shape)
    if _can_refuel(problem):
        fuel, tanks = legs.from_fuel, np.array(problem.tanks)
        refuels_first = tanks - fuel > budget - there
        there, budget = np.where(refuels_first, fuel, there), np.where(refuels_first, tanks, budget)
        home = np.minimum(home, legs.to_fuel[: len(there)])
    return there + relaxation.resource + home, budget


def _fit(unfit: Mask, role: tuple[int, ...]) -> list[int]:
    return [usv for usv in role if not unfit[usv]]


def _most_room(roles: list[tuple[int, ...]], room: list[int], enough: int) -> int:
    """The room of the roomiest team, or of any team that has `enough`."""
    roomy = (
        assign_roles(each_role(roles, lambda role: sorted(role, key=room.__getitem__, reverse=True))) or []
    )
    if (found := sum(room[usv] for usv in roomy)) >= enough:
        return found
    # Teams are the bases of a matroid, so it is best to take each roomiest USV that still finds a role.
    able = each_role(roles, set)
    places = {usv: [number for number, role in enumerate(able) if usv in role] for usv in set().union(*able)}
    team: list[int] = []
    for usv in sorted(places, key=lambda usv: -room[usv]):
        if len(team) < len(roles) and assign_roles([places[member] for member in (*team, usv)]) is not None:
            team.append(usv)
    return sum(room[usv] for usv in team)


def _can_refuel(problem: Problem) -> bool:
    return any(haven.refuels for haven in problem.scenario.havens)


def _no_way_home(problem: Problem, usv: int, place: int) -> str:
    legs, name = problem.legs, problem.scenario.usvs[usv].id
    start, end = legs.out_positions[place], legs.positions[problem.end_place(usv)]
    if start is None or end is None or legs.waters.miles(start, end) < math.inf:
        return ""
    return f"USV {name} cannot get to its end by water: {legs.waters.why_apart(start, end)}"


def _too_late(say: Wording, usv: int, time: int) -> str:
    done = "reach its end" if say.problem.scenario.usvs[usv].end_position else "finish"
    until = say.moment(say.problem.untils[usv])
    return f"{say.usvs(usv)} cannot {done} before {say.moment(time)}, but its `until` is {until}"


def _too_dear(say: Wording, usv: int, need: int, budget: int, purpose: str) -> str:
    return (
        f"{say.usvs(usv)} needs at least {say.resource(need)}{purpose} and may spend {say.resource(budget)}"
    )
