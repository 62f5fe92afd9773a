"""The first line of a run's scenario.yaml, which tells whether a person has edited the file."""

import hashlib
from pathlib import Path

_STAMP = "# Written by mrtas, checksum {}. If you edit this file, --force keeps a copy of it.\n"


def stamped(yaml: str) -> bytes:
    """With a first line by which `is_untouched` knows it."""
    return _stamp(body := yaml.encode()) + body


def is_untouched(file: Path) -> bool:
    try:
        first, _, body = file.read_bytes().partition(b"\n")
    except OSError:
        return False
    return first + b"\n" == _stamp(body)


def _stamp(body: bytes) -> bytes:
    return _STAMP.format(hashlib.sha256(body).hexdigest()[:12]).encode()
