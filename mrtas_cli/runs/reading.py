"""Put a result together again from the files of its run."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from mrtas_cli.formats.load import load_scenario
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.result import Generation, Result
from mrtas_cli.runs.sheets import Sheet
from mrtas_cli.runs.stored import parse_result, read_text


def read_result(result_file: Path, scenario_file: Path, history_file: Path, populations_file: Path) -> Result:
    stored = parse_result(read_text(result_file), str(result_file))
    if not scenario_file.exists():
        raise InputError(Fault("is missing", "Keep the files of a run together.", str(scenario_file)))
    scenario = load_scenario(scenario_file)
    for plan in (*stored.feasible_plans(), *([stored.nearest_miss] if stored.nearest_miss else [])):
        tasks, usvs = {slot.task for slot in plan.schedule}, {slot.usv for slot in plan.schedule}
        if tasks != scenario.task_by_id.keys() or not usvs <= scenario.usv_by_id.keys():
            cause = f"its plans do not have the tasks and USVs of {scenario_file}"
            remedy = f"`mrtas check {result_file.parent}` lists the differences."
            raise InputError(Fault(cause, remedy, str(result_file)))

    populations = defaultdict(list)
    for generation, mct, rc in _numbers(populations_file, ("generation", "mct", "rc")):
        populations[generation].append((mct, rc))
    return Result(
        scenario=scenario,
        history=tuple(map(Generation._make, _numbers(history_file, Generation._fields))),
        populations=tuple(map(tuple, populations.values())),
        **dict(stored),
    )


def _numbers(file: Path, columns: Sequence[str]) -> list[list[Any]]:
    if not file.exists():
        return []
    sheet = Sheet(read_text(file), str(file), columns)
    rows = [[sheet.number(line, row, column) for column in columns] for line, row in sheet.rows]
    sheet.refuse_faults()
    return rows
