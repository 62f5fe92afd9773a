"""A replan's verdict, and what a plan changes."""

from collections import Counter
from collections.abc import Sequence

from mrtas_cli.model.result import Advice, Change
from mrtas_cli.model.units import spell
from mrtas_cli.views.text import table, wrap

VERDICTS = {"keep": "keep the current plan", "switch": "switch to a new plan", "none": "no plan to follow"}


def advice_text(advice: Advice, width: int) -> list[str]:
    lines = wrap(f"Replanned at {spell(advice.now)}{':' if advice.events else ', with no events.'}", width)
    for event in advice.events:
        lines += wrap(event, width, "  - ", "    ")
    return lines + wrap(f"Advice: {VERDICTS[advice.action]}. {advice.reason}", width)


def _summary(changes: Sequence[Change]) -> str:
    counts = Counter(change.kind for change in changes)
    return ", ".join(f"{count} {kind}" for kind, count in sorted(counts.items())) or "none"


def changes_text(changes: Sequence[Change], width: int) -> list[str]:
    rows = [
        (
            change.task,
            change.kind,
            _place(change.old_usv, change.old_start),
            _place(change.new_usv, change.new_start),
        )
        for change in changes
    ]
    heading = wrap(f"Changes from the old plan: {_summary(changes)}", width)
    return heading + table(("Task", "Change", "Was", "Is"), rows, "llll", width)


def _place(usv: str | None, start: float | None) -> str:
    return "-" if usv is None or start is None else f"USV {usv} at {spell(start)}"
