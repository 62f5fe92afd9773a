"""The line along which a target drifts: the great circle that sets out in the direction of its drift."""

from mrtas_cli.mission.bearings import Compass
from mrtas_cli.mission.geo import Position, Waters, nautical_miles
from mrtas_cli.mission.movement import FARTHEST_DRIFT_MILES, Drift


class DriftLine:
    """A target that was seen a little inland drifts from the nearest water, which is `origin`."""

    def __init__(self, waters: Waters, seen_at: Position, drift: Drift) -> None:
        self.origin = waters.path(seen_at, seen_at)[0]
        self._compass = Compass(self.origin)
        self._toward = drift.toward
        farthest = self._compass.toward(drift.toward, FARTHEST_DRIFT_MILES)
        landfall = waters.landfall(self.origin, farthest)
        # Whether it ends at a shore, or at the edge of the coast's cut. Otherwise the target is lost there.
        self.strands = landfall is not None
        self.end = landfall or farthest
        self.miles = nautical_miles(self.origin.vector(), self.end.vector())

    def after(self, miles: float) -> Position:
        return self.end if miles >= self.miles else self._compass.toward(self._toward, max(0.0, miles))
