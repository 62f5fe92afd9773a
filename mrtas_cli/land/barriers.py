"""Why no way by water joins two positions. Either the clearance closes a sound, or land parts them."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from mrtas_cli.land.landmass import Landmass
from mrtas_cli.land.position_faults import position_fault
from mrtas_cli.land.projection import HORIZON
from mrtas_cli.land.shore import MARGIN
from mrtas_cli.mission.geo import Position
from mrtas_cli.wording.positions import degrees_and_minutes

# The shares of the clearance that are tried in turn, to find a clearance that opens a sound.
_SHARES_TRIED = 0.75, 0.5, 0.25, 0.1
# How many metres round the smaller basin are searched, in turn. Working out all the open water again takes
# seconds, and the smallest window is mostly enough.
_WINDOW_REACHES = 3_000, 15_000, HORIZON


class _End(NamedTuple):
    """One of the two positions, and the basin of open water that it is joined to."""

    position: Position
    basin: BaseGeometry


def why_apart(land: Landmass, water: shapely.MultiPolygon, clearance: float, *positions: Position) -> str:
    """The cause and a remedy. `water` is the open water at this clearance."""
    for position in positions:
        if fault := position_fault(land, position, "the position"):
            return str(fault).rstrip(".")
    ends = [_End(position, _basin(land, water, clearance, position)) for position in positions]
    # The smaller basin is taken to be the one that is shut in.
    inner, outer = sorted(ends, key=lambda end: end.basin.area)
    if sound := _closed_sound(land, clearance, inner, outer):
        return sound
    cause = f"land parts the two waters in {land.file_name}"
    remedy = "check the positions, or give a USV that starts in that water"
    if land.area:
        remedy += "; if there is a way round, cut a wider coast with `mrtas coast --margin`"
    return f"{cause}; {remedy}"


def _closed_sound(land: Landmass, clearance: float, inner: _End, outer: _End) -> str | None:
    """If a smaller clearance would join the two basins, the cause and remedy that say so."""
    shares_of_clearance = [int(clearance * share) for share in _SHARES_TRIED]
    smaller_clearances = [metres for metres in shares_of_clearance if metres > MARGIN] + [0]
    for reach in _WINDOW_REACHES:
        window = inner.basin.envelope.buffer(reach + 4 * clearance, cap_style="square", join_style="mitre")
        # With no clearance at all, the basin is as wide as it can be.
        widest = _basin(land, land.shore.open_water(0, window), 0, inner.position)
        if widest.intersects(outer.basin):
            for smaller in smaller_clearances:
                widened = _basin(land, land.shore.open_water(smaller, window), smaller, inner.position)
                if widened.intersects(outer.basin):
                    cause = f"the clearance of {clearance:g} m closes a narrow sound"
                    where = _near_narrows(land, inner, outer, widened)
                    return f"{cause}{where}; `clearance: {smaller}` opens it"
        if not widest.dwithin(window.exterior, MARGIN):
            # Land encloses the basin within this window, so a larger window would show nothing new.
            break
    return None


def _basin(land: Landmass, water: shapely.MultiPolygon, clearance: float, position: Position) -> BaseGeometry:
    """The part of `water` that the position is joined to. If there is none, the position's own point."""
    approach = land.approach(position, water, clearance)
    if approach is None:
        return shapely.Point(np.asarray(land.afloat(position)))
    return next(basin for basin in water.geoms if shapely.contains_xy(basin, *approach[-1]))


def _near_narrows(land: Landmass, inner: _End, outer: _End, widened: BaseGeometry) -> str:
    """Words for where the two basins come closest. They are empty if land lies between the basins there."""
    gap = shapely.shortest_line(inner.basin, outer.basin)
    if not widened.covers(gap):
        return ""
    (middle,) = land.projection.positions(shapely.get_coordinates(gap.centroid))
    return f" near {degrees_and_minutes(middle)}"
