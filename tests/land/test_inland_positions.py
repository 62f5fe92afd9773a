"""A position on land gets one message, however many things lie there, and its remedy works."""

import json
import re

import pytest

from mrtas_cli.formats.load import load_scenario
from mrtas_cli.wording.faults import InputError

# The island's west shore lies at 10°E, where a thousandth of a degree is 111 m.
ISLAND = [[10, -0.1], [10.2, -0.1], [10.2, 0.1], [10, 0.1], [10, -0.1]]
POND = [[10.0145, -0.0005], [10.0155, -0.0005], [10.0155, 0.0005], [10.0145, 0.0005], [10.0145, -0.0005]]
OTHERS = "The same position is given for USV a, USV b, the end of USV a."


@pytest.fixture
def mission_with_haven_at(tmp_path):
    (tmp_path / "c.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ISLAND, POND]}))

    def load(position):
        (tmp_path / "m.yaml").write_text(f"""\
coast: c.geojson
usvs:
  - {{id: a, position: "{position}", speed: 9, end: town}}
  - {{id: b, position: "{position}", speed: 9}}
havens: [{{id: town, position: "{position}"}}]
tasks:
  - {{id: t, position: "0, 9.9", duration: 1, resource: 1}}
  - {{id: u, position: "0, 9.95", duration: 1, resource: 1}}
""")
        return load_scenario(tmp_path / "m.yaml")

    return load


@pytest.mark.parametrize(("lon", "metres"), [(10.006, 668), (10.009, 1002), (10.03, 3337)])
def test_the_one_fault_gives_a_position_from_which_the_boats_can_sail(mission_with_haven_at, lon, metres):
    with pytest.raises(InputError) as raised:
        mission_with_haven_at(f"0, {lon}")
    (fault,) = raised.value.faults
    assert fault.where.endswith("m.yaml:5") and fault.cause.startswith("haven town at 0.00000, ")
    assert fault.remedy.endswith(OTHERS) and "swapped" not in fault.remedy
    position, distance = re.search(r"such as (.+), which is (.+) m away", fault.remedy).groups()
    assert int(distance.replace(",", "")) == pytest.approx(metres, abs=3)

    mended = mission_with_haven_at(position)
    assert mended.warnings == ()
    assert mended.waters.miles(mended.havens[0].position, mended.tasks[0].position) == pytest.approx(6, 0.01)


def test_far_from_any_water_a_slip_is_suspected(mission_with_haven_at):
    with pytest.raises(InputError, match="Check whether latitude and longitude are swapped"):
        mission_with_haven_at("0, 10.1")


def test_a_position_that_is_moved_to_the_water_gets_one_warning(mission_with_haven_at):
    (warning,) = mission_with_haven_at("0, 10.001").warnings
    assert "haven town lies on land in c.geojson, and is moved 112 m" in warning and warning.endswith(OTHERS)
