"""A kill at any moment of --force leaves the old run or the new, and never a mix of them.

A kill runs no handler, so it leaves just what is on the disk. These tests copy that at each file operation.
"""

import errno
import itertools
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import mrtas_cli
from mrtas_cli.batches import batch
from mrtas_cli.runs.folder import read_run, run_folder, write_run
from mrtas_cli.runs.locking import locked
from mrtas_cli.runs.replacing import PENDING
from mrtas_cli.wording.faults import InputError
from tests.commands import mrtas
from tests.replanning import channel, channel_plan
from tests.results import awkward_mission, random_plan, result_of

OLD = result_of(awkward_mission(), random_plan(awkward_mission()))
NEW = result_of(channel(), channel_plan(channel()))
OPERATIONS = [(os, name) for name in ("replace", "rename", "mkdir", "unlink", "rmdir", "fsync")]
OPERATIONS += [(Path, "write_bytes")]
QUICK = "--preset", "paper", "--generations", 1


def visible(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    named = ((path.relative_to(folder).as_posix(), path) for path in files)
    return {name: path.read_bytes() for name, path in named if not name.startswith((".", "new-run"))}


def before_each_operation(work, action):
    """Run `work`, and call `action` before each of its file operations."""
    is_acting = False

    def watched(real):
        def operation(*arguments, **keywords):
            nonlocal is_acting
            if not is_acting:
                is_acting = True
                try:
                    action()
                finally:
                    is_acting = False
            return real(*arguments, **keywords)

        return operation

    with pytest.MonkeyPatch.context() as patch:
        for owner, name in OPERATIONS:
            patch.setattr(owner, name, watched(getattr(owner, name)))
        work()


def left_by_kills(folder, work):
    """A copy of `folder` for each moment of `work`."""
    copies = []

    def copy():
        copies.append(shutil.copytree(folder, folder.with_name(f"{folder.name}-{len(copies)}")))

    before_each_operation(work, copy)
    return copies


def old_run(folder):
    folder.mkdir()
    write_run(OLD, folder)
    (folder / "plans.xlsx").write_text("an export")
    (folder / "notes.txt").write_text("mine")
    with (folder / "scenario.yaml").open("a") as file:
        file.write("# My remark.\n")
    return folder


class Replacement:
    def __init__(self, root):
        self.folder = old_run(root / "run")
        self.old = visible(self.folder)
        self.kills = left_by_kills(self.folder, lambda: write_run(NEW, self.folder))
        self.new = visible(self.folder)
        self.mixed = [left for left in self.kills if visible(left) not in (self.old, self.new)]


@pytest.fixture
def replacement(tmp_path):
    return Replacement(tmp_path)


def test_every_kill_leaves_one_run_and_the_users_files(replacement):
    old, new = replacement.old, replacement.new
    assert (new["notes.txt"], new["scenario-kept.yaml"]) == (b"mine", old["scenario.yaml"])
    found = []
    for left in replacement.kills:
        assert (left / "pareto.json").read_bytes() in (old["pareto.json"], new["pareto.json"])
        found.append(read_run(left))
        assert visible(left) == (old if found[-1] == OLD else new)
    assert [result for result, _ in itertools.groupby(found)] == [OLD, NEW]
    assert len(replacement.mixed) > 10


def test_a_kill_of_the_recovery_loses_nothing_either(replacement):
    for left in replacement.mixed[::4]:
        for left_again in left_by_kills(left, lambda left=left: read_run(left)):
            assert (read_run(left_again), visible(left_again)) == (NEW, replacement.new)


def test_a_kill_while_a_failure_is_undone_leaves_one_run(replacement, tmp_path, monkeypatch):
    folder, real = old_run(tmp_path / "busy"), Path.replace

    def refuse_the_last(source, target):
        if target == folder / "pareto.json":
            raise PermissionError(errno.EACCES, "Permission denied", str(source))
        return real(source, target)

    def fail():
        with pytest.raises(InputError, match=r"busy.pareto.json: cannot be replaced"):
            write_run(NEW, folder)

    monkeypatch.setattr(Path, "replace", refuse_the_last)
    for left in left_by_kills(folder, fail):
        is_old = read_run(left) == OLD
        assert visible(left) == (replacement.old if is_old else replacement.new)


@pytest.mark.parametrize(
    "command",
    [
        ("show", "{}"),
        ("show", "{}/pareto.json"),
        ("check", "{}"),
        ("check", "{}/schedules.csv"),
        ("check", "{}/scenario.yaml"),
        ("check", "run", "{}/schedules.csv"),
        ("report", "{}", "--format", "geojson"),
        ("replan", "{}", "events.yaml", *QUICK),
        ("solve", "{}", *QUICK),
    ],
    ids=lambda command: " ".join(map(str, command[:3])),
)
def test_each_command_opens_what_a_kill_left(command, replacement, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("events.yaml").write_text("now: 1\nevents: []\n")
    for left in (replacement.mixed[1], replacement.mixed[-1]):
        assert mrtas(*(str(word).format(left) for word in command)).code == 0
        assert replacement.new.items() <= visible(left).items()


def test_the_api_opens_what_a_kill_left(replacement):
    assert mrtas_cli.load(replacement.mixed[1]) == NEW.scenario


def test_the_next_solve_keeps_the_run_if_it_writes_none(replacement):
    for left in replacement.kills:
        with pytest.raises(InputError, match="not empty"), run_folder(left, "", force=False):
            pass
        assert visible(left) in (replacement.old, replacement.new)


def test_the_next_run_clears_up_and_keeps_the_users_files(replacement):
    for left in replacement.kills:
        write_run(NEW, left)
        assert (visible(left), list(left.glob(".*"))) == (replacement.new, [])


def test_files_that_were_edited_after_the_kill_are_kept(replacement):
    left = next(left for left in replacement.kills if (left / PENDING).exists())
    for name in ("schedules.csv", "plans.xlsx"):
        (left / name).write_text("edited")
    assert read_run(left) == NEW
    assert visible(left) == replacement.new | {"schedules-kept.csv": b"edited", "plans.xlsx": b"edited"}


@pytest.mark.parametrize("lasts", [False, True], ids=["once", "from then on"])
def test_a_disk_that_fills_at_any_operation_leaves_one_run(lasts, replacement, tmp_path):
    for step in range(len(replacement.kills)):
        folder, calls = old_run(tmp_path / f"full-{step}"), itertools.count()

        def fail(step=step, calls=calls):
            if (call := next(calls)) == step or (lasts and call > step):
                raise OSError(errno.ENOSPC, "No space left on device")

        try:
            before_each_operation(lambda folder=folder: write_run(NEW, folder), fail)
            expected = replacement.new
        except InputError as error:
            assert "no space left" in str(error)
            expected = replacement.new if lasts and "half replaced" in str(error) else replacement.old
        read_run(folder)
        assert visible(folder) == expected


def test_ctrl_c_at_any_operation_leaves_no_mix_even_to_a_script(replacement, tmp_path):
    for step in range(len(replacement.kills)):
        folder, calls = old_run(tmp_path / f"stopped-{step}"), itertools.count()

        def interrupt(step=step, calls=calls):
            if next(calls) == step:
                raise KeyboardInterrupt

        with pytest.raises(KeyboardInterrupt):
            before_each_operation(lambda folder=folder: write_run(NEW, folder), interrupt)
        assert visible(folder) in (replacement.old, replacement.new)


def test_a_half_replaced_run_opens_where_nothing_may_be_moved(replacement, monkeypatch):
    def refuse(source, target):
        raise OSError(errno.EROFS, "Read-only file system", str(source))

    shown = mrtas("show", replacement.folder).out
    monkeypatch.setattr(Path, "replace", refuse)
    for left in replacement.mixed[::3]:
        before = visible(left)
        assert read_run(left) == read_run(left / "pareto.json") == NEW
        assert mrtas("show", left).out == shown
        assert [mrtas("check", path).code for path in (left, left / "schedules.csv")] == [0, 0]
        assert visible(left) == before


def test_a_reader_leaves_the_moves_to_a_writer_that_lives(replacement):
    left, found = replacement.mixed[1], []
    before = visible(left)
    reader = threading.Thread(target=lambda: found.append(read_run(left)))
    with locked(left):
        reader.start()
        reader.join(0.2)
        assert (found, visible(left)) == ([], before)
    reader.join()
    assert found == [NEW]


def test_a_journal_cannot_reach_outside_its_folder(replacement, tmp_path):
    left = replacement.mixed[0]
    (left / PENDING / "journal.json").write_text(
        json.dumps({"arriving": ["pareto.json"], "expendable": {"../run/notes.txt": ""}})
    )
    with pytest.raises(InputError, match="is damaged"):
        read_run(left)


def test_a_run_that_a_killed_earlier_release_hid_is_not_deleted(tmp_path):
    write_run(OLD, hidden := tmp_path / ".mrtas-1.tmp")
    write_run(NEW, tmp_path)
    assert read_run(hidden) == OLD


def test_a_kill_while_a_batch_mends_a_run_leaves_no_mix_that_passes_for_one(tmp_path):
    write_run(OLD, folder := tmp_path / "run")
    write_run(NEW, tmp_path / "new")
    old, new = visible(folder), visible(tmp_path / "new")
    for left in left_by_kills(folder, lambda: batch._store(new, tmp_path / "draft", folder)):
        assert visible(left) in (old, new) or not (left / "pareto.json").exists()
    assert visible(folder) == new


def test_convert_on_a_full_disk_says_so_and_keeps_the_old_file(tmp_path, monkeypatch):
    def fill(handle):
        raise OSError(errno.ENOSPC, "No space left on device")

    (target := tmp_path / "m.yaml").write_text("old")
    monkeypatch.setattr(os, "fsync", fill)
    ran = mrtas("convert", "four-tasks", target, "--force")
    assert (ran.code, "no space left on device. Make room." in ran.err) == (2, True)
    assert (list(tmp_path.iterdir()), target.read_text()) == ([target], "old")


KILLED_AT_THE_SIXTH_MOVE = """
import itertools, os, pathlib, signal, sys
from mrtas_cli.runs.folder import read_run, run_folder, write_run
new, moves = read_run(pathlib.Path(sys.argv[1])), itertools.count(1)
def kill(event, arguments):
    if event == "os.rename" and next(moves) == 6:
        os.kill(os.getpid(), signal.SIGKILL)
sys.dont_write_bytecode = True
sys.addaudithook(kill)
with run_folder(pathlib.Path(sys.argv[2]), "", force=True) as folder:
    write_run(new, folder)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGKILL")
def test_a_real_kill_leaves_no_lock_in_the_way(replacement, tmp_path):
    folder = old_run(tmp_path / "killed")
    killed = subprocess.run([sys.executable, "-c", KILLED_AT_THE_SIXTH_MOVE, replacement.folder, folder])
    assert killed.returncode == -signal.SIGKILL
    assert visible(folder) not in (replacement.old, replacement.new)
    assert (read_run(folder), visible(folder).keys()) == (NEW, replacement.new.keys())
