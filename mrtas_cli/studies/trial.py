"""One run of a study: what is sent to a worker, and what is kept of it."""

import io
import random
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.formats.files import write_atomic
from mrtas_cli.mission.scenario import Option, Scenario, Task
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.settings.settings import Settings

SPREAD = 0.1

Values = NDArray[np.float64]


class Trial(NamedTuple):
    """With `perturbed`, it runs on the copy of the scenario that its seed gives."""

    arm: str
    scenario: Scenario
    algorithm: str
    settings: Settings
    perturbed: bool = False


class Trace(NamedTuple):
    """All but `points` have a value a generation. Seconds are CPU seconds of the search alone.

    `points` holds each (MCT, RC) that was on the front at the end of some generation, in the order in
    which they came. The front of generation g is the best of the first `known[g]`.
    """

    evaluations: Values
    seconds: Values
    memory_mb: Values
    mean_mct: Values
    known: Values
    points: Values

    @classmethod
    def read(cls, path: Path) -> Self:
        with np.load(path) as stored:
            return cls._make([*stored["generations"], stored["points"]])

    def write(self, path: Path) -> None:
        content = io.BytesIO()
        np.savez_compressed(content, generations=np.array(self[:-1]), points=self.points)
        write_atomic(path, content.getvalue())


def perturbed(scenario: Scenario, seed: int) -> Scenario:
    """Each duration and each resource of each task-USV pair moves by itself, evenly within ±10%."""
    chance = random.Random(seed)

    def moved(value: float) -> float:
        return units(ticks(value * chance.uniform(1 - SPREAD, 1 + SPREAD)))

    def redrawn(task: Task) -> Task:
        options = tuple(Option(o.usv, moved(o.duration), moved(o.resource)) for o in scenario.capable(task))
        return replace(task, options=options, duration=None, resource=None, parts=None)

    return replace(scenario, tasks=tuple(map(redrawn, scenario.tasks)))
