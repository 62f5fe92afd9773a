"""The figures of a study."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mrtas_cli.studies.catalogue import COEFFICIENT_ROWS, RATES
from mrtas_cli.studies.findings import Findings
from mrtas_cli.views.pictures.canvas import BLUE, INK, MUTED, NAVY, PALE, RED, render
from mrtas_cli.views.text import printable

_LABELS = {
    "convergence": "Convergence generation (lower is better)",
    "hypervolume": "Hypervolume after convergence (higher is better)",
    "seconds": "CPU seconds (lower is better)",
    "mean_mct": "Mean MCT of the last population (lower is better)",
}
# Okabe and Ito's colours, each with a dash pattern of its own.
_COLOURS = INK, "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", MUTED
_DASHES = "-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)), (0, (8, 2)), (0, (2, 1)), "-"


def figures(findings: Findings, scenario: str, time_unit: str) -> Iterator[tuple[str, bytes]]:
    """Each file's name and content."""
    drawings: dict[str, Callable[[Findings], Figure]] = {"boxes": _boxes, "convergence": _convergence}
    match findings.study.name:
        case "resources":
            drawings = {"resources": _resources}
        case "coefficients":
            drawings["sensitivity"] = _sensitivity
        case "decoders":
            drawings["mean-mct"] = partial(_mean_mct, time_unit=time_unit)
        case "perturbation":
            drawings["copies"] = _copies
    title = f"{findings.study.title}: {printable(scenario)[:60]}"

    def titled(draw: Callable[[Findings], Figure]) -> Figure:
        figure = draw(findings)
        figure.suptitle(title, x=0.01, ha="left", fontweight="bold", fontsize=11)
        return figure

    for name, draw in drawings.items():
        yield f"{name}.png", render(partial(titled, draw), "png", title).content


def _panels(count: int, height: float = 3.8, *, sharey: bool = False) -> tuple[Figure, list[Axes]]:
    figure = Figure((10 if count > 1 else 8, height), layout="constrained")
    panels = list(figure.subplots(1, count, sharey=sharey, squeeze=False)[0])
    for panel in panels:
        panel.grid(True)
    return figure, panels


def _boxes(findings: Findings) -> Figure:
    arms = list(findings.runs)
    figure, panels = _panels(len(findings.study.measures), 1.4 + 0.4 * len(arms), sharey=True)
    for panel, measure in zip(panels, findings.study.measures, strict=True):
        for row, arm in enumerate(arms):
            if values := findings.values(arm, measure):
                box = {"facecolor": PALE, "edgecolor": BLUE}
                style = {"boxprops": box, "medianprops": {"color": NAVY, "linewidth": 2}, "showfliers": False}
                place = {"positions": [row], "widths": 0.6, "orientation": "horizontal"}
                panel.boxplot(values, patch_artist=True, **place, **style)  # type: ignore[arg-type]
                rows = row + np.linspace(-0.2, 0.2, len(values))
                panel.plot(values, rows, ".", color=MUTED, markersize=3, zorder=3)
        panel.set(xlabel=_LABELS[measure].replace(" (", "\n("), ylim=(len(arms) - 0.5, -0.5))
        panel.grid(False, axis="y")
    panels[0].set_yticks(range(len(arms)), arms)
    return figure


def _lines(panel: Axes, findings: Findings, name: str, against: str | None = None) -> None:
    """Where the arms are too many to tell apart, only the first stands out."""
    for number, (arm, curves) in enumerate(findings.curves.items()):
        x = curves[against] if against else np.arange(len(curves[name]))
        if number and len(findings.curves) > len(_COLOURS):
            panel.plot(x, curves[name], color=BLUE, linewidth=0.6, label="the others" if number == 1 else "")
        else:
            panel.plot(
                x, curves[name], color=_COLOURS[number], linestyle=_DASHES[number], label=arm, zorder=3
            )


def _convergence(findings: Findings) -> Figure:
    figure, (by_generation, by_time) = _panels(2, 4.2, sharey=True)
    _lines(by_generation, findings, "hypervolume")
    _lines(by_time, findings, "hypervolume", "seconds")
    timed = [arm for arm in findings.runs if arm not in findings.curves]
    for arm, marker in zip(timed, "*D", strict=False):
        seconds, quality = (np.mean(findings.values(arm, name)) for name in ("seconds", "hypervolume"))
        by_time.plot(seconds, quality, marker, color=RED, label=arm)
    by_generation.set(xlabel="Generation", ylabel="Hypervolume, mean of the runs")
    by_time.set(xlabel="CPU seconds")
    if timed:
        by_time.set_xscale("log")
        by_time.xaxis.set_major_formatter("{x:g}")
        by_time.xaxis.set_minor_formatter("")
    figure.legend(*by_time.get_legend_handles_labels(), loc="outside lower center", ncols=4, handlelength=3)
    return figure


def _mean_mct(findings: Findings, time_unit: str) -> Figure:
    figure, (panel,) = _panels(1)
    _lines(panel, findings, "mean_mct")
    panel.set(xlabel="Generation", ylabel=f"Mean MCT of the population ({time_unit})")
    panel.legend()
    return figure


def _copies(findings: Findings) -> Figure:
    figure, panels = _panels(2, 4.4)
    for panel, measure in zip(panels, findings.study.measures, strict=True):
        ours, theirs = (findings.values(arm, measure) for arm in findings.runs)
        panel.plot(theirs, ours, "o", color=NAVY, markersize=4, label="a copy")
        ends = min(ours + theirs), max(ours + theirs)
        panel.plot(ends, ends, "--", color=MUTED, linewidth=1, label="equal")
        panel.set(xlabel="fixed", ylabel="adaptive")
        panel.set_title(_LABELS[measure], fontsize=9, fontweight="normal")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def _sensitivity(findings: Findings) -> Figure:
    """Main effects: at each level of a coefficient, the mean over the rows that have it."""
    figure = Figure((10, 5), layout="constrained")
    grid = figure.subplots(2, len(RATES), sharex="col", sharey="row")
    for panels, measure in zip(grid, findings.study.measures, strict=True):
        means = np.array([findings.mean(arm, measure) for arm in COEFFICIENT_ROWS])
        for panel, levels in zip(panels, np.array(list(COEFFICIENT_ROWS.values())).T, strict=True):
            distinct = np.unique(levels)
            panel.plot(levels, means, ".", color=BLUE, label="a row")
            effects = [means[levels == level].mean() for level in distinct]
            panel.plot(distinct, effects, "s-", color=NAVY, label="mean of the rows")
            panel.set_xticks(distinct)
            panel.margins(x=0.2)
            panel.grid(True)
        panels[0].set_ylabel("Convergence generation" if measure == "convergence" else "Hypervolume")
    for panel, rate in zip(grid[-1], RATES, strict=True):
        panel.set_xlabel(rate)
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def _resources(findings: Findings) -> Figure:
    figure, panels = _panels(2)
    (curves,) = findings.curves.values()
    labels = {"seconds": "CPU seconds so far", "peak_memory_mb": "Peak memory of the process (MB)"}
    for panel, (name, label) in zip(panels, labels.items(), strict=True):
        panel.plot(curves[name], color=NAVY)
        panel.set(xlabel="Generation", ylabel=label, ylim=(0, 1.15 * curves[name].max() or 1))
    return figure
