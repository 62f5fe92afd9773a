"""Run the benchmarks: `python -m benchmarks [--data FOLDER] [NAME ...]`."""

import argparse
import importlib
from pathlib import Path

NAMES = ("speed", "scaling", "fronts", "shortest", "ablation", "loading", "replanning", "report", "studies")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--data", type=Path, help="a folder of instances; see docs/benchmarks.md")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {', '.join(NAMES)}; default all")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(NAMES):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    if arguments.data and not arguments.data.is_dir():
        parser.error(f"no such folder: {arguments.data}")
    for name in arguments.names or NAMES:
        print(f"## {name}\n", flush=True)
        importlib.import_module(f"benchmarks.{name}").run(arguments.data)


if __name__ == "__main__":
    main()
