"""Lists of seeds as people type them."""

import re

from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.settings import WHOLE_RANGES

MOST_SEEDS = 1_000_000


def read_seeds(text: str) -> list[int]:
    """`1-30`, `7`, or several of those with commas or spaces between. Each seed comes once, in order."""
    seeds: set[int] = set()
    faults = []
    parts = re.findall(r"[^\s,;，\[\]]+", re.sub(r"\s*(-|–|\.\.)\s*", "-", text))
    for part in parts or [text]:
        match = re.fullmatch(r"([0-9]{1,30})(?:-([0-9]{1,30}))?", part)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not match:
            cause, remedy = f"{part!r} is no seed or range", "Write it like 1-30 or 1,4,10-12."
        elif last < first:
            cause, remedy = f"{part} runs backwards", f"Write {last}-{first}."
        elif last > WHOLE_RANGES["seed"][1]:
            cause, remedy = f"{last} is too large", f"The largest seed is {WHOLE_RANGES['seed'][1]}."
        elif len(seeds) + last - first >= MOST_SEEDS:
            cause, remedy = f"{part} makes more than {MOST_SEEDS:,} seeds", "Split the batch."
        else:
            seeds.update(range(first, last + 1))
            continue
        faults.append(Fault(cause, remedy, "--seeds"))
    if faults:
        raise InputError(faults)
    return sorted(seeds)
