import json
import math
from pathlib import Path

import pytest

from mrtas_cli.land.coast import Coastline
from mrtas_cli.mission.geo import Position, Waters
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.wording.faults import InputError

MILE = 1852


def circle(properties, centre=(10, 0), **members):
    geometry = {"type": "Point", "coordinates": centre, **members}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def coast_with(*features, in_run=False):
    rock = {"type": "Polygon", "coordinates": [[[10.5, 0.5], [10.6, 0.5], [10.6, 0.6]]]}
    document = {"type": "FeatureCollection", "features": [*features, {"type": "Feature", "geometry": rock}]}
    return Coastline(json.dumps(document).encode(), Path("c.geojson"), b"", in_run)


def assert_rounds_a_mile(coast, lat=0, lon=10):
    """From 6 miles south of the centre to 6 miles north of it: two tangents and an arc."""
    ends = Position(lat - 0.1, lon), Position(lat + 0.1, lon)
    half = Waters().miles(*ends) / 2
    exact = 2 * math.sqrt(half**2 - 1) + 2 * math.asin(1 / half)
    assert exact <= coast.waters_at(0).miles(*ends) <= exact + 0.002
    assert coast.warnings == ()


@pytest.mark.parametrize(
    "properties",
    [
        {"radius": 1852},
        {"shape": "Circle", "Radius": "1852"},
        {"_mRadius": 1852},
        {"options": {"radius": 1852}},
        {"radius": "1.852 km"},
        {"radius": "1 NM"},
        {"radius": "1852 M"},
        {"radius": "10 cables"},
        {"radius": 1852, "radiusColor": "red", "radiusScale": 2},
        {"radius_nm": 1},
        {"radiusKilometers": 1.852},
        {"Radius in km": 1.852},
        {"radius": 1, "radius_units": "nautical miles"},
        {"radius": 1.852, "units": "kilometers"},
    ],
    ids=str,
)
def test_a_point_with_a_radius_is_a_circle_to_sail_round(properties):
    assert_rounds_a_mile(coast_with(circle(properties)))


def test_the_radius_may_stand_in_the_geometry_and_hold_for_several_points():
    assert_rounds_a_mile(coast_with(circle(None, radius=MILE)))
    assert_rounds_a_mile(coast_with(circle({"radius": MILE}, [[9, 0], [10, 0]], type="MultiPoint")))


@pytest.mark.parametrize(("lat", "lon"), [(75, 10), (-17, 180), (63, -531)])
def test_a_circle_alone_is_a_coast_and_is_round_anywhere(lat, lon):
    coast = Coastline(json.dumps(circle({"radius": MILE}, (lon, lat))).encode(), Path("c"), b"")
    assert_rounds_a_mile(coast, lat, (lon + 180) % 360 - 180)


@pytest.mark.parametrize(
    "properties",
    [
        {"radius": None},
        {"radius": 0},
        {"radius": False},
        {"radius": "N/A"},
        {"shape": "CircleMarker", "radius": 10},
        {"radius": "30px"},
        {"radiusMinPixels": 30},
        {"radius": 30, "radiusUnits": "pixels"},
        {"radiusColor": "red"},
    ],
    ids=str,
)
def test_a_marker_is_passed_over_with_a_warning(properties):
    coast = coast_with(circle(properties))
    assert (len(coast.polygons), "points (1) are passed over" in coast.warnings[0]) == (1, True)


def test_a_radius_of_a_few_metres_is_doubted():
    assert "A plain radius is in metres" in coast_with(circle({"radius": 2})).warnings[0]


@pytest.mark.parametrize(
    ("feature", "said"),
    [
        (circle({"radius": "wide"}), "no length"),
        (circle({"radius": -5}), "no length"),
        (circle({"radius": [1, 2]}), "no length"),
        (circle({"radius": "2 M"}), "metres or nautical miles"),
        (circle({"radius_miles": 2}), "'miles', which is no unit"),
        (circle({"radius": 25, "units": "км"}), "'км', which is no unit"),
        (circle({"radius (英里)": 25}), "'英里', which is no unit"),
        (circle({"radius": "1e999"}), "reaches a pole"),
        (circle({"radius": 500}, (500_000, 6_000_000)), "not a longitude and a latitude"),
        (circle({"radius": 500}, None), "not a longitude and a latitude"),
        (circle({"radius": 500}, (100, 0)), "over 900 miles"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_circle_that_cannot_be_honoured_is_a_fault_except_in_a_stored_run(feature, said):
    with pytest.raises(InputError, match=said):
        coast_with(feature)
    stored = coast_with(feature, circle({"radius": MILE}), in_run=True)
    (warning,) = stored.forgiven_faults(Scenario("", (), ()))
    assert said in warning
    assert_rounds_a_mile(stored)
