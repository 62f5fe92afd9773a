"""Names in a GPX file that a chart plotter can tell apart."""

import hashlib
import itertools
from collections import Counter
from collections.abc import Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

# The oldest Garmin plotters keep only this many characters of a name.
_KEPT_CHARACTERS = 6


def tag_edition(document: Element) -> None:
    """Add a tag for this document, such as `#3FA2`, to the name of each element that has a description.

    OpenCPN drops a waypoint whose name and position it has already, and so would go on showing the boats and
    times of an earlier plan.
    """
    tag = hashlib.sha256(ElementTree.tostring(document)).hexdigest()[:4].upper()
    for name in document.findall(".//*[desc]/name"):
        name.text = f"{name.text} #{tag}"


def number_lookalikes(document: Element) -> None:
    """Put a serial number before each name that begins like another of its kind."""
    _number_lookalikes([*document.iter("rtept"), *document.iter("wpt")])
    _number_lookalikes(document.findall("rte"))
    _number_lookalikes(document.findall("trk"))


def _number_lookalikes(elements: Sequence[Element]) -> None:
    # A task is a waypoint and a point of some routes, and has one name in all of them.
    places: dict[tuple[str, str | None, str | None], list[Element]] = {}
    for element in elements:
        place = element.findtext("name", ""), element.get("lat"), element.get("lon")
        places.setdefault(place, []).extend(element.findall("name"))

    beginnings = Counter(_beginning(text) for text, _, _ in places)
    serials = itertools.count(1)
    for (text, _, _), names in places.items():
        if beginnings[_beginning(text)] > 1:
            numbered = (f"{serial:03} {text}" for serial in serials)
            unique = next(name for name in numbered if _beginning(name) not in beginnings)
            for name in names:
                name.text = unique


def _beginning(name: str) -> str:
    return name[:_KEPT_CHARACTERS].rstrip().casefold()
