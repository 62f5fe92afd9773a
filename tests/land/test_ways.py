import itertools
import json
import math
import pickle
from pathlib import Path

import numpy as np
import pytest
import shapely
from shapely import LineString, Point, box

from mrtas_cli.land import graph
from mrtas_cli.land.coast import Coastline, read_coast
from mrtas_cli.mission.geo import Position, Waters
from mrtas_cli.wording.faults import InputError
from tests.coasts import ISLAND, at, coast_of, lagoon, metres, random_islands

MILE = 1852
# A channel 60 m wide that runs in from the east shore of ISLAND, and turns north to a quay.
HARBOUR = ISLAND - box(300, -30, 1100, 30) - box(300, -30, 360, 500)


def round_circle(distance, radius):
    """Between two points that lie `distance` to either side of its centre: two tangents and an arc."""
    return 2 * math.sqrt(distance**2 - radius**2) + 2 * radius * math.asin(radius / distance)


def test_a_way_round_a_square_goes_by_two_corners():
    waters = coast_of(ISLAND).waters_at(0)
    length = waters.miles(at(-3000, 0), at(3000, 0)) * MILE
    assert length == pytest.approx(2 * math.hypot(2000, 1000) + 2000, abs=2)


def test_a_way_round_a_square_swings_round_each_corner_at_the_clearance():
    to_corner = math.hypot(2000, 1000)
    swing = math.atan2(1000, 2000) + math.asin(100 / to_corner)
    exact = 2 * (math.sqrt(to_corner**2 - 100**2) + 100 * swing) + 2000
    assert exact <= coast_of(ISLAND).waters_at(100).miles(at(-3000, 0), at(3000, 0)) * MILE <= exact + 10


@pytest.mark.parametrize("clearance", [0, 100, 500])
def test_a_way_round_a_circle_is_two_tangents_and_an_arc(clearance):
    waters = coast_of(Point(0, 0).buffer(2000, quad_segs=64)).waters_at(clearance)
    length = waters.miles(at(-5000, 0), at(5000, 0)) * MILE
    assert length == pytest.approx(round_circle(5000, 2000 + clearance), abs=2)


def test_land_out_of_the_way_changes_nothing():
    ends = at(-3000, 1200), at(50_000, 1300)
    waters = coast_of(ISLAND).waters_at(100)
    assert waters.path(*ends) == ends
    assert waters.miles(*ends) == pytest.approx(Waters().miles(*ends), abs=1e-9)


def by_all_corners(land, points):
    """Floyd and Warshall over every vertex, joined wherever a line stays out of the land."""
    nodes = np.vstack([points, shapely.get_coordinates(land)])
    inside = land.buffer(-1e-4)
    shapely.prepare(inside)
    lines = shapely.linestrings(np.stack(np.broadcast_arrays(nodes[:, None], nodes[None]), axis=2))
    lengths = np.where(shapely.intersects(inside, lines), np.inf, shapely.length(lines))
    for via in range(len(nodes)):
        lengths = np.minimum(lengths, lengths[:, via, None] + lengths[via])
    return lengths[: len(points), : len(points)]


@pytest.mark.parametrize("seed", range(8))
def test_lengths_match_a_search_of_all_corners_among_random_islands(seed):
    # Blocks on a lattice put many corners exactly in line.
    random = np.random.default_rng(seed)
    blocks = [box(x, y, x + 600, y + 600) for x, y in random.integers(-4, 4, (25, 2)) * 1000]
    islands, clearance = (blocks, 50) if seed < 2 else (random_islands(seed, 16), 40 * (seed % 2))
    land = shapely.union_all(shapely.buffer(islands, max(1, clearance), join_style="mitre", mitre_limit=1.1))
    points = [point for point in random.uniform(-5000, 5000, (30, 2)) if not land.intersects(Point(point))]
    table = coast_of(*islands).waters_at(clearance).table([at(*point) for point in points])
    assert table * MILE == pytest.approx(by_all_corners(land, np.array(points)), abs=0.3)


def test_paths_keep_the_clearance_and_have_the_length_in_the_table():
    islands = random_islands(1, 16)
    land, waters = shapely.union_all(islands), coast_of(*islands).waters_at(100)
    points = np.random.default_rng(1).uniform(-5000, 5000, (25, 2))
    positions = [at(*point) for point in points if land.distance(Point(point)) > 150]
    table = waters.table([*positions, None])
    assert (table == table.T).all()
    assert not table[-1].any()
    for (a, start), (b, end) in itertools.permutations(enumerate(positions), 2):
        path = waters.path(start, end)
        assert (path[0], path[-1]) == (start, end)
        assert land.distance(LineString(metres(path))) >= 99.99
        assert table[a, b] == waters.miles(start, end)
        assert table[a, b] == pytest.approx(sum(map(Waters().miles, path, path[1:])), abs=1e-9)


