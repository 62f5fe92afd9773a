"""Causes in the limits of USVs: endurance, capacity, `until`, and an end that cannot be reached."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from mrtas_cli.mission.matching import assign_roles, each_role
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds.bulk_legs import Ticks
from mrtas_cli.search.bounds.crews import crews
from mrtas_cli.search.bounds.least_legs import Mask
from mrtas_cli.search.bounds.relaxation import Relaxation
from mrtas_cli.search.bounds.wording import Wording
from mrtas_cli.wording.words import first_few

MOST_REASONS = 3


def stranded_usvs(relaxation: Relaxation) -> Iterator[str]:
    """Those that must sail to their end, even without more work, and cannot."""
    problem, legs, say = relaxation.problem, relaxation.legs, Wording(relaxation.problem)
    for usv, origin in enumerate(problem.origins):
        if not origin.away:
            continue
        if why := _no_way_home(problem, usv, problem.origin_place(usv)):
            yield why
            continue
        if (back := origin.ready + legs.recall.time[usv]) > problem.untils[usv] >= origin.finished:
            yield _too_late(say, usv, back)
        need, goal = legs.recall.resource[usv], "its end"
        if _can_refuel(problem):
            need, goal = min(need, legs.to_fuel[problem.origin_place(usv), usv]), "its end or fuel"
        if need > origin.budget >= 0:
            yield _too_dear(say, usv, need, origin.budget, f" to reach {goal}")


def tasks_beyond_limits(relaxation: Relaxation) -> Iterator[str]:
    """Tasks that too few USVs could do, even with no other work."""
    problem, members, say = relaxation.problem, relaxation.members, Wording(relaxation.problem)
    need, budget = _stretches(relaxation)
    done = relaxation.earliest_start + relaxation.duration + relaxation.legs.way_home.time
    room, in_team = _room(problem), np.array([task.team != 1 for task in problem.tasks], bool)
    dear, late = need > budget, done > np.array(problem.untils)
    full = np.where(in_team, 0, problem.persons)[:, None] > room
    cut_off = np.zeros_like(dear)
    if problem.scenario.coast and relaxation.legs.has_end.any():
        cut_off = np.isinf(relaxation.legs.bulk.miles(relaxation.legs.tasks, relaxation.legs.ends))
    unfit = dear | late | full | cut_off

    def reason(task: int, usv: int) -> str:
        if cut_off[task, usv]:
            return _no_way_home(problem, usv, task)
        if full[task, usv]:
            return f"{say.usvs(usv)} has room for {room[usv]} of its {problem.persons[task]} persons"
        if late[task, usv]:
            return _too_late(say, usv, done[task, usv])
        way = " with the way home" if relaxation.legs.has_end[usv] else ""
        way = " between refuellings" if _can_refuel(problem) else way
        return _too_dear(say, usv, need[task, usv], budget[task, usv], way)

    suspects = relaxation.required & in_team | (members.worst(unfit.astype(np.int64)) > 0)
    for task in np.flatnonzero(suspects).tolist():
        usvs = list(problem.options[task])
        roles = problem.roles[task] if in_team[task] else [tuple(usvs)]
        if assign_roles(roles) is None:
            continue
        if assign_roles(each_role(roles, partial(_fit, unfit[task]))) is None:
            out = [usv for usv in usvs if unfit[task, usv]]
            who, only_fuel = (
                "no team" if len(roles) > 1 else "no USV",
                not (late | full | cut_off)[task, out].any(),
            )
            can = (
                f"has the endurance for {say.tasks(task)}"
                if only_fuel
                else f"can do {say.tasks(task)} within its limits"
            )
            yield f"{who} {can}: {first_few((reason(task, usv) for usv in out), MOST_REASONS, '; ')}"
        elif (most := _most_room(roles, room.tolist(), problem.persons[task])) < problem.persons[task]:
            persons = f"{say.tasks(task)} has {problem.persons[task]} persons"
            yield f"{persons}, and no team for it has room for more than {most}"


def exhausted_crews(relaxation: Relaxation) -> Iterator[str]:
    problem, legs, members = relaxation.problem, relaxation.legs, relaxation.members
    if _can_refuel(problem):
        return
    say = Wording(problem)
    cheapest = members.least(relaxation.resource + np.minimum(legs.first.resource, legs.onward.resource))
    for usvs, rows in crews(relaxation):
        need, budget = int(cheapest[rows].sum()), sum(max(0, problem.origins[usv].budget) for usv in usvs)
        if need > budget:
            yield (
                f"only {say.usvs(*usvs)} can do {say.tasks(*np.unique(members.task[rows]))}: "
                f"that needs at least {say.resource(need)}, and endurance allows {say.resource(budget)}"
            )


def overloaded_crews(relaxation: Relaxation) -> Iterator[str]:
    problem, tasks = relaxation.problem, relaxation.members.task
    if problem.scenario.havens or not any(problem.persons):
        return
    say, room, sizes = Wording(problem), _room(problem).tolist(), np.bincount(tasks)
    for usvs, rows in crews(relaxation):
        # A team with a member from outside the crew may give that one its persons.
        own = np.flatnonzero(np.bincount(tasks[rows], minlength=len(sizes)) == sizes.clip(1)).tolist()
        own = [task for task in own if problem.persons[task]]
        if (persons := sum(problem.persons[task] for task in own)) > (most := sum(room[usv] for usv in usvs)):
            yield (
                f"only {say.usvs(*usvs)} can do {say.tasks(*own)}: that is {persons} persons, "
                f"with room for {most} and no `havens` to land them at"
            )


def _stretches(relaxation: Relaxation) -> tuple[Ticks, Ticks]:
    """By task and USV: the least that the stretch with that task costs, and the most that it may."""
    problem, legs = relaxation.problem, relaxation.legs
    there, home = legs.way_there.resource, legs.way_home.resource
    budget = np.broadcast_to([max(0, origin.budget) for origin in problem.origins], there.shape)
    if _can_refuel(problem):
        fuel, tanks = legs.to_fuel[: len(there)], np.array(problem.tanks)
        refuels_first = tanks - fuel > budget - there
        there, budget = np.where(refuels_first, fuel, there), np.where(refuels_first, tanks, budget)
        home = np.minimum(home, fuel)
    return there + relaxation.resource + home, budget


def _room(problem: Problem) -> Ticks:
    """For how many more persons at once each USV can ever have room."""
    on_board = [0 if problem.scenario.havens else origin.on_board for origin in problem.origins]
    return np.asarray(np.maximum(0, np.array(problem.capacities) - on_board))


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
    start, end = legs.positions[place], legs.positions[problem.end_place(usv)]
    if start is None or end is None or legs.waters.miles(start, end) < math.inf:
        return ""
    return f"USV {name} cannot get to its end by water: {legs.waters.why_apart(start, end)}"


def _too_late(say: Wording, usv: int, time: int) -> str:
    done = "reach its end" if say.problem.scenario.usvs[usv].end_position else "finish"
    until = say.moment(say.problem.untils[usv])
    return f"{say.usvs(usv)} cannot {done} before {say.moment(time)}, its `until` is {until}"


def _too_dear(say: Wording, usv: int, need: int, budget: int, purpose: str) -> str:
    return (
        f"{say.usvs(usv)} needs at least {say.resource(need)}{purpose} and may spend {say.resource(budget)}"
    )
