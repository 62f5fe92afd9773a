"""Synthetic missions whose coasts are easily misread, through `mrtas solve`."""

import json
import math
import shutil
from pathlib import Path

import openpyxl
import pytest

from mrtas_cli import InputError, load, solve
from mrtas_cli.formats.load import load_scenario
from tests.commands import mrtas

MISSIONS = Path(__file__).with_name("misread")
QUICK = "--generations", 2, "--threads", 1


def solved(name, tmp_path):
    code, out, err = mrtas("solve", MISSIONS / f"{name}.yaml", "-o", tmp_path, *QUICK, columns=400)
    assert code == 0
    assert mrtas("check", tmp_path).code == 0
    return json.loads((tmp_path / "pareto.json").read_text()), out, err


# The mole's tip is 3 miles south of the line between two positions that are 14.11 miles apart.
ROUND_THE_MOLE = 5 + 2 * math.hypot(14.11 / 2, 3.05) * 3
# The island is 6 miles by 2.73, and lies 2.73 miles from each position. The boat sails out and home.
ROUND_THE_WRAPPED_ISLAND = 2 * 3 * (2 * math.hypot(2.7, 3.06) + 2.78)


@pytest.mark.parametrize(
    ("name", "mct"),
    [
        ("island-in-hole", 21.6),
        ("hole-first", 21.6),
        ("mole", ROUND_THE_MOLE),
        ("circle", 19.3),
        ("wrapped", ROUND_THE_WRAPPED_ISLAND),
    ],
)
def test_the_boat_sails_round_the_land(name, mct, tmp_path):
    result, _, _ = solved(name, tmp_path)
    assert (result["plans"][0]["mct"], result["warnings"]) == (pytest.approx(mct, abs=0.1), [])


def test_a_route_along_the_cut_edge_of_a_peninsula_is_a_warning_and_no_proof(tmp_path):
    result, out, err = solved("clipped", tmp_path)
    assert "cut off along its north edge, at 56°00.00′N" in err
    assert "south edge" not in err
    assert (result["proven_optimal"], result["plans"][0]["proven"]) == (False, False)
    assert "proven optimal" not in out.lower()


def test_strict_refuses_a_route_along_a_cut_edge(tmp_path):
    code, _, err = mrtas("solve", MISSIONS / "clipped.yaml", "-o", tmp_path / "run", "--strict", *QUICK)
    assert (code, "north edge" in err, (tmp_path / "run").exists()) == (2, True, False)


def test_a_mission_on_one_side_of_the_peninsula_keeps_its_proof(tmp_path):
    shutil.copy(MISSIONS / "clipped.geojson", tmp_path)
    text = (MISSIONS / "clipped.yaml").read_text().replace("55.8, 9.0", "55.2, 8.1")
    (tmp_path / "west.yaml").write_text(text)
    result = solve(tmp_path / "west.yaml", generations=2, threads=1)
    assert (result.proven_optimal, result.warnings) == (True, ())


def test_a_replan_that_comes_to_round_the_cut_edge_says_so(tmp_path):
    shutil.copy(MISSIONS / "clipped.geojson", tmp_path)
    text = (MISSIONS / "clipped.yaml").read_text().replace("55.8, 9.0", "55.2, 8.1")
    (tmp_path / "west.yaml").write_text(text)
    (tmp_path / "events.yaml").write_text('{now: 60, events: [{move: {task: t, position: "55.2, 9"}}]}')
    assert mrtas("solve", tmp_path / "west.yaml", "-o", tmp_path / "a", *QUICK).code == 0
    code, out, err = mrtas("replan", tmp_path / "a", tmp_path / "events.yaml", "-o", tmp_path / "b", *QUICK)
    assert (code, err.count("south edge"), "proven optimal" in out.lower()) == (0, 1, False)


def test_a_box_of_closed_water_is_rounded_with_no_warning(tmp_path):
    result, _, _ = solved("range", tmp_path)
    assert (result["plans"][0]["mct"], result["proven_optimal"], result["warnings"]) == (64.48, True, [])


def test_polygons_of_the_sea_are_one_fault_that_says_so():
    with pytest.raises(InputError) as raised:
        load(MISSIONS / "water-polygon.yaml")
    (fault,) = raised.value.faults
    assert "seem to be the water" in fault.cause
    assert "sign" not in str(fault)


def with_clearance(text, tmp_path):
    shutil.copy(MISSIONS / "skerry.geojson", tmp_path)
    mission = (MISSIONS / "clearance-miles.yaml").read_text()
    (tmp_path / "m.yaml").write_text(mission.replace("0.1 M", text), encoding="utf-8")
    return tmp_path / "m.yaml"


@pytest.mark.parametrize("text", ["0.1 M", "0.1M", "0,1 M.", "0.1 Ｍ"])
def test_a_few_capital_m_are_a_fault_with_both_readings(text, tmp_path):
    with pytest.raises(
        InputError, match=r"0.1 nautical miles \(185.2 m\) or 0.1 metres.*Write 0.1 nm or 0.1 m"
    ):
        load(with_clearance(text, tmp_path))


@pytest.mark.parametrize(
    ("text", "metres"),
    [("0.1 nm", 185.2), ("0.1 NM", 185.2), ("0.1 Nm", 185.2), ("0.1 m", 0.1), ("150 M", 150), ("0 M", 0)],
)
def test_a_clearance_with_one_reading_is_read(text, metres, tmp_path):
    assert load(with_clearance(text, tmp_path)).clearance == metres


def test_under_a_heading_in_capital_m_the_figure_decides_too(tmp_path):
    def clearance(figure):
        assert mrtas("convert", with_clearance("120", tmp_path), tmp_path / "m.xlsx", "--force").code == 0
        workbook = openpyxl.load_workbook(tmp_path / "m.xlsx")
        name, value = next(
            row[:2] for row in workbook["Mission"].rows if "clearance" in str(row[0].value).lower()
        )
        name.value, value.value = "CLEARANCE (M)", figure
        workbook.save(tmp_path / "m.xlsx")
        return load_scenario(tmp_path / "m.xlsx").clearance

    assert clearance(150) == 150
    with pytest.raises(InputError, match=r"0.1 nautical miles \(185.2 m\) or 0.1 metres"):
        clearance(0.1)


def test_a_speed_in_capital_m_an_hour_is_a_fault(tmp_path):
    file = with_clearance("100", tmp_path)
    file.write_text(file.read_text().replace("20 kn", "20 M/h"))
    with pytest.raises(InputError, match="nautical miles, land miles or metres an hour"):
        load(file)
