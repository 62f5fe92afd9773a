"""The same work by this version and by another, as whole commands: loading, searching, checking, writing."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import print_table, run_mrtas, verdict
from benchmarks.missions import generated_mission
from benchmarks.options import Options
from benchmarks.sea_missions import incident, wide_area_mission
from mrtas_cli.formats.convert import scenario_bytes
from mrtas_cli.mission.scenario import Scenario

# Turns on a quiet machine differ by about a tenth, so less than that shows nothing.
MOST_RATIO = 1.1
# Reading each cell as its format shows it is allowed to cost this much.
MOST_RATIO_TO_LOAD = 1.2
# Ranking a rescue by lives, and by when they are landed, is allowed to cost this much.
MOST_RATIO_TO_RESCUE = 1.5
TURNS = 5

Row = tuple[str, str, str, str, str]


def run(options: Options) -> None:
    if not options.baseline:
        print('This needs another version: make bench ONLY=baseline OPTIONS="--baseline CHECKOUT"\n')
        return
    with tempfile.TemporaryDirectory() as scratch:
        contest = _Contest(options, Path(scratch))
        rows = (row for part in (contest.loading(), contest.planning(), contest.rescuing()) for row in part)
        print_table(("Work", "CPU s", "The baseline's", "Ratio", "Verdict"), rows)


class _Contest:
    def __init__(self, options: Options, folder: Path) -> None:
        self.options, self.folder = options, folder

    def loading(self) -> Iterator[Row]:
        mission = generated_mission(10_000, 30, seed=1)
        for suffix in ("yaml", "csv", "xlsx"):
            if self.options.wants(name := f"Loading 10,000 tasks, {suffix}"):
                yield self._row(name, MOST_RATIO_TO_LOAD, "check", self._saved(mission, suffix))

    def planning(self) -> Iterator[Row]:
        """A fixed number of generations is the same effort for both."""
        missions = {
            "1,000 tasks without sailing": generated_mission(1000, 30, seed=1),
            "1,000 tasks over a wide area": wide_area_mission(1000, 24, seed=1),
        }
        run = self.folder / "run"
        for name, mission in missions.items():
            if self.options.wants(name):
                solve = "solve", self._saved(mission, "yaml"), "--generations", 20, "--threads", 1
                yield self._row(f"`solve`, {name}", MOST_RATIO, *solve, "-o", run, "--force")
                yield self._row(f"`check`, {name}", MOST_RATIO, "check", run)
                yield self._row(f"`report`, {name}", MOST_RATIO, "report", run)

    def rescuing(self) -> Iterator[Row]:
        """By default effort. The baseline may rank its plans otherwise, so only the solve is compared."""
        if self.options.wants(name := "`solve`, an incident of 100 tasks"):
            file = self._saved(incident(100, 9, seed=1), "yaml")
            yield self._row(
                name, MOST_RATIO_TO_RESCUE, "solve", file, "-o", self.folder / "rescue", "--force"
            )

    def _saved(self, mission: Scenario, suffix: str) -> Path:
        file = self.folder / f"mission.{suffix}"
        file.write_bytes(scenario_bytes(mission, file))
        return file

    def _row(self, name: str, most: float, *command: object) -> Row:
        def turn() -> tuple[float, float]:
            theirs = run_mrtas(*command, checkout=self.options.baseline)
            return run_mrtas(*command).cpu_seconds, theirs.cpu_seconds

        # A disturbance, or compiling, only ever adds time, so the least of the turns is the truest.
        ours, theirs = map(min, zip(*(turn() for _ in range(TURNS)), strict=True))
        judged = f"at most {most}: {verdict(ours <= most * theirs)}"
        return name, f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.2f}", judged
