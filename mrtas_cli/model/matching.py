"""Sharing out by augmenting paths: a team's roles among its USVs, and its persons among their trips."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import TypeVar

Holder = TypeVar("Holder", bound=Hashable)


def cast_of(roles: Sequence[Iterable[Holder]]) -> list[Holder] | None:
    """A different USV for each role, with a leaning to those listed first; None if there are too few."""
    choices = [list(role) for role in roles]
    parts = share_out([1] * len(choices), choices, {usv: 1 for role in choices for usv in role})
    cast = [usv for part in parts for usv, taken in part.items() if taken]
    return cast if len(cast) == len(choices) else None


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
