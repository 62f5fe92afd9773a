"""Write the CSV files of a run. Each id is quoted once, not once a row, which keeps large fronts quick."""

import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from mrtas_cli.formats.cells import guard
from mrtas_cli.model.chromosomes import list_item
from mrtas_cli.model.plan import Plan
from mrtas_cli.model.result import Generation, Result
from mrtas_cli.model.scenario import Scenario

SCHEDULE_COLUMNS = "plan", "task", "usv", "start", "end", "resource"
LEG_COLUMNS = "depart", "arrive", "transit_resource"
POPULATION_COLUMNS = "generation", "individual", "mct", "rc"


def pareto_csv(result: Result) -> bytes:
    return _csv(("id", "mct", "rc"), (f"{plan.id},{plan.mct},{plan.rc}" for plan in result.plans))


def chromosomes_csv(result: Result) -> bytes:
    scenario = result.scenario
    items = {name: list_item(name) for name in (*scenario.task_by_id, *scenario.usv_by_id)}
    rows = (f"{plan.id},{_listed(plan.sequence, items)},{_listed(plan.usvs, items)}" for plan in result.plans)
    return _csv(("id", "sequence", "usvs"), rows)


def schedules_csv(scenario: Scenario, plans: Sequence[Plan]) -> bytes:
    has_legs = scenario.has_legs
    field = functools.cache(_field)
    names = defaultdict(str, {task.id: _field(task.name) for task in scenario.tasks})

    def rows() -> Iterator[str]:
        for plan in plans:
            for task, usv, start, end, resource, depart, arrive, transit_resource in plan.schedule:
                leg = (
                    ""
                    if not has_legs
                    else ",,,"
                    if depart is None
                    else f"{depart},{arrive},{transit_resource},"
                )
                yield f"{plan.id},{field(task)},{field(usv)},{start},{end},{resource},{leg}{names[task]}"

    return _csv((*SCHEDULE_COLUMNS, *(LEG_COLUMNS if has_legs else ()), "name"), rows())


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
