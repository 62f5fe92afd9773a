"""Which straight edges are taken for the cut of a file, and which for the side of a zone or an island."""

import json
from pathlib import Path

import numpy as np
import pytest
import shapely
from shapely import Point, Polygon, box
from shapely.affinity import rotate, translate

from mrtas_cli.land.coast import Coastline
from mrtas_cli.mission.geo import Position
from mrtas_cli.views.stakes import Stake, stake_of
from tests.coasts import ISLAND, at, coast_of, lagoon, random_islands


def peninsula(vertices=30, width=3000):
    """It runs from south to north, and is cut off 10 km to either side of the equator."""
    norths = np.linspace(-10_000, 10_000, vertices)
    west, east = np.random.default_rng(0).uniform(0.8, 1.2, (2, vertices)) * width / 2
    return Polygon([*zip(east, norths, strict=True), *zip(-west, norths[::-1], strict=True)])


def warnings_for(coast, start, end):
    return coast.edge_warnings([coast.waters_at(100).path(start, end)])


def edges_named(coast, start, end):
    return [
        warning.split("along its ")[1].split()[0] for warning in warnings_for(coast, at(*start), at(*end))
    ]


@pytest.mark.parametrize(("angle", "side"), [(0, "north"), (90, "west"), (180, "south"), (270, "east")])
def test_the_edge_that_a_way_rounds_is_named(angle, side):
    ends = (rotate(Point(east, 8000), angle, (0, 0)).coords[0] for east in (-5000, 5000))
    assert edges_named(coast_of(rotate(peninsula(), angle, (0, 0))), *ends) == [side]


@pytest.mark.parametrize(
    "land",
    [
        [peninsula(8, width=8000)],
        [peninsula(8, width=2000)],
        [peninsula(200, width=80)],
        [peninsula().segmentize(100)],
        [peninsula(), box(20_000, 20_000, 25_000, 25_000)],
        [peninsula() & box(-9000, -10_000, 9000, 0), peninsula() & box(-9000, 0, 9000, 10_000)],
    ],
    ids=["coarse", "coarse and narrow", "narrow", "with vertices along the cut", "beside a zone", "in tiles"],
)
def test_a_cut_is_found_however_the_land_is_drawn(land):
    assert edges_named(coast_of(*land), (-6000, 8000), (6000, 8000)) == ["north"]


def test_a_straight_leg_past_the_cut_is_doubted_too():
    assert edges_named(coast_of(peninsula()), (-5000, 30_000), (5000, 30_000)) == ["north"]


def test_a_way_round_the_true_tip_of_a_peninsula_is_not():
    coast = coast_of(peninsula() | Polygon([(-900, -9900), (900, -9900), (0, -11_000)]))
    assert edges_named(coast, (-5000, -8000), (5000, -8000)) == []
    assert edges_named(coast, (-5000, 8000), (5000, 8000)) == ["north"]


@pytest.mark.parametrize(
    "land",
    [
        [ISLAND],
        [ISLAND.segmentize(50)],
        [lagoon(120)],
        [ISLAND.buffer(500)],
        [rotate(Point(0, 0).buffer(2000, quad_segs=4), 11.25)],
        [Polygon([(-2000, -500), (2000, -500), (2500, 500), (0, 1500), (-2500, 500)])],
        random_islands(3, 10),
    ],
    ids=["box", "dense box", "atoll", "rounded box", "circle", "zone", "islands"],
)
def test_zones_and_whole_islands_have_no_cut_edge(land):
    all_round = tuple(at(*corner) for corner in box(-9000, -9000, 9000, 9000).exterior.coords)
    assert coast_of(*land).edge_warnings([all_round]) == []


def test_the_seam_between_two_tiles_is_no_cut():
    tip = translate(rotate(Point(0, 0).buffer(3000), 1), 0, 10_000)
    assert edges_named(coast_of(peninsula(), tip), (-6000, 8000), (6000, 8000)) == []


def bbox(east, north):
    return [at(-east, -north).lon, at(-east, -north).lat, at(east, north).lon, at(east, north).lat]


@pytest.mark.parametrize(
    ("members", "named"),
    [
        ({"bbox": bbox(9000, 1000)}, ["north"]),
        ({"bbox": [*bbox(9000, 1000)[:2], 0, *bbox(9000, 1000)[2:], 50]}, ["north"]),
        ({"bbox": bbox(1000, 1000)}, []),
        ({"bbox": bbox(9000, 9000)}, []),
        ({"bbox": "none"}, []),
    ],
    ids=["window", "with heights", "extent", "wider", "nonsense"],
)
def test_even_a_box_is_cut_where_it_ends_on_a_bbox_that_is_more_than_its_extent(members, named):
    assert edges_named(coast_of(ISLAND, **members), (-3000, 500), (3000, 500)) == named


def test_a_real_coast_has_a_cut_edge_only_once_it_is_clipped():
    file = Path(__file__).with_name("taveuni.geojson")
    parts = shapely.get_parts(shapely.get_parts(shapely.from_geojson(file.read_bytes())))
    land = shapely.union_all(shapely.transform(parts, lambda points: points % (360, -90)))
    taveuni = next(part for part in land.geoms if part.contains(Point(180, -16.88)))
    ends = Position(-16.86, 179.9), Position(-16.95, -179.9)

    def warnings(shape):
        return warnings_for(Coastline(json.dumps(shape.__geo_interface__).encode(), Path("c"), b""), *ends)

    assert warnings(taveuni) == []
    (warning,) = warnings(taveuni & box(179, -16.92, 181, -16))
    assert "south edge, at 16°55.20′S" in warning
    assert stake_of(warning) == Stake.ROUTES
