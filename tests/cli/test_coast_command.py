import json

import numpy as np
import pytest
import shapely
from geojson_pydantic import FeatureCollection
from shapely import box

from mrtas_cli import load
from mrtas_cli.formats.files import bundled_file
from mrtas_cli.land import cut
from mrtas_cli.runtime import extras
from tests.commands import mrtas, mrtas_process

MISSION = """
coast: maps/coast.geojson
usvs: [{id: boat, speed: 10, position: {lat: 0, lon: 179.9}}]
tasks: [{id: raft, duration: 5, position: {lat: 0, lon: -179.9}}]
"""


@pytest.fixture
def mission(tmp_path, monkeypatch):
    """In a world of one island on the 180th meridian, and one far away."""
    world = [box(179.95, -0.05, 180, 0.05), box(-180, -0.05, -179.95, 0.05), box(10, 0, 11, 1)]
    monkeypatch.setattr(cut, "world", lambda: np.array(world))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mission.yaml").write_text(MISSION)
    return tmp_path / "mission.yaml"


def test_it_writes_the_file_that_the_scenario_names_but_lacks(mission):
    assert "mrtas coast" in mrtas("check", mission).err
    code, out, _ = mrtas("coast", mission, "-o", "maps/coast.geojson", "--margin", 6)
    assert code == 0
    assert "© OpenStreetMap contributors" in out
    assert "`coast: maps/coast.geojson`" in out
    scenario = load(mission)
    (land,) = FeatureCollection(**json.loads(scenario.coast.content)).features
    assert len(land.geometry.coordinates) == 2
    assert scenario.coast.area == pytest.approx((-0.1, 179.8, 0.1, 180.2))
    assert "OpenStreetMap" in scenario.coast.credit
    assert len(scenario.waters.path(scenario.usvs[0].position, scenario.tasks[0].position)) > 3


def test_it_warns_of_a_position_on_land(mission):
    mission.write_text(MISSION.replace("-179.9}", "-179.951}"))
    assert mrtas("coast", mission, "-o", "c.geojson", "--strict").code == 2
    code, _, err = mrtas("coast", mission, "-o", "c.geojson")
    assert (code, "task raft lies on land" in err) == (0, True)


def test_the_open_ocean_gives_a_coast_without_land(mission):
    mission.write_text(MISSION.replace("lat: 0", "lat: 20"))
    assert "0 polygons" in mrtas("coast", mission, "-o", "maps/coast.geojson").out
    scenario = load(mission)
    assert len(scenario.waters.path(scenario.usvs[0].position, scenario.tasks[0].position)) == 2


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("mission.yaml -o mission.yaml --force", "a GeoJSON file of its own"),
        ("mission.yaml -o old.geojson", "--force"),
        ("mission.yaml -o c.geojson --margin 0", "must be above 0"),
        ("mission.yaml -o c.geojson --margin nan", "must be above 0"),
        ("mission.yaml -o c.geojson --margin 2000", "too large"),
        ("case1 -o c.geojson", "no positions"),
    ],
)
def test_bad_input_is_refused_before_the_world_is_loaded(mission, monkeypatch, words, said):
    monkeypatch.delattr(cut, "world")
    mission.with_name("old.geojson").write_text("mine")
    code, _, err = mrtas("coast", *words.split())
    assert (code, said in err, mission.read_text()) == (2, True, MISSION)


def test_without_the_extra_it_says_how_to_install_it(mission, monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda module: None)
    code, _, err = mrtas("coast", mission, "-o", "c.geojson")
    assert (code, 'pip install ".[coast]"' in err) == (2, True)


def test_the_real_coastline_round_the_rescue_is_the_bundled_one(tmp_path):
    pytest.importorskip("roaring_landmask")
    assert mrtas_process("coast", "rescue", "-o", tmp_path / "c.geojson", "--margin", 5).code == 0
    files = tmp_path / "c.geojson", bundled_file("rescue").with_suffix(".coast.geojson")
    made, bundled = (shapely.union_all(shapely.from_geojson(file.read_bytes())) for file in files)
    assert made.symmetric_difference(bundled).area < 0.01 * bundled.area


@pytest.mark.parametrize(
    ("keys", "area"),
    [
        ("to: {lat: 0.5, lon: -179.5}, via: [{lat: -0.4, lon: 179.7}]", (-0.5, 179.6, 0.6, 180.6)),
        ("search: {radius: 27, spacing: 3}", (-0.6, 179.5, 0.6, 180.7)),
        # It was seen three hours before the start, and is followed for twelve more.
        ("drift: 2 kn S, seen: 3 h ago", (-0.6, 179.8, 0.1, 180.2)),
    ],
)
def test_the_area_holds_the_work_that_moves(mission, keys, area):
    mission.write_text(MISSION.replace("duration: 5", f"duration: 5, {keys}"))
    assert mrtas("coast", mission, "-o", "maps/coast.geojson", "--margin", 6).code == 0
    assert load(mission).coast.area == pytest.approx(area, abs=0.001)
