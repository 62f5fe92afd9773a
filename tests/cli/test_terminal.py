"""The real process among pipes, terminals, locales and signals."""

import contextlib
import importlib.metadata
import json
import os
import pty
import signal
import subprocess
import sys

import pytest

from mrtas_cli.cli.app import COMMANDS
from mrtas_cli.runs.folder import write_run
from tests.commands import COMMAND, mrtas, mrtas_process
from tests.results import EXAMPLE, awkward_mission, random_plan, result_of

ENDLESS = "solve", "case1", "--preset", "paper", "--generations", "1000000000"
ASCII = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


@pytest.fixture
def run(tmp_path):
    write_run(result_of(awkward_mission(), random_plan(awkward_mission())), tmp_path / "run")
    return tmp_path / "run"


def on_a_terminal(*arguments, env, ctrl_c_at=None):
    """The exit code and all that was drawn. Ctrl-C is sent once the text `ctrl_c_at` has appeared."""
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": "", "COLUMNS": "80"} | env
    process = subprocess.Popen(
        [*COMMAND, *map(str, arguments)], stdout=theirs, stderr=theirs, env=environment
    )
    os.close(theirs)
    screen = b""
    try:
        with contextlib.suppress(OSError):
            while chunk := os.read(ours, 65536):
                screen += chunk
                if ctrl_c_at and ctrl_c_at.encode() in screen:
                    process.send_signal(signal.SIGINT)
                    ctrl_c_at = None
        return process.wait(60), screen.decode()
    finally:
        process.kill()
        os.close(ours)


def test_version_and_help_with_examples():
    assert mrtas("--version").out == f"mrtas {importlib.metadata.version('mrtas')}\n"
    for command in COMMANDS:
        assert f"  mrtas {command} " in mrtas(command, "--help").out.split("Examples:")[1]


def test_the_shell_completes_flags():
    env = {"_MRTAS_COMPLETE": "complete_bash", "COMP_WORDS": "mrtas solve --pc", "COMP_CWORD": "2"}
    assert mrtas_process(env=env).out.split() == ["--pc0", "--pc-min"]


def test_light_commands_load_no_heavy_library(run):
    for arguments in (
        ["--help"],
        ["decode", "--seq", EXAMPLE[0], "--usv", EXAMPLE[1]],
        ["check", run],
        ["show", run],
    ):
        code, _, err = mrtas_process(*arguments, env={"PYTHONPROFILEIMPORTTIME": "1"})
        loaded = {line.split("|")[-1].strip() for line in err.splitlines()}
        assert (code, "typer" in loaded) == (0, True)
        assert not loaded & {"numba", "numpy", "ortools", "matplotlib", "openpyxl"}


def test_a_closed_pipe_is_silent_and_keeps_the_exit_code(run):
    (run / "schedules.csv").write_text("task,usv,start\n007,@home,0\n")
    reader, writer = os.pipe()
    os.close(reader)
    for arguments, code in ((["show", run], 0), (["check", run], 1), (["solve", "--help"], 0)):
        ran = subprocess.run([*COMMAND, *arguments], stdout=writer, stderr=subprocess.PIPE)
        assert (ran.returncode, ran.stderr) == (code, b"")
    os.close(writer)


def test_an_ascii_locale_gets_escapes_and_valid_json(run):
    code, out, _ = mrtas_process("show", run, env=ASCII)
    assert (code, r"\u641c\u7d22" in out) == (0, True)
    assert "搜索区" in json.loads(mrtas_process("show", run, "--json", env=ASCII).out)["sequence"]


def test_colour_needs_a_terminal_and_no_objection(run):
    assert "\x1b[" in on_a_terminal("show", run, env={})[1]
    assert "\x1b" not in on_a_terminal("show", run, env={"NO_COLOR": "1"})[1]
    assert "\x1b" not in mrtas("show", run).out


def test_ctrl_c_during_the_search_writes_the_front_so_far(tmp_path):
    code, screen = on_a_terminal(*ENDLESS, "-o", tmp_path, env={}, ctrl_c_at="searching")
    document = json.loads((tmp_path / "pareto.json").read_text())
    assert (code, document["stopped_by"], "fastest" in screen) == (130, "interrupt", True)
    assert mrtas("check", tmp_path).code == 0


def test_ctrl_c_during_the_first_compilation_leaves_nothing(tmp_path):
    cold = {"XDG_CACHE_HOME": str(tmp_path / "cache"), "HOME": str(tmp_path)}
    code, screen = on_a_terminal(*ENDLESS, "-o", tmp_path / "new/run", env=cold, ctrl_c_at="compiling")
    assert (code, "nothing was written" in screen, "Traceback" in screen) == (130, True, False)
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize("module", ["typer", "yaml"])
def test_ctrl_c_during_start_up_is_quiet(module):
    press = f"lambda event, args: event == 'import' and args[0] == {module!r} and signal.raise_signal(2)"
    script = f"import signal, sys; sys.addaudithook({press}); from mrtas_cli.__main__ import main; main()"
    ran = subprocess.run([sys.executable, "-c", script, "check", "case1"], capture_output=True)
    assert (ran.returncode, ran.stdout, b"Traceback" in ran.stderr) == (130, b"", False)
