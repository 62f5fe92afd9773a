"""Every setting of a search, with its default and its allowed values.

Preset paper runs the published method, a genetic algorithm of the kind MOEA/D. Preset best is mrtas's own
search. The front is the set of plans of which none is better than another in both MCT and RC.
"""

import contextlib
import difflib
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal, get_args

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import LARGEST_TOTAL
from mrtas_cli.runtime.cores import usable_cores
from mrtas_cli.settings.shares import BadShare, share_of_duration
from mrtas_cli.wording.faults import Fault, InputError

Preset = Literal["best", "paper"]
Decoder = Literal["idle-aware", "greedy"]
Operators = Literal["adaptive", "fixed", "progress", "distribution"]
Mutation = Literal["gene", "chromosome"]
Focus = Literal["front", "fastest", "leanest"]

DEFAULT_GENERATIONS = 200
DEFAULT_MUTATION: dict[Preset, Mutation] = {"paper": "gene", "best": "chromosome"}
# The limit on population × tasks.
MOST_GENES = 20_000_000
# The largest `wait_slack`, as a fraction.
MOST_SLACK = 100
# The settings that are shares, and so may be typed as percentages.
SHARES = ("wait_slack", "margin")
URGENCY_IGNORED = "The published method ignores urgency. Preset best does urgent work first."


@dataclass(frozen=True)
class Settings:
    preset: Preset = "best"
    decoder: Decoder = "idle-aware"
    operators: Operators = "adaptive"
    # Whether the mutation rate applies to each gene or to each chromosome. A new search gets its preset's
    # default from `settings_for`. The default here is for stored runs that name none: they were made
    # with it.
    mutation: Mutation = "chromosome"
    population: int = 100
    # With None, the search runs until the time limit.
    generations: int | None = DEFAULT_GENERATIONS
    # The size of each neighbourhood in MOEA/D.
    neighbors: int = 20
    # The rates of crossover (pc) and mutation (pm): where each starts, and the least that it falls to.
    pc0: float = 1.0
    pc_min: float = 0.07
    pm0: float = 0.3
    pm_min: float = 0.015
    seed: int = 1
    time_limit: float | None = None
    # With None, the search uses all cores.
    threads: int | None = None
    # The whole front, or only its plan with the least MCT (fastest) or the least RC (leanest).
    focus: Focus = "front"
    max_mct: float | None = None
    max_rc: float | None = None
    # With None, a run keeps as many plans as can be checked and written quickly.
    max_plans: int | None = None
    # Whether to go on and try to prove the plans optimal.
    exact: bool = False
    save_populations: bool = False
    # Whether deadlines are soft, so that a plan may miss them.
    allow_late: bool = False
    # By what fraction a plan's wait may exceed the least wait that is found.
    wait_slack: float | Literal["off"] = 0.05
    # The limits are to hold even if all sailing and work take longer by this fraction.
    margin: float = 0

    @property
    def wait_factor(self) -> float:
        """A plan's wait may be at most this many times the least wait."""
        return math.inf if self.wait_slack == "off" else 1 + self.wait_slack


CHOICES = {
    "preset": get_args(Preset),
    "decoder": get_args(Decoder),
    "operators": get_args(Operators),
    "mutation": get_args(Mutation),
    "focus": get_args(Focus),
}
# The least and the greatest value of each setting that is a whole number, and of each that is any number.
WHOLE_RANGES = {
    "population": (2, 5_000),
    "generations": (0, 10**9),
    "neighbors": (2, 5_000),
    "seed": (0, 2**63 - 1),
    "threads": (1, 1024),
    "max_plans": (2, 10**6),
}
REAL_RANGES = {
    **dict.fromkeys(("pc0", "pc_min", "pm0", "pm_min"), (0, 1)),
    "time_limit": (0.001, 10**7),
    "max_mct": (0, LARGEST_TOTAL),
    "max_rc": (0, LARGEST_TOTAL),
}


def settings_for(scenario: Scenario, options: Mapping[str, Any]) -> Settings:
    """The defaults, overridden by the scenario's `solver`, overridden by the options that are not None."""
    given = {name: value for name, value in options.items() if value is not None}
    values = {**scenario.solver, **given}
    faults = [fault for name, value in values.items() if (fault := setting_fault(name, value))]
    if faults:
        raise InputError(faults)

    if _runs_until_time_limit(values, given):
        values["generations"] = None
    values = _dependent_defaults(values) | values
    if "wait_slack" in values:
        values["wait_slack"] = _wait_slack(values["wait_slack"])
    if "margin" in values:
        values["margin"] = share_of_duration(values["margin"])
    settings = Settings(**values)
    if faults := list(_conflicts(settings, scenario)):
        raise InputError(faults)
    return settings


def _runs_until_time_limit(values: Mapping[str, Any], options: Mapping[str, Any]) -> bool:
    """Preset best uses all of a time limit, unless generations were asked for too.

    A time limit among the options also overrides generations that only the scenario's `solver` asks for.
    """
    asked = options if "time_limit" in options else values
    is_best = values.get("preset", Settings.preset) == "best"
    return is_best and "time_limit" in asked and "generations" not in asked


