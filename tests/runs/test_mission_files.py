"""The files for ground stations: their names, and what `mrtas report` says of them."""

from dataclasses import replace

import pytest

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.runs.folder import write_run
from mrtas_cli.runs.mission_files import file_stems
from tests.briefings import sampled_result
from tests.commands import mrtas
from tests.devices import items_in


def fleet_of(*ids):
    """Each boat has one task, north of where it lies."""
    usvs = tuple(Usv(id_, position=Position(54, 10 + n), speed=20) for n, id_ in enumerate(ids))
    tasks = tuple(
        Task(f"t{n}", options=(Option(id_, 5, 1),), position=Position(54.1, 10 + n))
        for n, id_ in enumerate(ids)
    )
    return Scenario("fleet", usvs, tasks)


def reported(scenario, folder, kind="waypoints"):
    write_run(sampled_result(scenario, draws=1), folder)
    return mrtas("report", folder, "--format", kind)


@pytest.mark.parametrize(
    ("ids", "stems"),
    [
        (["RIB 1", "RIB_1", "rib 1"], ["RIB_1-2", "RIB_1", "rib_1-3"]),
        (["a b", "A_B"], ["a_b-2", "A_B"]),
        (["a", "A", "a-2"], ["a", "A-3", "a-2"]),
        (["x" * 51, "x" * 50], ["x" * 50 + "-2", "x" * 50]),
        (["../up", "快艇"], ["___up", "快艇"]),
        (["\uac00", "\u1100\u1161"], ["\uac00", "\u1100\u1161-2"]),
    ],
)
def test_an_exact_id_keeps_its_name_and_no_two_names_differ_only_in_case(ids, stems):
    assert file_stems(ids) == dict(zip(ids, stems, strict=True))


@pytest.mark.parametrize(("kind", "suffix"), [("waypoints", "waypoints"), ("qgc", "plan")])
def test_the_command_says_which_file_is_whose_and_lists_only_paths(kind, suffix, tmp_path):
    ran = reported(fleet_of("RIB 1", "RIB_1", "rib 1"), tmp_path, kind)
    files = [tmp_path / f"mission-{stem}.{suffix}" for stem in ("RIB_1-2", "RIB_1", "rib_1-3")]
    assert ran.out.splitlines() == list(map(str, files))
    assert [items_in(file)[0].position.lon for file in files] == [10, 11, 12]
    for file, usv in zip(files, ("RIB 1", "RIB_1", "rib 1"), strict=True):
        assert f"{file.name} is for USV {usv}\n" in ran.err


def test_after_a_replan_the_operator_is_told_to_restart_missions_and_stop_idle_boats(tmp_path):
    scenario = fleet_of("busy", "idle")
    scenario = replace(scenario, tasks=scenario.tasks[:1])
    assert "current item" not in reported(scenario, tmp_path / "first").err
    notes = reported(replace(scenario, progress=Progress(now=5)), tmp_path / "second").err
    assert "set the boat's current item to 1" in notes
    assert "USV idle has nowhere more to go" in notes


@pytest.mark.parametrize("kind", ["waypoints", "qgc"])
@pytest.mark.parametrize(("tasks", "items", "is_warned"), [(216, 650, False), (217, 653, True)])
def test_a_mission_too_long_for_a_small_board_is_warned_of(kind, tasks, items, is_warned, tmp_path):
    scenario = fleet_of("a")
    work = [
        replace(scenario.tasks[0], id=f"t{n}", position=Position(54.1 + n / 1000, 10)) for n in range(tasks)
    ]
    ran = reported(replace(scenario, tasks=tuple(work)), tmp_path, kind)
    (file,) = tmp_path.glob("mission-*")
    assert (ran.code, len(items_in(file))) == (0, items)
    assert (f"warning: {file.name} has {items} items" in ran.err) == is_warned
