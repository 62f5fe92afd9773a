"""Who is picked up by which USV, when, and where they are landed: a sentence a trip, to be read aloud."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.stops import Stop
from mrtas_cli.views.captions import persons, task_phrase, usv_label
from mrtas_cli.views.itinerary import Stage, is_over
from mrtas_cli.views.survivors import haven_at
from mrtas_cli.wording.positions import degrees_and_minutes
from mrtas_cli.wording.words import listed

# A listener cannot follow more pickups in one sentence, so a longer trip is told in parts.
_MOST_IN_A_SENTENCE = 3


class _Trip(NamedTuple):
    """The stops at which one USV takes on persons whom it lands together."""

    # The pickups that were over by the time of a replan.
    aboard: Sequence[Stage]
    ahead: Sequence[Stage]
    # None if the persons are never landed.
    landing: Stage | None


def pickup_sentences(scenario: Scenario, routes: Sequence[Sequence[Stage]]) -> list[str]:
    """In order of each trip's next pickup. `routes` holds the stages of each USV.

    Those who were landed before a replan are only counted.
    """
    already_landed = 0
    trips: list[_Trip] = []
    for route in routes:
        for pickups, landing in _pickups_by_landing(route):
            if landing and is_over(scenario, landing):
                already_landed += _boarded(pickups)
            else:
                trips += _in_parts(scenario, pickups, landing)

    sentences = [f"Landed before the replan: {persons(already_landed)}."] if already_landed else []
    teller = _Teller(scenario)
    return sentences + [teller.sentence(trip) for trip in sorted(trips, key=_order_of_telling)]


def _pickups_by_landing(route: Sequence[Stage]) -> Iterator[tuple[list[Stage], Stage | None]]:
    """A pickup whose persons are never landed belongs to no trip, so it stands alone."""
    pickups: dict[Stop, list[Stage]] = {}
    for stage in route:
        if not stage.boarded:
            continue
        if stage.landing is None:
            yield [stage], None
        else:
            pickups.setdefault(stage.landing, []).append(stage)
    landings = {stage.stop: stage for stage in route if stage.landed}
    for landing, stages in pickups.items():
        yield stages, landings[landing]


def _in_parts(scenario: Scenario, pickups: Sequence[Stage], landing: Stage | None) -> Iterator[_Trip]:
    aboard = [stage for stage in pickups if is_over(scenario, stage)]
    ahead = [stage for stage in pickups if not is_over(scenario, stage)]
    yield _Trip(aboard, ahead[:_MOST_IN_A_SENTENCE], landing)
    for first in range(_MOST_IN_A_SENTENCE, len(ahead), _MOST_IN_A_SENTENCE):
        yield _Trip((), ahead[first : first + _MOST_IN_A_SENTENCE], landing)


def _order_of_telling(trip: _Trip) -> tuple[float, float]:
    """A trip whose persons are all on board describes the present, so it comes before any pickup."""
    next_pickup = trip.ahead[0].stop.end if trip.ahead else -math.inf
    return next_pickup, trip.landing.stop.end if trip.landing else math.inf


def _boarded(pickups: Sequence[Stage]) -> int:
    return sum(stage.boarded for stage in pickups)


class _Teller:
    """Words the trips in turn. A task's name, and where it is met adrift, are read out only once."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._when = Figures(scenario).when
        self._introduced: set[str] = set()

    def sentence(self, trip: _Trip) -> str:
        if not trip.ahead:
            boat, count = usv_label(trip.aboard[0].stop.usv), persons(_boarded(trip.aboard))
            return f"{boat} has {count} on board from {_tasks_of(trip.aboard)}, and {self._landing(trip)}."

        first, *later = trip.ahead
        boat, count = usv_label(first.stop.usv), persons(first.boarded)
        clauses = [f"By {self._when(first.stop.end)}, {boat} picks up {count} from {self._place(first)}"]
        for stage in later:
            by = self._when(stage.stop.end)
            clauses.append(f"then {stage.boarded:,} more by {by} from {self._place(stage)}")
        clauses.append(f"and {self._landing(trip)}")
        if trip.aboard:
            earlier = _boarded(trip.aboard)
            clauses.append(f"along with {earlier:,} already on board from {_tasks_of(trip.aboard)}")
        return f"{', '.join(clauses)}."

    def _place(self, pickup: Stage) -> str:
        task = self._scenario.task_by_id[pickup.stop.id]
        if task.id in self._introduced:
            return task.id
        self._introduced.add(task.id)
        if task.drifts and pickup.position:
            return f"{task_phrase(task)}, met adrift at {degrees_and_minutes(pickup.position)}"
        return task_phrase(task)

    def _landing(self, trip: _Trip) -> str:
        if trip.landing is None:
            return "keeps them on board" if trip.ahead else "does not land them"
        haven = haven_at(self._scenario, trip.landing)
        place = (haven.name or haven.id) if haven else "its berth"
        whom = f"these {_boarded(trip.ahead):,}" if len(trip.ahead) > 1 else "them"
        return f"lands {whom} at {place} by {self._when(trip.landing.stop.end)}"


def _tasks_of(pickups: Sequence[Stage]) -> str:
    return listed("task", dict.fromkeys(stage.stop.id for stage in pickups), _MOST_IN_A_SENTENCE)
