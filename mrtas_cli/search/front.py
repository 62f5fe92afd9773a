"""An archive seen from Python, and its entries as checked plans."""

from dataclasses import replace

import numpy as np

from mrtas_cli.model.checker import check_plan
from mrtas_cli.model.plan import Plan, Violation
from mrtas_cli.model.settings import Settings
from mrtas_cli.model.units import spell
from mrtas_cli.search.kernels.archive import Archive, offer
from mrtas_cli.search.kernels.bundles import Genes, Ticks
from mrtas_cli.search.space import Space, row_of


def points(archive: Archive) -> Ticks:
    """A row (MCT, RC) for each feasible entry, fastest first."""
    size = 0 if archive.excess[0] else archive.size[0]
    return np.column_stack([archive.mct[:size], archive.rc[:size]])


def entry(archive: Archive, index: int) -> tuple[Genes, bool]:
    """Its chromosome, and whether that is for the idle-aware decoder."""
    row = archive.row[index]
    return row_of(archive.genes, row), bool(archive.fills_gaps[row])


def submit(space: Space, archive: Archive, genes: Genes, fills_gaps: bool) -> None:
    """Offer a chromosome under the run's decoder, and under its own where that differs."""
    for decoder in dict.fromkeys([space.fills_gaps, fills_gaps]):
        offer(archive, genes, 0, space.score(genes, decoder), decoder)


def checked_plan(space: Space, archive: Archive, index: int, settings: Settings) -> Plan:
    """The entry as a plan, with the checker's verdict. One that the search took for feasible must be so."""
    plan = space.plan(*entry(archive, index))
    violations = check_plan(space.problem.scenario, plan)
    if violations and not archive.excess[0]:
        raise AssertionError(f"mrtas made a plan that fails its own check: {violations[0]}")
    for name, value, cap in (("mct", plan.mct, settings.max_mct), ("rc", plan.rc, settings.max_rc)):
        if archive.excess[0] and cap is not None and value > cap:
            message = f"{name.upper()} is {spell(value)}, and at most {spell(cap)} was asked for"
            violations.append(Violation(f"max_{name}", message))
    return replace(plan, violations=tuple(violations))
