"""For tests of batches and studies."""

import csv
import os
import time
from concurrent.futures import ThreadPoolExecutor

QUICK = "--population", 12, "--generations", 8
TIMINGS = "seconds", "seconds_to_converge"


def rows_of(path, without=TIMINGS):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [{k: v for k, v in row.items() if k not in without} for row in csv.DictReader(file)]


def finished_runs(folder):
    # Not the hidden folder of unfinished runs, which comes and goes while a batch runs.
    return sorted(folder.glob("[!.]*/seed-*"))


def wait_until(condition, seconds=240):
    """Long enough for a first compilation."""
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def stay_in_process(monkeypatch):
    """Spares each command the start of a worker, which has to load numba."""
    monkeypatch.setattr("mrtas_cli.batches.runner.Processes", lambda count: ThreadPoolExecutor(1))


def behave(job):
    """A job for a worker process, which cannot import test modules."""
    kind, folder = job
    if kind == "raise":
        raise ValueError("as asked")
    if kind == "die and tell":
        (folder / f"died-{os.getpid()}").touch()
        os._exit(1)
    if kind == "die" or (kind == "die once" and not (folder / "died").exists()):
        (folder / ("died" if kind == "die once" else "other")).touch()
        os._exit(1)
    return os.getpid()
