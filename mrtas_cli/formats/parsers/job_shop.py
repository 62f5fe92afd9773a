"""Job shop files: classic, flexible (.fjs), with set-up matrices, or with a precedence graph.

An operation is a task and a machine a USV; resource use equals duration.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mrtas_cli.formats.document import Document, Entry, Listing
from mrtas_cli.formats.limits import MOST_LISTED_OPTIONS, MOST_TASKS, MOST_USVS, MOST_VALUES, refuse_above
from mrtas_cli.formats.values import quoted
from mrtas_cli.wording.faults import Fault, InputError

_HEADER = re.compile(r"(?:[^\S\n]*(?:#.*)?\n)*+[^\S\n]*\d+[^\S\n]+\d+([^\S\n]+[\d.,]+)?[^\S\n]*(#.*)?(\n|$)")
# How the OR-Library and Taillard begin an instance, and the lines of words and rules in it.
_TITLED = re.compile(r"\s*(\+{5,}\s+(instance|\+)|instance \w+\s+\+{5,}|nb of jobs)", re.IGNORECASE)
_WORDS = re.compile(r"(?m)^.*[A-Za-z+].*$")


class _NumberedLine(NamedTuple):
    number: int
    words: list[str]


def is_job_shop(text: str) -> bool:
    return bool(_HEADER.match(text) or _TITLED.match(text))


class _Numbers:
    """The numbers of some lines, one after the other. The first fault ends reading, since all else shifts."""

    def __init__(self, lines: list[_NumberedLine], source: str) -> None:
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
    if _TITLED.match(text):
        if len(re.findall(r"(?im)^ *(instance \w+$|nb of jobs)", text)) > 1:
            cause = "this is a collection of classic job shop instances"
            raise InputError(Fault(cause, "Save the one that you want in a file of its own.", source))
        text = _WORDS.sub("", text)
    lines = (
        _NumberedLine(number, line.partition("#")[0].split())
        for number, line in enumerate(text.split("\n"), 1)
    )
    header, *body = [line for line in lines if line.words] or [_NumberedLine(1, [])]
    counts = _Numbers([header], source)
    # These count the jobs and the machines or, in a precedence graph, the tasks and the edges.
    first, second = counts.whole("the first count"), counts.whole("the second count")
    if not body:
        raise counts.refusal("nothing follows the line of counts")
    matrices: list[_NumberedLine] = []
    # A graph's first line is an edge, of two or three numbers, while a job takes at least four.
    is_graph = len(header.words) == 3 and (
        second == 0 or (len(body) > first and len(body[0].words) in (2, 3))
    )
    # Classic jobs are rewritten as flexible ones, so that one reader serves both.
    routes = [] if _is_flexible(body[:first]) else _classic_routes(body, first, second)
    if not routes and len(header.words) == 2:
        routes = _uneven_routes(body, first, second)
    if routes:
        tasks, machines = _jobs(routes, first, source), second
    elif is_graph:
        tasks, machines = _graph(body, first, second, source), counts.whole("the number of machines")
    else:
        if first and _is_flexible(body[:first]):
            body, matrices = body[:first], body[first:]
        tasks, machines = _jobs(body, first, source), second
    refuse_above(MOST_USVS, machines, "machines", source)
    used = {option["usv"] for task in tasks for option in task["options"]}
    # Some collections number their machines from 0, and others from 1. A graph, whose tasks count from 0,
    # is taken to count its machines from 0 too, unless it uses the highest number.
    lowest = 0 if "0" in used or (tasks and tasks[0]["id"] == "0" and str(machines) not in used) else 1
    usvs = [Entry(id=str(machine)) for machine in range(lowest, lowest + machines)]
    switching = _set_ups(matrices, tasks, [usv["id"] for usv in usvs], source) if matrices else None
    return Document(source, Entry(usvs=usvs, tasks=tasks, switching=switching))


def _is_flexible(lines: Sequence[_NumberedLine]) -> bool:
    """Whether each line is one whole job of a flexible shop."""
    return all(_is_flexible_job(line.words) for line in lines)


def _is_flexible_job(words: list[str]) -> bool:
    """A count of operations, and for each a count of machines with that many pairs of machine and time."""
    if not re.fullmatch(r"\d{1,9}", words[0]):
        return False
    at = 1
    for _ in range(int(words[0])):
        if at >= len(words) or not re.fullmatch(r"\d{1,9}", words[at]):
            return False
        at += 1 + 2 * int(words[at])
    return at == len(words)


def _classic_routes(body: Sequence[_NumberedLine], jobs: int, machines: int) -> list[_NumberedLine]:
    """The jobs in flexible form, if each visits every machine once.

    They come as pairs of machine and duration or, from Taillard, as all durations and then all machines.
    """
    if len(body) == jobs:
        rows = [(line.number, line.words[::2], line.words[1::2]) for line in body]
    elif len(body) == 2 * jobs:
        rows = [
            (times.number, order.words, times.words) for times, order in zip(body, body[jobs:], strict=False)
        ]
    else:
        return []
    if not all(len(set(order)) == len(order) == len(times) == machines for _, order, times in rows):
        return []
    if len({machine for _, order, _ in rows for machine in order}) != machines:
        return []
    return [_in_flexible_form(*row) for row in rows]


def _uneven_routes(body: Sequence[_NumberedLine], jobs: int, machines: int) -> list[_NumberedLine]:
    """The jobs in flexible form, if each is a line of pairs. A job may skip a machine, or return to one."""
    # A file in which half the lines are whole flexible jobs is a flexible one with a damaged line.
    if len(body) != jobs or 2 * sum(1 for line in body if _is_flexible_job(line.words)) >= jobs:
        return []
    routes = []
    for number, words in body:
        # Some collections end each job with a pair of -1, or fill the short ones up with such pairs.
        end = len(words)
        while end and words[end - 1] == "-1":
            end -= 1
        order, times = words[:end:2], words[1:end:2]
        are_machines = all(re.fullmatch(r"\d{1,9}", word) and int(word) <= machines for word in order)
        if len(order) != len(times) or not are_machines:
            return []
        routes.append(_in_flexible_form(number, order, times))
    return routes


def _in_flexible_form(number: int, machines: list[str], times: list[str]) -> _NumberedLine:
    """A job's number of operations, and then each operation as a choice of one machine."""
    operations = (word for step in zip(machines, times, strict=True) for word in ("1", *step))
    return _NumberedLine(number, [str(len(machines)), *operations])


