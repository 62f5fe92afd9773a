"""No way crosses land, however untidily it is drawn. The judge is plane geometry, without shapely."""

import itertools
import json
import math
import random
from pathlib import Path

import numpy as np
import pytest

from mrtas_cli.checker.land import LandCrossingCheck
from mrtas_cli.land.coast import Coastline
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario
from tests.coasts import at, metres

MILE = 1852


def coast_from(*polygons, wrapping="features"):
    """Each polygon is a list of rings in metres, and goes into the file just as it is."""
    coordinates = [
        [[[at(*point).lon, at(*point).lat] for point in (*ring, ring[0])] for ring in polygon]
        for polygon in polygons
    ]
    shapes = [{"type": "Polygon", "coordinates": rings} for rings in coordinates]
    features = [{"type": "Feature", "properties": {}, "geometry": shape} for shape in shapes]
    document = {
        "features": {"type": "FeatureCollection", "features": features},
        "geometries": {"type": "GeometryCollection", "geometries": shapes},
        "multi": {"type": "MultiPolygon", "coordinates": coordinates},
    }[wrapping]
    return Coastline(json.dumps(document).encode(), Path("coast.geojson"), b"")


def square(reach, east=0):
    return [(east - reach, -reach), (east + reach, -reach), (east + reach, reach), (east - reach, reach)]


def star(rng, centre, radius):
    """A simple ring, which holds the disc of half that radius."""
    angles = [(number + rng.uniform(0, 0.4)) * math.tau / 8 for number in range(8)]
    return [towards(centre, angle, radius * rng.uniform(0.7, 1)) for angle in angles]


def towards(point, angle, distance):
    return point[0] + distance * math.cos(angle), point[1] + distance * math.sin(angle)


def spike(rng, root):
    """Out from the root and back, straight or bent, and sometimes by a vertex that the way out lacks."""
    out = [root]
    for _ in range(rng.randint(1, 3)):
        out.append(towards(out[-1], rng.uniform(0, math.tau), rng.uniform(300, 2500)))
    halfway = [tuple(np.mean(out[-2:], axis=0).tolist())] if rng.random() < 0.5 else []
    return [*out, *halfway, *out[-2::-1]]


def untidy_polygon(rng):
    """Its rings, and points that are certainly on its land."""
    centre, radius = (rng.uniform(-4000, 4000), rng.uniform(-4000, 4000)), rng.uniform(600, 2200)
    shell = star(rng, centre, radius)
    match rng.choice(["lakes", "overlap", "apart", "twice", "tangle", "spike", "line"]):
        case "lakes":
            rings = [shell, star(rng, centre, radius * 0.45), star(rng, centre, radius * 0.2)]
            inland = [centre, towards(centre, 0, radius * 0.48)]
        case "overlap":
            rings, inland = [shell, star(rng, towards(centre, 0, radius * 1.2), radius)], [centre]
        case "apart":
            other = towards(centre, rng.uniform(0, math.tau), radius * 2)
            rings, inland = [shell, star(rng, other, radius / 2)], [centre, other]
        case "twice":
            rings, inland = rng.choice([[shell, shell], [shell + shell]]), [centre]
        case "tangle":
            rings, inland = [rng.sample(shell, len(shell))], []
        case "spike":
            rings, inland = [[*spike(rng, shell[0]), *shell[1:]]], [centre]
        case _:
            rings, inland = [spike(rng, centre)], []
    return [ring[:: rng.choice([1, -1])] for ring in rng.sample(rings, len(rings))], inland


def cross(u, v):
    return u[..., 0] * v[..., 1] - u[..., 1] * v[..., 0]


def to_segments(point, starts, ends):
    steps = ends - starts
    shares = ((point - starts) * steps).sum(axis=-1) / np.maximum((steps**2).sum(axis=-1), 1e-12)
    return np.linalg.norm(starts + np.clip(shares, 0, 1)[..., None] * steps - point, axis=-1)


def distance(a, b, starts, ends):
    """From the line between `a` and `b` to the nearest of the edges."""
    parts_edge = cross(b - a, starts - a) * cross(b - a, ends - a) < 0
    parts_line = cross(ends - starts, a - starts) * cross(ends - starts, b - starts) < 0
    if (parts_edge & parts_line).any():
        return 0
    return min(
        to_segments(a, starts, ends).min(),
        to_segments(b, starts, ends).min(),
        to_segments(starts, a, b).min(),
    )


