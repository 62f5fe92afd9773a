import json
from dataclasses import asdict
from pathlib import Path

import pytest

from mrtas_cli.settings.settings import Settings
from tests.commands import mrtas
from tests.results import rows_of

QUICK = "--preset", "paper", "--generations", 5
# The work would fill both boats until 8.75, but no way to share it ends before 9.5.
TWO_BOATS = """
usvs: [{id: A}, {id: B}]
tasks:
  - {id: w, deadline: DEADLINE, duration: 2, resource: 1}
  - {id: x, deadline: DEADLINE, duration: 4, resource: 1}
  - {id: y, deadline: DEADLINE, duration: 6, resource: 1}
  - {id: z, deadline: DEADLINE, duration: 4, resource: 1}
  - {id: v, deadline: DEADLINE, duration: 1.5, resource: 1}
"""


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_run_is_printed_written_and_passes_check():
    code, out, err = mrtas("solve", "case1", *QUICK)
    [folder] = Path("runs").iterdir()
    assert (code, f"wrote {folder}" in err) == (0, True)
    assert all(word in out for word in ("fastest", "leanest", "balanced", "Lower bounds", "USV 5 "))
    assert len(rows_of(folder / "history.csv")) == 6
    assert mrtas("check", "case1", folder).code == 0


def test_json_is_the_stored_document_and_the_seed_decides_the_plans():
    first, again, other = (
        mrtas("solve", "case1", *QUICK, "--json", "--seed", s, "-o", f"r{n}").out
        for n, s in enumerate((3, 3, 4))
    )
    assert first == again == Path("r0/pareto.json").read_text()
    assert json.loads(first)["plans"] != json.loads(other)["plans"]


def test_every_setting_has_a_flag_that_wins_over_the_scenario():
    wanted = Settings(
        **{"preset": "paper", "decoder": "greedy", "operators": "fixed", "population": 6, "generations": 2}
        | {"neighbors": 3, "pc0": 0.9, "pc_min": 0.1, "pm0": 0.5, "pm_min": 0.2, "seed": 5, "time_limit": 600}
        | {"threads": 1, "max_mct": 900, "max_rc": 900, "max_plans": 2, "save_populations": True}
        | {"wait_slack": 0.25}
    )
    flags = [
        f"--{key.replace('_', '-')}={value}"
        for key, value in asdict(wanted).items()
        if not isinstance(value, bool)
    ]
    out = mrtas(
        "solve", "case1", *flags, "--save-populations", "--no-allow-late", "--no-exact", "--json", "-o", "r"
    ).out
    assert {"allow_late": False, "margin": 0} | json.loads(out)["settings"] == asdict(wanted)
    assert len(rows_of(Path("r/populations.csv"))) == 3 * 6


def test_quiet_prints_nothing_and_report_writes_one():
    assert mrtas("solve", "case1", *QUICK, "--quiet", "--report", "-o", "r") == (0, "", "")
    assert "Case 1" in Path("r/report.html").read_text()


def test_bad_settings_are_all_named_and_nothing_is_written():
    code, out, err = mrtas("solve", "case1", "--population", 1, "--time-limit", "nan")
    assert (code, out, list(Path().iterdir())) == (2, "", [])
    assert "population cannot be 1" in err
    assert "time_limit cannot be nan" in err


@pytest.mark.parametrize(
    ("output", "words"),
    [("used", "not empty"), ("used/file", "is a file"), ("used/file/run", "cannot be written")],
)
def test_an_unusable_folder_is_refused_before_the_search(output, words):
    Path("used").mkdir()
    Path("used/file").touch()
    code, _, err = mrtas("solve", "case1", "--generations", 10**9, "-o", output)
    assert (code, words in err) == (2, True)


def test_force_does_not_replace_the_users_own_scenario():
    Path("scenario.yaml").write_text(mission := TWO_BOATS.replace("DEADLINE", "99"))
    assert mrtas("solve", "scenario.yaml", *QUICK, "-o", ".", "--force").code == 2
    assert Path("scenario.yaml").read_text() == mission


def test_a_proof_of_infeasibility_exits_3_with_its_cause():
    code, out, _ = mrtas("solve", "-", *QUICK, "-o", "r", stdin=TWO_BOATS.replace("DEADLINE", "5"))
    assert (code, "No feasible plan exists" in out, "task y" in out) == (3, True, True)
    assert mrtas("show", "r")[:2] == (3, out)


def test_the_nearest_miss_is_marked_and_kept_out_of_the_plans():
    code, out, _ = mrtas("solve", "-", *QUICK, "-o", "r", stdin=TWO_BOATS.replace("DEADLINE", "9"))
    document = json.loads(Path("r/pareto.json").read_text())
    assert (code, document["plans"], document["nearest_miss"]["feasible"]) == (3, [], False)
    assert "INFEASIBLE" in out
    assert "ends at 9.5, 0.5 after its deadline of 9" in out
    assert rows_of(Path("r/schedules.csv")) == []
    assert mrtas("check", "r").code == 1


@pytest.mark.parametrize(
    ("flag", "typed", "value"),
    [
        ("max-mct", "1.5 h", 90),
        ("max-mct", "00:15", 45),
        ("max-mct", "45", 45),
        ("max-rc", "2500 Wh", 2.5),
        ("time-limit", "2min", 120),
        ("wait-slack", "10%", 0.1),
        ("wait-slack", "10", 0.1),
        ("wait-slack", "0.1", 0.1),
        ("wait-slack", "OFF", "off"),
    ],
)
def test_a_flag_may_have_a_unit_or_a_clock_time(flag, typed, value):
    mission = "start: '23:30'\nresource_unit: kWh\n" + TWO_BOATS.replace("deadline: DEADLINE, ", "")
    out = mrtas("solve", "-", *QUICK, f"--{flag}", typed, "--json", stdin=mission).out
    assert json.loads(out)["settings"][flag.replace("-", "_")] == value


@pytest.mark.parametrize(
    ("flag", "typed"),
    [("max-mct", "5 L"), ("time-limit", "soon"), ("wait-slack", "-1"), ("wait-slack", "nan")],
)
def test_a_quantity_that_cannot_be_read_is_a_fault(flag, typed):
    code, _, err = mrtas("solve", "case1", f"--{flag}", typed)
    assert (code, flag.replace("-", "_") in err) == (2, True)


def test_the_published_method_refuses_what_its_chromosome_cannot_hold():
    mission = TWO_BOATS.replace("deadline: DEADLINE", "team: 2, optional: true")
    code, _, err = mrtas("solve", "-", *QUICK, stdin=mission)
    assert (code, "cannot hold team, optional" in err) == (2, True)


def test_an_impossible_mission_names_the_ways_to_a_plan():
    mission = TWO_BOATS.replace("DEADLINE", "9")
    code, out, _ = mrtas("solve", "-", *QUICK, stdin=mission)
    assert (code, "optional" in out, "--allow-late" in out) == (3, True, True)
    assert "no soft deadlines" in mrtas("solve", "-", *QUICK, "--allow-late", stdin=mission).err
    code, out, _ = mrtas(
        "solve", "-", "--generations", 5, "--allow-late", "--json", "-o", "late", stdin=mission
    )
    assert (code, json.loads(out)["plans"][0]["lateness"]) == (0, 0.5)
    assert mrtas("check", "late").code == mrtas("check", "late", "late/schedules.csv").code == 0
