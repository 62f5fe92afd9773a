"""How sure a run's plans are: what the replays assume, and what they find."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

LimitKind = Literal["deadline", "land_by", "until", "endurance"]

MOST_RUNS = 1_000_000
# A plan that keeps its limits in a smaller share of the replays than this calls for a margin.
GOOD_CHANCE = 0.9


@dataclass(frozen=True)
class Assumptions:
    """The default spreads are guesses of ours, and not measured data."""

    runs: int = 2000
    # Each is a standard deviation as a share of the mean. A task's own `spread` wins over the first.
    spread: float = 0.2
    sailing_spread: float = 0.1
    seed: int = 1


class Percentiles(NamedTuple):
    """Half of the replays lie at or below `p50`, and nine in ten at or below `p90`."""

    p50: float
    p90: float


@dataclass(frozen=True)
class LimitRisk:
    """The chance, from 0 to 1, that one limit is kept. It is a limit of either a task or a USV."""

    kind: LimitKind
    task: str | None
    usv: str | None
    chance: float
    # Whether the plan misses it even at its own times, as it may a soft deadline.
    missed_as_planned: bool

    @property
    def owner(self) -> str:
        return self.task or self.usv or ""


@dataclass(frozen=True)
class PlanRisk:
    """`chance` is that of keeping every limit, and so 1 if there is none."""

    id: int
    mct: Percentiles
    # None unless an urgent task is done.
    wait: Percentiles | None
    chance: float
    limits: tuple[LimitRisk, ...]
    # The chance of keeping all those limits that the plan keeps at its own times.
    chance_of_no_new_miss: float

    @property
    def limits_at_risk(self) -> list[LimitRisk]:
        """Those that the plan keeps and some replay breaks, with the least chance first."""
        shaky = [limit for limit in self.limits if limit.chance < 1 and not limit.missed_as_planned]
        return sorted(shaky, key=lambda limit: limit.chance)


@dataclass(frozen=True)
class Risk:
    """`soonest` and `kept` are those of the run's soonest plan and a replan's kept plan, if it has them."""

    assumptions: Assumptions
    plans: tuple[PlanRisk, ...]
    soonest: PlanRisk | None = None
    kept: PlanRisk | None = None
