"""Small synthetic files that stand for large missions: switching by type, large teams, many capabilities.

Each is checked, converted and solved. Its peer is the check of a plain mission in a file of about 2 MB.
"""

import json
import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.measure import Usage, run_mrtas, verdict
from benchmarks.missions import generated_mission
from mrtas_cli.formats.save import scenario_json

HEADER = ("Input", "File MB", "Command", "CPU seconds", "Peak MB", "Ratios to the plain check", "Verdict")
# Of CPU time, and of memory.
MOST_RATIO_TO_CHECK, MOST_RATIO_TO_REFUSE = 3, 1.5
BRIEF_SEARCH = "--generations", 2, "--population", 20, "--threads", 1

Mission = dict[str, list[dict[str, Any]]]


def switching_by_type(usvs: int, tasks: int = 200) -> Mission:
    draw = random.Random(1)
    pairs = ((one, other) for one in range(tasks) for other in range(tasks) if one != other)
    return {
        "usvs": _ribs(usvs),
        "tasks": [{"id": f"t{n}", "duration": 5 + n % 7, "resource": 1} for n in range(tasks)],
        "switching": [
            {"from": f"t{one}", "to": f"t{other}", "time": draw.randint(1, 9), "usv": "rib"}
            for one, other in pairs
        ],
    }


def large_teams(usvs: int, tasks: int = 300) -> Mission:
    work = {"duration": 5, "resource": 1, "team": "100 x rib"}
    return {"usvs": _ribs(usvs), "tasks": [{"id": f"t{n}"} | work for n in range(tasks)]}


def many_capabilities(usvs: int = 500, tasks: int = 2_000) -> Mission:
    draw, names = random.Random(1), [f"c{n}" for n in range(100)]
    return {
        "usvs": [
            {"id": f"u{n}", "limits": {name: [0, draw.randint(90, 100)] for name in names}}
            for n in range(usvs)
        ],
        "tasks": [
            {"id": f"t{n}", "duration": 5, "demand": {name: draw.randint(1, 90) for name in names}}
            for n in range(tasks)
        ],
    }


def rows(folder: Path) -> Iterator[list[str]]:
    file = folder / "shorthand.json"

    def row(label: str, command: str, used: Usage, most_ratio: float | None = None) -> list[str]:
        ratios = used.cpu_seconds / peer.cpu_seconds, used.peak_mb / peer.peak_mb
        return [
            label,
            f"{file.stat().st_size / 1e6:.2f}",
            command,
            f"{used.cpu_seconds:.1f}",
            f"{used.peak_mb:.0f}",
            f"{ratios[0]:.1f}× and {ratios[1]:.1f}×",
            f"at most {most_ratio}×: {verdict(max(ratios) <= most_ratio)}" if most_ratio else "",
        ]

    file.write_text(scenario_json(generated_mission(10_000, 30, seed=1)), encoding="utf-8")
    yield row("10,000 plain tasks", "check", peer := run_mrtas("check", file))
    file.write_text(json.dumps(switching_by_type(1_000)))
    refusal = run_mrtas("check", file, may_exit=2)
    yield row("40 million switching times", "check, refused", refusal, MOST_RATIO_TO_REFUSE)
    for label, mission in (
        ("1 million switching times", switching_by_type(25)),
        ("300 teams of 100, from 1,000 USVs", large_teams(1_000)),
        ("100 capabilities, 2,000 tasks, 500 USVs", many_capabilities()),
    ):
        file.write_text(json.dumps(mission))
        yield row(label, "check", run_mrtas("check", file), MOST_RATIO_TO_CHECK)
        yield row(label, "convert", run_mrtas("convert", file, folder / "converted.yaml", "--force"))
        yield row(label, "solve", run_mrtas("solve", file, *BRIEF_SEARCH, "-o", folder / "run", "--force"))


def _ribs(count: int) -> list[dict[str, Any]]:
    return [{"id": f"u{n}", "type": "rib"} for n in range(count)]
