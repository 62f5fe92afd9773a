"""One chromosome through the decoders, on one time scale."""

from collections.abc import Mapping

from mrtas_cli.mission.figures import Figures, figure
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import first_start, last_end
from mrtas_cli.scheduling.decoders import Decoding
from mrtas_cli.settings.settings import Decoder
from mrtas_cli.views.captions import objectives
from mrtas_cli.views.gantt import Gantt
from mrtas_cli.views.plan import rescue_text, violations_text
from mrtas_cli.views.text import paragraphs, table, wrap


def decodings_text(scenario: Scenario, decodings: Mapping[Decoder, Decoding], width: int) -> list[str]:
    gantt, horizon = Gantt(scenario, width), max(plan.mct for plan, _ in decodings.values())
    blocks = [
        wrap(f"{decoder.capitalize()}: {objectives(scenario, plan)}", width)
        + violations_text(scenario, plan, width)
        + rescue_text(scenario, plan, width)
        + gantt.draw(plan, horizon)
        for decoder, (plan, _) in decodings.items()
    ]
    if "idle-aware" in decodings:
        blocks.append(_gaps(decodings["idle-aware"], Figures(scenario), width))
    if len(decodings) > 1:
        greedy, idle_aware = decodings["greedy"].plan, decodings["idle-aware"].plan
        blocks.append(wrap(saving(greedy.mct, idle_aware.mct, scenario.time_unit), width))
    return paragraphs(*blocks)


def _gaps(decoding: Decoding, figures: Figures, width: int) -> list[str]:
    if not decoding.filled_gaps:
        return wrap("No task went into an idle gap.", width)
    slots = decoding.plan.by_task
    rows = [
        (
            gap.task,
            gap.usv,
            _span(figures, gap.opens, gap.closes),
            _span(figures, first_start(slots[gap.task]), last_end(slots[gap.task])),
            gap.before,
        )
        for gap in decoding.filled_gaps
    ]
    return [
        "Idle gaps filled:",
        *table(("Task", "USV", "Gap", "Runs", "Ahead of task"), rows, "lllll", width),
    ]


def _span(figures: Figures, start: float, end: float) -> str:
    return f"{figures.moment(start)} to {figures.moment(end)}"


def saving(greedy: float, idle_aware: float, unit: str) -> str:
    if greedy == idle_aware:
        return f"Both decoders end at {figure(greedy)} {unit}: no saving."
    difference = abs(greedy - idle_aware)
    share = f" ({difference / greedy:.1%})" if greedy else ""
    verb = "saves" if idle_aware < greedy else "loses"
    ends = f"{figure(idle_aware)} against {figure(greedy)}"
    return f"Idle-aware decoding {verb} {figure(difference)} {unit}{share}: {ends}."
