"""What can be proved without searching: values that no plan beats, and causes of there being no plan.

Read the package in this order:

- `bulk_legs` works out many legs at once, and `least_legs` the least that any route to or from a task takes.
- `moving_legs` takes the place of `bulk_legs` where work moves, and `meetings` bounds the chase of a drift.
- `relaxation` holds what is true of each task in every plan, such as its earliest start.
- `crowds` tells it how soon a whole crowd can be on board.
- `groups` finds USVs with work that only they can do, and `successions` bounds whole routes.
- `objectives` makes the bounds on MCT and RC from those.
- `causes` gathers the proofs that there is no plan from `deadlines`, `landings`, `limits` and `meetings`,
  in the words of `wording`.

These words recur:

- A stop is a place that a route may pass through: a task or a haven.
- A member is one USV's part in a task. A lone task has one, and a team has several.
- A crowd has one member too: any one of its visits. The others are stops that a route may pass through.
- A USV's recall is the way to its end that it must sail even if it gets no work, as in a replan.
"""

from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds.causes import provable_causes
from mrtas_cli.search.bounds.objectives import lower_bounds, mct_bound, rc_bound
from mrtas_cli.search.bounds.relaxation import Relaxation
from mrtas_cli.settings.settings import Settings

__all__ = ["bounds_and_causes", "lower_bounds", "provable_causes"]


def bounds_and_causes(problem: Problem, settings: Settings) -> tuple[tuple[int, int], tuple[str, ...]]:
    """`lower_bounds` and `provable_causes` from one relaxation, which is most of the work of either."""
    relaxation = Relaxation(problem, settings.allow_late)
    bounds = mct_bound(relaxation), rc_bound(relaxation)
    return bounds, tuple(provable_causes(problem, settings, relaxation))
