"""A plan as the search holds it."""

from typing import NamedTuple

from mrtas_cli.model.problem import Chromosome


class Candidate(NamedTuple):
    """Both objectives of the whole mission, in ticks, as the greedy decoding of `chromosome` gives them."""

    mct: int
    rc: int
    chromosome: Chromosome
