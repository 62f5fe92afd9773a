"""Why no way by water joins two positions."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from mrtas_cli.land.projection import HORIZON
from mrtas_cli.land.shore import MARGIN
from mrtas_cli.mission.geo import Position

if TYPE_CHECKING:
    from mrtas_cli.land.coast import Coastline

_SHARES_TRIED = 0.75, 0.5, 0.25, 0.1
# Metres round the smaller water. Growing all the land again takes seconds, and mostly the first will do.
_SURROUNDINGS = 3_000, 15_000, HORIZON


class _End(NamedTuple):
    """`water` is the open water that a position is joined to, or else its point."""

    position: Position
    water: BaseGeometry


def why_apart(coast: "Coastline", water: shapely.MultiPolygon, clearance: float, *ends: Position) -> str:
    if faults := [fault for at in ends if (fault := coast.fault_at(at, "the position"))]:
        return str(faults[0]).rstrip(".")
    joined = (_End(at, _basin(coast, water, clearance, at)) for at in ends)
    inner, outer = sorted(joined, key=lambda end: end.water.area)
    lesser = [less for share in _SHARES_TRIED if (less := int(clearance * share)) > MARGIN]
    for reach in _SURROUNDINGS:
        window = inner.water.envelope.buffer(reach + 4 * clearance, cap_style="square", join_style="mitre")
        widest = _basin(coast, coast.shore.open_water(0, window), 0, inner.position)
        if widest.intersects(outer.water):
            for less in [*lesser, 0]:
                wider = _basin(coast, coast.shore.open_water(less, window), less, inner.position)
                if wider.intersects(outer.water):
                    closed = f"the clearance of {clearance:g} m closes a narrow sound"
                    return f"{closed}{_place(coast, inner, outer, wider)}; `clearance: {less}` opens it"
        if not widest.dwithin(window.exterior, MARGIN):
            break
    cause = f"land parts the two waters in {coast.path.name}"
    remedy = "check the positions, or give a USV that starts in that water"
    if coast.area:
        remedy += "; if there is a way round, cut a wider coast with `mrtas coast --margin`"
    return f"{cause}; {remedy}"


def _basin(coast: "Coastline", water: shapely.MultiPolygon, clearance: float, at: Position) -> BaseGeometry:
    if (approach := coast.approach(at, water, clearance)) is None:
        return shapely.Point(np.asarray(coast.afloat(at)))
    return next(basin for basin in water.geoms if shapely.contains_xy(basin, *approach[-1]))


def _place(coast: "Coastline", inner: _End, outer: _End, wider: BaseGeometry) -> str:
    """Where the two waters come closest, unless land lies between them there."""
    gap = shapely.shortest_line(inner.water, outer.water)
    if not wider.covers(gap):
        return ""
    (at,) = coast.projection.positions(shapely.get_coordinates(gap.centroid))
    return f" near {at.lat:.4f}, {at.lon:.4f}"
