"""Two matching problems of a team: which USV takes which role, and which trip takes which persons.

A trip is what one USV does between two landings, so all whom it picks up are on board together.

Both are solved by augmenting paths. When something finds no free place, earlier choices are moved along a
chain until one is freed.
"""

import math
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Generic, TypeVar

# What takes a role or a share: a USV or a trip, by its id or its number.
Holder = TypeVar("Holder", bound=Hashable)
Role = TypeVar("Role")
Changed = TypeVar("Changed")


def distinct_roles(roles: Iterable[Role]) -> list[Role]:
    """Each role once. The reader makes equal roles, as in `100 x rib`, one object, so identity is enough."""
    return list({id(role): role for role in roles}.values())


def each_role(roles: Sequence[Role], change: Callable[[Role], Changed]) -> list[Changed]:
    """Apply `change` to each role. It is called once for equal roles, and their results are one object."""
    changed = {id(role): change(role) for role in distinct_roles(roles)}
    return [changed[id(role)] for role in roles]


def assign_roles(roles: Sequence[Collection[Holder]]) -> list[Holder] | None:
    """A different USV for each role, or None if there are too few.

    Each role lists the USVs that may take it, and those that are listed first are preferred.
    """
    role_of: dict[Holder, int] = {}
    # Equal roles share one iterator. A USV that has a role never becomes free again, so none is tried twice.
    for role, untried in enumerate(each_role(roles, iter)):
        if (free := next((usv for usv in untried if usv not in role_of), None)) is not None:
            role_of[free] = role
        elif not _free_a_usv_for(role, roles, role_of):
            return None
    return sorted(role_of, key=role_of.__getitem__)


def _free_a_usv_for(first: int, roles: Sequence[Collection[Holder]], role_of: dict[Holder, int]) -> bool:
    """Give role `first` a USV, by moving as few others as it takes. False if no moves would free one."""
    # For each role that is reached, the role that wants its USV, and that USV.
    wanted_by: dict[int, tuple[int, Holder]] = {}
    queue = [first]
    for role in queue:
        for usv in roles[role]:
            if usv not in role_of:
                # This role takes the free USV, and each role along the chain hands its old USV back.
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
    amounts: Sequence[int],
    choices: Sequence[Sequence[Holder]],
    room: Mapping[Holder, float],
    evenly: bool = True,
) -> list[dict[Holder, int]]:
    """Split each amount among its choice of holders, so that no holder gets more than its room.

    An amount is split evenly where that fits; without `evenly`, it fills its holders in their order. All of
    every amount is placed if that can be done at all. Otherwise the parts of some amounts add up to less.
    """
    sharing = _Sharing(choices, room)
    for number, amount in enumerate(amounts):
        part = math.ceil(amount / len(choices[number])) if evenly and amount else amount
        rest = sharing.place(number, amount, part)
        while rest and (path := sharing.path_to_room(number)):
            rest -= sharing.move_along(path, rest)
    return sharing.parts


class _Sharing(Generic[Holder]):
    """The state of `share_out`. Amounts go by their number.

    A path is a list of steps (amount, holder). Each step moves some of its amount into its holder, and the
    next step takes as much of another amount out of that holder. The last holder has room.
    """

    def __init__(self, choices: Sequence[Sequence[Holder]], room: Mapping[Holder, float]) -> None:
        self.parts = [dict.fromkeys(holders, 0) for holders in choices]
        self._room_left = dict(room)
        # For each holder, those of the amounts placed so far that may use it.
        self._users: dict[Holder, list[int]] = {}

    def place(self, number: int, amount: int, part: int) -> int:
        """Give each holder in turn this part of the amount, or what room it has. Returns the rest."""
        parts, rest = self.parts[number], amount
        for holder in parts:
            self._users.setdefault(holder, []).append(number)
            parts[holder] = int(max(0, min(rest, part, self._room_left[holder])))
            self._room_left[holder] -= parts[holder]
            rest -= parts[holder]
        return rest

    def path_to_room(self, first: int) -> list[tuple[int, Holder]]:
        """The shortest path from amount `first` to a holder with room. It is empty if there is none.

        Taking the shortest keeps the number of paths that are needed from growing with the amounts.
        """
        queue: list[tuple[int, list[tuple[int, Holder]]]] = [(first, [])]
        seen = {first}
        for number, path in queue:
            for holder in self.parts[number]:
                longer_path = [*path, (number, holder)]
                if self._room_left[holder] > 0:
                    return longer_path
                for other in self._users[holder]:
                    if other not in seen and self.parts[other][holder]:
                        seen.add(other)
                        queue.append((other, longer_path))
        return []

    def move_along(self, path: list[tuple[int, Holder]], wanted: int) -> int:
        """Move as much of `wanted` as the path allows, and return how much that was."""
        _, last_holder = path[-1]
        leaving = [(number, holder) for (_, holder), (number, _) in pairwise(path)]
        movable = [self.parts[number][holder] for number, holder in leaving]
        moved = int(min(wanted, self._room_left[last_holder], *movable))
        for number, holder in leaving:
            self.parts[number][holder] -= moved
        for number, holder in path:
            self.parts[number][holder] += moved
        self._room_left[last_holder] -= moved
        return moved
