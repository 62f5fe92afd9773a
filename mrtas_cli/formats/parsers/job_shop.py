"""Flexible job shop files (.fjs), and their form with a precedence graph (Birgin and others).

An operation is a task and a machine a USV; resource use equals duration.
"""

import re
from typing import NamedTuple

from mrtas_cli.formats.document import Document, Entry, Listing
from mrtas_cli.formats.limits import MOST_TASKS, MOST_USVS, MOST_VALUES, refuse_above
from mrtas_cli.formats.values import quoted
from mrtas_cli.model.faults import Fault, InputError

_HEADER = re.compile(r"(?:[^\S\n]*(?:#.*)?\n)*+[^\S\n]*\d+[^\S\n]+\d+([^\S\n]+[\d.,]+)?[^\S\n]*(#.*)?(\n|$)")


class _Line(NamedTuple):
    number: int
    words: list[str]


def is_job_shop(text: str) -> bool:
    return bool(_HEADER.match(text))


class _Numbers:
    """The numbers of some lines, one after the other. The first fault ends reading, since all else shifts."""

    def __init__(self, lines: list[_Line], source: str) -> None:
        self._words = iter([(line.number, word) for line in lines for word in line.words])
        self.source, self.line = source, lines[0].number

    def word(self, what: str) -> str:
        if (found := next(self._words, None)) is None:
            raise self.refusal(f"the numbers end where {what} should follow")
        self.line, word = found
        return word

    def whole(self, what: str) -> int:
        if not re.fullmatch(r"\d{1,12}", word := self.word(what)):
            raise self.refusal(f"{what} should be a whole number, not {quoted(word)}")
        return int(word)

    def finish(self, what: str) -> None:
        if extra := next(self._words, None):
            self.line = extra[0]
            raise self.refusal(f"more numbers follow {what}")

    def refusal(self, cause: str) -> InputError:
        return InputError(Fault(cause, "Compare the file with its source.", f"{self.source}:{self.line}"))

    def options(self) -> Listing:
        options = Listing()
        for _ in range(self.whole("an operation's number of machines")):
            machine, duration = self.whole("a machine"), self.word("a duration")
            options.add(Entry(usv=str(machine), duration=duration, resource=duration), self.line)
        return options


def read_job_shop(text: str, source: str) -> Document:
    refuse_above(MOST_VALUES // 2, sum(map(text.count, " \t\n")), "numbers", source)
    lines = (_Line(number, line.partition("#")[0].split()) for number, line in enumerate(text.split("\n"), 1))
    header, *body = [line for line in lines if line.words]
    counts = _Numbers([header], source)
    first, second = counts.whole("the first count"), counts.whole("the second count")
    if not body:
        raise counts.refusal("nothing follows the line of counts")
    # A job takes at least four numbers, and an edge at most three.
    if len(header.words) == 3 and (second == 0 or (len(body) > first and len(body[0].words) in (2, 3))):
        tasks, machines = _graph(body, first, second, source), counts.whole("the number of machines")
    else:
        tasks, machines = _jobs(body, first, source), second
    refuse_above(MOST_USVS, machines, "machines", source)
    used = {option["usv"] for task in tasks for option in task["options"]}
    lowest = 0 if "0" in used or (tasks and tasks[0]["id"] == "0" and str(machines) not in used) else 1
    usvs = [Entry(id=str(machine)) for machine in range(lowest, lowest + machines)]
    return Document(source, Entry(usvs=usvs, tasks=tasks))


def _jobs(body: list[_Line], jobs: int, source: str) -> Listing:
    """Operations are tasks 1, 2, ... in the order of the file, chained within a job."""
    # Where each job has its own line, a miscount is caught on that line.
    groups = [([line], 1) for line in body] if len(body) == jobs else [(body, jobs)]
    tasks = Listing()
    for lines, count in groups:
        numbers = _Numbers(lines, source)
        for _ in range(count):
            for step in range(numbers.whole("a job's number of operations")):
                after = [str(len(tasks))] if step else []
                tasks.add(Entry(id=str(len(tasks) + 1), after=after, options=numbers.options()), numbers.line)
                refuse_above(MOST_TASKS, len(tasks), "tasks", source)
        numbers.finish("the last operation")
    return tasks


def _graph(body: list[_Line], count: int, edges: int, source: str) -> Listing:
    """A line for each edge, then a line of options for each task. Tasks count from 0."""
    refuse_above(MOST_TASKS, count, "tasks", source)
    if len(body) != edges + count:
        cause = f"{edges} edges and {count} tasks are announced, but {len(body)} lines follow"
        raise _Numbers(body[-1:], source).refusal(cause)
    tasks = Listing()
    for number, line in enumerate(body[edges:]):
        numbers = _Numbers([line], source)
        tasks.add(Entry(id=str(number), after=Listing(), options=numbers.options()), line.number)
        numbers.finish("the task's last option")
    for line in body[:edges]:
        numbers = _Numbers([line], source)
        before, after = numbers.whole("an edge's first task"), numbers.whole("an edge's second task")
        if len(line.words) == 3:
            numbers.word("a third number")
        numbers.finish("the edge")
        if after >= count:
            raise numbers.refusal(f"the edge names task {after}, but tasks count from 0 to {count - 1}")
        tasks[after]["after"].add(str(before), line.number)
    return tasks
