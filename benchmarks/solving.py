"""Whole `mrtas solve` commands, and the measure of a front."""

import csv
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import moocore
import numpy as np

from benchmarks.measure import Usage, run_mrtas
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.model.scenario import Scenario

THREADS = 2
SEEDS = (1, 2, 3)
CASE1_FRONT = [(70, 546), (71, 543), (72, 542), (73, 539), (74, 535), (77, 532), (85, 528), (90, 525)]

Front = Sequence[Sequence[float]]


class Solved(NamedTuple):
    front: list[tuple[float, float]]
    history: list[dict[str, str]]
    usage: Usage


def solved(scenario: Scenario | Path | str, *options: object, may_exit: int = 0) -> Solved:
    """The figures are read from the run folder, so they are of plans that were checked and written."""
    with tempfile.TemporaryDirectory() as scratch:
        source, folder = scenario, Path(scratch, "run")
        if isinstance(scenario, Scenario):
            source = Path(scratch, "mission.yaml")
            source.write_text(scenario_yaml(scenario), encoding="utf-8")
        usage = run_mrtas("solve", source, "-o", folder, "--threads", THREADS, *options, may_exit=may_exit)
        front = [(float(row["mct"]), float(row["rc"])) for row in _rows(folder / "pareto.csv")]
        return Solved(front, _rows(folder / "history.csv"), usage)


def share(front: Front, reference: Front) -> float:
    """Hypervolume in percent of the reference's, whose two ends are scaled to 0 and 1."""
    low, width = np.min(reference, axis=0), np.ptp(reference, axis=0)

    def volume(points: Front) -> float:
        scaled = (np.reshape(points, (-1, 2)) - low) / np.where(width, width, 1)
        return float(moocore.hypervolume(scaled, ref=[1.1, 1.1])) if len(scaled) else 0.0

    return 100 * volume(front) / volume(reference)


def merged(fronts: Sequence[Front]) -> Front:
    points = np.unique([point for front in fronts for point in front], axis=0)
    return points[moocore.is_nondominated(points)].tolist()


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
