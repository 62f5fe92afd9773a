"""One plan in text: what matters most, its chart, schedule and orders, and a replan's advice."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby

from mrtas_cli.mission.figures import Figures, figure
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Advice, Change, Result, changes_of, named_picks, plan_name
from mrtas_cli.scheduling.explain import Explanation, Load, explain
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.views.captions import (
    VERDICTS,
    WHY_UNNEEDED,
    caveat,
    clock_note,
    objectives,
    persons,
    usv_title,
)
from mrtas_cli.views.gantt import Gantt
from mrtas_cli.views.itinerary import Itinerary, itineraries
from mrtas_cli.views.orders import ON_THE_CLOCK, Orders, Row, outcome_row
from mrtas_cli.views.rescue import MOST_IN_BRIEF, is_rescue, rescue
from mrtas_cli.views.text import bullets, paragraphs, table, wrap
from mrtas_cli.views.violations import violation_sentences
from mrtas_cli.wording.words import counted

_WORDS = "Task", "To", "Name", "USV", "Position", "With", "Waited for", "State"
_ORDER_HEADINGS = "To", "Position", "Course", "NM", "Depart", "Arrive", "End", "+/-", "Aboard"
_TRACK_HEADINGS = "To", "Position", "Course", "NM", "Knots", "Arrive"


def plan_text(result: Result, plan: Plan, width: int) -> list[str]:
    scenario, advice = result.scenario, result.advice
    gantt, figures = Gantt(scenario, width), Figures(scenario)
    walked = gantt.voyages.of(plan)
    why, fleet = explain(scenario, plan, walked), itineraries(scenario, plan, walked)
    changes = changes_of(result, plan)
    return paragraphs(
        wrap(scenario.name, width) + plan_heading(result, plan, width),
        rescue_text(scenario, plan, width),
        wrap(" ".join(margin_sentences(result, plan)), width) if result.settings.margin else [],
        advice_text(advice, figures, width) if advice else [],
        gantt.draw(plan),
        _schedule(scenario, Orders(scenario, plan, why).schedule(fleet), width),
        _loads(scenario, plan, why.loads, width),
        wrap(f"Critical chain: {' -> '.join(why.critical_chain) or 'none'}", width, hanging="  "),
        changes_text(changes, figures, width) if changes is not None else [],
        # Round land, or where work moves, the schedule alone cannot be sailed.
        _orders(scenario, plan, why, fleet, width) if scenario.coast or scenario.has_moving_work else [],
    )


def orders_text(result: Result, plan: Plan, width: int) -> list[str]:
    scenario = result.scenario
    walked = Voyages(scenario).of(plan)
    return paragraphs(
        wrap(scenario.name, width) + plan_heading(result, plan, width),
        _orders(scenario, plan, explain(scenario, plan, walked), itineraries(scenario, plan, walked), width),
    )


def plan_heading(result: Result, plan: Plan, width: int) -> list[str]:
    marks = [word for word, number in named_picks(result).items() if number == plan.id]
    if plan.proven:
        marks.append("proven optimal")
    remark = f" ({', '.join(marks)})" if marks else ""
    heading = f"{plan_name(plan).capitalize()}{remark}: {objectives(result.scenario, plan)}"
    return wrap(heading, width) + violations_text(result.scenario, plan, width)


def margin_sentences(result: Result, plan: Plan) -> list[str]:
    """What a run's margin means for its figures, and for the work that this plan leaves undone."""
    scenario, margin = result.scenario, result.settings.margin
    if not (margin and scenario.has_limits_at_risk) or plan.violations:
        return []
    sentences = [
        f"Times are the expected ones. Each limit that they keep holds even if sailing and work take "
        f"{spell(100 * margin)}% longer, unless a warning names it."
    ]
    if any(not scenario.task_by_id[task].is_lifesaving for task in plan.undone):
        sentences.append("Optional work that is not lifesaving may have been left undone to keep the margin.")
    return sentences


