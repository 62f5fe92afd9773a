"""Find each comparison algorithm's best mutation setting, so that none loses by a setting of ours.

The algorithms share the paper's operator. Its starting rate, 0.3, is fair as the chance for a chromosome,
but as a fixed chance for each gene it is far above the usual 1/K for a mission of K tasks.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from mrtas_cli.studies.catalogue import Arm, Study
from mrtas_cli.studies.findings import NEGLIGIBLE, Findings, Tried, analyse
from mrtas_cli.studies.trials import Trials


class TunedStudy(NamedTuple):
    """`study` has each comparison algorithm at its best setting. `tried` has all their settings."""

    study: Study
    tried: tuple[Tried, ...]


def mutation_settings(trials: Trials) -> dict[str, Mapping[str, Any]]:
    """The changes to a run's settings, by their name in tables."""
    rate, genes = trials.settings.pm0, max(1, len(trials.scenario.tasks))
    return {
        f"{rate:g} per chromosome": {"mutation": "chromosome"},
        f"{rate:g} per gene": {"mutation": "gene"},
        f"1/{genes} per gene": {"mutation": "gene", "pm0": 1 / genes},
    }


def every_setting(study: Study, trials: Trials) -> Study:
    """A study with an arm for each setting of each comparison algorithm. It has no arms if there is none."""
    arms = tuple(
        Arm(_label(arm, name), {**arm.changes, **changes}, arm.algorithm)
        for arm in study.arms
        if arm.tuned
        for name, changes in mutation_settings(trials).items()
    )
    return replace(study, arms=arms, measures=())


def tune(study: Study, trials: Trials) -> TunedStudy:
    """The runs of `every_setting` must be stored."""
    if not any(arm.tuned for arm in study.arms):
        return TunedStudy(study, ())
    findings, settings = analyse(every_setting(study, trials), trials), mutation_settings(trials)
    arms: list[Arm] = []
    tried: list[Tried] = []
    for arm in study.arms:
        if arm.tuned:
            outcomes = [_outcome(findings, arm, name) for name in settings]
            best = best_of(outcomes)
            tried += [outcome._replace(best=outcome is best) for outcome in outcomes]
            arms.append(replace(arm, changes={**arm.changes, **settings[best.setting]}))
        else:
            arms.append(arm)
    return TunedStudy(replace(study, arms=tuple(arms)), tuple(tried))


def best_of(outcomes: list[Tried]) -> Tried:
    """Of the settings whose quality is the highest, within the paper's margin, the one that converges first.

    Quality comes first because a search that stalls converges early too.
    """
    highest = max(outcome.hypervolume for outcome in outcomes)
    as_good = [outcome for outcome in outcomes if outcome.hypervolume >= highest * (1 - NEGLIGIBLE)]
    return min(as_good, key=lambda outcome: outcome.convergence)


def _outcome(findings: Findings, arm: Arm, setting: str) -> Tried:
    label = _label(arm, setting)
    convergence = float(np.mean(findings.values(label, "convergence")))
    hypervolume = float(np.mean(findings.values(label, "hypervolume")))
    return Tried(arm.label, setting, convergence, hypervolume)


def _label(arm: Arm, setting: str) -> str:
    return f"{arm.label}, {setting}"
