"""The replays of a whole front beside the solve that found it, as whole commands with default settings."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import in_turns, print_table, run_mrtas, verdict
from benchmarks.missions import generated_mission
from benchmarks.options import Options
from benchmarks.sea_missions import incident
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.runs.folder import read_run

RUNS = 2000


def run(options: Options) -> None:
    print(f"{RUNS:,} replays of every plan of a front: 100 tasks, 10 USVs.\n")
    missions = {
        "plain": generated_mission(100, 10, seed=1),
        "with transit": generated_mission(100, 10, seed=1, sea=True),
        "incident": incident(100, 10, seed=1),
    }
    header = ("Mission", "Plans", "Measure", "Figure", "Beside", "Ratio", "Target", "Verdict")
    with tempfile.TemporaryDirectory() as scratch:
        rows = (
            (name, *row)
            for name, scenario in missions.items()
            for row in _rows(scenario, Path(scratch), len(options.seeds))
        )
        print_table(header, rows)


def _rows(scenario: Scenario, scratch: Path, turns: int) -> Iterator[tuple[object, ...]]:
    mission, folder = scratch / "mission.yaml", scratch / "run"
    mission.write_text(scenario_yaml(scenario), encoding="utf-8")
    solve, replay = ("solve", mission, "-o", folder, "--force"), ("risk", folder, "--runs")
    # The first solve may compile.
    run_mrtas(*solve)
    plans = len(read_run(folder).plans)

    solving, replaying = in_turns(
        lambda: (run_mrtas(*solve).seconds, run_mrtas(*replay, RUNS).seconds), turns
    )
    ratio = replaying / solving
    figures = f"{replaying:.2f}", f"{solving:.2f}", f"{ratio:.2f}"
    yield plans, "Seconds, beside the solve", *figures, "< 1", verdict(ratio < 1)

    few, many = (run_mrtas(*replay, runs).peak_mb for runs in (RUNS, 10 * RUNS))
    figures = f"{many:.0f}", f"{few:.0f}", f"{many / few:.2f}"
    yield plans, "Peak MB at ten times the runs", *figures, "≤ 2", verdict(many <= 2 * few)
