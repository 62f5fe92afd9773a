"""A real Dask scheduler and two workers of two threads on loopback, each in a folder of its own."""

import json
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

import pytest
from distributed import Client

from mrtas_cli.batches.runner import open_runner
from tests.batches import QUICK, behave, finished_runs, rows_of, stay_in_process, wait_until
from tests.commands import COMMAND, mrtas

DASK = sys.executable, "-m", "dask"
LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
BATCH = "batch", "case1", "--seeds", "1-40", "--preset", "paper", "--generations", "60"


class Cluster(NamedTuple):
    address: str
    scheduler: subprocess.Popen
    workers: list[subprocess.Popen]


@contextmanager
def running(command, folder, **how):
    folder.mkdir()
    with subprocess.Popen(command, cwd=folder, **({"stderr": subprocess.DEVNULL} | how)) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def started_cluster(folder, workers):
    file = folder / "scheduler.json"
    with ExitStack() as stack:
        command = [*DASK, "scheduler", *LOOPBACK, "--port", "0", "--scheduler-file", file]
        scheduler = stack.enter_context(running(command, folder / "scheduler"))
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        command = [*DASK, "worker", address, *LOOPBACK, "--nthreads", "2", "--no-nanny"]
        hired = [stack.enter_context(running(command, folder / f"worker-{n}")) for n in range(workers)]
        yield Cluster(address, scheduler, hired)


def test_a_cluster_gives_the_local_results_though_a_worker_is_killed(tmp_path, monkeypatch):
    stay_in_process(monkeypatch)
    here, there = tmp_path / "here", tmp_path / "there"
    study = "study", "operators", "case1", *QUICK, "--runs", 3, "--no-figures"
    assert mrtas(*BATCH, "-o", here / "batch").code == mrtas(*study, "-o", here / "study").code == 0
    with started_cluster(tmp_path, 2) as cluster, Client(cluster.address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
        command = [*COMMAND, *BATCH, "-o", there / "batch", "--cluster", cluster.address]
        with running(command, tmp_path / "user") as process:
            wait_until(lambda: len(finished_runs(there / "batch")) >= 3 and all(client.processing().values()))
            cluster.workers[0].kill()
            assert len(finished_runs(there / "batch")) < 40
            assert process.wait(240) == 0
        assert len(client.nthreads()) == 1
        assert mrtas(*study, "-o", there / "study", "--cluster", cluster.address).code == 0
    for table in ("batch/summary.csv", "study/operators/runs.csv", "study/operators/fronts.csv"):
        assert rows_of(there / table) == rows_of(here / table)
    for ours, theirs in zip(finished_runs(here / "batch"), finished_runs(there / "batch"), strict=True):
        assert (theirs / "schedules.csv").read_bytes() == (ours / "schedules.csv").read_bytes()


@pytest.mark.parametrize(("allowed_failures", "tries"), [(None, 4), ("1", 2)])
def test_a_run_that_kills_its_worker_is_tried_as_often_as_the_manual_says(
    allowed_failures, tries, tmp_path, monkeypatch
):
    root, setting = Path(__file__).parents[2], "DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES"
    manual = " ".join((root / "docs/batches.md").read_text(encoding="utf-8").split())
    assert "up to four times in all" in manual and f"`{setting}=1` for two tries" in manual
    monkeypatch.setenv("PYTHONPATH", str(root))
    monkeypatch.delenv(setting, raising=False)
    if allowed_failures:
        monkeypatch.setenv(setting, allowed_failures)
    # One worker more than the tries, which a further try would kill.
    with started_cluster(tmp_path, tries + 1) as cluster, open_runner(None, cluster.address, print) as runner:
        wait_until(lambda: runner.slots() == 2 * (tries + 1))
        ((_, outcome),) = runner.run(behave, [("die and tell", tmp_path)])
    assert f"its process died {tries} times" in outcome.reason
    assert len(list(tmp_path.glob("died-*"))) == tries


def test_another_version_is_refused_and_a_lost_scheduler_is_told(tmp_path, monkeypatch):
    with started_cluster(tmp_path, 0) as cluster:
        arguments = *BATCH, "-o", tmp_path / "out", "--cluster", cluster.address
        monkeypatch.setattr("mrtas_cli.batches.cluster.__version__", "99")
        ran = mrtas(*arguments)
        assert ran.code == 2
        assert "Install mrtas 99 there" in ran.err
        monkeypatch.setattr("distributed.__version__", "2020.1")
        ran = mrtas(*arguments)
        assert (ran.code, len(ran.err.splitlines())) == (2, 1)
        assert "the scheduler has Dask 2" in ran.err and "Install Dask 2020.1 there" in ran.err
        with running([*COMMAND, *arguments], tmp_path / "user", stderr=subprocess.PIPE, text=True) as process:
            assert "no workers yet" in process.stderr.readline()
            assert "bundled" in process.stderr.readline()
            cluster.scheduler.kill()
            errors = process.communicate(timeout=120)[1]
    assert process.returncode == 2
    assert "the scheduler is gone" in errors
    assert "Traceback" not in errors


@pytest.mark.parametrize("form", ["tcp://127.0.0.1:{}", "nonsense://127.0.0.1:{}", " "])
def test_an_unreachable_scheduler_is_one_clear_error(tmp_path, monkeypatch, form):
    monkeypatch.setattr("mrtas_cli.batches.cluster.CONNECT_SECONDS", 0.3)
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        ran = mrtas(*BATCH, "-o", tmp_path / "out", "--cluster", form.format(unheard.getsockname()[1]))
    assert (ran.code, len(ran.err.splitlines())) == (2, 1)
    assert "no Dask scheduler answers" in ran.err
    assert not (tmp_path / "out").exists()
