"""Persons picked up and landed, over time."""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Result, named_picks
from mrtas_cli.views.captions import plan_title
from mrtas_cli.views.itinerary import itineraries
from mrtas_cli.views.pictures.canvas import GREEN, MUTED, ORANGE, time_axis
from mrtas_cli.views.rescue import rescue
from mrtas_cli.views.survivors import persons_in
from mrtas_cli.views.text import wrap

WIDTH = 8


def rescued_figure(result: Result, plan: Plan) -> Figure:
    scenario = result.scenario
    found, total = rescue(scenario, plan, itineraries(scenario, plan)), persons_in(scenario)
    figure = Figure(figsize=(WIDTH, 4.5))
    axes = figure.add_subplot(ylabel="Persons", ylim=(0, total * 1.06))
    axes.set_title("\n".join(wrap(f"{scenario.name}. {plan_title(named_picks(result), plan)}", 70)))
    time_axis(axes, scenario, plan.mct * 1.02 or 1, WIDTH)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid()
    for name, tally, colour, dashes in (
        ("Picked up", found.picked_up, ORANGE, "-"),
        ("Landed", found.landed, GREEN, "--"),
    ):
        if tally:
            times, counts = zip((0, 0), *tally, (plan.mct * 1.02, tally[-1][1]), strict=True)
            axes.fill_between(times, counts, step="post", color=colour, alpha=0.18, linewidth=0)
            axes.step(times, counts, dashes, where="post", color=colour, linewidth=2, label=name)
    axes.axhline(total, color=MUTED, linestyle=":", linewidth=1, label=f"All {total:,}")
    axes.legend(loc="upper left", bbox_to_anchor=(0, -0.13), ncols=3, borderaxespad=0, borderpad=0)
    # The picture has no room for the lists, so it takes only those sentences that stand without one.
    headings = [section.heading for section in (found.pickups, found.not_reached, found.undone) if section]
    remarks = "\n".join(wrap(" ".join([*headings, *found.notes]), 100))
    axes.text(0, -0.22, remarks, transform=axes.transAxes, va="top", color=MUTED)
    return figure
