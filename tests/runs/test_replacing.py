"""--force loses neither a run nor anything that a person wrote."""

import errno
import itertools
import sys
from pathlib import Path

import pytest

import mrtas_cli
from mrtas_cli.runs.folder import read_run, reserved_folder, write_run
from mrtas_cli.wording.faults import InputError
from tests.commands import mrtas
from tests.replanning import channel, channel_plan
from tests.results import awkward_mission, random_plan, result_of

OLD = result_of(channel(), channel_plan(channel()))
NEW = result_of(awkward_mission(), random_plan(awkward_mission()))
MINE = "# Mine.\nusvs: [{id: A}]\ntasks: [{id: x, duration: 2, resource: 1}]\n"
QUICK = "--preset", "paper", "--generations", 1, "--force"


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir() if file.name != "new-run"}


def old_run(folder):
    write_run(OLD, folder)
    (folder / "plans.xlsx").write_text("an export")
    return contents(folder)


def fail_once(monkeypatch, method, after, error):
    real, calls = getattr(Path, method), itertools.count()

    def failing(*arguments):
        if next(calls) == after:
            raise error
        return real(*arguments)

    monkeypatch.setattr(Path, method, failing)


# Eight files go, and seven come.
@pytest.mark.parametrize("step", range(15))
def test_if_any_file_cannot_be_replaced_both_runs_are_whole(step, tmp_path, monkeypatch):
    before = old_run(tmp_path)
    fail_once(monkeypatch, "replace", step, PermissionError(errno.EACCES, "Permission denied"))
    with pytest.raises(InputError, match=r"permission denied.* the new run is in .*new-run"):
        write_run(NEW, tmp_path)
    assert (contents(tmp_path), read_run(tmp_path / "new-run")) == (before, NEW)


@pytest.mark.parametrize("step", [0, 6])
def test_a_full_disk_leaves_the_old_run(step, tmp_path, monkeypatch):
    before = old_run(tmp_path)
    fail_once(monkeypatch, "write_bytes", step, OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(InputError, match="no space left"):
        write_run(NEW, tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("source", ["mine", "mine/scenario.yaml", "case1"])
def test_a_hand_written_scenario_is_never_replaced(source, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine").mkdir()
    Path("mine/scenario.yaml").write_text(MINE)
    code, _, err = mrtas("solve", source, *QUICK, "-o", "mine")
    assert (code, "mrtas did not write" in err) == (2, True)
    with pytest.raises(InputError, match="mrtas did not write"):
        mrtas_cli.solve(source, output="mine", force=True)
    assert contents(Path("mine")) == {"scenario.yaml": MINE.encode()}


def test_a_scenario_that_was_edited_in_its_run_is_kept(tmp_path):
    write_run(OLD, tmp_path)
    edited = (tmp_path / "scenario.yaml").read_text().replace("Channel", "Sound")
    (tmp_path / "scenario.yaml").write_text(edited)
    code, _, err = mrtas("solve", tmp_path, *QUICK, "-o", tmp_path)
    assert (code, "kept as scenario-kept.yaml" in err) == (0, True)
    assert (tmp_path / "scenario-kept.yaml").read_text() == edited
    assert read_run(tmp_path).scenario.name == "Sound"


def test_a_file_that_only_has_the_name_of_ours_is_kept(tmp_path):
    (tmp_path / "schedules.csv").write_text("mine")
    (tmp_path / "schedules-kept.csv").write_text("mine too")
    write_run(OLD, tmp_path)
    assert [(tmp_path / f"schedules-kept{n}.csv").read_text() for n in ("", "-2")] == ["mine too", "mine"]


def test_what_a_killed_run_left_is_cleared(tmp_path):
    (tmp_path / ".mrtas-1.tmp").mkdir()
    (tmp_path / ".mrtas-1.tmp/pareto.csv").touch()
    with reserved_folder(tmp_path, "", force=False):
        write_run(OLD, tmp_path)
    assert not list(tmp_path.glob(".*"))


def test_two_runs_cannot_share_a_folder_on_windows(tmp_path, monkeypatch):
    import filelock  # noqa: F401 (it picks its kind of lock on import)

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setitem(sys.modules, "fcntl", None)
    folder = tmp_path / "run"
    with reserved_folder(folder, "", force=False):
        assert not list(folder.iterdir())
        with pytest.raises(InputError, match="another run"), reserved_folder(folder, "", force=True):
            pass
    with reserved_folder(folder, "", force=False) as again:
        assert again == folder
