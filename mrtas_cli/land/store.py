"""What has been worked out for a coast, as a run folder keeps it: plain arrays in a zip file."""

import contextlib
import hashlib
import io
from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import NDArray

from mrtas_cli.land.projection import Points
from mrtas_cli.mission.geo import Position

# Raise it with any change to how water, corners or ways are worked out.
_VERSION = 1
# Raise this one instead for a change to how untidy polygons or circles are read. A tidy coast has neither,
# so its stores stay good.
_MENDING_VERSION = 1


@dataclass
class KnownWays:
    """What has been worked out for one coast and clearance. Positions are numbered as they are met."""

    # The open water, which is the water that keeps the clearance.
    water: shapely.MultiPolygon
    # The pairs of corners that the visibility graph joins, or None until a graph has been built.
    pairs: NDArray[np.int32] | None = None
    numbers: dict[Position, int] = field(default_factory=dict)
    # For each position, the way from where it floats to open water. It is empty if there is none.
    approaches: list[Points] = field(default_factory=list)
    # For each position, the miles to every position with a lower number.
    rows: list[NDArray[np.float64]] = field(default_factory=list)
    # The ways that have been asked for, by the higher number and the lower.
    ways: dict[tuple[int, int], Points] = field(default_factory=dict)


def store_key(content: bytes, clearance: float, is_tidy: bool) -> str:
    version = _VERSION if is_tidy else f"{_VERSION}.{_MENDING_VERSION}"
    return f"{version} {float(clearance)} {hashlib.sha256(content).hexdigest()}"


def packed(known: KnownWays, key: str) -> bytes:
    lines = [*known.approaches, *known.ways.values()]
    file = io.BytesIO()
    np.savez(
        file,
        key=key,
        water=np.frombuffer(known.water.wkb, np.uint8),
        pairs=np.empty((0, 2), np.int32) if known.pairs is None else known.pairs,
        positions=np.array([(at.lat, at.lon) for at in known.numbers]).reshape(-1, 2),
        miles=np.concatenate([[], *known.rows]),
        ends=np.array(list(known.ways), np.int32).reshape(-1, 2),
        sizes=np.array(list(map(len, lines)), np.int32),
        points=np.concatenate([np.empty((0, 2)), *lines]),
    )
    return file.getvalue()


def unpacked(stored: bytes, key: str) -> KnownWays | None:
    """None for a store that is damaged, which its checksums show, or was made for something else."""
    # zipfile, numpy and shapely each raise errors of many kinds.
    with contextlib.suppress(Exception), np.load(io.BytesIO(stored), allow_pickle=False) as arrays:
        if arrays["key"] != key:
            return None
        positions = [Position(lat, lon) for lat, lon in arrays["positions"].tolist()]
        count, pairs = len(positions), arrays["pairs"].astype(np.int32).reshape(-1, 2)
        # The approaches come first, one for each position, and then the ways.
        lines = np.split(arrays["points"].astype(float).reshape(-1, 2), np.cumsum(arrays["sizes"]))[:-1]
        # The rows were stored end to end. Row n has n entries, so n(n - 1)/2 entries come before it.
        miles = arrays["miles"].astype(float).reshape(count * (count - 1) // 2)
        return KnownWays(
            water=shapely.MultiPolygon(shapely.from_wkb(arrays["water"].tobytes())),
            pairs=pairs if len(pairs) else None,
            numbers={position: number for number, position in enumerate(positions)},
            approaches=lines[:count],
            rows=[miles[row * (row - 1) // 2 :][:row] for row in range(count)],
            ways=dict(zip(map(tuple, arrays["ends"].tolist()), lines[count:], strict=True)),
        )
    return None
