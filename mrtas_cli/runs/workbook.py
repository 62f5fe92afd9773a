"""plans.xlsx: the front, its chromosomes, and one plan's schedule and orders."""

from collections.abc import Iterator, Sequence

from mrtas_cli.formats.cells import LONGEST_CELL
from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Result, named_picks
from mrtas_cli.runs.printed_book import PrintedBook
from mrtas_cli.scheduling.explain import explain
from mrtas_cli.views.captions import caveat, clock_note, objectives, plan_title, roles, steps, usv_title
from mrtas_cli.views.itinerary import Itinerary, itineraries
from mrtas_cli.views.orders import MOMENTS, Orders, Row, outcome_row
from mrtas_cli.views.rescue import RescueLead, is_rescue, rescue
from mrtas_cli.views.stakes import by_stake
from mrtas_cli.views.violations import violation_sentences


def workbook(result: Result, plan: Plan) -> bytes:
    scenario = result.scenario
    book, fleet = PrintedBook(Figures(scenario)), itineraries(scenario, plan)
    about = f"{plan_title(named_picks(result), plan)}: {objectives(scenario, plan)}"
    title = f"{scenario.name}. {about}"
    lead = rescue(scenario, plan, fleet) if is_rescue(scenario, plan) else None
    if summary := _summary(result, lead):
        book.add("Summary", title, ["Summary"], [{"Summary": sentence} for sentence in summary])
    if lead and (rows := [outcome_row(outcome) for outcome in lead.outcomes]):
        book.add("Urgent", title, _filled(rows[0], rows), rows, clock=True)
    if result.plans:
        book.add("Front", f"{scenario.name}: the front", *_front(result))
        headings = "Plan", "Decoder", "Sequence", "USVs"
        rows = [dict(zip(headings, cells, strict=True)) for cells in _chromosomes(result)]
        book.add("Chromosomes", f"{scenario.name}: chromosomes", headings, rows)
    if plan.violations:
        rows = [{"Violation": sentence} for sentence in violation_sentences(scenario, plan)]
        book.add("Violations", about, ["Violation"], rows)
    _add_orders(book, scenario, plan, fleet, about)
    return book.content()


def _summary(result: Result, lead: RescueLead | None) -> list[str]:
    sentences = []
    if lead:
        for section in lead.sections:
            sentences += [section.heading, *section.sentences]
        sentences += lead.notes
    return sentences + [f"Warning: {warning}" for warning in by_stake(result.warnings)]


def _front(result: Result) -> tuple[list[str], list[Row]]:
    picks, bought, figures = (
        named_picks(result),
        steps(result.scenario, result.plans),
        Figures(result.scenario),
    )
    rows: list[Row] = [
        {
            "Plan": plan.id,
            "MCT": plan.mct,
            "Ends": None if figures.start is None else figures.moment(plan.mct),
            "RC": plan.rc,
            "Wait": plan.wait,
            "Late": plan.lateness,
            "Undone": len(plan.undone) or None,
            "Pick": ", ".join(roles(picks, plan)),
            "Proven": "yes" if plan.proven else None,
            "Against the next plan": bought.get(plan.id),
        }
        for plan in result.plans
    ]
    return [*_filled(list(rows[0])[:-3], rows), *list(rows[0])[-3:]], rows


def _chromosomes(result: Result) -> Iterator[tuple[int | str, ...]]:
    """One too long for a cell goes on in further rows."""
    scenario = result.scenario
    longest = max(len(id_) for id_ in (*scenario.task_by_id, *scenario.usv_by_id, *scenario.haven_by_id))
    genes = LONGEST_CELL // (longest + 1) or 1
    for plan in result.plans:
        for at in range(0, len(plan.sequence), genes):
            yield (
                plan.id,
                plan.decoder,
                *(",".join(ids[at : at + genes]) for ids in (plan.sequence, plan.usvs)),
            )


def _add_orders(
    book: PrintedBook, scenario: Scenario, plan: Plan, fleet: Sequence[Itinerary], about: str
) -> None:
    """`check` reads the Schedule back, so its times stay exact numbers; the USVs' sheets are on the clock."""
    orders, figures = Orders(scenario, plan, explain(scenario, plan)), book.figures
    rows = orders.schedule(fleet)
    for row in rows:
        row["Clock"] = "–".join(dict.fromkeys(figures.moment(row[moment]) for moment in ("Start", "End")))
    at_sea, has_clock = scenario.has_positions, scenario.start is not None
    wanted = {
        "Kind": bool(plan.calls or plan.returns),
        "Clock": has_clock,
        **dict.fromkeys(("Position", "Course", "Miles", "Knots"), at_sea),
        **dict.fromkeys(("Depart", "Arrive"), scenario.has_legs),
        **dict.fromkeys(("Persons", "Lands", "On board"), orders.has_persons),
        "Deadline": any(task.deadline is not None for task in scenario.tasks),
        "Land by": "land_by" in scenario.rescue_keys,
        "Late": plan.lateness is not None,
        "With": any(task.team_size > 1 for task in scenario.tasks),
        "State": scenario.progress is not None,
    }
    people = "Persons", "Lands", "On board"
    shared = *MOMENTS, "Late", *people, "With", "Resource", "Waits for", "Critical", "State"
    headings = [
        h for h in ("Task", "Name", "USV", "Kind", "Position", "Clock", *shared) if wanted.get(h, True)
    ]
    book.add("Schedule", f"{scenario.name}. {about}", headings, rows)
    headings = [
        h
        for h in ("Task", "Name", "USV", "Position", "Course", "Miles", "Knots", *shared)
        if wanted.get(h, True)
    ]
    remarks = [clock_note(scenario)] if has_clock else []
    if at_sea:
        remarks += ["Courses are true.", caveat(scenario)]
    note = " ".join(remarks)
    for itinerary in fleet:
        title = f"{usv_title(itinerary.usv)}. {about}"
        rows = list(orders.of(itinerary))
        # Paper is narrow, so orders do without the columns that say least.
        unused = {"Late", "Persons", "Lands", "With"}.difference(_filled(headings, rows))
        unused |= {"USV", "Lands", "Critical"} if has_clock else set()
        book.add(
            f"USV {itinerary.usv.id}", title, [h for h in headings if h not in unused], rows, note, clock=True
        )


def _filled(headings: Sequence[str] | Row, rows: Sequence[Row]) -> list[str]:
    return [heading for heading in headings if any(row.get(heading) not in (None, "") for row in rows)]
