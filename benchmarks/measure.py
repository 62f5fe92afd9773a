"""Timing and tables that the benchmarks share."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple


class Usage(NamedTuple):
    seconds: float
    peak_mb: float
    cpu_seconds: float


def timed(call: Callable[[], object], repeats: int = 5) -> float:
    """The median of the seconds that a call takes."""

    def once() -> float:
        began = time.perf_counter()
        call()
        return time.perf_counter() - began

    return statistics.median(once() for _ in range(repeats))


def in_turns(turn: Callable[[], Sequence[float]], repeats: int = 5) -> list[float]:
    """The median of each figure of a turn. A change in the machine's load thus meets all sides alike."""
    turns = [turn() for _ in range(repeats)]
    return [statistics.median(side) for side in zip(*turns, strict=True)]


# A child's peak memory starts from its parent's, so the command is started from a small process.
_LAUNCHER = """
import resource, subprocess, sys, time
began = time.perf_counter()
code = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - began, used.ru_maxrss, used.ru_utime + used.ru_stime)
sys.exit(code)
"""


def run_python(*arguments: object, env: dict[str, str] | None = None, may_exit: int = 0) -> Usage:
    """Run Python as a process of its own, which must succeed or exit with `may_exit`."""
    command = [sys.executable, "-c", _LAUNCHER, sys.executable, *map(str, arguments)]
    # An installed package has its bytecode.
    variables = os.environ | {"PYTHONDONTWRITEBYTECODE": ""} | (env or {})
    done = subprocess.run(command, capture_output=True, text=True, env=variables)
    if done.returncode not in (0, may_exit):
        raise RuntimeError(done.stderr)
    seconds, peak, cpu_seconds = map(float, done.stdout.split())
    return Usage(seconds, peak / (2**20 if sys.platform == "darwin" else 2**10), cpu_seconds)


def run_mrtas(
    *arguments: object, env: dict[str, str] | None = None, may_exit: int = 0, checkout: Path | None = None
) -> Usage:
    """`checkout` is that of another version, to run in place of this one."""
    python = []
    if checkout:
        # With -P, the working directory does not come before the checkout.
        python, env = ["-P"], (env or {}) | {"PYTHONPATH": str(checkout)}
    return run_python(*python, "-m", "mrtas_cli", *arguments, env=env, may_exit=may_exit)


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Markdown, a row at a time, so that a long benchmark shows its progress."""
    print("| " + " | ".join(header) + " |\n|" + "---|" * len(header), flush=True)
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
