"""What is kept of one run of a study."""

import io
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.formats.files import write_atomic

Values = NDArray[np.float64]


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
