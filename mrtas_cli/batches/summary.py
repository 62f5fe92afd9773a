"""The summary of a batch, read from its run folders."""

import itertools
import json
import statistics
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from mrtas_cli.formats.cells import csv_bytes
from mrtas_cli.formats.files import write_atomic
from mrtas_cli.mission.units import spell
from mrtas_cli.runs.names import ALWAYS_WRITTEN, HISTORY, RESULT
from mrtas_cli.views.text import table

SUMMARY = "summary.csv"


class Line(NamedTuple):
    """One run. `folder` is relative to the batch's. "pending": the batch was stopped before it ended."""

    source: str
    scenario: str = ""
    seed: int | None = None
    status: Literal["ok", "no_plan", "failed", "pending"] = "pending"
    plans: int | None = None
    min_mct: float | None = None
    rc_at_min_mct: float | None = None
    min_rc: float | None = None
    mct_at_min_rc: float | None = None
    proven_optimal: bool | None = None
    stopped_by: str = ""
    generations: int | None = None
    evaluations: int | None = None
    seconds: float | None = None
    folder: str = ""
    error: str = ""
    # Of the fastest plan, where the mission has such measures. `undone` counts tasks.
    wait: float | None = None
    lateness: float | None = None
    undone: int | None = None


def finished_line(line: Line, batch: Path, run: str) -> Line | None:
    """The line filled in from the run's folder, or None if that is missing or damaged."""
    folder = batch / run
    try:
        if not all((folder / name).stat().st_size for name in ALWAYS_WRITTEN):
            return None
        result = json.loads((folder / RESULT).read_bytes())
        header, *rows = (folder / HISTORY).read_text().splitlines()
        plans = result["plans"]
        line = line._replace(
            status="ok" if plans else "no_plan",
            plans=len(plans),
            proven_optimal=result["proven_optimal"],
            stopped_by=result["stopped_by"],
            folder=run,
            error="" if plans else " ".join(result["causes"]) or "no feasible plan was found",
        )
        if rows:
            last = dict(zip(header.split(","), rows[-1].split(","), strict=True))
            generations, evaluations = int(last["generation"]), int(last["evaluations"])
            line = line._replace(
                generations=generations, evaluations=evaluations, seconds=float(last["seconds"])
            )
        if plans:
            line = line._replace(min_mct=plans[0]["mct"], rc_at_min_mct=plans[0]["rc"])
            line = line._replace(min_rc=plans[-1]["rc"], mct_at_min_rc=plans[-1]["mct"])
            undone = len(plans[0]["undone"]) if "undone" in plans[0] else None
            line = line._replace(wait=plans[0].get("wait"), lateness=plans[0].get("lateness"), undone=undone)
    except (OSError, ValueError, KeyError, TypeError):
        return None
    return line


def summary_rows(lines: Sequence[Line]) -> list[dict[str, Any]]:
    """Without the columns of a rescue that no run has."""
    unused = {
        name for name in ("wait", "lateness", "undone") if all(getattr(line, name) is None for line in lines)
    }
    return [{name: value for name, value in line._asdict().items() if name not in unused} for line in lines]


def write_summary(lines: Sequence[Line], folder: Path) -> None:
    rows = summary_rows(lines)
    write_atomic(folder / SUMMARY, csv_bytes([list(rows[0]), *(list(row.values()) for row in rows)]))


def summary_table(lines: Iterable[Line], width: int) -> list[str]:
    """A row a scenario."""
    rows = []
    for source, group in itertools.groupby(lines, lambda line: line.source):
        runs = list(group)
        good = [line for line in runs if line.status == "ok"]
        row = [source, f"{len(good)} of {len(runs)}"]
        for name in ("min_mct", "min_rc"):
            values = [getattr(line, name) for line in good]
            row += [spell(min(values)), spell(statistics.median(values))] if good else ["", ""]
        short = sum(bool(line.undone or line.lateness) for line in good)
        rows.append([*row, str(short or "")])
    headers = "Scenario", "Solved", "Best MCT", "Median", "Best RC", "Median", "Late or undone"
    # The last column is left out where it would be empty.
    columns = len(headers) if any(row[-1] for row in rows) else len(headers) - 1
    return table(headers[:columns], [row[:columns] for row in rows], "lrrrrrr"[:columns], width)
