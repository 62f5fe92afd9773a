"""Chromosomes as people write them: lists of ids, and what can be wrong with a pair of them."""

import difflib
import re
from collections.abc import Collection, Iterator, Sequence

from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.scenario import Scenario

_BARE_ID = re.compile(r"\w[\w.-]*")
_QUOTED = r"""'((?:[^']|'')*)'|"((?:[^"]|"")*)"|[‘“]([^’”]*)[’”]"""
_MARKS = ",;，；、→"
_BRACKETS = r"\[\](){}（）【】"
# Ids end at any separator; or else they may hold spaces and brackets; or else anything but commas.
_READINGS = (rf"\s{_MARKS}{_BRACKETS}", rf"\t\r\n{_MARKS}", ",")


def list_item(name: str) -> str:
    """An id as it stands in a list. Single quotes survive both a CSV cell and a paste into a shell."""
    return name if _BARE_ID.fullmatch(name) else "'" + name.replace("'", "''") + "'"


def read_list(text: str, known: Collection[str]) -> list[str]:
    """The ids in a pasted list. Of the ways to split it, the first that gives only known ids counts."""
    text = text.strip()
    texts = [text]
    if len(text) > 1 and text[0] + text[-1] in ('""', "''", "[]", "()", "{}"):
        texts.append(text[1:-1].replace('""', '"') if text[0] == '"' else text[1:-1])
    readings = [_split(version, separators) for version in texts for separators in _READINGS]
    return min(readings, key=lambda names: sum(name not in known for name in names) / (len(names) or 1))


def _split(text: str, separators: str) -> list[str]:
    names = []
    for match in re.finditer(rf"\s*(?:(?:{_QUOTED})(?=\s*$|\s*[{separators}])|([^{separators}]+))", text):
        single, double, curly, bare = match.groups()
        quoted = (single or "").replace("''", "'") or (double or "").replace('""', '"') or curly
        if name := quoted or (bare or "").strip():
            names.append(name)
    return names


def validate_chromosome(scenario: Scenario, sequence: Sequence[str], usvs: Sequence[str]) -> None:
    """Raise InputError with all that is wrong. Tasks that have already started may be left out."""
    faults = [*_order_faults(scenario, sequence), *_usv_faults(scenario, sequence, usvs)]
    if faults:
        raise InputError(faults)


def _order_faults(scenario: Scenario, sequence: Sequence[str]) -> Iterator[Fault]:
    tasks, where = scenario.task_by_id, "sequence"
    started = {slot.task for slot in scenario.progress.started} if scenario.progress else set()
    positions: dict[str, list[int]] = {}
    for position, task in enumerate(sequence, 1):
        positions.setdefault(task, []).append(position)
    unknown = positions.keys() - tasks.keys()
    missing = [task for task in tasks if task not in positions and task not in started]
    for task, places in positions.items():
        if task in unknown:
            near = difflib.get_close_matches(task, missing, n=1) if len(unknown) <= 20 else []
            remedy = f"Did you mean {near[0]}?" if near else f"Use the task ids of {scenario.name}."
            yield Fault(f"there is no task {task} (position {places[0]})", remedy, where)
            continue
        if len(places) > 1:
            cause = f"task {task} is repeated, at positions {', '.join(map(str, places))}"
            yield Fault(cause, "List each task once.", where)
        for other in () if task in started else tasks[task].after:
            if other not in started and other in positions and positions[other][0] > places[0]:
                cause = f"task {task} (position {places[0]}) comes before its predecessor {other}"
                yield Fault(f"{cause} (position {positions[other][0]})", f"Move {task} after {other}.", where)
    if missing:
        cause = (
            f"task {missing[0]} is missing"
            if len(missing) == 1
            else f"tasks {', '.join(missing)} are missing"
        )
        yield Fault(cause, "List each task once.", where)


def _usv_faults(scenario: Scenario, sequence: Sequence[str], usvs: Sequence[str]) -> Iterator[Fault]:
    where = "usvs"
    if len(sequence) != len(usvs):
        # Pairing lists that are out of step would only blame the wrong tasks.
        cause = f"the lists differ in length: {len(sequence)} in the sequence, {len(usvs)} here"
        yield Fault(cause, "Give each task's USV, at the same position.", where)
        return
    started = {slot.task: slot.usv for slot in scenario.progress.started} if scenario.progress else {}
    for position, (task, usv) in enumerate(zip(sequence, usvs, strict=True), 1):
        if task not in scenario.task_by_id:
            continue
        eligible = (
            [started[task]]
            if task in started
            else [o.usv for o in scenario.options(scenario.task_by_id[task])]
        )
        if usv not in eligible:
            cause = f"USV {usv} is not eligible" if usv in scenario.usv_by_id else f"there is no USV {usv}"
            remedy = f"Eligible USVs: {', '.join(eligible) or 'none'}."
            yield Fault(f"{cause} for task {task} (position {position})", remedy, where)
