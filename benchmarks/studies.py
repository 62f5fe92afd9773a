"""Batches and studies, as whole commands: their overhead, their scaling over processes, their memory."""

import itertools
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.measure import in_turns, print_table, run_mrtas, verdict
from benchmarks.options import Options

LONG_BATCH = 60
FEW, MANY = 30, 600
PAPER = "--preset", "paper"

Row = tuple[str, str, str, str]


def run(options: Options) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folders = (Path(scratch, str(number)) for number in itertools.count())
        # Compiles every kernel that is timed below.
        run_mrtas(
            "study", "all", "case1", "--runs", 1, "--generations", 1, "--no-figures", "-o", next(folders)
        )
        parts = _overhead(folders), _scaling(folders), _memory(folders), _whole_paper(folders)
        print_table(("Figure", "Measured", "Target", "Verdict"), itertools.chain(*parts))


def _overhead(folders: Iterator[Path]) -> Iterator[Row]:
    commands = ("solve", "case1", *PAPER), ("study", "operators", "case1", "--no-figures")
    solve, study = in_turns(lambda: [run_mrtas(*words, "-o", next(folders)).seconds for words in commands])
    measured = f"{study:.2f} s / {solve:.2f} s = {study / solve:.1f}"
    yield "`study operators case1` (60 runs) over one `solve`", measured, "≤ 5", verdict(study <= 5 * solve)


def _scaling(folders: Iterator[Path]) -> Iterator[Row]:
    batch = "batch", "rescue-100", *PAPER, "--seeds", f"1-{LONG_BATCH}", "--generations", 1000
    one, two = in_turns(
        lambda: [run_mrtas(*batch, "--jobs", jobs, "-o", next(folders)).seconds for jobs in (1, 2)], repeats=3
    )
    measured = f"{one:.1f} s / {two:.1f} s = {one / two:.2f}"
    yield f"Throughput of two jobs over one, {LONG_BATCH} runs", measured, "≥ 1.7", verdict(one >= 1.7 * two)


def _memory(folders: Iterator[Path]) -> Iterator[Row]:
    commands = {
        "batch": lambda runs: ("batch", "case1", *PAPER, "--seeds", f"1-{runs}"),
        "study": lambda runs: ("study", "operators", "case1", "--no-figures", "--runs", runs // 2),
    }
    for name, command in commands.items():
        few, many = (_peak_mb(*command(runs), "--jobs", 2, "-o", next(folders)) for runs in (FEW, MANY))
        figure = f"Peak memory of a {name}, all processes, {MANY} runs over {FEW}"
        yield (
            figure,
            f"{many:.0f} MB / {few:.0f} MB = {many / few:.2f}",
            "≤ 1.05",
            verdict(many <= 1.05 * few),
        )


def _whole_paper(folders: Iterator[Path]) -> Iterator[Row]:
    minutes = run_mrtas("study", "all", "case1", "-o", next(folders)).seconds / 60
    yield "`study all case1`", f"{minutes:.1f} min", "≤ 15 min", verdict(minutes <= 15)


def _peak_mb(*arguments: object) -> float:
    """The sum of the peaks of the command and of each of its workers."""
    command = [sys.executable, "-m", "mrtas_cli", *map(str, arguments), "--quiet"]
    peaks: dict[int, int] = {}
    with psutil.Popen(command) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                for member in (process, *process.children(recursive=True)):
                    peaks[member.pid] = max(peaks.get(member.pid, 0), member.memory_info().rss)
            time.sleep(0.02)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return sum(peaks.values()) / 2**20