def _set_ups(lines: list[_NumberedLine], tasks: Listing, machines: list[str], source: str) -> Listing:
    """For each machine, a matrix from the row's operation to the column's."""
    size = len(tasks)
    if len(lines) != size * len(machines) or any(len(line.words) != size for line in lines):
        cause = f"{len(lines):,} more lines follow the last job, perhaps of set-up or travel times"
        remedy = (
            f"Remove them, or give each of the {len(machines)} machines a set-up matrix of {size} × {size}."
        )
        raise InputError(Fault(cause, remedy, f"{source}:{lines[0].number}"))
    switching = Listing()
    for rank, machine in enumerate(machines):
        able = [
            n for n, task in enumerate(tasks) if any(option["usv"] == machine for option in task["options"])
        ]
        for before in able:
            line = lines[rank * size + before]
            for after in able:
                if before != after and line.words[after] != "0":
                    pair = {"from": tasks[before]["id"], "to": tasks[after]["id"]}
                    switching.add(Entry(pair, time=line.words[after], usv=machine), line.number)
        refuse_above(MOST_LISTED_OPTIONS, len(switching), "set-up times", source)
    return switching


def _jobs(body: list[_NumberedLine], jobs: int, source: str) -> Listing:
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


def _graph(body: list[_NumberedLine], count: int, edges: int, source: str) -> Listing:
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
