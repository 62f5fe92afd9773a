"""Completion time alone: `--focus fastest --time-limit 10` beside CP-SAT with as long, on two threads."""

import json
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from statistics import mean, median

from benchmarks.cpsat_peer import peer_fastest
from benchmarks.measure import print_table, verdict
from benchmarks.options import Options
from benchmarks.solving import THREADS, compile_for, solved
from mrtas_cli import load

LIMIT = 10
MOST_MEAN_GAP = 0.6
MOST_GAP_TO_CPSAT = 0.5


def run(options: Options) -> None:
    if options.data is None:
        print("This one needs public instances: make bench DATA=folder\n")
        return
    compile_for("case1")
    recorded = json.loads((options.data / "shortest.json").read_text())
    for _, names in groupby(filter(options.wants, recorded), key=lambda name: Path(name).parent):
        _family({options.data / name: recorded[name] for name in names}, options)


def _family(instances: dict[Path, dict[str, float]], options: Options) -> None:
    """Gaps are to the best known value where one is recorded, and else to CP-SAT's recorded value."""
    has_best = all("best_known" in recorded for recorded in instances.values())
    gaps: list[tuple[float, float]] = []

    def rows() -> Iterator[tuple[str, ...]]:
        for path, recorded in instances.items():
            limit = LIMIT * options.time_scale
            flags = "--focus", "fastest", "--time-limit", limit
            ours = [solved(path, *flags, "--seed", seed).front[0][0] for seed in options.seeds]
            peer = recorded["cpsat"] if options.recorded else peer_fastest(load(path), limit, THREADS, 1)
            peer = peer or float("inf")
            reference = recorded["best_known" if has_best else "cpsat"]
            gaps.append((100 * (median(ours) / reference - 1), 100 * (peer / reference - 1)))
            seeds = ", ".join(f"{value:g}" for value in ours)
            yield (
                path.stem,
                f"{reference:g}",
                f"{median(ours):g} ({seeds})",
                f"{gaps[-1][0]:+.2f}%",
                f"{peer:g}",
            )

    against = "Best known" if has_best else "CP-SAT, recorded"
    rival = "CP-SAT, recorded" if options.recorded else "CP-SAT, rerun"
    print_table(("Instance", against, "mrtas (each seed)", "Gap", rival), rows())
    ours, peer = zip(*gaps, strict=True)
    met = mean(ours) <= MOST_MEAN_GAP if has_best else mean(ours) < 0 and max(ours) <= MOST_GAP_TO_CPSAT
    print(
        f"Mean gap {mean(ours):+.2f}%; {mean(max(0, gap) for gap in ours):.2f}% with gains as 0; "
        f"worst {max(ours):+.2f}%; {rival}: {mean(peer):+.2f}%. {verdict(met)}\n"
    )
