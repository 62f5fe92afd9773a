"""Text Gantt charts. They are drawn in ASCII, so they look the same in every locale, font and file."""

from collections.abc import Sequence

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.explain import explain
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.views.bands import Band, bands
from mrtas_cli.views.captions import usv_label
from mrtas_cli.views.text import columns, pad, printable, wrap

_MARKS = {"transit": "~", "switching": "+", "abandoned": "x"}
_LEGEND = {
    "[": "[id==] work",
    "#": "# short work",
    "(": "(id--) at a haven",
    "@": "@ short call at a haven",
    "~": "~ transit",
    ">": "> home",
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
        self.voyages, self.figures = Voyages(scenario), Figures(scenario)
        self.titles = {usv.id: usv_label(usv.id) for usv in scenario.usvs}
        self.margin = min(max(map(columns, self.titles.values())), _WIDEST_MARGIN, width // 4) + 1
        self.cells = width - self.margin - 1
        self.scale = 1.0
        self.drawn: set[str] = set()

    def draw(self, plan: Plan, horizon: float | None = None) -> list[str]:
        """Charts with the same `horizon` share a time scale."""
        horizon = max(horizon or plan.mct, self.voyages.past.now) or 1
        self.scale, self.drawn = self.cells / horizon, set()
        why = explain(self.scenario, plan, self.voyages.of(plan)) if self.scenario.switching else None
        lines = self._axis(horizon)
        for usv, drawn in bands(self.scenario, plan, why).items():
            lines += self._row(usv, drawn)
        legend = ", ".join(text.replace(" ", "\xa0") for mark, text in _LEGEND.items() if mark in self.drawn)
        return lines + [
            line.replace("\xa0", " ") for line in wrap(legend, self.width, " " * self.margin) if legend
        ]

    def _cell(self, time: float) -> int:
        # This runs several times for each stop of each chart, and a comparison is quicker than min and max.
        cell = int(time * self.scale + 0.5)
        if cell < 0:
            return 0
        return cell if cell < self.cells else self.cells

    def _axis(self, horizon: float) -> list[str]:
        room = max(8, len(self.figures.moment(horizon)) + 3)
        numbers, ruler = "", ["-"] * self.cells + [" "]
        for time, number in self.figures.marks(horizon, horizon * room / self.cells):
            cell = self._cell(time)
            ruler[cell] = "+"
            at = min(cell, self.cells + 1 - len(number))
            if at > len(numbers) or not numbers:
                numbers = numbers.ljust(at) + number
        unit = self.scenario.time_unit if self.scenario.start is None else ""
        lines = [unit.ljust(self.margin) + numbers]
        if self.scenario.progress:
            now, text = self._cell(self.voyages.past.now), f"now {self.figures.moment(self.voyages.past.now)}"
            ruler[now] = "|"
            self.drawn.add("|")
            mark = (
                " " * now + f"| {text}" if now + len(text) + 1 <= self.cells else f"{text} |".rjust(now + 1)
            )
            lines.insert(0, " " * self.margin + mark)
        return [*lines, " " * self.margin + "".join(ruler).rstrip()]

    def _row(self, usv: str, drawn: Sequence[Band]) -> list[str]:
        row = [" "] * (self.cells + 1)
        route = [band for band in drawn if band.id is not None]
        if route:
            self._paint(row, ".", self.scenario.usv_by_id[usv].ready, route[-1].start)
        for kind, start, end, _ in drawn:
            if kind == "abandoned":
                # However short it was, it gets a cell.
                self._paint(row, _MARKS[kind], start, max(end, start + 1 / self.scale))
            elif kind in _MARKS:
                self._paint(row, _MARKS[kind], start, end)
        unnamed = self._paint_bars(row, route)
        for home in (self._cell(band.end) for band in drawn if band.kind == "home"):
            if row[home] in tuple(" .~"):
                row[home] = ">"
                self.drawn.add(">")
        if self.scenario.progress and row[now := self._cell(self.voyages.past.now)] in tuple(" .~+="):
            row[now] = "|"
        if usv in self.voyages.past.lost:
            row[self._cell(self.voyages.past.lost[usv])] = "!"
            self.drawn.add("!")
        title, indent = self.titles[usv], " " * self.margin
        bars = "".join(row).rstrip() or "(no work)"
        if columns(title) < self.margin:
            lines = [pad(title, self.margin) + bars]
        else:
            lines = [*wrap(title, self.width), indent + bars]
        if (under := self._labels_under(unnamed)) is not None:
            return lines + [indent + line for line in under]
        order = ", ".join([printable(bar.id or "") for bar in route])
        return lines + wrap(f"in order: {order}", self.width, indent, indent + "  ")

    def _paint(self, row: list[str], mark: str, start: float, end: float) -> None:
        first, last = self._cell(start), self._cell(end)
        if last > first:
            row[first:last] = mark * (last - first)
            self.drawn.add(mark)

    def _paint_bars(self, row: list[str], route: Sequence[Band]) -> list[tuple[int, str]]:
        """Returns the cell and label of each task or call whose bar cannot hold its label."""
        unnamed = []
        taken = 0
        for kind, start, end, id_ in route:
            short, left, fill, right = "@(-)" if kind == "call" else "#[=]"
            first, last = max(taken, self._cell(start)), self._cell(end)
            label, size = printable(id_ or ""), last - first
            if size < 2:
                unnamed.append((first, label))
                if size == 1 or row[first] in (" ", ".", "~", "+"):
                    row[first] = short
                continue
            if columns(label) >= size:
                unnamed.append((first, label))
                label = ""
            rest = size - 1 - columns(label)
            # One list entry holds the whole label, so that wide characters keep the later cells in place.
            row[first:last] = [
                left + label,
                *[""] * columns(label),
                *(fill * (rest - 1) + right if rest else ""),
            ]
            taken = last
            self.drawn.add(left)
        self.drawn.update(mark for mark in "#@" if mark in row)
        return unnamed

    def _labels_under(self, unnamed: Sequence[tuple[int, str]]) -> list[str] | None:
        """Lines that point at the bars, or None if the labels are too many or too long for that."""
        lines = [""] * _MOST_LABEL_LINES
        for cell, label in unnamed:
            text = f"^{label}"
            if cell + columns(text) > self.cells + 1:
                text, cell = f"{label}^", cell - columns(label)
            # A blank must part it from the label before.
            free_from = [columns(line) + 1 if line else 0 for line in lines]
            level = next((level for level, first in enumerate(free_from) if first <= cell), None)
            if level is None:
                return None
            lines[level] = pad(lines[level], cell) + text
        if unnamed:
            self.drawn.add("^")
        return [line for line in lines if line]
