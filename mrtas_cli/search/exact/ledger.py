"""What is known of the front: the plans found, and the parts of the objective plane that hold none."""

from collections.abc import Iterable
from typing import NamedTuple

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.plans.plan import Plan
from mrtas_cli.settings.settings import Focus


class Box(NamedTuple):
    """The plans with at most this MCT and at most this RC, in ticks; or a plan at that corner."""

    mct: int
    rc: int

    def holds(self, other: "Box") -> bool:
        return other.mct <= self.mct and other.rc <= self.rc


class Ledger:
    """A plan that no known one equals or beats lies in a box under a step of the known front."""

    def __init__(self, caps: Box, bounds: tuple[int, int], focus: Focus) -> None:
        self.caps, self.focus = caps, focus
        self.front: list[Box] = []
        self.found: dict[Box, Plan] = {}
        self._below_bounds = Box(bounds[0] - 1, UNLIMITED), Box(UNLIMITED, bounds[1] - 1)
        self.forget_proofs()

    def forget_proofs(self) -> None:
        self.empty = list(self._below_bounds)

    def add(self, plans: Iterable[Box]) -> None:
        merged = sorted([*self.front, *filter(self.caps.holds, plans)])
        self.front = []
        for plan in merged:
            if not self.front or plan.rc < self.front[-1].rc:
                self.front.append(plan)
        if self.focus != "front":
            self.front = self.front[:1] if self.focus == "fastest" else self.front[-1:]

    def rule_out(self, box: Box | None) -> None:
        if box and not self.is_empty(box):
            self.empty = [*(empty for empty in self.empty if not box.holds(empty)), box]

    def is_empty(self, box: Box) -> bool:
        return any(empty.holds(box) for empty in self.empty)

    def open_boxes(self) -> list[Box]:
        """Where a better plan may still be, fastest first."""
        last_mct = self.front[0].mct if self.focus == "fastest" and self.front else self.caps.mct
        first_rc = self.front[0].rc if self.focus == "leanest" and self.front else self.caps.rc
        mcts = [*(plan.mct - 1 for plan in self.front), last_mct]
        rcs = [first_rc, *(plan.rc - 1 for plan in self.front)]
        return [box for box in map(Box, mcts, rcs) if not self.is_empty(box)]

    def wants_speed(self, box: Box) -> bool:
        """Whether the best plan in the box is its fastest, or else its leanest."""
        return box.mct < self.caps.mct if self.focus == "leanest" else box.rc == self.caps.rc

    def proven(self) -> set[tuple[int, int]]:
        return {
            (mct, rc)
            for mct, rc in self.front
            if self.is_empty(Box(mct - 1, rc)) and self.is_empty(Box(mct, rc - 1))
        }

    def bounds(self) -> tuple[int, int]:
        """Only a box without a limit on the other objective speaks for every plan."""
        boxes = [*self._below_bounds, *self.empty]
        return (
            1 + max(box.mct for box in boxes if box.mct < UNLIMITED == box.rc),
            1 + max(box.rc for box in boxes if box.rc < UNLIMITED == box.mct),
        )
