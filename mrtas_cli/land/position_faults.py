"""What is wrong or doubtful about a mission's positions, given the land."""

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from mrtas_cli.land.geojson import GIVE_POLYGONS
from mrtas_cli.land.landmass import Landmass
from mrtas_cli.land.projection import METRES_PER_MILE, REACH
from mrtas_cli.land.shore import FARTHEST_INLAND
from mrtas_cli.mission.geo import Position
from mrtas_cli.wording.faults import Fault
from mrtas_cli.wording.positions import degrees_and_minutes, same_position_note
from mrtas_cli.wording.words import first_few

# A file with no land within this many miles of a mission is taken to describe other waters.
_FARTHEST_MILES = 100


def position_fault(land: Landmass, position: Position, what: str, others: Sequence[str] = ()) -> Fault | None:
    """Why no boat can be at the position. `what` names it, as in `task 4`, and `others` lie there too."""
    if land.afloat(position) is not None:
        return None
    remedy = _remedy_for(land, position)
    if land.covers(position):
        cause = f"lies on land, over {FARTHEST_INLAND} m from any water of {land.file_name}"
    elif land.area:
        cause = f"lies outside the area that {land.file_name} was cut to"
        remedy += " If it is right, cut the coast again with `mrtas coast`."
    else:
        cause = f"lies over {REACH * 60:,} miles from the middle of {land.file_name}"
        remedy += " In GeoJSON the longitude comes first."
    return Fault(f"{what} at {_as_typed(position)} {cause}", remedy + same_position_note(others))


def moved_position_warning(
    land: Landmass, position: Position, what: str, others: Sequence[str] = ()
) -> str | None:
    """A position that lies a little inland is moved to the water, and the user is told where to."""
    afloat = land.afloat(position)
    if afloat is None or not land.is_on_land(position):
        return None
    (moved,) = land.projection.positions(afloat[None])
    metres = math.dist(afloat, land.projection.point(position))
    where = f"{metres:.0f} m to the nearest water, at {degrees_and_minutes(moved)}"
    return f"{what} lies on land in {land.file_name}, and is moved {where}.{same_position_note(others)}"


def distant_land_fault(land: Landmass, positions: Iterable[Position]) -> Fault | None:
    """A file of other waters would change no leg, and the routes would still claim to avoid the land."""
    if land.area:
        # The cut says which waters the file describes, and each position is tested against it.
        return None
    afloat = [position for position in positions if land.afloat(position) is not None]
    if not afloat or _has_land_near(land, afloat):
        return None
    cause = f"{land.file_name} has no land within {_FARTHEST_MILES} miles of the mission"
    return Fault(cause, "Check that it is the right file, with longitudes first, or remove `coast`.")


def inverted_land_fault(land: Landmass, names: Mapping[Position, str]) -> Fault | None:
    """A file that draws the sea, or the area to work in, puts most of the mission on land."""
    far_inland = [position for position in names if land.afloat(position) is None and land.covers(position)]
    if land.area or not far_inland or len(names) < 2:
        return None
    is_mostly_far_inland = 2 * len(far_inland) > len(names)
    if not is_mostly_far_inland and not all(map(land.is_on_land, names)):
        return None
    cause = (
        f"the polygons of {land.file_name} seem to be the water, not the land: most of the mission lies "
        f"inside them, such as {first_few([names[position] for position in far_inland], 3)}"
    )
    remedy = f"{GIVE_POLYGONS} If they are the land, correct the positions"
    corrections = {_likely_correction(land, position) for position in far_inland}
    if len(corrections) == 1 and (correction := corrections.pop()):
        return Fault(cause, f"{remedy}: with {correction}, they would be on the water.")
    return Fault(cause, f"{remedy}.")


def _remedy_for(land: Landmass, position: Position) -> str:
    move = _move_to_the_sea(land, position)
    if correction := _likely_correction(land, position):
        remedy = f"Check it: with {correction}, it would be on the water."
        return f"{remedy} If that is not meant, give {move}." if move else remedy
    if move:
        return f"Give {move}."
    remedy = "Check whether latitude and longitude are swapped, or one has the wrong sign."
    if land.covers(position) and not land.area:
        remedy += " If the file's polygons are the water, give polygons of the land instead."
    return remedy


def _move_to_the_sea(land: Landmass, position: Position) -> str | None:
    """Words for a position on the water close by. A harbour's position is often that of its town."""
    if not land.covers(position):
        return None
    point = land.projection.point(position)
    if (nearest := land.shore.nearest_sea(point)) is None:
        return None
    (afloat,) = land.projection.positions(nearest[None])
    metres = math.dist(nearest, point)
    return f"a position on the water, such as {_as_typed(afloat)}, which is {metres:,.0f} m away"


def _as_typed(position: Position) -> str:
    """In decimal degrees, to be found in a scenario or typed into one."""
    return f"{position.lat:.5f}, {position.lon:.5f}"


def _likely_correction(land: Landmass, position: Position) -> str | None:
    """The correction of a common typing error that would put the position on the file's waters."""
    corrections = {
        "latitude and longitude swapped": Position(position.lon, position.lat),
        "the longitude's sign changed": Position(position.lat, -position.lon),
        "the latitude's sign changed": Position(-position.lat, position.lon),
    }
    for correction, corrected in corrections.items():
        is_afloat = abs(corrected.lat) <= 90 and land.afloat(corrected) is not None
        if is_afloat and (land.area or _has_land_near(land, [corrected])):
            return correction
    return None


def _has_land_near(land: Landmass, afloat: list[Position]) -> bool:
    points = np.array([land.afloat(position) for position in afloat])
    return land.shore.has_land_near(points, _FARTHEST_MILES * METRES_PER_MILE)
