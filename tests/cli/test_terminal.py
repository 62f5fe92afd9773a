"""The real process among pipes, terminals, locales and signals."""

import contextlib
import errno
import io
import json
import os
import pty
import signal
import subprocess
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest

from mrtas_cli.cli import terminal
from mrtas_cli.cli.app import COMMANDS
from mrtas_cli.runs.folder import read_run, write_run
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
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    assert mrtas("--version").out == f"mrtas {project['version']}\n"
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
    cold = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    code, screen = on_a_terminal(*ENDLESS, "-o", tmp_path / "new/run", env=cold, ctrl_c_at="compiling")
    assert (code, "nothing was written" in screen, "Traceback" in screen) == (130, True, False)
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize("module", ["typer", "yaml"])
def test_ctrl_c_during_start_up_is_quiet(module):
    press = f"lambda event, args: event == 'import' and args[0] == {module!r} and signal.raise_signal(2)"
    script = f"import signal, sys; sys.addaudithook({press}); from mrtas_cli.__main__ import main; main()"
    ran = subprocess.run([sys.executable, "-c", script, "check", "case1"], capture_output=True)
    assert (ran.returncode, ran.stdout, b"Traceback" in ran.stderr) == (130, b"", False)


class WindowsPipe(io.TextIOWrapper):
    def write(self, text):
        raise OSError(errno.EINVAL, "Invalid argument")


def test_a_closed_pipe_is_silent_on_windows_too(tmp_path, monkeypatch):
    with WindowsPipe((tmp_path / "pipe").open("wb")) as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        with pytest.raises(OSError, match="Invalid"):
            terminal.show("front")
        patch.setattr(sys, "platform", "win32")
        terminal.show("front")


@pytest.mark.parametrize("able", [True, False])
def test_a_windows_console_gets_colour_once_it_has_agreed(able, monkeypatch):
    import rich.style  # noqa: F401 (not to be imported as if on Windows)

    console, modes = io.StringIO(), []
    console.isatty, console.fileno = lambda: True, lambda: 1
    kernel = SimpleNamespace(
        GetConsoleMode=lambda handle, mode: True,
        SetConsoleMode=lambda handle, mode: modes.append(mode) or able,
    )
    with monkeypatch.context() as patch:
        patch.setenv("TERM", "")
        patch.setenv("NO_COLOR", "")
        patch.setattr("ctypes.windll", SimpleNamespace(kernel32=kernel), raising=False)
        patch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=int))
        patch.setattr(sys, "stdout", console)
        patch.setattr(sys, "platform", "win32")
        terminal.show("Plan 1")
    assert (modes, "\x1b[" in console.getvalue()) == ([4], able)


@pytest.mark.parametrize(
    ("arguments", "where"),
    [
        (["solve", "nowhere.yaml"], "nowhere.yaml"),
        (["check", "case1", "nowhere.csv"], "nowhere.csv"),
        (["show", "nowhere"], "nowhere"),
        (["decode", "--seq", "1", "--usv", "1"], "--seq"),
        (["solve", "case1", "--seed", "many"], "command line"),
        (["solve", "case1", "--sede", "1"], "command line"),
    ],
)
def test_with_json_bad_input_is_one_document_too(arguments, where):
    code, out, err = mrtas(*arguments, "--json")
    document = json.loads(out)
    fault = document["faults"][0]
    assert (code, document["ok"], fault["where"], fault["cause"] in err) == (2, False, where, True)
    assert mrtas(*arguments).out == ""


@pytest.mark.parametrize(
    ("suffix", "content"),
    [
        (".yaml", "usvs: [{id: A}]\ntasks: [{id: x, duration: 2, resource: 1}]"),
        (".csv", "Task,USV,Duration,Resource,Colour\nx,A,2,1,red\n"),
    ],
)
def test_a_file_name_that_is_not_utf8_is_no_obstacle(suffix, content, tmp_path):
    source, folder = (tmp_path / os.fsdecode(name) for name in (b"b\xe5t" + suffix.encode(), b"k\xf8rsel"))
    source.write_text(content)
    assert (
        mrtas_process("solve", source, "--preset", "paper", "--generations", 0, "--report", "-o", folder).code
        == 0
    )
    assert json.loads(mrtas_process("check", source, folder, "--json").out)["ok"]
    assert read_run(folder).scenario.name.startswith("b")
