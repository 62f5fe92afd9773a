"""Write the CSV files of a run. Each id is quoted once, not once a row, which keeps large fronts quick."""

import functools
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat

from mrtas_cli.formats.cells import LONGEST_CELL, guard
from mrtas_cli.mission.scenario import Haven, Scenario, Task
from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.mission.units import rounded
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Generation, Result
from mrtas_cli.runs.document import rescue_fields
from mrtas_cli.runs.number_texts import schedule_numbers, slot_numbers
from mrtas_cli.scheduling.id_lists import list_item
from mrtas_cli.scheduling.landing_times import late_landings
from mrtas_cli.scheduling.shares import persons_taken
from mrtas_cli.scheduling.voyages import Voyages

SCHEDULE_COLUMNS = "plan", "task", "usv", "start", "end", "resource"
LEG_COLUMNS = "depart", "arrive", "transit_resource"
POPULATION_COLUMNS = "generation", "individual", "mct", "rc"
# Escaped throughout, a name this long still fits a spreadsheet's cell, and a field that we can read.
_LONGEST_NAME = LONGEST_CELL // 6


def pareto_csv(result: Result) -> bytes:
    used = rescue_fields(result.scenario, result.settings.allow_late)
    columns = ["id", "mct", "rc", *(name for name in ("wait", "lateness", "undone") if name in used)]

    def cell(value: float | tuple[str, ...] | None) -> str:
        if isinstance(value, tuple):
            return _listed(value, {name: list_item(name) for name in value}) if value else ""
        return "" if value is None else str(value)

    return _csv(columns, (",".join(cell(getattr(plan, name)) for name in columns) for plan in result.plans))


def chromosomes_csv(result: Result) -> bytes:
    scenario = result.scenario
    items = {
        name: list_item(name) for name in (*scenario.task_by_id, *scenario.usv_by_id, *scenario.haven_by_id)
    }
    rows = (f"{plan.id},{_listed(plan.sequence, items)},{_listed(plan.usvs, items)}" for plan in result.plans)
    return _csv(("id", "sequence", "usvs"), rows)


def schedules_csv(scenario: Scenario, plans: Sequence[Plan]) -> bytes:
    """A row for each task and member, visit to a crowd, call and return, in the order of the chromosome."""
    used = rescue_fields(scenario, any(plan.lateness is not None for plan in plans))
    has_kinds = "calls" in used or "returns" in used
    wanted = {"kind": has_kinds, "persons": "shares" in used, "late": "lateness" in used}
    rescue_columns = [name for name, is_wanted in wanted.items() if is_wanted]
    has_legs = scenario.has_legs or has_kinds
    field = functools.cache(_field)
    places: list[Task | Haven] = [*scenario.tasks, *scenario.havens]
    names = defaultdict(str, {place.id: _field(place.name[:_LONGEST_NAME]) for place in places})
    voyages = Voyages(scenario) if wanted["late"] and "land_by" in scenario.rescue_keys else None
    no_leg = ",,," if has_legs else ""

    def cells_of(plan: Plan) -> Iterable[tuple[Slot, str, str]]:
        """For each row, its slot, its numbers and its rescue cells."""
        if not rescue_columns:
            return zip(plan.schedule, schedule_numbers(plan), repeat(""))
        landed_late = late_landings(scenario, voyages.of_known(plan)) if voyages else {}
        stops = list(_with_rescue_cells(scenario, plan, rescue_columns, landed_late))
        numbers = slot_numbers([slot for slot, _ in stops])
        return ((slot, text, cells) for (slot, cells), text in zip(stops, numbers, strict=True))

    def rows_of(plan: Plan) -> list[str]:
        plan_id, rows = str(plan.id), []
        for slot, numbers, more in cells_of(plan):
            is_sailed_to = has_legs and slot.depart is not None and slot.arrive is not None
            cells = numbers if is_sailed_to else numbers.rsplit(",", len(LEG_COLUMNS))[0] + no_leg
            rows.append(f"{plan_id},{field(slot.task)},{field(slot.usv)},{cells},{names[slot.task]}{more}")
        return rows

    header = *SCHEDULE_COLUMNS, *(LEG_COLUMNS if has_legs else ()), "name", *rescue_columns
    # The rows are joined plan by plan, so that the single rows of a large front are not all held at once.
    return _csv(header, ("\n".join(rows) for rows in map(rows_of, plans) if rows))


def _with_rescue_cells(
    scenario: Scenario, plan: Plan, columns: Sequence[str], landed_late: Mapping[Stop, float]
) -> Iterator[tuple[Slot, str]]:
    shares = {(share.task, share.usv): share.persons for share in plan.shares}
    boarded: dict[Stop, deque[int]] = defaultdict(deque)
    for slot, persons in chain(*plan.crowd_visits.values()):
        boarded[Stop("task", *slot)].append(persons)
    routes = {usv: iter(route) for usv, route in plan.stops().items()}
    in_order = [next(routes[usv], None) for usv in _usv_of_each_stop(plan) if usv in routes]
    for stop in (*filter(None, in_order), *chain(*routes.values())):
        cells: dict[str, object] = {"kind": stop.kind, "persons": "", "late": ""}
        if stop.kind == "task" and (task := scenario.task_by_id.get(stop.id)):
            share = boarded[stop].popleft() if boarded.get(stop) else shares.get((stop.id, stop.usv), 0)
            cells["persons"] = persons_taken(task, share)
            past_deadline = 0 if task.deadline is None else max(0, stop.end - task.deadline)
            cells["late"] = rounded(past_deadline + landed_late.get(stop, 0))
        yield Slot._make(stop[1:]), "".join(f",{cells[name]}" for name in columns)


def _usv_of_each_stop(plan: Plan) -> Iterator[str]:
    """In the order of the chromosome, where a visit to a crowd has a gene for each person."""
    last_gene: dict[str, str] = {}
    for place, usv in zip(plan.sequence, plan.usvs, strict=False):
        if place not in plan.crowd_visits or last_gene.get(usv) != place:
            yield usv
        last_gene[usv] = place


def history_csv(result: Result) -> bytes:
    return _csv(Generation._fields, (",".join(map(str, row)) for row in result.history))


def populations_csv(result: Result) -> bytes:
    rows = (
        f"{generation},{individual},{mct},{rc}"
        for generation, population in enumerate(result.populations)
        for individual, (mct, rc) in enumerate(population, 1)
    )
    return _csv(POPULATION_COLUMNS, rows)


def _listed(names: Sequence[str], items: Mapping[str, str]) -> str:
    text = ",".join([items[name] for name in names])
    # Without brackets, a spreadsheet would take `1,2` or `9,110,120` for a number, and drop a leading quote.
    numeric = len(names) < 3 or all(len(name) == 3 for name in names[1:])
    return _field(f"[{text}]" if numeric or "'" in text else text)


def _field(text: str) -> str:
    text = guard(text)
    plain = text == text.strip() and not any(mark in text for mark in ',;"\t\r\n')
    return text if plain else '"' + text.replace('"', '""') + '"'


def _csv(header: Sequence[str], rows: Iterable[str]) -> bytes:
    text = "\n".join([",".join(header), *rows, ""])
    # Excel garbles UTF-8 that has no byte-order mark.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
