"""What is known of the front: the plans found, and the parts of the objective plane that hold none."""

from collections.abc import Iterable
from typing import NamedTuple

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.plans.plan import Plan
from mrtas_cli.settings.settings import Focus


class Box(NamedTuple):
    """All plans with at most this MCT and at most this RC, in ticks.

    A single plan is written as the box that has it at its corner.
    """

    mct: int
    rc: int

    def holds(self, other: "Box") -> bool:
        return other.mct <= self.mct and other.rc <= self.rc


class Ledger:
    """The known front is a staircase. A plan that would improve it lies in a box under one of its steps.

    Such a box is open until it is proven empty. The front is complete when no box is open.
    """

    def __init__(self, caps: Box, bounds: tuple[int, int], focus: Focus) -> None:
        self.caps, self.focus = caps, focus
        # The best plans known, fastest first.
        self.front: list[Box] = []
        # The plans that CP-SAT has found, by their objectives.
        self.found: dict[Box, Plan] = {}
        least_mct, least_rc = bounds
        self._below_bounds = Box(least_mct - 1, UNLIMITED), Box(UNLIMITED, least_rc - 1)
        # The boxes that are proven to hold no plan.
        self.empty = list(self._below_bounds)

    def forget_proofs(self) -> None:
        """Keep only what the lower bounds prove, since they do not rest on CP-SAT."""
        self.empty = list(self._below_bounds)

    def add(self, plans: Iterable[Box]) -> None:
        """Enter the plans that keep the caps, and drop those that are beaten or outside the focus."""
        merged = sorted([*self.front, *filter(self.caps.holds, plans)])
        self.front = []
        for plan in merged:
            if not self.front or plan.rc < self.front[-1].rc:
                self.front.append(plan)
        if self.focus == "fastest":
            self.front = self.front[:1]
        elif self.focus == "leanest":
            self.front = self.front[-1:]

    def rule_out(self, box: Box | None) -> None:
        """Record that the box holds no plan. It replaces the empty boxes that lie inside it."""
        if box is not None and not self.is_empty(box):
            self.empty = [empty for empty in self.empty if not box.holds(empty)]
            self.empty.append(box)

    def is_empty(self, box: Box) -> bool:
        return any(empty.holds(box) for empty in self.empty)

    def open_boxes(self) -> list[Box]:
        """The boxes in which a better plan may still lie, fastest first."""
        most_mct, most_rc = self.caps
        # With a focus on one end of the front, a plan that is worse in that objective is of no use.
        if self.front and self.focus == "fastest":
            most_mct = self.front[0].mct
        if self.front and self.focus == "leanest":
            most_rc = self.front[0].rc
        # Each box holds the plans that are faster than one known plan, and leaner than the one before that.
        mcts = [*(plan.mct - 1 for plan in self.front), most_mct]
        rcs = [most_rc, *(plan.rc - 1 for plan in self.front)]
        return [box for box in map(Box, mcts, rcs) if not self.is_empty(box)]

    def wants_speed(self, box: Box) -> bool:
        """Whether to search an open box for its fastest plan, rather than for its leanest."""
        if self.focus == "leanest":
            # This box asks for a plan that is as lean as the known one, but faster.
            return box.mct < self.caps.mct
        # Only the box at the fast end of the front has no limit on RC but the user's cap.
        return box.rc == self.caps.rc

    def proven(self) -> set[tuple[int, int]]:
        """The plans of the front that no other plan can beat."""
        return {
            (mct, rc)
            for mct, rc in self.front
            if self.is_empty(Box(mct - 1, rc)) and self.is_empty(Box(mct, rc - 1))
        }

    def bounds(self) -> tuple[int, int]:
        """The least MCT and the least RC that any plan may have.

        An empty box bounds one objective only if it sets no limit on the other.
        """
        boxes = [*self._below_bounds, *self.empty]
        too_fast = max(box.mct for box in boxes if box.mct < UNLIMITED and box.rc == UNLIMITED)
        too_lean = max(box.rc for box in boxes if box.rc < UNLIMITED and box.mct == UNLIMITED)
        return too_fast + 1, too_lean + 1
