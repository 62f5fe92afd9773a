"""The folder of a batch or of studies. Each result's name includes a fingerprint of all its inputs.

So nothing stale can be taken for it, and no other result is ever in its way.
"""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mrtas_cli import __version__
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.runs.folder import reserved_folder
from mrtas_cli.wording.faults import Fault, InputError


def fingerprint(*parts: object) -> str:
    """Of values that JSON can hold, and of this version of mrtas."""
    return hashlib.sha256(json.dumps([__version__, *parts], sort_keys=True).encode()).hexdigest()[:12]


def scenario_fingerprint(scenario: Scenario, *parts: object) -> str:
    """A coast counts by its content, wherever its file lies."""
    from mrtas_cli.formats.save import scenario_data

    coast = hashlib.sha256(scenario.coast.content).hexdigest() if scenario.coast else ""
    return fingerprint(scenario_data(scenario, coast), *parts)


@contextmanager
def workspace(folder: Path, command: str, force: bool) -> Iterator[Path]:
    """A new or empty folder, or one that the same command has worked in; kept from others meanwhile."""
    mark = folder / f".mrtas-{command}"
    with reserved_folder(folder, command, force=True):
        if not (force or mark.exists()) and any(folder.iterdir()):
            remedy = "Choose another folder, or write into this one with --force."
            raise InputError(Fault(f"the folder is not empty, and holds no {command}", remedy, str(folder)))
        mark.write_text(f"`mrtas {command}` resumes in a folder that has this file.\n")
        yield folder
