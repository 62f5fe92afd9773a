"""What this machine offers: its cores, and the optional parts of the installation."""

import contextlib
import math
import os
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path, PurePosixPath

from mrtas_cli.wording.faults import Fault, InputError

EXTRAS = {
    "study": ("pymoo", "scipy", "threadpoolctl"),
    "cluster": ("distributed",),
    "coast": ("roaring_landmask",),
}

_GROUPS, _OWN_GROUPS = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


def install_advice(extra: str) -> str:
    """mrtas is on no package index, so its extras come from its own folder."""
    return f'In your clone of mrtas, run: pip install ".[{extra}]"'


def require_extra(extra: str) -> None:
    if missing := [module for module in EXTRAS[extra] if find_spec(module) is None]:
        raise InputError(Fault(f"this needs {', '.join(missing)}", install_advice(extra)))


def usable_cores() -> int:
    """The cores that this process may run on, or fewer under a container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *_quotas()])


def _quotas() -> Iterator[int]:
    """Of this process's control groups and those above them, in versions 2 and 1. Rounded up to cores."""
    groups = {PurePosixPath("/")}
    with contextlib.suppress(OSError, ValueError):
        for line in _OWN_GROUPS.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                groups |= {PurePosixPath(path), *PurePosixPath(path).parents}
    for group in groups:
        for files in (["./{}/cpu.max"], ["cpu/{}/cpu.cfs_quota_us", "cpu/{}/cpu.cfs_period_us"]):
            # No quota is "max" in version 2, and -1 in version 1.
            with contextlib.suppress(OSError, ValueError):
                words = " ".join((_GROUPS / file.format(group)).read_text() for file in files).split()
                quota, period = map(int, words)
                if quota > 0 and period > 0:
                    yield math.ceil(quota / period)
