"""The outcome of checking a stored plan."""

from dataclasses import dataclass, field
from pathlib import Path

from mrtas_cli.model.plan import Plan, Violation


@dataclass(frozen=True)
class Finding:
    """What the checker made of one plan in one file. `lines` gives each task's line, in a CSV file."""

    file: Path
    plan: Plan
    violations: list[Violation]
    remarks: list[str] = field(default_factory=list)
    lines: dict[str, int] = field(default_factory=dict)
