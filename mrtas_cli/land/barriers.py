"""Why no way by water joins two positions."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import shapely

from mrtas_cli.land.shore import MARGIN
from mrtas_cli.model.geo import Position

if TYPE_CHECKING:
    from mrtas_cli.land.coast import Coastline

_SHARES_TRIED = 0.75, 0.5, 0.25, 0.1


def why_apart(coast: "Coastline", clearance: float, start: Position, end: Position) -> str:
    basins = _basins(coast, clearance, start, end)
    for less in _lesser(clearance) if _are_one(_basins(coast, 0, start, end)) else ():
        if _are_one(wider := _basins(coast, less, start, end)):
            place = _sound(coast, basins, wider[0])
            closed = f"the clearance of {clearance:g} m closes a narrow sound{place}"
            return f"{closed}; `clearance: {less:g}` opens it"
    remedy = "check the positions, or give a USV that starts in that water"
    if coast.area:
        wider_cut = "if the way round lies beyond it, cut a wider one with `mrtas coast --margin`"
        return f"land parts the two waters all across {coast.path.name}; {remedy}; {wider_cut}"
    return f"land parts the two waters in {coast.path.name}; {remedy}"


def _lesser(clearance: float) -> Iterator[float]:
    yield from (less for share in _SHARES_TRIED if (less := int(clearance * share)) > MARGIN)
    yield 0


def _basins(coast: "Coastline", clearance: float, *positions: Position) -> list[shapely.Polygon | None]:
    """The stretch of open water that each position is joined to."""
    water = coast.open_water(clearance)
    parts = shapely.get_parts(water)
    approaches = [coast.approach(position, water, clearance) for position in positions]
    return [
        None if way is None else parts[np.argmin(shapely.distance(parts, shapely.Point(way[-1])))]
        for way in approaches
    ]


def _are_one(basins: list[shapely.Polygon | None]) -> bool:
    return basins[0] is not None and basins[0] == basins[1]


def _sound(coast: "Coastline", basins: list[shapely.Polygon | None], wider: shapely.Polygon | None) -> str:
    """Where the two waters come closest, unless land lies between them there."""
    gap = shapely.shortest_line(basins[0], basins[1])
    if not shapely.covers(wider, gap):
        return ""
    (at,) = coast.projection.positions(shapely.get_coordinates(shapely.centroid(gap)))
    return f" near {at.lat:.4f}, {at.lon:.4f}"
