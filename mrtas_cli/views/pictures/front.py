"""The front: each plan's completion time against its resource use."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.figures import figure as spelt
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Result, named_picks, plans_outside_front
from mrtas_cli.views.captions import plan_title, roles
from mrtas_cli.views.front import standing
from mrtas_cli.views.pictures.canvas import BLUE, MUTED, NAVY, text_width
from mrtas_cli.views.text import wrap
from mrtas_cli.wording.words import counted

MOST_NUMBERED = 25
LABEL_SIZE = 9
# Points from a marker to its label.
OFFSET = 5


def front_figure(result: Result, chosen: Plan) -> Figure:
    scenario, plans = result.scenario, result.plans
    figure = Figure(figsize=(8, 5), dpi=72)
    axes = figure.add_subplot(
        xlabel=f"Completion time, MCT ({scenario.time_unit})",
    )
    axes.set_ylabel(Figures(scenario).resource_heading("Resource, RC"))
    axes.set_title("\n".join(wrap(f"{scenario.name}: {counted(len(plans), 'plan')} on the front", 70)))
    axes.grid()
    axes.margins(0.1)
    mcts, rcs = [plan.mct for plan in plans], [plan.rc for plan in plans]
    size = 7 if len(plans) <= 40 else 3
    axes.step(mcts, rcs, where="post", color=BLUE, linewidth=1)
    axes.plot(mcts, rcs, "o", markersize=size, markerfacecolor="white", color=NAVY)
    picks = named_picks(result)
    for other in plans_outside_front(result):
        if other is not chosen:
            title = plan_title(picks, other)
            axes.plot(other.mct, other.rc, _marker(other), markerfacecolor="white", color=NAVY, label=title)
    axes.plot(
        chosen.mct, chosen.rc, _marker(chosen), markersize=9, color=NAVY, label=plan_title(picks, chosen)
    )
    for draw, bound, values in (
        (axes.axvline, result.bounds.mct, mcts),
        (axes.axhline, result.bounds.rc, rcs),
    ):
        # A distant bound would squeeze the front into a corner.
        if min(values) - bound <= (max(values) - min(values)) / 2:
            draw(
                bound,
                color=MUTED,
                linestyle="--",
                linewidth=0.8,
                zorder=1,
                label=f"Lower bound {spelt(bound)}",
            )
    axes.legend(loc="upper left", bbox_to_anchor=(0, -0.13), ncols=4, borderaxespad=0, borderpad=0)
    remarks = "\n".join(wrap(" ".join(standing(result)), 100))
    axes.text(0, -0.21, remarks, transform=axes.transAxes, va="top", color=MUTED)
    _label_points(axes, result)
    return figure


def _marker(plan: Plan) -> str:
    """A circle on the front. Outside it, a diamond for the soonest plan and a square for the kept one."""
    if plan.id:
        return "o"
    return "D" if plan.is_soonest_outside_front else "s"


def _label_points(axes: Axes, result: Result) -> None:
    """Up and to the right of each point, where no other point of a front can be; the picks go first."""
    axes.autoscale_view()
    picks = named_picks(result)
    picked = [plan for plan in result.plans if plan.id in picks.values()]
    others = [plan for plan in result.plans if plan.id not in picks.values()]
    taken: list[Bbox] = []
    for plan in picked + (others if len(result.plans) <= MOST_NUMBERED else []):
        words = " ".join([str(plan.id), *roles(picks, plan)])
        x, y = axes.transData.transform((plan.mct, plan.rc)) + OFFSET
        box = Bbox.from_bounds(x, y, 72 * text_width(words, LABEL_SIZE) + 2, LABEL_SIZE + 2)
        if not box.count_overlaps(taken):
            taken.append(box)
            axes.annotate(words, (plan.mct, plan.rc), (OFFSET, OFFSET), textcoords="offset points")
