"""What the command line of the benchmarks sets."""

import re
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Options:
    data: Path | None = None
    seeds: tuple[int, ...] = (1, 2, 3)
    # Only instances whose name has this pattern.
    match: str = ""
    # Peers are not run; their figures come from the data folder, where it has them.
    recorded: bool = False
    # A checkout of another version, to run beside this one.
    baseline: Path | None = None
    # A factor on every time limit.
    time_scale: float = 1
    # The seconds of the long run that `steadiness` sets beside the default effort.
    long_run: float = 600
    output: Path = Path("runs/benchmarks")

    def wants(self, name: str) -> bool:
        return bool(re.search(self.match, name))

    def instances(self, folder: str) -> list[Path]:
        """The wanted files of a family, in natural order."""
        if not self.data or not (self.data / folder).is_dir():
            print(f"This needs the instances of `{folder}`: make bench DATA=folder\n")
            return []
        paths = [path for path in (self.data / folder).iterdir() if self.wants(path.stem)]
        return sorted(paths, key=lambda path: [w.zfill(9) if w.isdigit() else w for w in _words(path.stem)])


def _words(name: str) -> list[str]:
    return re.split(r"(\d+)", name)
