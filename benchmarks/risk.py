"""The replays of a whole front beside the solve that found it, and what a margin gains and costs."""

import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import mrtas_cli
from benchmarks.measure import in_turns, print_table, run_mrtas, verdict
from benchmarks.missions import generated_mission
from benchmarks.options import Options
from benchmarks.sea_missions import incident
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import units
from mrtas_cli.runs.folder import read_run
from mrtas_cli.scheduling.lifesaving import lifesaving_of
from mrtas_cli.scheduling.margins import limits_without_margin
from mrtas_cli.scheduling.voyages import Voyages

RUNS = 2000
MARGIN = 0.15
# The bundled missions that have limits.
INCIDENTS = ("rescue", "ferry", "mass-rescue")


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

    print(f"\nThe bundled incidents without and with a margin of {MARGIN:.0%}, by default settings.\n")
    header_of_margins = (
        "Mission",
        "Margin",
        "Plan",
        "Chance",
        "MCT",
        "RC",
        "Lifesaving ends",
        "Undone",
        "Limits without margin",
    )
    print_table(
        header_of_margins,
        (row for name in INCIDENTS for margin in (0, MARGIN) for row in _margin_rows(name, margin)),
    )


def _margin_rows(name: str, margin: float) -> Iterator[tuple[object, ...]]:
    """The last column counts the limits that the plan would break if it were slower by `MARGIN`."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result = mrtas_cli.solve(name, margin=margin)
    voyages = Voyages(result.scenario)
    for pick in ("fastest", "leanest"):
        plan = result.plans[result.picks[pick] - 1]
        (risk,) = mrtas_cli.risk(result, plan=plan.id).plans
        lives = lifesaving_of(voyages, plan)
        mean_end = f"{units(lives.mean_end):.1f}" if lives.ends else "-"
        figures = f"{risk.chance:.1%}", f"{plan.mct:.1f}", f"{plan.rc:.1f}", mean_end, len(plan.undone)
        yield name, f"{margin:.0%}", pick, *figures, len(limits_without_margin(voyages, plan, MARGIN))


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
