"""Whole fronts: `--time-limit 5` beside CP-SAT with ten times as long, both on two threads."""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from benchmarks.cpsat_peer import peer_front
from benchmarks.measure import print_table, verdict
from benchmarks.missions import generated_mission
from benchmarks.solving import SEEDS, THREADS, merged, share, solved
from mrtas_cli import load
from mrtas_cli.cli.terminal import ExitCode
from mrtas_cli.model.scenario import Scenario

OUR_LIMITS = (1.5, 5)
PEER_LIMIT = 50
PEER_MOMENTS = (0.5, 1, 2, 3, 5, 10, 20, 30, 40, 50)
PLOT = Path("runs/quality-over-time.png")


class Contest(NamedTuple):
    """Median shares of the reference's hypervolume, by seconds."""

    name: str
    ours: dict[float, float]
    peer: dict[float, float]
    worst: float
    peer_finished: bool
    recorded: dict[str, Any]
    # Seeds on which all of a proven front was found.
    whole: int


def run(data: Path | None) -> None:
    solved("ferry", "--generations", 1)
    solved("case1", "--generations", 1)
    contests = []

    def rows() -> Iterator[tuple[str, ...]]:
        for instance in _instances(data):
            contests.append(_contest(*instance))
            yield _row(contests[-1])

    header = "Instance", "mrtas, 5 s", "Worst seed", "CP-SAT, 50 s", "CP-SAT, recorded", "BNTGA, recorded"
    print_table((*header, "Verdict"), rows())
    _plot(contests)
    print(f"Quality against time: {PLOT}\n")


def _instances(data: Path | None) -> Iterator[tuple[str, Scenario | Path, dict[str, Any]]]:
    if data:
        for name, recorded in json.loads((data / "fronts.json").read_text()).items():
            yield Path(name).stem, data / name, recorded
    else:
        for tasks, usvs in ((40, 6), (100, 10), (300, 20), (1000, 30)):
            yield f"generated, {tasks} tasks", generated_mission(tasks, usvs, seed=1), {}
    for tasks, usvs in ((30, 5), (60, 8), (100, 10), (200, 14)):
        yield f"at sea, {tasks} tasks", generated_mission(tasks, usvs, seed=1, sea=True), {}


def _contest(name: str, source: Scenario | Path, recorded: dict[str, Any]) -> Contest:
    # A run that finds no feasible plan in its time counts as an empty front.
    ours = {
        limit: [
            solved(source, "--time-limit", limit, "--seed", seed, may_exit=ExitCode.NO_PLAN).front
            for seed in SEEDS
        ]
        for limit in OUR_LIMITS
    }
    scenario = load(source) if isinstance(source, Path) else source
    final = ours[OUR_LIMITS[-1]]
    runs = [peer_front(scenario, PEER_LIMIT, THREADS, seed) for seed in SEEDS]
    timelines, finished = zip(*runs, strict=True)
    peer = {
        moment: [[point[1:] for point in timeline if point[0] <= moment] for timeline in timelines]
        for moment in PEER_MOMENTS
    }
    reference = recorded.get("front") or merged([*final, *peer[PEER_LIMIT]])
    our_curve, peer_curve = (
        {seconds: median(share(front, reference) for front in fronts) for seconds, fronts in side.items()}
        for side in (ours, peer)
    )
    worst = min(share(front, reference) for front in final)
    whole = sum(list(map(list, front)) == reference for front in final)
    return Contest(name, our_curve, peer_curve, worst, 2 * sum(finished) > len(finished), recorded, whole)


def _row(contest: Contest) -> tuple[str, ...]:
    ours, peer, recorded = contest.ours[OUR_LIMITS[-1]], contest.peer[PEER_LIMIT], contest.recorded
    earlier = [100 * recorded[key] if key in recorded else None for key in ("cpsat", "bntga")]
    # Where CP-SAT finishes its sweep, 99.5% is enough.
    bars = [99.5 if recorded else 0, 99.5 if contest.peer_finished else peer, earlier[1] or 0]
    met = ours >= max(bars) and (not recorded.get("proven") or contest.whole == len(SEEDS))
    whole = f" (whole front on {contest.whole} of {len(SEEDS)} seeds)" if recorded.get("proven") else ""
    return (
        contest.name,
        f"{ours:.2f}{whole}",
        f"{contest.worst:.2f}",
        f"{peer:.2f}" + " (finished)" * contest.peer_finished,
        *("" if figure is None else f"{figure:.2f}" for figure in earlier),
        verdict(met),
    )


def _plot(contests: list[Contest]) -> None:
    columns = 4
    rows = math.ceil(len(contests) / columns)
    figure = Figure(figsize=(3 * columns, 2.3 * rows), layout="constrained")
    for number, contest in enumerate(contests, 1):
        axes = figure.add_subplot(rows, columns, number, xscale="log", xlim=(0.4, 60))
        axes.set_title(contest.name, fontsize=10)
        axes.plot(contest.ours.keys(), contest.ours.values(), "o-", label="mrtas")
        axes.plot(contest.peer.keys(), contest.peer.values(), "s--", markersize=3, label="CP-SAT")
        axes.axhline(100, color="grey", linewidth=0.6)
        axes.set_xticks([0.5, 1.5, 5, 15, 50], ["0.5", "1.5", "5", "15", "50"])
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    figure.supxlabel("Seconds")
    figure.supylabel("Hypervolume, % of the reference front's (median over seeds)")
    PLOT.parent.mkdir(exist_ok=True)
    figure.savefig(PLOT, dpi=90)
