"""The plane that a coast is laid on, and the limit that this sets to its width."""

import numpy as np
import shapely

from mrtas_cli.land.geojson import CUT_IT, Area, Drawing
from mrtas_cli.land.mending import Polygons
from mrtas_cli.land.projection import Projection
from mrtas_cli.mission.geo import Position
from mrtas_cli.wording.faults import Fault

# A coast reaches at most this many degrees from its centre. There the plane makes the clearance 7% too wide.
WIDEST = 15
TOO_WIDE = f"reaches over {WIDEST * 60} miles from its middle, which is the limit"


def projection_for(polygons: Polygons, area: Area | None) -> Projection | None:
    """None if the coast is too wide for one plane."""
    points = shapely.bounds(polygons).reshape(-1, 2)
    if area:
        south, west, north, east = area
        points = np.vstack([points, shapely.get_coordinates(shapely.box(west, south, east, north))])
    lon, lat = ((points.min(axis=0) + points.max(axis=0)) / 2).tolist()
    projection = Projection(Position(lat, lon))
    return projection if projection.degrees_from_centre(points).max() <= WIDEST else None


def without_strays(drawing: Drawing) -> Drawing:
    """The drawing without the stray shapes that make it too wide for one plane.

    Release 0.2.0 overlooked circles and some invalid polygons, so the coast of one of its runs may have such
    shapes far away. That run must still open.
    """
    # The bounds of a polygon are those of its first ring, and the others may lie outside that.
    has_holes = shapely.get_num_interior_rings(drawing.polygons) > 0
    all_shapes = np.append(drawing.polygons, shapely.get_rings(drawing.polygons[has_holes]))
    if projection_for(all_shapes, drawing.area):
        return drawing
    rings, owners = shapely.get_rings(drawing.polygons, return_index=True)
    # Valid polygons are kept. Each circle and invalid polygon is tried in turn, and kept if all still fits.
    is_kept = shapely.is_valid(drawing.polygons)
    is_kept[len(is_kept) - drawing.circles :] = False
    for number in np.flatnonzero(~is_kept):
        is_kept[number] = True
        is_kept[number] = projection_for(rings[is_kept[owners]], drawing.area) is not None
    fault = Fault(f"some of its shapes are left out, since with them it {TOO_WIDE}", CUT_IT)
    return drawing._replace(polygons=drawing.polygons[is_kept], faults=(*drawing.faults, fault))