def test_distances_do_not_depend_on_the_order_of_asking():
    points = np.random.default_rng(2).uniform(-5000, 5000, (30, 2))
    positions = [at(*point) for point in points]
    one, other = (coast_of(*random_islands(2, 16)).waters_at(100) for _ in range(2))
    assert (one.table(positions) == other.table(positions[::-1])[::-1, ::-1]).all()


@pytest.mark.parametrize("end", [at(3000, 0), at(1030, 700), at(330, 450), at(980, -600)])
def test_a_boat_part_way_has_just_the_rest_of_the_way_to_go(end):
    waters, start = coast_of(HARBOUR).waters_at(100), at(-1040, 100)
    whole = waters.miles(start, end)
    for share in [0.005, *np.linspace(0.03, 0.99, 25)]:
        here = waters.along(start, end, share)
        assert waters.miles(here, end) * MILE == pytest.approx((1 - share) * whole * MILE, abs=0.1)
    assert (waters.along(start, end, 0), waters.along(start, end, 1)) == (start, end)


def test_a_position_inside_the_clearance_is_joined_to_the_nearest_open_water():
    coast, quay = coast_of(ISLAND), at(1030, 0)
    assert (coast.fault_at(quay, "it"), coast.warning_at(quay, "it")) == (None, None)
    path = metres(coast.waters_at(100).path(quay, at(1100.5, 900)))
    assert np.array(path) == pytest.approx(np.array([(1030, 0), (1100, 0), (1100.5, 900)]), abs=0.1)


def test_neighbours_inshore_do_not_go_out_to_sea_and_back():
    assert coast_of(ISLAND).waters_at(100).miles(at(1020, 0), at(1020, 50)) * MILE == pytest.approx(50)


def test_a_position_just_on_land_is_moved_with_a_warning():
    coast, beached = coast_of(ISLAND), at(920, 0)
    assert coast.fault_at(beached, "task a") is None
    assert "task a lies on land in coast.geojson, and is moved 81 m" in coast.warning_at(beached, "task a")
    assert metres(coast.waters_at(100).path(beached, at(3000, 0)))[0] == pytest.approx((1001, 0), abs=0.1)


def test_the_seam_between_two_tiles_of_land_is_not_water():
    coast = coast_of(box(-1000, -1000, 0, 1000), box(0, -1000, 1000, 1000))
    assert "moved 201 m" in coast.warning_at(at(5, 800), "it")
    assert coast.waters_at(0).miles(at(0, -3000), at(0, 3000)) * MILE > 6400


@pytest.mark.parametrize("harbour", [HARBOUR, HARBOUR - box(150, 300, 500, 650)], ids=["channel", "basin"])
def test_a_boat_leaves_a_harbour_by_its_bent_channel(harbour):
    path = LineString(metres(coast_of(harbour).waters_at(100).path(at(330, 450), at(3000, 30))))
    assert not path.intersects(harbour)
    assert path.length == pytest.approx(math.hypot(30, 420) + 2640, abs=10)


def test_a_sound_that_only_the_clearance_closes_is_named_with_a_clearance_that_opens_it():
    coast, ends = coast_of(lagoon(120)), (at(0, 0), at(5000, 0))
    waters = coast.waters_at(100)
    assert (waters.miles(*ends), waters.path(*ends)) == (math.inf, ())
    cause = waters.why_apart(*ends)
    assert "the clearance of 100 m closes a narrow sound near 00°00.0" in cause
    assert "010°01.21′E; `clearance: 50` opens it" in cause
    assert coast.waters_at(50).miles(*ends) * MILE == pytest.approx(5000)


def test_a_river_narrower_than_the_clearance_is_named_as_that():
    coast = coast_of(box(-9000, -3000, 9000, 3000) - box(-8000, -60, 9100, 60))
    waters, ends = coast.waters_at(100), (at(-5000, 0), at(-1000, 0))
    assert waters.miles(*ends) == math.inf
    assert "`clearance: 50` opens it" in waters.why_apart(*ends)


def test_separate_waters_each_have_their_ways():
    waters = coast_of(lagoon(0)).waters_at(100)
    assert waters.miles(at(0, 0), at(1000, 0)) * MILE == pytest.approx(1000)
    assert waters.miles(at(0, 0), at(5000, 0)) == math.inf
    assert "land parts the two waters" in waters.why_apart(at(0, 0), at(5000, 0))


def test_no_way_leaves_the_area_that_was_cut():
    corner = at(4000, 4000)
    cut = [20 - corner.lon, -corner.lat, corner.lon, corner.lat]
    waters = coast_of(box(-500, -4000, 500, 4000), cut=cut).waters_at(100)
    assert waters.miles(at(-2000, 0), at(2000, 0)) == math.inf
    assert "--margin" in waters.why_apart(at(-2000, 0), at(2000, 0))


def ring(west, east):
    return [[[west, -0.01], [east, -0.01], [east, 0.01], [west, 0.01], [west, -0.01]]]