def violations_text(scenario: Scenario, plan: Plan, width: int) -> list[str]:
    if not plan.violations:
        return []
    heading = f"INFEASIBLE: {counted(len(plan.violations), 'violation')}"
    return [heading, *bullets(violation_sentences(scenario, plan), width)]


def rescue_text(scenario: Scenario, plan: Plan, width: int, *, in_brief: bool = False) -> list[str]:
    """In brief, each list is cut short, and the table leaves out the tasks that the pickups have told of."""
    if not is_rescue(scenario, plan):
        return []
    found = rescue(scenario, plan, itineraries(scenario, plan))
    most = MOST_IN_BRIEF if in_brief else None

    def rest_of(items: Sequence[object]) -> list[str]:
        more = len(items) - len(items[:most])
        return wrap(f"and {more:,} more, which `mrtas show` lists.", width, "  ") if more else []

    sections = [
        wrap(heading, width, hanging="  ") + bullets(sentences[:most], width) + rest_of(sentences)
        for heading, sentences, _ in found.sections
    ]
    notes = [line for note in found.notes for line in wrap(note, width, hanging="  ")]
    outcomes = [outcome for outcome in found.outcomes if not (in_brief and outcome.persons)]
    if not outcomes:
        return paragraphs(*sections, notes)

    rows = [outcome_row(outcome) for outcome in outcomes[:most]]
    headings = [heading for heading in rows[0] if not (in_brief and heading == "Urgency")]
    title = "Urgent or late tasks:" if outcomes == found.outcomes else "Other urgent or late tasks:"
    urgent = [title, *_table(Figures(scenario), headings, rows, width), *rest_of(outcomes)]
    return paragraphs(*sections, notes, urgent)


def advice_text(advice: Advice, figures: Figures, width: int) -> list[str]:
    heading = f"Replanned at {figures.moment(advice.now)}{':' if advice.events else ', with no events.'}"
    verdict = f"Advice: {VERDICTS[advice.action]}. {advice.reason}"
    return wrap(heading, width) + bullets(advice.events, width) + wrap(verdict, width)


def changes_text(changes: Sequence[Change], figures: Figures, width: int) -> list[str]:
    def place(usv: str | None, start: float | None) -> str:
        return "-" if usv is None or start is None else f"USV {usv} at {figures.moment(start)}"

    def row(change: Change) -> Sequence[str]:
        instead = WHY_UNNEEDED if change.kind == "unneeded" else place(change.new_usv, change.new_start)
        return change.task, change.kind, place(change.old_usv, change.old_start), instead

    counts = Counter(change.kind for change in changes)
    summary = ", ".join(f"{count} {kind}" for kind, count in sorted(counts.items())) or "none"
    heading = wrap(f"Changes from the old plan: {summary}", width)
    return heading + table(("Task", "Change", "Was", "Is"), map(row, changes), "llll", width)


def _table(
    figures: Figures, headings: Sequence[str], rows: Iterable[Row], width: int, spare: Sequence[str] = ()
) -> list[str]:
    """`spare` names further columns that may go if the terminal is narrow."""

    def cell(heading: str, value: str | float | None) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        return figures.moment(value) if heading in ON_THE_CLOCK else figure(value)

    units = {"RC": figures.resource_heading("RC"), "Late": f"Late ({figures.time_unit})"}
    cells = ([cell(heading, row.get(heading)) for heading in headings] for row in rows)
    align = "".join("l" if heading in _WORDS else "r" for heading in headings)
    return table(
        [units.get(heading, heading) for heading in headings],
        cells,
        align,
        width,
        spare=("Urgency", "So far", "Name", *spare),
    )


def _label(row: Row) -> str:
    return str(
        {"task": row.get("Task"), "call": f"@{row.get('Task')}", "return": "(home)"}.get(
            row["Kind"], "(turn)"
        )
    )


def _change_on_board(scenario: Scenario, row: Row) -> str | None:
    """Shown only where a stop may take or land some of the persons, and not all."""
    if {"boarding", "land_at"}.isdisjoint(scenario.rescue_keys):
        return None
    if row.get("Persons"):
        return f"+{row['Persons']}"
    return f"-{row['Lands']}" if row.get("Lands") else None


