"""A replan beside a solve of the same mission, as whole commands with the default settings."""

import json
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.measure import in_turns, print_table, run_mrtas, verdict
from benchmarks.missions import generated_mission
from benchmarks.options import Options
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.runs.folder import read_run

SHARES_DONE = (0.1, 0.5)


def run(options: Options) -> None:
    print("A replan after a delay and a lost USV, beside a solve: 100 tasks, 10 USVs.\n")
    header = ("Mission", "Replanned at", "Solve (s)", "Replan (s)", "Ratio", "Target", "Verdict")
    with tempfile.TemporaryDirectory() as scratch:
        print_table(
            header, (row for sea in (False, True) for row in _rows(Path(scratch), sea, len(options.seeds)))
        )


def _rows(scratch: Path, sea: bool, turns: int) -> Iterator[tuple[str, ...]]:
    scenario = generated_mission(100, 10, seed=1, sea=sea)
    # The events could put a deadline out of reach, and a replan that proves so ends before it searches.
    scenario = replace(scenario, tasks=tuple(replace(task, deadline=None) for task in scenario.tasks))
    mission, events, first = scratch / "mission.yaml", scratch / "events.json", scratch / "first"
    mission.write_text(scenario_yaml(scenario), encoding="utf-8")
    solve = ("solve", mission, "-o", first, "--force")
    replan = ("replan", first, events, "-o", scratch / "second", "--force")
    run_mrtas(*solve)
    plan = read_run(first).plans[0]
    for share in SHARES_DONE:
        now = round(share * plan.mct)
        late = min((slot for slot in plan.schedule if slot.end > now), key=lambda slot: slot.end)
        lost = next(usv.id for usv in scenario.usvs if usv.id != late.usv)
        happened = [{"delay": {"task": late.task, "by": 10}}, {"usv_lost": lost}]
        events.write_text(json.dumps({"now": now, "events": happened}), encoding="utf-8")
        run_mrtas(*replan)
        solving, replanning = in_turns(lambda: (run_mrtas(*solve).seconds, run_mrtas(*replan).seconds), turns)
        ratio = replanning / solving
        figures = f"{solving:.2f}", f"{replanning:.2f}", f"{ratio:.2f}"
        yield "with transit" if sea else "plain", f"{share:.0%} of MCT", *figures, "≤ 1", verdict(ratio <= 1)