@pytest.mark.parametrize(
    "polygons",
    [[ring(179.99, 180), ring(-180, -179.99)], [ring(179.99, 180.01)], [ring(-179.99, 179.99)]],
    ids=["parted", "running on", "jumping"],
)
def test_an_island_on_the_180th_meridian_is_like_any_other(polygons):
    def miles(coordinates, west, east):
        content = json.dumps({"type": "MultiPolygon", "coordinates": coordinates}).encode()
        return Coastline(content, Path("c"), b"").waters_at(100).miles(Position(0, west), Position(0, east))

    elsewhere = miles([ring(9.99, 10.01)], 9.95, 10.05)
    assert elsewhere > 6.1
    assert miles(polygons, 179.95, -179.95) == pytest.approx(elsewhere, abs=1e-6)


def test_no_path_touches_a_real_coast_across_the_180th_meridian():
    """The positions lie close to the shore, on either side of it."""
    file = Path(__file__).with_name("taveuni.geojson")
    shapes = shapely.get_parts(shapely.from_geojson(file.read_bytes()))
    land = shapely.union_all(shapely.transform(shapes, lambda points: points % (360, -90)))
    shapely.prepare(land)
    coast, random = read_coast(file), np.random.default_rng(0)
    near = random.choice(shapely.get_coordinates(land), 30) + random.normal(0, 0.001, (30, 2))
    positions = [Position(lat, (lon + 180) % 360 - 180) for lon, lat in near]
    positions = [position for position in positions if coast.fault_at(position, "it") is None]
    paths = [coast.waters_at(100).path(*ends) for ends in itertools.combinations(positions, 2)]
    assert sum(len(path) > 4 and path[0].lon * path[-1].lon < 0 for path in paths) > 30
    for path in filter(None, paths):
        runs = itertools.pairwise(path)
        points = [Waters().along(a, b, share) for a, b in runs for share in np.linspace(0, 1, 12)]
        assert not land.intersects(LineString([(point.lon % 360, point.lat) for point in points]))


def test_too_many_lines_of_sight_are_refused(monkeypatch):
    monkeypatch.setattr(graph, "MOST_EDGES", 100)
    with pytest.raises(InputError, match="too many islands in sight"):
        coast_of(*random_islands(0, 16)).waters_at(100).miles(at(-9000, 0), at(9000, 0))


class TestTheStore:
    ENDS = at(-3000, 0), at(330, 450)

    @pytest.fixture
    def first(self, tmp_path):
        coast = coast_of(HARBOUR)
        coast.waters_at(100).path(*self.ENDS)
        for name, content in coast.files("coast.geojson").items():
            (tmp_path / name).write_bytes(content)
        return coast.waters_at(100)

    def test_it_answers_without_a_graph(self, first, tmp_path, monkeypatch):
        monkeypatch.delattr(graph, "Graph")
        for again in (
            read_coast(tmp_path / "coast.geojson").waters_at(100),
            pickle.loads(pickle.dumps(first)),
        ):
            assert again.miles(*self.ENDS) == first.miles(*self.ENDS)
            assert again.path(*self.ENDS) == first.path(*self.ENDS)

    def test_a_new_position_reuses_its_graph(self, first, tmp_path, monkeypatch):
        monkeypatch.delattr(graph.Graph, "_find_pairs")
        ends = self.ENDS[0], at(2000, 900)
        assert read_coast(tmp_path / "coast.geojson").waters_at(100).miles(*ends) == first.miles(*ends)

    def test_a_damaged_one_is_worked_out_again(self, first, tmp_path):
        whole = (tmp_path / "coast.legs.npz").read_bytes()
        flipped = [whole[:n] + bytes([whole[n] ^ 16]) + whole[n + 1 :] for n in range(0, len(whole), 401)]
        for stored in [b"", b"junk", whole[:-40], *flipped]:
            (tmp_path / "coast.legs.npz").write_bytes(stored)
            again = read_coast(tmp_path / "coast.geojson").waters_at(100)
            assert again.path(*self.ENDS) == first.path(*self.ENDS)
            assert again.miles(*self.ENDS) == first.miles(*self.ENDS)

    def test_it_is_not_used_for_another_coast_or_clearance(self, first, tmp_path):
        file = tmp_path / "coast.geojson"
        assert read_coast(file).waters_at(200).miles(*self.ENDS) > first.miles(*self.ENDS)
        file.write_bytes(coast_of(box(0, 5000, 1, 5001)).content)
        assert read_coast(file).waters_at(100).path(*self.ENDS) == self.ENDS


def test_a_finely_drawn_shore_keeps_the_clearance_too():
    angles = np.linspace(0, 2 * np.pi, 1000, endpoint=False)
    radii = 500 + np.random.default_rng(0).uniform(-5, 0, (1000, 1))
    land = shapely.Polygon(radii * np.column_stack([np.cos(angles), np.sin(angles)]))
    coast = coast_of(land)
    path = LineString(metres(coast.waters_at(100).path(at(-2000, 0), at(2000, 0))))
    assert path.distance(land) >= 99.9
    assert path.length == pytest.approx(round_circle(2000, 600), abs=10)
