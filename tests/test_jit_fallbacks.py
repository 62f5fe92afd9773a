"""Solving with a numba that has changed, and with none. Each runs in a process of its own."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import mrtas_cli
from mrtas_cli.jit import notices
from tests.commands import mrtas, mrtas_process

RELEASED = Path(__file__).parent / "released"
ONE_GENERATION = "--generations", "1", "--population", "6", "--json"

# Each makes a private name vanish or behave otherwise, for mrtas but not for numba itself.
CHANGES = {
    "a class is gone": "del caching.NullCache",
    "a class takes other arguments": "codegen.JITCodeLibrary = type('Library', (), {})",
    "a method has changed": "codegen.JITCodeLibrary = "
    "type('Library', (codegen.JITCodeLibrary,), {'finalize': lambda self, stage: None})",
    "an option is gone": "njit = numba.njit; "
    "numba.njit = lambda **options: njit(**{key.replace('_nrt', '_gone'): options[key] for key in options})",
    "a helper of the prefetch is gone": "numba.core.cgutils = copy_without(cgutils, 'voidptr_t')",
    "code is stored in another way": "del compiler.CompileResult._reduce",
}
# Compiling something first makes numba import all of itself, and so take its own copies of the names.
BEFORE_A_CHANGE = """
import types
import numba
from numba.core import caching, cgutils, codegen, compiler
numba.njit(lambda: 0)()

def copy_without(module, name):
    return types.SimpleNamespace(**{key: value for key, value in vars(module).items() if key != name})

"""
TOY = """
import numpy as np
from mrtas_cli import jit
from mrtas_cli.runtime.control import Control

@jit.inlined
def double(x):
    return 2 * x

@jit.kernel
def answer(table, x):
    jit.prefetch(table, 0, 0)
    return double(x) + 1

with jit.compiling(Control(report=lambda status: print(status.stage), note=print)):
    result = answer(np.zeros((1, 1)), 20)
print(result, len(answer.signatures))
"""


def python(script, folder, *arguments):
    (file := folder / "script.py").write_text(script)
    env = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
    command = [sys.executable, file, *arguments]
    return subprocess.run(command, env=env, capture_output=True, text=True, timeout=300)


def test_the_installed_numba_needs_no_fallback(tmp_path):
    assert python(TOY, tmp_path).stdout.splitlines() == ["compiling", "41 1"]


@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_with_a_changed_numba_kernels_are_still_compiled_and_one_note_says_so(change, tmp_path):
    ran = python(BEFORE_A_CHANGE + change + TOY, tmp_path)
    assert ran.returncode == 0, ran.stderr
    note, *rest = ran.stdout.splitlines()
    assert "numba" in note and "Reinstall" in note
    assert rest == ["compiling", "41 1"]


def test_plain_njit_gives_the_same_plans_and_the_command_a_note(tmp_path):
    script = BEFORE_A_CHANGE + CHANGES["a class is gone"] + "\nfrom mrtas_cli.__main__ import main; main()"
    command = "solve", "four-tasks", "--preset", "paper", *ONE_GENERATION
    plain = python(script, tmp_path, *command, "-o", tmp_path / "plain")
    assert plain.returncode == 0, plain.stderr
    assert "note: numba" in plain.stderr and "later runs start at once" not in plain.stderr
    tuned = mrtas(*command, "-o", tmp_path / "tuned")
    assert json.loads(plain.stdout)["plans"] == json.loads(tuned.out)["plans"]


def test_the_workers_of_a_batch_give_one_note_and_no_python_warning(tmp_path):
    (no_folder := tmp_path / "a file").touch()
    options = "--seeds", "1-2", "--jobs", "2", "--preset", "paper", "--generations", "1"
    env = {"NUMBA_CACHE_DIR": str(no_folder)}
    ran = mrtas_process("batch", "four-tasks", *options, "-o", tmp_path / "batch", env=env)
    assert ran.code == 0 and "Warning" not in ran.err
    assert ran.err.count("note: the compiled search cannot be saved") == 1


def test_in_the_api_a_note_is_a_warning_at_the_callers_line(capfd):
    notices.add_note("a setback of this test")
    with pytest.warns(UserWarning, match="a setback of this test") as caught:
        result = mrtas_cli.solve("four-tasks", preset="paper", generations=1)
    assert caught[0].filename == __file__
    assert result.plans and not result.warnings
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    "arguments",
    [
        ["four-tasks", "--preset", "paper"],
        ["four-tasks"],
        [RELEASED / "format-2/scenarios/clock.yaml"],
        [RELEASED / "format-2/scenarios/rescue.yaml"],
    ],
    ids=["paper", "sweeps", "routing", "rescue round a coast"],
)
def test_as_plain_python_each_search_gives_the_compiled_plans(arguments, tmp_path):
    command = "solve", *arguments, *ONE_GENERATION, "--quiet"
    ran = mrtas_process(*command, "-o", tmp_path / "python", env={"NUMBA_DISABLE_JIT": "1"})
    assert (ran.code, ran.err) == (0, "")
    compiled = mrtas(*command, "-o", tmp_path / "compiled")
    assert json.loads(ran.out)["plans"] == json.loads(compiled.out)["plans"]


def test_as_plain_python_there_is_nothing_to_prepare():
    ran = mrtas_process("prepare", env={"NUMBA_DISABLE_JIT": "1"})
    assert ran.code == 2 and "unset NUMBA_DISABLE_JIT" in ran.err