# With seed 299, the window round a position cuts through a needle.
@pytest.mark.parametrize("seed", [*range(40), 299])
def test_no_way_crosses_an_untidy_polygon(seed):
    rng = random.Random(seed)
    polygons, inland = zip(*(untidy_polygon(rng) for _ in range(5)), strict=True)
    coast = coast_from(*polygons, wrapping=rng.choice(["features", "geometries", "multi"]))
    rings = [np.array(ring) for polygon in polygons for ring in polygon]
    edges = np.vstack(rings), np.vstack([np.roll(ring, -1, axis=0) for ring in rings])

    for point in itertools.chain(*inland):
        assert coast.fault_at(at(*point), "it") or coast.warning_at(at(*point), "it")

    assert coast.outlines(-0.1, 9.9, 0.1, 10.1, tolerance=1e-4)

    clearance = rng.choice([0, 30, 100])
    scenario = Scenario("untidy", (), (), coast=coast, clearance=clearance)
    checker = LandCrossingCheck(scenario)
    offshore = [at(*towards((0, 0), number * math.tau / 7 + seed, 14_000)) for number in range(7)]
    # Some of these lie on land, or in a lake.
    anywhere = [at(rng.uniform(-5000, 5000), rng.uniform(-5000, 5000)) for _ in range(5)]
    for start, end in itertools.combinations(offshore + anywhere, 2):
        path = np.array(metres(scenario.waters.path(start, end)))
        if end in offshore:
            assert len(path)
        if len(path):
            nearest = min(distance(a, b, *edges) for a, b in itertools.pairwise(path))
            assert nearest >= (max(clearance, 1) - 0.1 if end in offshore else 0.4)
            assert checker.leg(start, end)[1] is None


@pytest.mark.parametrize("order", list(itertools.permutations([6000, 4000, 1000])), ids=str)
def test_an_island_in_a_lake_is_the_same_in_any_order_of_rings(order):
    waters = coast_from([square(reach) for reach in order]).waters_at(0)
    round_it = 2 * math.hypot(2000, 1000) + 2000
    assert waters.miles(at(-3000, 0), at(3000, 0)) * MILE == pytest.approx(round_it, abs=3)
    assert waters.miles(at(-3000, 0), at(-9000, 0)) == math.inf


@pytest.mark.parametrize(
    "polygons",
    [
        [[[(0, 3000), (0, -1000), (0, 3000), (500, 4000), (-500, 4000)]]],
        [[[(0, 3000), (0, -1000), (0, 3000)]], [square(100, east=9000)]],
        [
            [
                square(9000),
                [
                    (0, 3000),
                    (0, -1000),
                    (0, 3000),
                    (4000, 3000),
                    (4000, -4000),
                    (-4000, -4000),
                    (-4000, 3000),
                ],
            ]
        ],
    ],
    ids=["on an island", "by itself", "in a lake"],
)
def test_a_breakwater_with_no_width_is_rounded_at_its_tip(polygons):
    miles = coast_from(*polygons).waters_at(0).miles(at(-2000, 0), at(2000, 0))
    assert miles * MILE == pytest.approx(2 * math.hypot(2000, 1000), abs=3)


def test_a_rock_that_rounding_has_shrunk_to_a_point_is_kept_clear_of():
    coast = coast_from([[(0, 0)] * 3], [square(100, east=9000)])
    path = metres(coast.waters_at(100).path(at(-2000, 0), at(2000, 0)))
    assert max(abs(north) for _, north in path) >= 100


def test_a_lake_that_is_drawn_as_part_of_the_outer_ring_stays_water():
    outer, lake = square(4000), square(2000)[::-1]
    coast = coast_from([[*outer, outer[0], lake[-1], *lake]])
    assert coast.waters_at(100).miles(at(-1000, 0), at(1000, 0)) * MILE == pytest.approx(2000)


@pytest.mark.parametrize("turns", [-3, -1, 1, 2, 9])
@pytest.mark.parametrize("lon", [-171, 10, 180])
def test_longitudes_that_a_web_map_has_wrapped_are_the_same_place(lon, turns):
    corners = (-0.1, -0.1), (0.1, -0.1), (0.1, 0.1), (-0.1, 0.1)
    ring = [[lon + east + 360 * turns, north] for east, north in corners]
    coast = Coastline(json.dumps({"type": "Polygon", "coordinates": [ring]}).encode(), Path("c"), b"")
    ends = [Position(0, (lon + east + 180) % 360 - 180) for east in (-0.2, 0.2)]
    checked = LandCrossingCheck(Scenario("", (), (), coast=coast, clearance=0)).leg(*ends)
    assert checked == (pytest.approx(12 + 12 * math.sqrt(2), abs=0.03), None)
