"""The studies: what each compares. The first arm is the one that the others are held against."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

Measure = Literal["convergence", "hypervolume", "final_hypervolume", "mean_mct", "seconds"]


@dataclass(frozen=True)
class Arm:
    """One side of a comparison."""

    label: str
    # The settings in which this arm differs from those that the study was given.
    changes: Mapping[str, Any] = field(default_factory=dict)
    algorithm: str = "moead"
    # The label of another arm. Each run may take the CPU time that that arm took with the same seed.
    time_of: str | None = None
    # The label of another arm, with which this one is also compared.
    control: str | None = None
    # A tuned arm uses the paper's operators at a fixed rate. It is run at several mutation settings, and
    # judged at its best one.
    tuned: bool = False


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    arms: tuple[Arm, ...]
    measures: tuple[Measure, ...] = ("convergence", "hypervolume")
    perturbed: bool = False


# The settings that a study takes neither as flags nor from the scenario's `solver`, each with the reason.
NOT_SETTABLE = {
    **dict.fromkeys(("preset", "operators"), "a study chooses the methods that it compares"),
    **dict.fromkeys(("focus", "max_mct", "max_rc", "max_plans"), "a study compares whole fronts"),
    "time_limit": "a study's runs last a number of generations",
    "threads": "each run of a study uses one thread",
    "exact": "a study does not prove its fronts",
    "save_populations": "a study keeps no populations",
    "allow_late": "the published method has no soft deadlines",
    "wait_slack": "a study ignores urgency",
    "margin": "the published method has no margin",
}
RATES = "pc0", "pc_min", "pm0", "pm_min"
# The paper prints rows 13 and 16 alike, and 14 and 17.
COEFFICIENT_ROWS = {
    "rows 14, 17": (1.0, 0.07, 0.30, 0.015),
    "row 1": (0.85, 0.06, 0.26, 0.01),
    "row 2": (0.85, 0.06, 0.30, 0.015),
    "row 3": (0.85, 0.06, 0.36, 0.02),
    "row 4": (0.85, 0.07, 0.26, 0.015),
    "row 5": (0.85, 0.07, 0.30, 0.02),
    "row 6": (0.85, 0.07, 0.36, 0.01),
    "row 7": (1.0, 0.06, 0.26, 0.015),
    "row 8": (1.0, 0.06, 0.30, 0.02),
    "row 9": (1.0, 0.06, 0.36, 0.01),
    "row 10": (1.0, 0.07, 0.26, 0.02),
    "row 11": (1.0, 0.07, 0.30, 0.01),
    "row 12": (1.0, 0.07, 0.36, 0.015),
    "rows 13, 16": (1.0, 0.07, 0.26, 0.01),
    "row 15": (1.0, 0.07, 0.36, 0.02),
    "row 18": (1.0, 0.07, 0.36, 0.01),
}
# The starting values, a textbook pair, about the mean of the adaptive rates, and the lower bounds.
FIXED_RATES = (1.0, 0.3), (0.8, 0.1), (0.25, 0.07), (0.07, 0.015)

PUBLISHED, SURROGATE, CONTROL = "enhanced MOEA/D", "SAO-MOEA/D (adapted)", "MOEA/D, fixed rates"
RANDOM = "random operators"


def _mode(operators: str) -> Arm:
    return Arm(operators, {"operators": operators})


_COMPARED = (
    Arm(PUBLISHED),
    Arm("NSGA-II", algorithm="nsga2", tuned=True),
    Arm("NSGA-III", algorithm="nsga3", tuned=True),
    Arm("SPEA2", algorithm="spea2", tuned=True),
    Arm("MOEA/DD (adapted)", algorithm="moeadd", tuned=True),
    Arm(SURROGATE, algorithm="surrogate", tuned=True),
    Arm("SparseEA-AGDS (adapted)", algorithm="sparse", tuned=True),
    # Tuned like the six above, to tell the effect of rates from that of selection.
    Arm(CONTROL, {"operators": "fixed"}, tuned=True),
    Arm("best, in MOEA/D's time", algorithm="best", time_of=PUBLISHED),
    Arm("best, in NSGA-II's time", algorithm="best", time_of="NSGA-II"),
)
_VARIANTS = (
    Arm(PUBLISHED),
    Arm("MOEA/D-DE (adapted)", algorithm="de"),
    Arm("ENS-MOEA/D (adapted)", algorithm="ens", tuned=True),
    Arm("MOEA/D-QL (adapted)", algorithm="ql", control=RANDOM),
    Arm("MOEA/D-CTAOS (adapted)", algorithm="ctaos", control=RANDOM),
    Arm(RANDOM, algorithm="random"),
)
_FIXED = (Arm(f"fixed {pc:g}/{pm:g}", {"operators": "fixed", "pc0": pc, "pm0": pm}) for pc, pm in FIXED_RATES)
_ROWS = (Arm(label, dict(zip(RATES, row, strict=True))) for label, row in COEFFICIENT_ROWS.items())
_DECODERS = (Arm(decoder, {"decoder": decoder}) for decoder in ("idle-aware", "greedy"))
_BOTH = _mode("adaptive"), _mode("fixed")

STUDIES = {
    study.name: study
    for study in (
        Study("operators", "Adaptive against fixed rates", _BOTH),
        Study("rates", "Adaptive against several fixed rates (pc/pm)", (_mode("adaptive"), *_FIXED)),
        Study(
            "ablation",
            "Both terms of the adaptive rates against each alone",
            tuple(map(_mode, ("adaptive", "distribution", "progress"))),
        ),
        Study("coefficients", "The 18 rows of rate coefficients", tuple(_ROWS)),
        Study("perturbation", "Adaptive against fixed rates, on copies moved by ±10%", _BOTH, perturbed=True),
        Study(
            "decoders", "Idle-aware against greedy decoding", tuple(_DECODERS), ("mean_mct", "hypervolume")
        ),
        Study("resources", "Time and memory by generation", (Arm(PUBLISHED),), ()),
        Study("algorithms", "The published algorithm against six others, and preset best", _COMPARED),
        Study(
            "variants",
            "The published algorithm against four variants of MOEA/D",
            _VARIANTS,
            ("convergence", "hypervolume", "seconds"),
        ),
    )
}


def unused_by(studies: Sequence[Study]) -> dict[str, str]:
    """For each setting that has no effect on any of these studies, the reason."""
    arms = [arm for study in studies for arm in study.arms]
    set_by_every_arm = [name for name in arms[0].changes if all(name in arm.changes for arm in arms)]
    return dict.fromkeys(set_by_every_arm, "this study tries values of its own") | NOT_SETTABLE
