"""A ground station's file for each USV: its name, and what the operator must know before loading it."""

import itertools
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan
from mrtas_cli.views.captions import usv_title
from mrtas_cli.views.ground_stations import SMALL_BOARD_ITEMS, item_count, qgc_plan, waypoints_file
from mrtas_cli.views.itinerary import itineraries
from mrtas_cli.wording.positions import degrees_and_minutes

_LONGEST_STEM = 50


def mission_files(
    scenario: Scenario, plan: Plan, kind: str, note: Callable[[str], None], warn: Callable[[str], None]
) -> Iterator[tuple[str, str | None]]:
    """For each USV, the name of its file, and the content or None if it has nothing to do."""
    write, suffix = (qgc_plan, "plan") if kind == "qgc" else (waypoints_file, "waypoints")
    stems = file_stems([usv.id for usv in scenario.usvs])
    is_any_renamed = any(stem != usv for usv, stem in stems.items())
    for itinerary in itineraries(scenario, plan):
        usv = itinerary.usv
        name = f"mission-{stems[usv.id]}.{suffix}"
        if not itinerary.ahead:
            yield name, None
            if scenario.progress and usv.id not in scenario.progress.lost:
                note(
                    f"{usv_title(usv)} has nowhere more to go, and so no .{suffix} file. "
                    "If it has an earlier mission, switch it to LOITER, or it will sail on"
                )
            continue
        yield name, write(scenario, itinerary)
        if is_any_renamed:
            note(f"{name} is for {usv_title(usv)}")
        if (first := itinerary.ahead[0]).past:
            note(
                f"{name} begins at {degrees_and_minutes(itinerary.route[0])}, where {usv_title(usv)} is "
                f"reckoned to be on the track of task {first.stop.id}. If the boat is past that point, "
                "it will turn back: move the first waypoint to the boat, and delete any that it has passed"
            )
        if (count := item_count(scenario, itinerary)) > SMALL_BOARD_ITEMS:
            warn(
                f"{name} has {count:,} items, and a board with 16 kB of storage refuses more than "
                f"{SMALL_BOARD_ITEMS}. Use a larger board, or split the mission and load it in parts."
            )
    if scenario.progress:
        note(
            f"after loading a replanned .{suffix} file, set the boat's current item to 1. "
            "Otherwise ArduPilot goes on from the item that it had reached, and skips all before it"
        )


def file_stems(ids: Sequence[str]) -> dict[str, str]:
    """For each id, a stem that any file system takes and tells from the others.

    Ids that can stand in a file's name choose first, so that no other boat's file is named after them.
    """
    safe = {id_: re.sub(r"[^\w-]", "_", id_)[:_LONGEST_STEM] for id_ in ids}
    owners: dict[str, str] = {}
    for id_ in ids:
        if safe[id_] == id_:
            owners.setdefault(_folded(id_), id_)
    stems = {id_: id_ for id_ in owners.values()}
    for id_ in ids:
        if id_ not in stems:
            numbered = (f"{safe[id_]}-{number}" for number in itertools.count(2))
            candidates = itertools.chain([safe[id_]], numbered)
            stems[id_] = next(stem for stem in candidates if _folded(stem) not in owners)
            owners[_folded(stems[id_])] = id_
    return stems


def _folded(stem: str) -> str:
    """Windows and macOS ignore letter case, and macOS also how a character is composed."""
    return unicodedata.normalize("NFD", stem.upper().casefold())
