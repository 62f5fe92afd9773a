"""Scenarios × seeds: a run folder each."""

import os
import re
import shutil
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from mrtas_cli.batches.runner import Failure, Runner
from mrtas_cli.batches.summary import Line, finished_line
from mrtas_cli.batches.workspace import scenario_fingerprint
from mrtas_cli.formats.files import STDIN, label_of
from mrtas_cli.inputs import apply_options, load_source
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.runs.folder import refuse_unsavable, write_run
from mrtas_cli.runs.names import RESULT
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.settings.remarks import remarks_on
from mrtas_cli.settings.settings import WHOLE_RANGES, Settings
from mrtas_cli.wording.faults import Fault, InputError, refuse_warnings

# A run is put together here and then renamed, so a run folder is whole or absent.
UNFINISHED = ".unfinished"
MOST_SEEDS = 1_000_000

# The kinds of search whose kernels this process has loaded.
_warm: set[object] = set()


class Solve(NamedTuple):
    """One run, as it is sent to a worker. `folder` is relative to the batch's."""

    source: str
    folder: str
    scenario: Scenario
    settings: Settings
    report: bool


@dataclass
class _Entry:
    """One scenario of a batch. `failures` is by seed; `error` is why it could not be read."""

    name: str = ""
    folder: str = ""
    seeds: Sequence[int] = ()
    error: str = ""
    failures: dict[int, str] = field(default_factory=dict)


class Batch:
    """With no `seeds`, each scenario runs once with its own. Scenarios are read as their turn comes."""

    def __init__(
        self,
        sources: Sequence[str],
        seeds: Sequence[int] | None,
        options: Mapping[str, Any],
        precedence: str | None = None,
        report: bool = False,
        strict: bool = False,
        warn: Callable[[str], None] = lambda warning: None,
    ) -> None:
        self.seeds, self.options, self.precedence, self.report = seeds, options, precedence, report
        self.strict, self.warn = strict, warn
        self._entries = {source: _Entry(seeds=seeds or ()) for source in sources}
        self.total = len(self._entries) * len(seeds or [0])
        self.done = self.reused = 0

    def run(self, folder: Path, runner: Runner, note: Callable[[str], None]) -> Iterator[Sequence[Fault]]:
        """Solve what `folder` lacks. After each run it gives what has gone wrong since the last."""
        faults: list[Fault] = []
        for job, outcome in runner.run(solve_to_files, self._missing(folder, note, faults)):
            if isinstance(outcome, Failure):
                self._entries[job.source].failures[job.settings.seed] = outcome.reason
                faults.append(Fault(outcome.reason, where=f"{job.source}, seed {job.settings.seed}"))
            else:
                _store(outcome, folder / UNFINISHED, folder / job.folder)
            self.done += 1
            yield faults
            faults.clear()
        yield faults

    def lines(self, folder: Path) -> Iterator[Line]:
        """The summary, as `folder` has it now."""
        for source, entry in self._entries.items():
            seeds: Sequence[int | None] = entry.seeds or [None]
            for seed in seeds:
                error = entry.error or entry.failures.get(seed or 0, "")
                line = Line(label_of(source), entry.name, seed, "failed" if error else "pending", error=error)
                yield (entry.folder and finished_line(line, folder, _run_folder(entry, seed))) or line

    def _missing(self, folder: Path, note: Callable[[str], None], faults: list[Fault]) -> Iterator[Solve]:
        taken: Counter[str] = Counter()
        for source, entry in self._entries.items():
            try:
                scenario, settings = apply_options(load_source(source, self.precedence, note), self.options)
                warnings, notes = remarks_on(scenario, settings, self.options, scenario.solver)
                if self.strict:
                    refuse_warnings(warnings)
                refuse_unsavable(scenario)
            except InputError as error:
                found = [replace(fault, where=fault.where or label_of(source)) for fault in error.faults]
                faults += found
                entry.error = " ".join(map(str, found))
                self.done += len(entry.seeds) or 1
                continue
            for warning in warnings:
                self.warn(warning if label_of(source) in warning else f"{label_of(source)}: {warning}")
            for text in notes:
                note(f"{label_of(source)}: {text}")
            # Runs side by side fill the cores better than the threads of one do.
            settings = replace(settings, threads=settings.threads or 1)
            key = scenario_fingerprint(scenario, asdict(replace(settings, seed=0)), self.report, warnings)
            # Two sources with the same stem and the same content still get a folder each.
            name = f"{_stem(source)}-{key}"
            taken[name] += 1
            entry.name, entry.seeds = scenario.name, self.seeds or [settings.seed]
            entry.folder = name if taken[name] == 1 else f"{name}-{taken[name]}"
            for seed in entry.seeds:
                if finished_line(Line(source), folder, run := _run_folder(entry, seed)):
                    self.done, self.reused = self.done + 1, self.reused + 1
                else:
                    if scenario.coast and len(entry.seeds) > 1:
                        # The ways round land travel with the job, so work them out once for all seeds.
                        legs = Problem(scenario).legs
                        scenario.waters.table(legs.positions)
                        if scenario.has_moving_work:
                            scenario.waters.table(legs.out_positions)
                    yield Solve(source, run, scenario, replace(settings, seed=seed), self.report)


