"""Measure speed and quality beside peers. docs/benchmarks.md describes each part."""

import argparse
import importlib
import io
import sys
import time
import traceback
from contextlib import redirect_stdout
from pathlib import Path
from typing import TextIO

from benchmarks.options import Options

PARTS = {
    "wide-area": "wide_area.run",
    "tours": "published.tours",
    "solomon": "published.solomon",
    "mixed-fleet": "published.mixed_fleet",
    "split": "published.split",
    "orienteering": "published.orienteering",
    "cumulative": "published.cumulative",
    "multi-skill": "published.multi_skill",
    "fronts": "fronts.run",
    "shortest": "shortest.run",
    "incident": "scaling.rescue",
    "steadiness": "steadiness.run",
    "moving": "moving.run",
    "largest": "scaling.largest",
    "effort": "scaling.effort",
    "threads": "scaling.threads",
    "limits": "scaling.limits",
    "first-run": "speed.first_run",
    "speed": "speed.run",
    "mutation": "speed.mutation",
    "replanning": "replanning.run",
    "risk": "risk.run",
    "land": "land.run",
    "loading": "loading.run",
    "baseline": "baseline.run",
    "report": "report.run",
    "studies": "studies.run",
    "ablation": "ablation.run",
    "rescue-ablation": "rescue_ablation.run",
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(PARTS)}; by default all")
    add("--data", type=Path, help="a folder of instances")
    add("--match", default="", help="only instances whose name has this regular expression")
    add("--seeds", type=int, default=len(Options.seeds), help="how many seeds a figure is taken over")
    add("--recorded", action="store_true", help="run no peer; show the data folder's recorded figures")
    add("--baseline", type=Path, help="a checkout of another version, to run beside this one")
    add("--time-scale", type=float, default=1, help="a factor on the time limits of contests, for a trial")
    add("--long-run", type=float, default=Options.long_run, help="the seconds of the long run in steadiness")
    add("--output", type=Path, default=Options.output, help="the folder that gets a file for each part")
    given = vars(parser.parse_args())
    parts = given.pop("parts") or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    if given["data"] and not given["data"].is_dir():
        parser.error(f"no such folder: {given['data']}")
    if given["baseline"] and not (given["baseline"] / "mrtas_cli").is_dir():
        parser.error(f"not a checkout of mrtas: {given['baseline']}")
    if given["seeds"] < 1 or given["time_scale"] <= 0 or given["long_run"] <= 0:
        parser.error("--seeds, --time-scale and --long-run must be positive")
    options = Options(**given | {"seeds": tuple(range(1, given["seeds"] + 1))})
    options.output.mkdir(parents=True, exist_ok=True)
    failed = [part for part in parts if not _run(part, options)]
    if failed:
        print(f"Failed: {', '.join(failed)}", file=sys.stderr)
    return bool(failed)


def _run(part: str, options: Options) -> bool:
    """Whether it ran to its end. A part that fails does not cost the hours of the others."""
    module, function = PARTS[part].split(".")
    began = time.monotonic()
    with (
        (options.output / f"{part}.md").open("w", encoding="utf-8") as file,
        redirect_stdout(_Copies(sys.stdout, file)),
    ):
        print(f"## {part}\n\n`python -m benchmarks {' '.join(sys.argv[1:])}`\n")
        try:
            getattr(importlib.import_module(f"benchmarks.{module}"), function)(options)
        except Exception:
            traceback.print_exc(file=sys.stdout)
            return False
        print(f"This took {(time.monotonic() - began) / 60:.1f} minutes.\n")
    return True


class _Copies(io.TextIOBase):
    def __init__(self, *streams: TextIO) -> None:
        self.streams = streams

    def write(self, text: str) -> int:
        for stream in self.streams:
            stream.write(text)
            stream.flush()
        return len(text)


if __name__ == "__main__":
    sys.exit(main())
