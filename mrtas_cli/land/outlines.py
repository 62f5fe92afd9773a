"""The land as rings for a map to fill."""

import numpy as np
import shapely

from mrtas_cli.land.geojson import Area
from mrtas_cli.land.mending import Polygons, clipped, only_polygons


def without_overlaps(polygons: Polygons) -> Polygons:
    """Overlapping polygons would cancel out in a drawing, so they are merged.

    Only those that touch another are, because there are few of them and a union of all takes seconds.
    """
    one, other = shapely.STRtree(polygons).query(polygons, "intersects")
    touches_another = np.isin(np.arange(len(polygons)), one[one != other])
    merged = only_polygons(shapely.union_all(polygons[touches_another]))
    return np.append(polygons[~touches_another], merged)


def outlines_in(
    polygons: Polygons, meridian: float, view: Area, tolerance: float
) -> list[list[tuple[float, float]]]:
    """Rings of (lat, lon) for the land in `view`, simplified by `tolerance` degrees.

    The polygons' longitudes lie near `meridian`, which may be whole turns of the earth away from the view's.
    """
    south, west, north, east = view
    shift = 360 * round((meridian - (west + east) / 2) / 360)
    visible = only_polygons(clipped(polygons, west + shift, south, east + shift, north))
    # Specks are left out, since simplifying leaves each of them four corners at any tolerance.
    visible = visible[shapely.length(visible) > 4 * tolerance]
    # Holes are made to run against their shells, so that both the even-odd and the winding rule fill rightly.
    rings = shapely.get_rings(shapely.orient_polygons(shapely.simplify(visible, tolerance)))
    lat_lon = shapely.get_coordinates(rings)[:, ::-1] - (0, shift)
    ring_ends = np.cumsum(shapely.get_num_coordinates(rings))
    return [list(map(tuple, ring.tolist())) for ring in np.split(lat_lon, ring_ends)[:-1]]
