"""The land on the plane: the water that it leaves at a clearance, and the ways out to that from close by."""

import math
import threading
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from mrtas_cli.land.geojson import Area
from mrtas_cli.land.mending import Polygons, clipped, mend, only_polygons, walls_for_needles
from mrtas_cli.land.projection import HORIZON, METRES_PER_MILE, Points, Projection, miles_along, stretch

if TYPE_CHECKING:
    from mrtas_cli.land.graph import Graph

# The lengths in this block are in metres. Even inside the clearance a way keeps `MARGIN` from the land.
MARGIN = 1.0
# A position on land is moved to the water if that is at most this far away.
FARTHEST_INLAND = 500
# For a position farther inland, the sea is looked for within each of these distances in turn.
_SEA_SEARCH_REACHES = 1500, 5000
# How far along each axis a position inside the clearance looks for open water, beyond twice the clearance.
_LONGEST_APPROACH = 2000
# A basin of open water that is smaller than this square is a harbour, and is left like any position inshore.
_WIDEST_HARBOUR = 300
# A way from inshore may enter open water at points that lie at least this far apart along its edge.
_GATE_SPACING = 25
# Such a point is set this far into the water, so that rounding cannot put it outside.
_JUST_INSIDE = 0.02
# A line of land with no width is widened by this much to each side.
_HALF_A_WALL = 0.1

# A finely drawn shore is grown in stretches of this many edges.
_EDGES_AT_A_TIME = 32
_GRAPHS_KEPT = 100
# A prepared shape builds its index on first use, without the GIL, so two threads must not use it at once.
_ONE_THREAD = threading.Lock()

# Edges are straight in longitude and latitude. Over this many degrees that is within 0.1 m of a great circle.
_LONGEST_EDGE = 0.01
# Mitred corners keep the whole clearance, with less than half the vertices of round ones.
_MITRE: dict[str, Any] = {"join_style": "mitre", "mitre_limit": 1.1}


class Shore:
    """The land as polygons of the plane, in metres.

    `is_tidy` says that projecting left nothing to mend but what shapely mends itself, and that no polygon has
    a needle, which is a spit that is only a rounding error wide.
    """

    def __init__(self, polygons: Polygons, area: Area | None, projection: Projection) -> None:
        land = polygons.copy()
        is_large = shapely.length(land) > 2 * _LONGEST_EDGE
        land[is_large] = _with_short_edges(land[is_large])
        # Projecting bends edges a little, and the two sides of a very thin spit may then cross.
        mended = mend(shapely.transform(land, projection.to_plane), _HALF_A_WALL)
        needles = walls_for_needles(mended.areas, _HALF_A_WALL)
        self._land: Polygons = np.concatenate([mended.polygons(), needles])
        self.is_tidy = mended.is_tidy and not len(needles)
        self._index = shapely.STRtree(self._land)
        self._stretch = stretch(shapely.get_coordinates(self._land))
        self._graphs: dict[tuple[float, ...], Graph] = {}
        self._cut = None
        if area:
            south, west, north, east = area
            cut = shapely.box(west, south, east, north).segmentize(_LONGEST_EDGE)
            self._cut = shapely.transform(cut, projection.to_plane)

    def open_water(self, clearance: float, window: BaseGeometry | None = None) -> shapely.MultiPolygon:
        """The water that keeps the clearance, also from the edge of a cut, beyond which there may be land."""
        reach = max(clearance, MARGIN) * self._stretch
        land = self._land
        frame: BaseGeometry = (
            self._cut.buffer(-reach, **_MITRE) if self._cut else _square(np.zeros(2), HORIZON)
        )
        if window is not None:
            near = window.buffer(2 * reach)
            land, frame = clipped(land[self._index.query(near)], *near.bounds), frame & window
        basins = only_polygons(frame - _grown(land, reach))
        areas = shapely.area(basins)
        least = min(min(3 * clearance, _WIDEST_HARBOUR) ** 2, areas.max(initial=0))
        return shapely.MultiPolygon(list(basins[areas >= least]))

    def is_on_land(self, point: Points) -> bool:
        return bool(len(self._near(shapely.Point(point), 0)))

    def has_land_near(self, points: Points, metres: float) -> bool:
        return bool(len(self._index.query(shapely.MultiPoint(points).envelope.buffer(metres))))

    def afloat(self, point: Points) -> Points | None:
        """The point itself, or the nearest that keeps the margin. None far inland."""
        if not len(self._near(shapely.Point(point), 2 * MARGIN * self._stretch)):
            return point
        shallows = self.open_water(0, _square(point, FARTHEST_INLAND + 10 * MARGIN))
        if shapely.contains_xy(shallows, *point):
            return point
        nearest = _nearest(point, _inside(shallows))
        return nearest if nearest is not None and np.hypot(*nearest - point) <= FARTHEST_INLAND else None

    def nearest_sea(self, point: Points) -> Points | None:
        """The nearest water, if it is within a few kilometres. A pond or a small lake does not count."""
        for reach in _SEA_SEARCH_REACHES:
            window = _square(point, reach)
            basins = only_polygons(self.open_water(0, window))
            leading_out = basins[shapely.dwithin(basins, window.exterior, MARGIN)]
            nearest = _nearest(point, _inside(shapely.MultiPolygon(list(leading_out))))
            if nearest is not None and math.dist(nearest, point) <= reach:
                return nearest
        return None

    def approach(self, point: Points, water: shapely.MultiPolygon, clearance: float) -> Points | None:
        """The shortest way from a point afloat out to `water`, if that is near."""
        if shapely.contains_xy(water, *point):
            return point[None]
        longest = _LONGEST_APPROACH + 2 * clearance
        # A way that is no longer than the window's reach cannot be bettered in a wider one.
        for reach in (longest / 8, longest / 3, longest):
            near = _inside(shapely.clip_by_rect(water, *_square(point, reach).bounds))
            way = self._way_into(near, point, reach, max(_GATE_SPACING, clearance / 4))
            if way is not None and miles_along(way) * METRES_PER_MILE <= reach:
                break
        return way

    def short_cut(self, start: Points, end: Points, longest: float) -> Points | None:
        """The way between two points afloat that ignores the clearance, if it has at most `longest` miles."""
        line = np.array([start, end])
        if not self._is_clear(start, end):
            line = self._graph((start + end) / 2, longest * METRES_PER_MILE / 2).way(start, end)
        return line if len(line) and miles_along(line) <= longest else None

    def first_contact(self, start: Points, end: Points) -> Points | None:
        """The first point of the line, from a start afloat, at which it touches the land or grazes it."""
        if (length := math.dist(start, end)) == 0:
            return None
        strip = shapely.LineString([start, end]).buffer(MARGIN / 2, cap_style="flat")
        touched = shapely.intersection(self._land[self._index.query(strip, "intersects")], strip)
        if not len(corners := shapely.get_coordinates(touched)):
            return None
        heading = (end - start) / length
        return np.asarray(start + heading * max(0.0, ((corners - start) @ heading).min()))

    def _is_clear(self, start: Points, end: Points) -> bool:
        return not len(self._near(shapely.LineString([start, end]), MARGIN / 2))

    def _near(self, shape: shapely.Geometry, metres: float) -> Polygons:
        candidates = self._land[self._index.query(shapely.buffer(shapely.envelope(shape), metres + 1))]
        with _ONE_THREAD:
            shapely.prepare(candidates)
            near: Polygons = candidates[shapely.dwithin(candidates, shape, metres)]
        return near

    def _way_into(self, water: BaseGeometry, point: Points, reach: float, spacing: float) -> Points | None:
        if (gate := _nearest(point, water)) is None:
            return None
        if self._is_clear(point, gate):
            return np.array([point, gate])
        graph, gates = self._graph(point, reach), shapely.get_coordinates(water.segmentize(spacing))
        miles = graph.miles(point, gates)
        return graph.way(point, gates[miles.argmin()]) if np.isfinite(miles.min()) else None

    def _graph(self, centre: Points, reach: float) -> "Graph":
        """The visibility graph of all the water in a square window about `centre`, whatever the clearance.

        Windows are rounded to a grid, so that the positions of one harbour share a graph.
        """
        from mrtas_cli.land.graph import Graph

        step = 2.0 ** math.ceil(math.log2(max(reach / 4, _GATE_SPACING)))
        middle, reach = np.round(centre / step) * step, (math.ceil(reach / step) + 1) * step
        if (key := (*middle, reach)) not in self._graphs:
            self._graphs[key] = Graph(self.open_water(0, _square(middle, reach)))
            if len(self._graphs) > _GRAPHS_KEPT:
                del self._graphs[next(iter(self._graphs))]
        return self._graphs[key]


