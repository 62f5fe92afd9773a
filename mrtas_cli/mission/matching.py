"""Sharing out by augmenting paths: a team's roles among its USVs, and its persons among their trips."""

import math
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import TypeVar

Holder = TypeVar("Holder", bound=Hashable)
Role = TypeVar("Role")
Changed = TypeVar("Changed")


def distinct_roles(roles: Iterable[Role]) -> list[Role]:
    """Equal roles, as in `100 x rib`, are read as one object, so none need be compared USV by USV."""
    return list({id(role): role for role in roles}.values())


def each_role(roles: Sequence[Role], change: Callable[[Role], Changed]) -> list[Changed]:
    """`change` of each role. It is called once for equal roles, which stay one object."""
    changed = {id(role): change(role) for role in distinct_roles(roles)}
    return [changed[id(role)] for role in roles]


def assign_roles(roles: Sequence[Collection[Holder]]) -> list[Holder] | None:
    """A different USV for each role, with a leaning to those listed first; None if there are too few."""
    role_of: dict[Holder, int] = {}
    # A USV that has a role never becomes free again, so equal roles go through their USVs only once.
    for role, untried in enumerate(each_role(roles, iter)):
        if (free := next((usv for usv in untried if usv not in role_of), None)) is not None:
            role_of[free] = role
        elif not _fill(role, roles, role_of):
            return None
    return sorted(role_of, key=role_of.__getitem__)


def _fill(first: int, roles: Sequence[Collection[Holder]], role_of: dict[Holder, int]) -> bool:
    """Give role `first` a USV, moving as few others as it takes. False if no moves would free one."""
    # For each role that is reached, the role that wants its USV, and that USV.
    wanted_by: dict[int, tuple[int, Holder]] = {}
    queue = [first]
    for role in queue:
        for usv in roles[role]:
            if usv not in role_of:
                role_of[usv] = taker = role
                while taker != first:
                    taker, given_up = wanted_by[taker]
                    role_of[given_up] = taker
                return True
            if (holder := role_of[usv]) not in wanted_by:
                wanted_by[holder] = role, usv
                queue.append(holder)
    return False


def share_out(
    amounts: Sequence[int], choices: Sequence[Sequence[Holder]], room: Mapping[Holder, float]
) -> list[dict[Holder, int]]:
    """Each amount's parts among its choices: all of every amount if that can be done, evenly if that fits."""
    left = dict(room)
    parts = [dict.fromkeys(holders, 0) for holders in choices]
    users: dict[Holder, list[int]] = {}
    for number, (amount, part) in enumerate(zip(amounts, parts, strict=True)):
        rest = amount
        for holder in part:
            users.setdefault(holder, []).append(number)
            part[holder] = taken = int(max(0, min(rest, math.ceil(amount / len(part)), left[holder])))
            left[holder] -= taken
            rest -= taken
        while rest and (path := _path_to_room(number, parts, users, left)):
            # Each amount on the path moves into its holder, and the next moves out of that holder.
            moves = [(parts[mover], holder) for (_, holder), (mover, _) in pairwise(path)]
            moved = int(min(rest, left[path[-1][1]], *(other[holder] for other, holder in moves)))
            for other, holder in moves:
                other[holder] -= moved
            for mover, holder in path:
                parts[mover][holder] += moved
            left[path[-1][1]] -= moved
            rest -= moved
    return parts


def _path_to_room(
    first: int, parts: list[dict[Holder, int]], users: dict[Holder, list[int]], left: dict[Holder, float]
) -> list[tuple[int, Holder]]:
    """Breadth first, so that the number of paths does not grow with the amounts."""
    queue: list[tuple[int, list[tuple[int, Holder]]]] = [(first, [])]
    seen = {first}
    for mover, path in queue:
        for holder in parts[mover]:
            onward = [*path, (mover, holder)]
            if left[holder] > 0:
                return onward
            others = [other for other in users[holder] if other not in seen and parts[other][holder]]
            seen.update(others)
            queue += [(other, onward) for other in others]
    return []
