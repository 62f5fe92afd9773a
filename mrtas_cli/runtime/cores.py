"""How many cores this process may use.

A container often sees all the cores of its host, though a control group allows it the time of only a few.
"""

import contextlib
import math
import os
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

_GROUPS = Path("/sys/fs/cgroup")
_OWN_GROUPS = Path("/proc/self/cgroup")
# The files that give a group's quota and then its period, in versions 2 and 1 of control groups.
_QUOTA_FILES = (
    ["./{group}/cpu.max"],
    ["cpu/{group}/cpu.cfs_quota_us", "cpu/{group}/cpu.cfs_period_us"],
)


def usable_cores() -> int:
    """The cores that this process may run on, or fewer under a container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    quotas = [quota for group in _enclosing_groups() for quota in _quotas_in_cores(group)]
    return min([cores or 1, *quotas])


def _enclosing_groups() -> set[PurePosixPath]:
    """The control groups of this process and all groups above them, since each of their quotas holds."""
    groups = {PurePosixPath("/")}
    with contextlib.suppress(OSError, ValueError):
        for line in _OWN_GROUPS.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            is_version_2 = not controllers
            if is_version_2 or "cpu" in controllers.split(","):
                groups |= {PurePosixPath(path), *PurePosixPath(path).parents}
    return groups


def _quotas_in_cores(group: PurePosixPath) -> Iterator[int]:
    """A quota is CPU time in each period. It is rounded up to whole cores."""
    for files in _QUOTA_FILES:
        # A group without a quota says "max" in version 2, which is no number, and -1 in version 1.
        with contextlib.suppress(OSError, ValueError):
            text = " ".join((_GROUPS / file.format(group=group)).read_text() for file in files)
            quota, period = map(int, text.split())
            if quota > 0 and period > 0:
                yield math.ceil(quota / period)
