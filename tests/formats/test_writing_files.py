"""A scenario and its coast are replaced together, or not at all."""

import errno
from pathlib import Path

import pytest

from mrtas_cli.formats.convert import write_files
from mrtas_cli.wording.faults import InputError


@pytest.mark.parametrize("has_old_coast", [True, False])
@pytest.mark.parametrize("operation", ["write_bytes", "replace"])
@pytest.mark.parametrize("failing_call", [1, 2])
def test_a_failure_leaves_both_files_as_they_were(
    tmp_path, monkeypatch, has_old_coast, operation, failing_call
):
    coast, scenario = tmp_path / "m.coast.geojson", tmp_path / "m.yaml"
    old = {scenario: b"old scenario"} | ({coast: b"old coast"} if has_old_coast else {})
    new = {coast: b"new coast", scenario: b"new scenario"}
    write_files(old, force=False)
    calls, working = [], getattr(Path, operation)

    def failing_once(*arguments):
        calls.append(arguments)
        if len(calls) == failing_call:
            raise OSError(errno.ENOSPC, "No space left on device")
        return working(*arguments)

    monkeypatch.setattr(Path, operation, failing_once)
    with pytest.raises(InputError, match="no space left"):
        write_files(new, force=True)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == old
    write_files(new, force=True)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == new


def test_an_old_file_that_cannot_be_put_back_is_kept_and_named(tmp_path, monkeypatch):
    coast, scenario = tmp_path / "m.coast.geojson", tmp_path / "m.yaml"
    write_files({coast: b"old coast", scenario: b"old scenario"}, force=False)
    working = Path.replace

    def working_once(source, target):
        if coast.read_bytes() != b"old coast":
            raise OSError(errno.EACCES, "Permission denied")
        return working(source, target)

    monkeypatch.setattr(Path, "replace", working_once)
    with pytest.raises(InputError, match="cannot be put back") as raised:
        write_files({coast: b"new coast", scenario: b"new scenario"}, force=True)
    (copy,) = [path for path in tmp_path.iterdir() if path.read_bytes() == b"old coast"]
    assert str(copy) in raised.value.faults[0].remedy