def _schedule(scenario: Scenario, rows: Sequence[Row], width: int) -> list[str]:
    for row in rows:
        row |= {"Task": _label(row), "RC": row["Resource"], "Waited for": row.get("Waits for")}
        row |= {"+/-": _change_on_board(scenario, row), "Aboard": row["On board"]}
    headings = "Task", "Name", "USV", "Depart", "Arrive", "Start", "End", "RC", "+/-", "Aboard", "Waited for"
    # The orders have the departures too, so these make room for the count of persons.
    spare = ("Depart",) if any(row["+/-"] for row in rows) else ()
    return _table(Figures(scenario), headings, rows, width, spare)


def _orders(
    scenario: Scenario, plan: Plan, why: Explanation, fleet: Sequence[Itinerary], width: int
) -> list[str]:
    figures, orders = Figures(scenario), Orders(scenario, plan, why)
    blocks = []
    for itinerary in fleet:
        rows, notes = [], []
        for row in orders.of(itinerary):
            if row.get("State") != "done":
                people = {"+/-": _change_on_board(scenario, row), "Aboard": row.get("On board")}
                rows.append(row | {"To": _label(row), "NM": row.get("Miles")} | people)
                if row["Kind"] == "call" and row["On board"]:
                    kept, when = persons(row["On board"]), figures.when(row["Start"])
                    notes.append(f"At {row['Task']} at {when}, keep {kept} on board for another haven.")
                if row.get("With") or row.get("Starts later"):
                    team = f", with {row['With']}" if row["With"] else ""
                    notes.append(f"Start {row['Task']} at {figures.when(row['Start'])}{team}.")
        speeds = sorted({round(stage.knots) for stage in itinerary.ahead if stage.knots and not stage.past})
        pace = f", at {' to '.join(map(str, sorted({speeds[0], speeds[-1]})))} kn" if speeds else ""
        heading = f"Orders for {usv_title(itinerary.usv)}{pace}{':' if rows else ': none'}"
        blocks.append(wrap(heading, width) + _order_tables(figures, rows, width) + bullets(notes, width))
    remarks = [clock_note(scenario)]
    if scenario.has_positions:
        remarks += ["Courses are true.", caveat(scenario)]
    return paragraphs(*blocks, wrap(" ".join(remarks), width))


def _order_tables(figures: Figures, rows: Sequence[Row], width: int) -> list[str]:
    """The legs of each track have a table of their own, under the note that sums them up."""
    lines: list[str] = []
    for kind, group in groupby(rows, lambda row: row["Kind"] if row["Kind"] in ("note", "track") else "legs"):
        if kind == "note":
            lines += [line for row in group for line in wrap(row["Name"], width, "  ", "  ")]
        elif kind == "track":
            legs = [row | {"To": row["Name"].lower()} for row in group]
            lines += [f"  {line}" for line in _table(figures, _TRACK_HEADINGS, legs, width - 2)]
        else:
            lines += _table(figures, _ORDER_HEADINGS, group, width)
    return lines


def _loads(scenario: Scenario, plan: Plan, loads: Sequence[Load], width: int) -> list[str]:
    figures, lost = Figures(scenario), scenario.progress.lost if scenario.progress else {}
    rows = [
        {
            "USV": load.usv,
            "Name": scenario.usv_by_id[load.usv].name,
            "Tasks": load.tasks,
            "Work": load.work,
            "Transit": load.transit if scenario.has_positions else None,
            "Load": f"{(load.work + load.transit) / (plan.mct or 1):.0%}",
            "RC": load.resource,
            "RC limit": load.budget,
            "Refuels": sum(c.usv == load.usv and scenario.haven_by_id[c.haven].refuels for c in plan.calls)
            or None,
            "Lost at": figures.moment(lost[load.usv]) if load.usv in lost else None,
        }
        for load in loads
    ]
    return _table(figures, list(rows[0]), rows, width)
