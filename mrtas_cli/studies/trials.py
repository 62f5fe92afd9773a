"""The runs that studies need. Each is stored once, so studies share them and resume."""

import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from mrtas_cli.batches.runner import Failure, Runner
from mrtas_cli.batches.workspace import fingerprint, scenario_fingerprint
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds import provable_causes
from mrtas_cli.settings.settings import WHOLE_RANGES, Settings, settings_for
from mrtas_cli.studies.catalogue import NOT_SETTABLE, Arm, Study
from mrtas_cli.studies.trial import Trace, Trial
from mrtas_cli.wording.faults import Fault, InputError

SUMMARY = "summary.json"
IGNORES_URGENCY = "Studies ignore urgency: they compare completion time and resource alone."


class Trials:
    """Every arm runs once with each of `seeds`. With no `folder`, the inputs name one under runs/."""

    def __init__(
        self, scenario: Scenario, options: Mapping[str, Any], runs: int, folder: Path | None
    ) -> None:
        if scenario.rescue_keys:
            cause = f"the paper's chromosome cannot hold {', '.join(scenario.rescue_keys)}"
            raise InputError(Fault(cause, "Study the mission without these, or plan it with `mrtas solve`."))
        urgent = any(task.weight for task in scenario.tasks)
        self.warnings = (*scenario.warnings, IGNORES_URGENCY) if urgent else tuple(scenario.warnings)
        solver = {name: value for name, value in scenario.solver.items() if name not in NOT_SETTABLE}
        # Preset best would put urgent work first, at a price in the two objectives that are compared.
        tasks = tuple(replace(task, urgency=0) for task in scenario.tasks) if urgent else scenario.tasks
        self.scenario = replace(scenario, solver={}, tasks=tasks)
        self.options = {**solver, **options, "preset": "paper"}
        self.settings = settings_for(self.scenario, self.options)
        self.seeds = range(self.settings.seed, self.settings.seed + runs)
        if self.seeds[-1] > WHOLE_RANGES["seed"][1]:
            raise InputError(Fault("the last run's seed would be too large", "Lower --seed."))
        self._scenario_key = scenario_fingerprint(self.scenario)
        self.key = fingerprint(self._scenario_key, asdict(self.settings))
        self.folder = folder or Path("runs", f"study-{self.key}")

    def causes(self) -> list[str]:
        """Proofs that the mission has no feasible plan."""
        return list(provable_causes(Problem(self.scenario), self.settings))

    def refuse_other_results(self, studies: Sequence[Study]) -> None:
        """A study may be repeated or extended in place, but not replaced by one of other inputs."""
        remedy = "Choose another folder with -o, or replace it with --force."
        if faults := [
            Fault("holds a study of another scenario or other options", remedy, str(summary.parent))
            for summary in (self.folder / study.name / SUMMARY for study in studies)
            if summary.exists() and self.key.encode() not in summary.read_bytes()
        ]:
            raise InputError(faults)

    def complete(self, study: Study, runner: Runner, advance: Callable[[Arm], None]) -> Fault | None:
        """Run what is not stored yet, up to the first failure. `advance` hears of stored runs too."""
        # An arm that is given another's time has to wait for it.
        for timed in (False, True):
            arms = {arm.label: arm for arm in study.arms if bool(arm.time_of) == timed}
            for trial, outcome in runner.run(run_trial, self._missing(study, arms.values(), advance)):
                if isinstance(outcome, Failure):
                    return Fault(outcome.reason, where=f"{trial.arm}, seed {trial.settings.seed}")
                outcome.write(self._path(trial))
                advance(arms[trial.arm])
        return None

    def trace(self, study: Study, arm: Arm, seed: int) -> Trace:
        return Trace.read(self._path(self._trial(study, arm, seed)))

    def _missing(
        self, study: Study, arms: Collection[Arm], advance: Callable[[Arm], None]
    ) -> Iterator[Trial]:
        # The arms take turns, so that a change in the machine's load meets the CPU times of all alike.
        for seed in self.seeds:
            for arm in arms:
                if self._is_stored(trial := self._trial(study, arm, seed)):
                    advance(arm)
                else:
                    yield trial

    def _is_stored(self, trial: Trial) -> bool:
        try:
            Trace.read(self._path(trial))
        except (OSError, ValueError, EOFError, KeyError, zipfile.BadZipFile, zlib.error):
            return False
        return True

    def _trial(self, study: Study, arm: Arm, seed: int) -> Trial:
        return Trial(
            arm.label, self.scenario, arm.algorithm, self._settings(study, arm, seed), study.perturbed
        )

    def _settings(self, study: Study, arm: Arm, seed: int) -> Settings:
        if arm.time_of is None:
            return replace(self.settings, seed=seed, **arm.changes)
        peer = next(other for other in study.arms if other.label == arm.time_of)
        seconds = max(0.001, float(self.trace(study, peer, seed).seconds[-1]))
        changes = {"preset": "best", "time_limit": seconds, "threads": 1, "seed": seed, "generations": None}
        # `--mutation` applies to the published method only. Preset best keeps its default.
        return settings_for(self.scenario, self.options | changes | {"mutation": None})

    def _path(self, trial: Trial) -> Path:
        key = fingerprint(self._scenario_key, asdict(trial.settings), trial.perturbed)
        return self.folder / "traces" / f"{trial.algorithm}-{key}.npz"


def run_trial(trial: Trial) -> Trace:
    """Only a worker loads the search."""
    from mrtas_cli.studies.recording import record

    return record(trial)