def _with_short_edges(polygons: Polygons) -> Polygons:
    """This goes ring by ring. Given a polygon, shapely drops any part that the new vertices make invalid."""
    rings, owners = shapely.get_rings(polygons, return_index=True)
    return np.asarray(shapely.polygons(shapely.segmentize(rings, _LONGEST_EDGE), indices=owners))


def _grown(land: Polygons, reach: float) -> BaseGeometry:
    """A finely drawn shore is grown a stretch at a time. In one piece its offsets cross one another so often
    that it takes minutes and gigabytes. Stretches overlap by an edge, so that each corner is mitred."""
    vertices = shapely.get_num_coordinates(land)
    is_fine = (vertices > 4 * _EDGES_AT_A_TIME) & (shapely.length(land) < vertices * reach / 4)
    fine = only_polygons(shapely.make_valid(land[is_fine]))
    rings = [np.vstack([ring, ring[1]]) for ring in map(shapely.get_coordinates, shapely.get_rings(fine))]
    stretches = [
        shapely.LineString(ring[first : first + _EDGES_AT_A_TIME + 2])
        for ring in rings
        for first in range(0, len(ring) - 2, _EDGES_AT_A_TIME)
    ]
    # The mitre at the tip of a needle divides by zero. It does no harm, since a wall covers the tip.
    with np.errstate(divide="ignore", invalid="ignore"):
        grown = shapely.buffer([*land[~is_fine], *stretches], reach, **_MITRE)
    return shapely.union_all([*fine, *grown])


def _square(centre: Points, reach: float) -> shapely.Polygon:
    x, y = map(float, centre)
    return shapely.box(x - reach, y - reach, x + reach, y + reach)


def _inside(water: BaseGeometry) -> BaseGeometry:
    return water.buffer(-_JUST_INSIDE, join_style="mitre")


def _nearest(point: Points, shape: shapely.Geometry) -> Points | None:
    line = shapely.get_coordinates(shapely.shortest_line(shapely.Point(point), shape))
    return line[1] if len(line) else None