def solve_to_files(job: Solve) -> dict[str, bytes]:
    """A worker's part: the run folder's files, since it may share no disk with the command."""
    from mrtas_cli.search.solve import solve

    kind = job.settings.preset, job.scenario.has_legs, job.scenario.rescue_keys
    if job.settings.time_limit and kind not in _warm:
        # Loading the kernels would come out of the time of each worker's first run, and of no other.
        solve(job.scenario, replace(job.settings, time_limit=0.001))
        _warm.add(kind)
    result = solve(job.scenario, job.settings)
    with tempfile.TemporaryDirectory(prefix="mrtas-") as scratch:
        write_run(result, Path(scratch))
        if job.report:
            from mrtas_cli.runs.briefing import write_report

            write_report(result, Path(scratch))
        return {path.name: path.read_bytes() for path in Path(scratch).iterdir()}


def _store(files: Mapping[str, bytes], draft: Path, folder: Path) -> None:
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir()
    for name, content in files.items():
        (draft / Path(name).name).write_bytes(content)
    folder.parent.mkdir(exist_ok=True)
    if not folder.exists():
        draft.rename(folder)
        return
    # A damaged run. Whatever else its owner has put into the folder stays.
    # Without pareto.json it counts as damaged, so a kill here cannot leave a mix that passes for a run.
    (folder / RESULT).unlink(missing_ok=True)
    for path in sorted(draft.iterdir(), key=lambda path: path.name == RESULT):
        path.replace(folder / path.name)
    draft.rmdir()


def _run_folder(entry: _Entry, seed: int | None) -> str:
    return f"{entry.folder}/seed-{seed}"


def _stem(source: str) -> str:
    """In lower case, since some file systems cannot tell Mission from mission."""
    stem = "stdin" if source == STDIN else Path(os.path.normpath(source)).stem
    return re.sub(r"\W+", "-", stem.lower())[:40].strip("-") or "scenario"


def read_seeds(text: str) -> list[int]:
    """`1-30`, `7`, or several of those with commas or spaces between. Each seed comes once, in order."""
    seeds: set[int] = set()
    faults = []
    parts = re.findall(r"[^\s,;，\[\]]+", re.sub(r"\s*(-|–|\.\.)\s*", "-", text))
    for part in parts or [text]:
        match = re.fullmatch(r"([0-9]{1,30})(?:-([0-9]{1,30}))?", part)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not match:
            cause, remedy = f"{part!r} is no seed or range", "Write it like 1-30 or 1,4,10-12."
        elif last < first:
            cause, remedy = f"{part} runs backwards", f"Write {last}-{first}."
        elif last > WHOLE_RANGES["seed"][1]:
            cause, remedy = f"{last} is too large", f"The largest seed is {WHOLE_RANGES['seed'][1]}."
        elif len(seeds) + last - first >= MOST_SEEDS:
            cause, remedy = f"{part} makes more than {MOST_SEEDS:,} seeds", "Split the batch."
        else:
            seeds.update(range(first, last + 1))
            continue
        faults.append(Fault(cause, remedy, "--seeds"))
    if faults:
        raise InputError(faults)
    return sorted(seeds)
