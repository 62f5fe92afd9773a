"""The land of one coast file, and where a position lies with respect to it."""

from functools import cached_property, lru_cache

import numpy as np
import shapely

from mrtas_cli.land.geojson import Area
from mrtas_cli.land.mending import Polygons
from mrtas_cli.land.projection import REACH, Points, Projection
from mrtas_cli.land.shore import Shore
from mrtas_cli.mission.geo import Position

# A drifting target is asked about at ever new positions, so only the latest are remembered.
_POSITIONS_REMEMBERED = 2**14


class Landmass:
    """Takes positions in degrees, and answers with points of the plane on which `Shore` works.

    `area` is the box that the file was cut to, if it states one. `file_name` is for messages.
    """

    def __init__(self, polygons: Polygons, area: Area | None, projection: Projection, file_name: str) -> None:
        self._polygons = polygons
        self.area = area
        self.projection = projection
        self.file_name = file_name
        self.afloat = lru_cache(_POSITIONS_REMEMBERED)(self._afloat)

    @cached_property
    def shore(self) -> Shore:
        """Projecting a large coast takes a while, so it waits until a position is asked about."""
        return Shore(self._polygons, self.area, self.projection)

    def covers(self, position: Position) -> bool:
        """Whether the position lies within the file's cut or, if it has none, within reach of the plane."""
        if self.area:
            south, west, north, east = self.area
            return south <= position.lat <= north and (position.lon - west) % 360 <= east - west
        (degrees,) = self.projection.degrees_from_centre(np.array([[position.lon, position.lat]]))
        return bool(degrees <= REACH)

    def is_on_land(self, position: Position) -> bool:
        return self.covers(position) and self.shore.is_on_land(self.projection.point(position))

    def _afloat(self, position: Position) -> Points | None:
        """The position's own point, or the nearest on the water. None if it is far inland or not covered."""
        return self.shore.afloat(self.projection.point(position)) if self.covers(position) else None

    def approach(self, position: Position, water: shapely.MultiPolygon, clearance: float) -> Points | None:
        """The shortest way from the position out to the open `water`, or None if there is none nearby."""
        point = self.afloat(position)
        return None if point is None else self.shore.approach(point, water, clearance)
