import json
from pathlib import Path

import pytest
import shapely
from shapely import LineString, Point, Polygon, box

from mrtas_cli.land import coast as coasts
from mrtas_cli.land import geojson as reader
from mrtas_cli.land.coast import Coastline, read_coast
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.views.stakes import Stake, stake_of
from mrtas_cli.wording.faults import InputError
from tests.coasts import ISLAND, at, coast_of, geojson, metres


def polygon(*ring):
    return json.dumps({"type": "Polygon", "coordinates": [ring]}).encode()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "not GeoJSON"),
        (b'{"type": "Polygon",\n"coordinates": [[', "c.geojson:2: this is not GeoJSON"),
        (b"\x00\x00\x27\x0a\x00\xff shapefile", "converts other formats"),
        (b"[" * 100_000, "not GeoJSON"),
        (b"[1, 2]", "not valid GeoJSON"),
        (b'{"type": "Topology", "objects": {}}', "'Topology' is not a type of GeoJSON"),
        (b'{"type": "FeatureCollection", "features": []}', "no polygons"),
        (geojson(Point(0, 0)), "no polygons"),
        (geojson(LineString(ISLAND.exterior)), "it has lines"),
        (geojson(ISLAND, LineString([(0, 0), (5000, 0)])), "it has lines"),
        (geojson(ISLAND, cut=[1, 2]), "its `cut` is no box"),
        (geojson(ISLAND, cut=[9, 1, 11, -1]), "Give [west, south, east, north]"),
        (geojson(ISLAND, cut=True), "its `cut` is no box"),
        (polygon([5, 60], [6, 60]), "not valid GeoJSON"),
        (polygon([5, 60], [6, 60], [6]), "not valid GeoJSON"),
        (polygon([5, 60], [6, 60], [6, None]), "not valid GeoJSON"),
        (polygon([5, 60], [6, 60], ["6", "61"]), "not valid GeoJSON"),
        (polygon([5, 60], [6, 60], [6, float("nan")]), "not valid GeoJSON"),
        (polygon([5, 60], [6, 60], [7, 60]), "enclose nothing"),
        (polygon([297e3, 6700e3], [298e3, 6700e3], [298e3, 6701e3]), "projected: export it in WGS 84"),
        (polygon([30, 122], [31, 122], [31, 123]), "longitude first"),
        (polygon([0, 0], [60, 0], [60, 40]), "over 900 miles"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_a_fault_with_place_cause_and_remedy(content, said):
    with pytest.raises(InputError) as raised:
        Coastline(content, Path("c.geojson"))
    (fault,) = raised.value.faults
    assert said in str(fault)
    assert fault.where.startswith("c.geojson")
    assert fault.remedy


def test_a_missing_file_names_the_command_that_writes_one(tmp_path):
    with pytest.raises(InputError, match=r"none.geojson: the coast cannot be read.*mrtas coast"):
        read_coast(tmp_path / "none.geojson")


def test_files_and_missions_beyond_the_limits_are_refused(tmp_path, monkeypatch):
    tasks = tuple(Task(str(n), position=at(2000, n)) for n in range(coasts.MOST_POSITIONS + 1))
    assert "the limit is 2,000" in str(coast_of(ISLAND).fault_in(Scenario("", (), tasks)))
    assert coast_of(ISLAND).fault_in(Scenario("", (), tasks[1:] * 2)) is None
    (file := tmp_path / "c.geojson").write_bytes(geojson(ISLAND))
    monkeypatch.setattr(reader, "MOST_VERTICES", 4)
    with pytest.raises(InputError, match="5 vertices: the limit is 4"):
        read_coast(file)
    monkeypatch.setattr(coasts, "MOST_BYTES", 100)
    with pytest.raises(InputError, match="too large"):
        read_coast(file)


def test_a_file_of_other_waters_is_a_fault():
    def fault(*easts):
        tasks = tuple(Task(str(east), position=at(east, 0)) for east in easts)
        return coast_of(ISLAND).fault_in(Scenario("", (), tasks))

    assert "no land within 100 miles" in str(fault(300_000, 400_000))
    assert (fault(100_000), fault(-300_000, 400_000)) == (None, None)


def test_every_way_of_saving_an_island_gives_the_same_land():
    ring = [[5, 60], [5.1, 60], [5.1, 60.1], [5, 60.1]]
    shape = {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}
    feature = {"type": "Feature", "properties": {"name": "Øy"}, "geometry": shape}
    unplaced = {"type": "Feature", "properties": None, "geometry": None}
    collection = json.dumps(
        {"type": "FeatureCollection", "features": [unplaced, feature]}, ensure_ascii=False
    )
    for content in [
        polygon(*ring),
        polygon(*ring[::-1]),
        polygon(*([*vertex, 0.0] for vertex in ring for _ in range(2))),
        json.dumps({"type": "GeometryCollection", "geometries": [shape]}).encode(),
        *(collection.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252")),
    ]:
        coast = Coastline(content, Path("c"), b"")
        assert (coast.polygons[0].equals(Polygon(ring)), coast.warnings) == (True, ())
        assert coast.waters_at(100).miles(Position(60.05, 4.9), Position(60.05, 5.2)) > 11


def test_points_are_passed_over_with_a_warning():
    (warning,) = coast_of(ISLAND, Point(0, 0)).warnings
    assert ("points (1) are passed over" in warning, stake_of(warning)) == (True, Stake.ROUTES)


def test_both_halves_of_a_polygon_that_crosses_itself_are_land():
    coast = coast_of(Polygon([(-2000, -1000), (2000, 1000), (2000, -1000), (-2000, 1000)]))
    for east in (-1500, 0, 1500):
        path = metres(coast.waters_at(100).path(at(east, -3000), at(east, 3000)))
        assert max(abs(x) for x, _ in path) >= 2099


def test_a_position_far_inland_is_a_fault_that_names_the_likely_slip():
    coast = Coastline(polygon([-1, 50], [0, 50], [0, 51], [-1, 51]), Path("c.geojson"))
    inland = str(coast.fault_at(Position(50.5, -0.5), "task a"))
    assert "task a at 50.50000, -0.50000 lies on land, over 500 m from any water" in inland
    assert "with the longitude's sign changed, it would be on the water" in inland
    assert "latitude and longitude swapped" in str(coast.fault_at(Position(0.5, 50.5), "task a"))


def test_a_position_outside_the_cut_is_a_fault_also_across_the_180th_meridian():
    empty = {"type": "FeatureCollection", "features": [], "cut": [179.5, -17, -179.5, -16]}
    coast = Coastline(json.dumps(empty).encode(), Path("c.geojson"), b"")
    inside = Position(-16.5, 179.9), Position(-16.5, -179.9)
    assert [coast.fault_at(position, "it") for position in inside] == [None, None]
    assert coast.waters_at(100).path(*inside) == inside
    assert "outside the area that c.geojson was cut to" in str(coast.fault_at(Position(-16.5, -179), "it"))


def test_outlines_are_clipped_and_in_the_longitudes_that_were_asked_for():
    coast = Coastline(polygon([179.9, 0], [-179.9, 0], [-179.9, 1], [179.9, 1]), Path("c"))
    for west in (179, -181):
        (ring,) = coast.outlines(0.5, west, 2, west + 2, 0.001)
        assert Polygon(ring).bounds == pytest.approx((0.5, west + 0.9, 1, west + 1.1))


def test_outlines_of_overlapping_land_do_not_overlap():
    (ring,) = coast_of(ISLAND, box(0, 0, 2000, 2000)).outlines(-1, 9, 1, 11, 0)
    assert shapely.Polygon(metres(Position(*point) for point in ring)).area == pytest.approx(7e6)
