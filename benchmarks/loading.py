"""Load time and memory from 1,000 to 10,000 tasks, in each format, and every instance of a data folder."""

import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import yaml

import mrtas_cli
from benchmarks import shorthand
from benchmarks.measure import print_table, timed, verdict
from benchmarks.missions import generated_mission
from benchmarks.options import Options
from mrtas_cli.formats.convert import scenario_bytes
from mrtas_cli.formats.load import load_scenario
from mrtas_cli.formats.save import scenario_data, scenario_yaml
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.wording.faults import InputError

SIZES = (1_000, 10_000)
# Ten times the tasks, with a fifth more for noise and longer ids.
MOST_GROWTH = 12
# The families whose files `mrtas` reads as they are.
FAMILIES = ("brandimarte", "dafjs", "generated", "imopse", "wide-area")


def run(options: Options) -> None:
    with tempfile.TemporaryDirectory() as folder:
        header = [
            "Input",
            "Seconds, 1,000 → 10,000 tasks",
            "Growth",
            "Peak MB",
            "Growth",
            "Target",
            "Verdict",
        ]
        print_table(header, _growth_rows(Path(folder)))
        print_table(["10,000 tasks", "Seconds", "PyYAML with libyaml", "Ratio"], _beside_pyyaml(Path(folder)))
        print_table(shorthand.HEADER, shorthand.rows(Path(folder)))
    if options.data:
        print_table(["Folder", "Files", "Loaded and solved to checked plans", "Verdict"], _instances(options))


def _growth_rows(folder: Path) -> Iterator[list[str]]:
    def written(scenario: Scenario, suffix: str) -> Callable[[], object]:
        path = folder / f"{len(scenario.tasks)}.{suffix}"
        path.write_bytes(scenario_bytes(scenario, path))
        return partial(load_scenario, path)

    missions = [generated_mission(tasks, 30, seed=1) for tasks in SIZES]
    for suffix in ("yaml", "json", "csv", "xlsx"):
        yield _growth(suffix, [written(mission, suffix) for mission in missions])
    yield _growth("one chain", [written(_chained(mission, closed=False), "yaml") for mission in missions])
    cycles = [written(_chained(mission, closed=True), "yaml") for mission in missions]
    yield _growth("one cycle, refused", [partial(_refused, load) for load in cycles])


def _growth(label: str, loads: list[Callable[[], object]]) -> list[str]:
    short, long = (timed(load, repeats=3) for load in loads)
    small, large = map(_peak_megabytes, loads)
    return [
        label,
        f"{short:.2f} → {long:.2f}",
        f"{long / short:.1f}×",
        f"{small:.1f} → {large:.1f}",
        f"{large / small:.1f}×",
        f"at most {MOST_GROWTH}×",
        verdict(max(long / short, large / small) <= MOST_GROWTH),
    ]


def _peak_megabytes(call: Callable[[], object]) -> float:
    """What Python allocates during the call."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def _chained(scenario: Scenario, closed: bool) -> Scenario:
    tasks = scenario.tasks
    chain = [replace(task, after=(tasks[n - 1].id,) if n or closed else ()) for n, task in enumerate(tasks)]
    return replace(scenario, tasks=tuple(chain))


def _refused(load: Callable[[], object]) -> None:
    try:
        load()
    except InputError:
        return
    raise AssertionError("a cycle was accepted")


def _beside_pyyaml(folder: Path) -> Iterator[list[str]]:
    scenario = generated_mission(SIZES[-1], 30, seed=1)
    path, data = folder / "peer.yaml", scenario_data(scenario)
    path.write_text(text := scenario_yaml(scenario), encoding="utf-8")
    for label, ours, peers in (
        (
            "Read (ours also validates)",
            partial(load_scenario, path),
            partial(yaml.load, text, yaml.CSafeLoader),
        ),
        ("Write", partial(scenario_yaml, scenario), partial(yaml.dump, data, Dumper=yaml.CSafeDumper)),
    ):
        own, peer = timed(ours, repeats=3), timed(peers, repeats=3)
        yield [label, f"{own:.2f}", f"{peer:.2f}", f"{own / peer:.2f}"]


def _instances(options: Options) -> Iterator[list[object]]:
    for family in FAMILIES:
        files = options.instances(family)
        sound = sum(map(_solves, files))
        yield [family, len(files), sound, verdict(sound == len(files))]


def _solves(path: Path) -> bool:
    scenario = load_scenario(path)
    plans = mrtas_cli.solve(scenario, population=20, generations=10).plans
    return bool(plans) and not any(mrtas_cli.check(scenario, plan) for plan in plans)
