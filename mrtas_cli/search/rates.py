"""The rates of crossover and mutation: Equations 6 and 7 of the paper."""

from collections.abc import Sequence

from mrtas_cli.model.settings import Settings


def operator_rates(
    settings: Settings, progress: float, minima: Sequence[float], means: Sequence[float]
) -> tuple[float, float]:
    """(pc, pm), when the share `progress` of the run is over, from each objective's minimum and mean."""
    spreads = [1 - least / mean if mean else 0.0 for least, mean in zip(minima, means, strict=True)]
    # Every term is p_min + (p0 - p_min) × share, so a mean of terms is a mean of shares.
    shares = {
        "adaptive": [1 - progress, *spreads],
        "progress": [1 - progress],
        "distribution": spreads,
        "fixed": [1.0],
    }[settings.operators]
    share = sum(shares) / len(shares)
    return (
        settings.pc_min + (settings.pc0 - settings.pc_min) * share,
        settings.pm_min + (settings.pm0 - settings.pm_min) * share,
    )