def _dependent_defaults(values: Mapping[str, Any]) -> dict[str, Any]:
    """The defaults that follow other settings, so that a default never conflicts with what was given."""
    return {
        "mutation": DEFAULT_MUTATION[values.get("preset", Settings.preset)],
        "neighbors": min(Settings.neighbors, values.get("population", Settings.population)),
        "pc_min": min(Settings.pc_min, values.get("pc0", Settings.pc0)),
        "pm_min": min(Settings.pm_min, values.get("pm0", Settings.pm0)),
    }


def settings_warnings(scenario: Scenario, settings: Settings) -> tuple[str, ...]:
    """Warnings of what a search with these settings ignores in the mission."""
    if settings.preset == "paper" and any(task.weight for task in scenario.tasks):
        return (URGENCY_IGNORED,)
    return ()


def rescue_rules(scenario: Scenario, settings: Settings) -> list[str]:
    """The rules of this mission that MOEA/D lacks. With any, preset best uses ruin and recreate alone."""
    if settings.preset == "paper":
        return []
    rules = list(scenario.rescue_keys)
    if any(task.weight for task in scenario.tasks):
        rules.append("urgency")
    if settings.allow_late:
        rules.append("soft deadlines")
    return rules


def thread_count(settings: Settings) -> int:
    """The threads that were asked for, or else one for each core that this process may use."""
    return settings.threads or usable_cores()


def setting_fault(name: str, value: object) -> Fault | None:
    """What is wrong with one setting taken by itself, if anything."""
    names = [field.name for field in fields(Settings)]
    if name not in names:
        near = difflib.get_close_matches(name, names, n=1)
        remedy = f"Did you mean {near[0]}?" if near else f"Use one of: {', '.join(names)}."
        return Fault(f"there is no setting {name!r}", remedy)
    if name == "margin":
        return _margin_fault(value)
    if name in CHOICES:
        is_valid = value in CHOICES[name]
        allowed = f"one of: {', '.join(CHOICES[name])}"
    elif name == "wait_slack":
        is_valid = _wait_slack(value) is not None
        allowed = f"a percentage from 0% to {MOST_SLACK:,.0%}, or off"
    elif name in WHOLE_RANGES:
        low, high = WHOLE_RANGES[name]
        is_valid = type(value) is int and low <= value <= high
        allowed = f"a whole number from {low} to {high:,}"
    elif name in REAL_RANGES:
        least, most = REAL_RANGES[name]
        is_valid = least <= _number_or_nan(value) <= most
        allowed = f"a number from {least} to {most:,}"
    else:
        is_valid = isinstance(value, bool)
        allowed = "true or false"
    return None if is_valid else Fault(f"{name} cannot be {value!r}", f"Give {allowed}.")


def _wait_slack(value: object) -> float | Literal["off"] | None:
    """The slack as a fraction, or None if the value is not a valid one.

    A number is a fraction already. In typed text, 5%, 5 and 0.05 all mean the same.
    """
    if isinstance(value, str):
        typed = value.strip().lower().replace(",", ".")
        if typed == "off":
            return "off"
        with contextlib.suppress(ValueError):
            number = float(typed.removesuffix("%"))
            is_percentage = "%" in typed or number >= 1
            value = number / 100 if is_percentage else number
    fraction = _number_or_nan(value)
    return fraction if 0 <= fraction <= MOST_SLACK else None


def _margin_fault(value: object) -> Fault | None:
    try:
        share_of_duration(value)
    except BadShare as error:
        return Fault(f"margin {error.cause}", error.remedy)
    return None


def _number_or_nan(value: object) -> float:
    """What is no number becomes NaN, which lies in no range."""
    return value if isinstance(value, int | float) and not isinstance(value, bool) else math.nan


def _conflicts(settings: Settings, scenario: Scenario) -> Iterator[Fault]:
    """Settings that are valid by themselves, but not with one another or with this mission."""
    tasks = len(scenario.tasks)
    if settings.neighbors > settings.population:
        yield Fault(
            f"neighbors ({settings.neighbors}) is more than population ({settings.population})",
            "Lower neighbors or raise population.",
        )
    for rate, start, floor in (("pc", settings.pc0, settings.pc_min), ("pm", settings.pm0, settings.pm_min)):
        if floor > start:
            yield Fault(f"{rate}_min ({floor}) is more than {rate}0 ({start})", f"Lower {rate}_min.")
    if settings.population * tasks > MOST_GENES:
        yield Fault(
            f"population × tasks is {settings.population * tasks:,}, and the limit is {MOST_GENES:,}",
            f"Lower population to {MOST_GENES // tasks:,} or less.",
        )
    if settings.preset == "paper" and settings.focus != "front":
        yield Fault(f"the published method has no focus on the {settings.focus} plan", "Use preset best.")
    if settings.preset == "paper" and settings.allow_late:
        yield Fault("the published method has no soft deadlines", "Use preset best.")
    if settings.preset == "paper" and settings.margin:
        yield Fault("the published method has no margin", "Use preset best, or give --margin 0.")
    if settings.preset == "paper" and scenario.rescue_keys:
        cause = f"the published method's chromosome cannot hold {', '.join(scenario.rescue_keys)}"
        yield Fault(cause, "Use preset best.")
