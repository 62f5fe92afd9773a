"""NSGA-II (Deb and others, 2002) and NSGA-III (Deb and Jain, 2014), as pymoo has them."""

from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.operators.selection.tournament import TournamentSelection

from mrtas_cli.studies.algorithms.baseline import Rows, directions
from mrtas_cli.studies.algorithms.pymoo_bridge import PymooBaseline


class Nsga2(PymooBaseline):
    def build(self, **shared: Any) -> Any:
        return NSGA2(**shared)


class Nsga3(PymooBaseline):
    def build(self, **shared: Any) -> Any:
        return NSGA3(directions(self.size), selection=TournamentSelection(_less_excess), **shared)


def _less_excess(members: Any, pairs: Rows, **_: Any) -> Rows:
    """pymoo's own tournament breaks ties without the seed. The pairs are random, so the first may win."""
    excess = np.array([member.CV[0] for member in members])
    return np.where(excess[pairs[:, 1]] < excess[pairs[:, 0]], pairs[:, 1], pairs[:, 0])
