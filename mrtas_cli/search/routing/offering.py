"""Offer the plan in hand to the archive of each stage of the ranking."""

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.archive import Archive, add, admits
from mrtas_cli.search.kernels.bundles import Genes
from mrtas_cli.search.record_arrays import RecordArray
from mrtas_cli.search.routing.bundles import Network, Rescue, Routes
from mrtas_cli.search.routing.genes import write_genes
from mrtas_cli.search.routing.measures import Measures, measure, rank_in_stage
from mrtas_cli.search.routing.records import Prices


@inlined
def offer_plan(
    network: Network,
    rescue: Rescue | None,
    routes: Routes,
    plan: Measures,
    archives: tuple[Archive, ...],
    genes: Genes,
) -> None:
    """Add the plan in hand to each archive that holds none as good. `genes` is scratch space."""
    stage_count = 1
    if rescue is not None:
        stage_count = len(rescue.stages)
    for stage in range(stage_count):
        archive = archives[stage]
        if admits(archive, rank_in_stage(rescue, stage, plan), plan.mct, plan.rc, plan.wait):
            write_genes(network, rescue, routes, genes)
            row, fills_gaps = 0, False
            add(archive, genes, row, (plan.mct, plan.rc, plan.wait), fills_gaps)


@kernel
def measure_and_offer(
    network: Network,
    rescue: Rescue,
    routes: Routes,
    prices: RecordArray[Prices],
    archives: tuple[Archive, ...],
    genes: Genes,
) -> None:
    """As `offer_plan`, for Python to call. No rank depends on the prices."""
    offer_plan(network, rescue, routes, measure(network, rescue, routes, prices[0]), archives, genes)
