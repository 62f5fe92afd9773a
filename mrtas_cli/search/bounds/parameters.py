"""The parameters of the lower bounds, and of the causes of there being no plan.

No value here can make a bound false. They trade its tightness against the time to work it out.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class BoundParameters:
    """How much effort goes into the bounds. docs/proofs.md describes each bound."""

    # Least legs. Where more legs than this would be compared, each task is compared with its nearest only.
    most_legs_compared: int = 400_000
    # To find a stop's n nearest stops on the open sea, at least this many times n are compared with it.
    compared_per_neighbour: int = 6
    # Up to this many tasks, a leg that runs against precedence is ruled out.
    most_tasks_ordered: int = 2_000

    # Meetings. A USV's gap to a drifting target is narrowed until it is this many miles, in at most so many
    # strides. Only a USV that is about as fast as the target needs more than a few.
    meeting_miles: float = 0.02
    most_meeting_strides: int = 2_000

    # Groups of USVs. Groups of several are tried until there have been so many, or until each task has been
    # looked at so often on average. A small mission counts as having `fewest_tasks_counted` tasks.
    most_groups: int = 64
    most_visits_per_task: int = 5
    fewest_tasks_counted: int = 200

    # The load bound raises the price of busy USVs' time for so many rounds, and for fewer where that would
    # price more than `most_options_priced` options in all.
    most_price_rounds: int = 80
    most_options_priced: int = 30_000_000
    # The step of a price on a log scale: in the first round, and the share of it left after each round.
    price_step: float = 0.3
    price_step_decay: float = 0.94

    # Successions. They are tried for MCT only where the load bound is above this share of the best bound,
    # since routes seldom add enough to make up more.
    least_load_share: float = 0.7
    # An option keeps so many places to come from. All other places count as one, which has no toll.
    places_per_option: int = 12
    # Tolls are adjusted for at most so many rounds, and for fewer where that would toll more than
    # `most_options_tolled` options in all. With fewer than `fewest_toll_rounds`, they gain nothing.
    most_toll_rounds: int = 60
    fewest_toll_rounds: int = 12
    most_options_tolled: int = 100_000
    # A small mission needs only so many rounds, and so many more for each task.
    base_toll_rounds: int = 10
    toll_rounds_per_task: int = 3
    # Tolls follow choices that are spread over nearly equal ways, since hard choices would swing to and fro.
    # This is the spread in the first and in the last round, as a share of a typical leg.
    first_spread: float = 0.5
    last_spread: float = 0.03
    # The step of a toll, as a share of the spread.
    toll_step: float = 0.5
    # The first step of a USV's price on a log scale, for time and for resource. It falls evenly to 0.
    time_price_step: float = 0.05
    resource_price_step: float = 0.3
    # A unit of resource on a USV that is short of endurance is priced at most this many times as high.
    highest_resource_price: float = 10


@dataclass(frozen=True)
class CauseParameters:
    """How much of the causes is spelt out."""

    most_of_a_kind: int = 10
    # Of the USVs that cannot do a task, so many get their reason.
    most_reasons: int = 3
    # A longer chain of late tasks is shown without its middle.
    longest_chain: int = 12


BOUNDS = BoundParameters()
CAUSES = CauseParameters()
