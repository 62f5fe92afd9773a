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
from benchmarks.options import Options
from benchmarks.solving import THREADS, compile_for, fronts_of, merged, share
from mrtas_cli import load
from mrtas_cli.mission.scenario import Scenario

OUR_LIMITS = (1.5, 5)
PEER_LIMIT = 50
# In percent of hypervolume: about the spread between seeds.
NOISE = 0.5
PEER_MOMENTS = (0.5, 1, 2, 3, 5, 10, 20, 30, 40, 50)


class Contest(NamedTuple):
    """Median shares of the reference's hypervolume, by seconds."""

    name: str
    ours: dict[float, float]
    peer: dict[float, float]
    worst: float
    peer_finished: bool
    recorded: dict[str, Any]
    # For each seed, whether all of the reference was found.
    whole: list[bool]
    baseline: float | None


def run(options: Options) -> None:
    contests = []

    def rows() -> Iterator[tuple[str, ...]]:
        for name, source, recorded in _instances(options.data):
            # Without a recorded front or a rival, our plans would be their own reference.
            if options.wants(name) and (recorded or options.baseline or not options.recorded):
                contests.append(_contest(name, source, recorded, options))
                yield _row(contests[-1])

    header = "Instance", "mrtas, 5 s", "Worst seed", "Baseline, 5 s", "CP-SAT, 50 s"
    print_table((*header, "CP-SAT, recorded", "BNTGA, recorded", "Verdict"), rows())
    if contests and not options.recorded:
        _plot(contests, plot := options.output / "quality-over-time.png")
        print(f"Quality against time: {plot}\n")


def _instances(data: Path | None) -> Iterator[tuple[str, Scenario | Path, dict[str, Any]]]:
    if data:
        for name, recorded in json.loads((data / "fronts.json").read_text()).items():
            yield Path(name).stem, data / name, recorded
    else:
        for tasks, usvs in ((40, 6), (100, 10), (300, 20), (1000, 30)):
            yield f"generated, {tasks} tasks", generated_mission(tasks, usvs, seed=1), {}
    for tasks, usvs in ((30, 5), (60, 8), (100, 10), (200, 14)):
        yield f"at sea, {tasks} tasks", generated_mission(tasks, usvs, seed=1, sea=True), {}


def _contest(name: str, source: Scenario | Path, recorded: dict[str, Any], options: Options) -> Contest:
    compile_for(source)
    ours = {limit: fronts_of(source, limit, options) for limit in OUR_LIMITS[-1 if options.recorded else 0 :]}
    final, earlier = ours[OUR_LIMITS[-1]], []
    if options.baseline:
        compile_for(source, options.baseline)
        earlier = fronts_of(source, OUR_LIMITS[-1], options, options.baseline)
    scenario = load(source) if isinstance(source, Path) else source
    seeds, scale = () if options.recorded else options.seeds, options.time_scale
    runs = [peer_front(scenario, PEER_LIMIT * scale, THREADS, seed) for seed in seeds]
    peer = {
        moment: [[point[1:] for point in timeline if point[0] <= moment * scale] for timeline, _ in runs]
        for moment in (PEER_MOMENTS if runs else ())
    }
    reference = recorded.get("front") or merged([*final, *earlier, *peer.get(PEER_LIMIT, ())])
    our_curve, peer_curve = (
        {seconds: median(share(front, reference) for front in fronts) for seconds, fronts in side.items()}
        for side in (ours, peer)
    )
    return Contest(
        name,
        our_curve,
        peer_curve,
        worst=min(share(front, reference) for front in final),
        peer_finished=2 * sum(finished for _, finished in runs) > len(runs),
        recorded=recorded,
        whole=[list(map(list, front)) == reference for front in final],
        baseline=median(share(front, reference) for front in earlier) if earlier else None,
    )


def _row(contest: Contest) -> tuple[str, ...]:
    ours, peer, recorded = contest.ours[OUR_LIMITS[-1]], contest.peer.get(PEER_LIMIT), contest.recorded
    cpsat, bntga = (100 * recorded[key] if key in recorded else None for key in ("cpsat", "bntga"))
    # Where CP-SAT finishes its sweep, 99.5% is enough.
    bars = [99.5 if recorded or contest.peer_finished else 0, 0 if contest.peer_finished else peer, bntga]
    bars.append(contest.baseline and contest.baseline - NOISE)
    met = all(ours >= bar for bar in bars if bar) and (not recorded.get("proven") or all(contest.whole))
    whole = f" (whole front on {sum(contest.whole)} of {len(contest.whole)} seeds)"
    return (
        contest.name,
        _cell(ours) + whole * bool(recorded.get("proven")),
        _cell(contest.worst),
        _cell(contest.baseline),
        _cell(peer) + " (finished)" * contest.peer_finished,
        _cell(cpsat),
        _cell(bntga),
        verdict(met),
    )


def _cell(figure: float | None) -> str:
    return "" if figure is None else f"{figure:.2f}"


def _plot(contests: list[Contest], path: Path) -> None:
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
    figure.savefig(path, dpi=90)
