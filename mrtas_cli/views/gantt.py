"""Text Gantt charts. They are drawn in ASCII, so they look the same in every locale, font and file."""

import math
from collections.abc import Sequence

from mrtas_cli.model.plan import Plan, Slot
from mrtas_cli.model.rules import Rules
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.units import spell
from mrtas_cli.views.captions import usv_label
from mrtas_cli.views.text import columns, pad, printable, wrap

_LEGEND = {
    "=": "[id==] work",
    "#": "# short work",
    "~": "~ transit",
    "+": "+ switching",
    ".": ". waiting",
    "x": "x broken off",
    "!": "! lost",
    "|": "| now",
    "^": "^id task above",
}
_MOST_LABEL_LINES = 2
_WIDEST_MARGIN = 14


class Gantt:
    """Draws a scenario's plans, a row a USV. Every task is named: in its bar, under it, or in a list."""

    def __init__(self, scenario: Scenario, width: int) -> None:
        self.scenario, self.width = scenario, width
        self.rules = Rules(scenario)
        self.labels = {task.id: printable(task.id) for task in scenario.tasks}
        self.titles = {usv.id: usv_label(usv.id) for usv in scenario.usvs}
        self.margin = min(max(map(columns, self.titles.values())), _WIDEST_MARGIN, width // 4) + 1
        self.cells = width - self.margin - 1
        self.scale = 1.0
        self.drawn: set[str] = set()

    def draw(self, plan: Plan, horizon: float | None = None) -> list[str]:
        """Charts with the same `horizon` share a time scale."""
        horizon = max(horizon or plan.mct, self.rules.past.now) or 1
        self.scale, self.drawn = self.cells / horizon, set()
        routes = plan.routes()
        lines = self._axis(horizon)
        for usv in self.scenario.usvs:
            lines += self._row(usv.id, routes.get(usv.id, []))
        legend = ", ".join(text.replace(" ", "\xa0") for mark, text in _LEGEND.items() if mark in self.drawn)
        return lines + [
            line.replace("\xa0", " ") for line in wrap(legend, self.width, " " * self.margin) if legend
        ]

    def _cell(self, time: float) -> int:
        return min(self.cells, max(0, int(time * self.scale + 0.5)))

    def _axis(self, horizon: float) -> list[str]:
        room = max(8, len(spell(round(horizon, 2))) + 3)
        least = max(horizon * room / self.cells, 1e-6)
        power = 10.0 ** math.floor(math.log10(least))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
        numbers, ruler = "", ["-"] * self.cells + [" "]
        for index in range(int(horizon / step + 1e-9) + 1):
            cell, number = self._cell(index * step), spell(index * step)
            ruler[cell] = "+"
            at = min(cell, self.cells + 1 - len(number))
            if at > len(numbers) or not index:
                numbers = numbers.ljust(at) + number
        lines = [self.scenario.time_unit.ljust(self.margin) + numbers]
        if self.scenario.progress:
            now, text = self._cell(self.rules.past.now), f"now {spell(self.rules.past.now)}"
            ruler[now] = "|"
            self.drawn.add("|")
            mark = (
                " " * now + f"| {text}" if now + len(text) + 1 <= self.cells else f"{text} |".rjust(now + 1)
            )
            lines.insert(0, " " * self.margin + mark)
        return [*lines, " " * self.margin + "".join(ruler).rstrip()]

    def _row(self, usv: str, route: Sequence[Slot]) -> list[str]:
        row = [" "] * (self.cells + 1)
        self._paint_background(row, usv, route)
        unnamed = self._paint_work(row, route)
        if self.scenario.progress and row[now := self._cell(self.rules.past.now)] in tuple(" .~+="):
            row[now] = "|"
        if usv in self.rules.past.lost:
            row[self._cell(self.rules.past.lost[usv])] = "!"
            self.drawn.add("!")
        title, indent = self.titles[usv], " " * self.margin
        bars = "".join(row).rstrip() or "(no work)"
        if columns(title) < self.margin:
            lines = [pad(title, self.margin) + bars]
        else:
            lines = [*wrap(title, self.width), indent + bars]
        if (under := self._labels_under(unnamed)) is not None:
            return lines + [indent + line for line in under]
        order = ", ".join([self.labels[slot.task] for slot in route])
        return lines + wrap(f"in order: {order}", self.width, indent, indent + "  ")

    def _paint(self, row: list[str], mark: str, start: float, end: float) -> None:
        first, last = self._cell(start), self._cell(end)
        if last > first:
            row[first:last] = mark * (last - first)
            self.drawn.add(mark)

    def _paint_background(self, row: list[str], usv: str, route: Sequence[Slot]) -> None:
        past = self.rules.past
        if route:
            self._paint(row, ".", self.scenario.usv_by_id[usv].ready, route[-1].start)
        for passage in past.passages:
            if passage.usv == usv:
                self._paint(row, "~", passage.depart, passage.arrive)
        for slot in past.abandoned:
            if slot.usv == usv:
                self._paint(row, "x", slot.start, max(slot.end, slot.start + 1 / self.scale))
        if not self.scenario.has_legs:
            return
        previous = None
        for slot in route:
            if slot.depart is not None and slot.arrive is not None:
                self._paint(row, "~", slot.depart, slot.arrive)
                if self.scenario.switching:
                    switched = slot.arrive + self.rules.switching_before(slot, previous)
                    self._paint(row, "+", slot.arrive, min(slot.start, switched))
            previous = slot

    def _paint_work(self, row: list[str], route: Sequence[Slot]) -> list[tuple[int, str]]:
        """Returns the cell and label of each task whose bar cannot hold its label."""
        unnamed = []
        scale, taken = self.scale, 0
        for slot in route:
            first, last = (
                max(taken, int(slot.start * scale + 0.5)),
                min(self.cells, int(slot.end * scale + 0.5)),
            )
            label, size = self.labels[slot.task], last - first
            if size < 2:
                first = min(first, self.cells)
                unnamed.append((first, label))
                if size == 1 or row[first] in tuple(" .~+"):
                    row[first] = "#"
                continue
            if columns(label) >= size:
                unnamed.append((first, label))
                label = ""
            rest = size - 1 - columns(label)
            # One list entry holds the whole label, so that wide characters keep the later cells in place.
            row[first:last] = ["[" + label, *[""] * columns(label), *("=" * (rest - 1) + "]" if rest else "")]
            taken = last
            self.drawn.add("=")
        if "#" in row:
            self.drawn.add("#")
        return unnamed

    def _labels_under(self, unnamed: Sequence[tuple[int, str]]) -> list[str] | None:
        """Lines that point at the bars, or None if the labels are too many or too long for that."""
        lines = [""] * _MOST_LABEL_LINES
        for cell, label in unnamed:
            text = f"^{label}"
            if cell + columns(text) > self.cells + 1:
                text, cell = f"{label}^", cell - columns(label)
            level = next((i for i, line in enumerate(lines) if columns(line) + bool(line) <= cell), None)
            if level is None:
                return None
            lines[level] = pad(lines[level], cell) + text
        if unnamed:
            self.drawn.add("^")
        return [line for line in lines if line]
