"""The cache of compiled code, tried on a small package of kernels that is imported anew for each run."""

import errno
import importlib
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from mrtas_cli import jit
from mrtas_cli.jit import cache, loading, notices
from mrtas_cli.runtime.control import Control

SOURCES = {
    "constants": "STEP = 1",
    "callee": "from mrtas_cli.jit import inlined\n@inlined\ndef double(x): return 2 * x",
    "caller": "from mrtas_cli.jit import kernel\nfrom toy.callee import double\n"
    "from toy.constants import STEP\n@kernel\ndef answer(x): return double(x) + STEP",
    "unrelated": "",
}


@pytest.fixture
def toy(tmp_path, monkeypatch):
    (tmp_path / "toy").mkdir()
    for name, text in SOURCES.items():
        (tmp_path / f"toy/{name}.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(notices, "_notes", {})
    return tmp_path


def imported():
    for name in [name for name in sys.modules if name.split(".")[0] == "toy"]:
        del sys.modules[name]
    cache._sources.cache_clear()
    return importlib.import_module("toy.caller").answer


def run(answer=None):
    """The kernel's result, and whether it had to be compiled."""
    stages = []
    with jit.compiling(Control(report=stages.append)):
        return (answer or imported())(20), [status.stage for status in stages] == ["compiling"]


def test_code_is_kept_under_numba_cache_dir_until_something_that_it_is_made_of_changes(toy):
    assert [run(), run()] == [(41, True), (41, False)]
    assert len(list(toy.glob("cache/mrtas/*"))) == 1
    (toy / "toy/unrelated.py").write_text("X = 1")
    assert run() == (41, False)
    (toy / "toy/callee.py").write_text(SOURCES["callee"].replace("2 *", "3 *"))
    assert run() == (61, True)
    (toy / "toy/constants.py").write_text("STEP = 2")
    assert run() == (62, True)


@pytest.mark.parametrize(
    ("statement", "name"),
    [("from toy.params import PARAMS", "PARAMS"), ("from toy import params", "params.PARAMS")],
)
def test_code_is_compiled_again_when_a_field_of_its_parameters_changes(toy, statement, name):
    params = (
        "from typing import NamedTuple\nclass Ramp(NamedTuple):\n  first: int\n  last: int\n"
        "class Params(NamedTuple):\n  ramp: Ramp = Ramp(0, {})\nPARAMS = Params()"
    )
    kernel = f"@kernel\ndef answer(x): return x + {name}.ramp.last"
    (toy / "toy/caller.py").write_text(f"from mrtas_cli.jit import kernel\n{statement}\n{kernel}")
    (toy / "toy/params.py").write_text(params.format(1))
    assert [run(), run()] == [(21, True), (21, False)]
    (toy / "toy/params.py").write_text(params.format(2))
    assert run() == (22, True)


def test_a_kept_kernel_is_linked_into_a_caller_that_is_compiled_anew(toy):
    (toy / "toy/callee.py").write_text(SOURCES["callee"].replace("inlined", "kernel"))
    assert run() == (41, True)
    (toy / "toy/constants.py").write_text("STEP = 2")
    assert run() == (42, True)
    assert sum(sys.modules["toy.callee"].double.stats.cache_hits.values()) == 1
    # A callee that is only declared would be found in this process, but not in the next.
    [code] = sys.modules["toy.caller"].answer.inspect_llvm().values()
    assert not [line for line in code.splitlines() if line.startswith("declare") and "callee" in line]
    assert run() == (42, False)


@pytest.mark.parametrize("damage", [lambda _: b"", lambda b: b[:-99], lambda b: b[:999] + b"?!" + b[1001:]])
def test_a_damaged_file_is_rebuilt(toy, damage):
    run()
    [path] = toy.glob("cache/mrtas/*")
    path.write_bytes(damage(path.read_bytes()))
    assert [run(), run()] == [(41, True), (41, False)]


def test_a_full_disk_is_done_without_and_gets_no_litter(toy, monkeypatch):
    def write_part(path, _):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_part)
    with pytest.warns(UserWarning, match=r"cannot be saved \(no space left on device\)") as notes:
        assert [run(), run()] == [(41, True), (41, True)]
    assert len(notes) == 1
    assert not list(toy.glob("cache/mrtas/*"))


def test_a_folder_that_cannot_be_made_is_done_without(toy):
    (toy / "cache").write_text("a file")
    with pytest.warns(UserWarning, match="Set NUMBA_CACHE_DIR"):
        assert run() == (41, True)


def test_code_that_numba_cannot_load_is_compiled_again_with_a_note(toy, monkeypatch):
    run()
    monkeypatch.delattr(loading.compiler.CompileResult, "_rebuild")
    with pytest.warns(UserWarning, match="cannot be kept"):
        assert run() == (41, True)


def test_a_file_system_without_locks_keeps_code_too(toy, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    fcntl = pytest.importorskip("fcntl")
    monkeypatch.setattr(fcntl, "flock", refuse)
    monkeypatch.setattr(fcntl, "lockf", refuse)
    assert [run(), run()] == [(41, True), (41, False)]


def test_two_threads_on_a_cold_cache_both_finish_and_neither_is_charged_for_the_wait(toy):
    answer, both_inside = imported(), threading.Barrier(2)

    def first_call(_):
        control = Control()
        with jit.compiling(control):
            both_inside.wait(60)
            result, called = answer(20), time.monotonic()
            both_inside.wait(60)
        return result, control.started > called - (called - began) / 2

    began = time.monotonic()
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(first_call, range(2), timeout=120)) == [(41, True), (41, True)]
