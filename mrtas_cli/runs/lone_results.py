"""Tells a result on its own, in a pipe or saved by a script, from a scenario and from a run folder."""

import json
import os
from pathlib import Path

from mrtas_cli.formats.files import STDIN, piped_bytes
from mrtas_cli.formats.limits import MOST_FILE_BYTES, MOST_RUN_FILE_BYTES
from mrtas_cli.runs.names import RESULT, SCENARIO
from mrtas_cli.runs.replacing import PENDING

# Enough to pass a byte-order mark and blank lines, and see whether JSON follows.
_OPENING_BYTES = 256


def is_lone_result(source: str | Path) -> bool:
    """A file is one if it carries its mission, and is not the pareto.json of a run folder."""
    if source == STDIN:
        # Results of every version have this key. An older one in a pipe is then told that it lacks a mission.
        return _has_key(piped_bytes(MOST_FILE_BYTES), "stopped_by")
    path = Path(source)
    # pathlib's test raises on odd names. A named pipe is no file, and could not be read a second time.
    if not os.path.isfile(path) or _is_result_of_folder(path):  # noqa: PTH113
        return False
    try:
        with path.open("rb") as file:
            opening = file.read(_OPENING_BYTES)
            return is_json_object(opening) and _has_key(
                opening + file.read(MOST_RUN_FILE_BYTES), "scenario_files"
            )
    except OSError:
        return False


def is_json_object(content: bytes) -> bool:
    return _text(content[:_OPENING_BYTES]).lstrip().startswith("{")


def _is_result_of_folder(path: Path) -> bool:
    """A run that is half replaced may lack its scenario.yaml for the moment."""
    return path.name == RESULT and any(path.with_name(name).exists() for name in (SCENARIO, PENDING))


def _has_key(content: bytes, key: str) -> bool:
    return is_json_object(content) and f'"{key}":' in _text(content)


def _text(content: bytes) -> str:
    return content.decode(json.detect_encoding(content), errors="replace")
