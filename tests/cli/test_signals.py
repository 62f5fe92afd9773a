"""SIGTERM and SIGHUP stop a command as Ctrl-C does, and lose nothing. `test_batch` holds it for batches."""

import json
import os
import pty
import signal
import subprocess
import sys

import psutil
import pytest

from tests.batches import wait_until
from tests.commands import COMMAND, mrtas

ENDLESS = "solve", "case1", "--preset", "paper", "--generations", "1000000000"
# Makes the terminal on standard error the process's own, as a shell would, and then runs the command.
WITH_ITS_TERMINAL = (
    "import fcntl, os, sys, termios; fcntl.ioctl(2, termios.TIOCSCTTY); os.execv(sys.argv[1], sys.argv[1:])"
)


@pytest.fixture
def searching(tmp_path):
    """Starts an endless search on a terminal, and gives the process and our end once the search runs."""
    processes = []

    def start(*wrapper):
        ours, theirs = pty.openpty()
        command = [sys.executable, "-c", WITH_ITS_TERMINAL, *wrapper, *COMMAND, *ENDLESS, "-o", tmp_path]
        environment = os.environ | {"TERM": "xterm", "COLUMNS": "80"}
        processes.append(
            subprocess.Popen(command, stdout=theirs, stderr=theirs, env=environment, start_new_session=True)
        )
        os.close(theirs)
        screen = b""
        while b"searching" not in screen:
            screen += os.read(ours, 65536)
        return processes[-1], os.fdopen(ours, "rb")

    yield start
    for process in processes:
        process.kill()
        process.wait()


def assert_front_was_kept(folder):
    document = json.loads((folder / "pareto.json").read_text())
    assert document["stopped_by"] == "interrupt"
    assert document["plans"]
    assert mrtas("check", folder).code == 0


def test_sigterm_writes_the_front_so_far_even_if_it_comes_twice(searching, tmp_path):
    process, terminal = searching()
    with terminal:
        # As `timeout` does it: to the command, and then to its group.
        os.kill(process.pid, signal.SIGTERM)
        os.killpg(process.pid, signal.SIGTERM)
        assert process.wait(60) == 143
    assert_front_was_kept(tmp_path)


def test_closing_the_terminal_writes_the_front_so_far(searching, tmp_path):
    process, terminal = searching()
    terminal.close()
    assert process.wait(60) == 129
    assert_front_was_kept(tmp_path)


def test_a_search_that_was_told_to_ignore_sighup_outlives_its_terminal(searching, tmp_path):
    process, terminal = searching("/bin/sh", "-c", 'trap "" HUP; exec "$@"', "sh")
    terminal.close()
    search = psutil.Process(process.pid)
    used = search.cpu_times().user
    wait_until(lambda: process.poll() is not None or search.cpu_times().user > used + 0.5)
    process.terminate()
    assert process.wait(60) == 143
    assert_front_was_kept(tmp_path)


def test_a_study_keeps_its_finished_runs_and_leaves_no_worker(tmp_path):
    command = [*COMMAND, "study", "operators", "case1", "--runs", "10000", "--jobs", "1", "-o", tmp_path]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        wait_until(lambda: any(tmp_path.glob("traces/*.npz")))
        workers = psutil.Process(process.pid).children()
        process.terminate()
        # The workers hold the pipe open for as long as they live.
        errors = process.communicate(timeout=60)[1]
    assert workers
    assert process.returncode == 143
    assert "the same command resumes" in errors
    assert "Traceback" not in errors
