"""How each USV enters what is left of a mission, in the form that the search and the bounds read."""

from typing import NamedTuple

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Usv
from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.scheduling.walk import Party, last_stop_end


class Origin(NamedTuple):
    """A USV once its started work has ended. Times and resources are ticks."""

    ready: int
    # What it may still spend before it refuels.
    budget: int
    position: Position | None
    sea_state: int
    # All that it has spent.
    spent: int
    # Those on a lost USV are beyond any plan, and do not count.
    on_board: int
    parties: tuple[Party, ...]
    # Whether it must sail to its end even if it gets no more work.
    away: bool
    # When its last started stop ends.
    finished: int


def origins_of(voyages: Voyages) -> list[Origin]:
    """In the order of the fleet."""
    return [_origin(voyages, usv) for usv in voyages.scenario.usvs]


def _origin(voyages: Voyages, usv: Usv) -> Origin:
    voyage = voyages.so_far[usv.id]
    boat = voyage.boat
    parties = () if usv.id in voyages.past.lost else boat.parties
    return Origin(
        ready=boat.free,
        budget=UNLIMITED if usv.budget is None else ticks(usv.budget) - boat.drawn,
        position=boat.site.position,
        sea_state=boat.site.sea_state,
        spent=boat.spent,
        on_board=sum(party.persons for party in parties),
        parties=parties,
        away=voyages.is_away(usv.id),
        finished=last_stop_end(voyage.visits),
    )
