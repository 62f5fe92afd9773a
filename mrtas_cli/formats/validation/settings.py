"""Search settings as they are typed, under `solver` or as flags."""

import contextlib
from typing import Any

from mrtas_cli.formats.document import Document
from mrtas_cli.formats.values import TRUTHS, BadValue, Context, as_number, as_text, key_of
from mrtas_cli.formats.values.quantities import as_moment, as_resource, as_time
from mrtas_cli.settings.settings import CHOICES, SHARES, setting_fault


def read_solver(document: Document, context: Context) -> dict[str, Any]:
    typed = document.at(("solver",))
    settings = {}
    for spelling, value in typed.items() if isinstance(typed, dict) else ():
        if value is None:
            continue
        name, trail = key_of(spelling), ("solver", spelling)
        try:
            settings[name] = setting_value(name, value, context)
        except BadValue as error:
            document.fault(trail, f"solver: {name} {error.cause}", error.remedy)
        else:
            if fault := setting_fault(name, settings[name]):
                document.fault(trail, f"solver: {fault.cause}", fault.remedy)
            elif name == "max_mct":
                document.check_moment(trail, context)
    return settings


def setting_value(name: str, typed: object, context: Context) -> object:
    """Raises `BadValue` for a quantity that cannot be read. All else is left for `setting_fault` to judge."""
    if isinstance(typed, int | float):
        return typed
    text = as_text(typed)
    if name in CHOICES:
        return key_of(text).replace("_", "-")
    if name in SHARES:
        return text
    # Seeds have more digits than a float keeps.
    if text.isdecimal() and len(text) < 30 and not (name == "max_mct" and context.start):
        return int(text)
    if name == "max_mct" and context.start:
        return as_moment(text, context)
    with contextlib.suppress(BadValue):
        return as_number(text)
    if name == "time_limit":
        return as_time(text, Context("s"))
    if name in ("max_mct", "max_rc"):
        return (as_moment if name == "max_mct" else as_resource)(text, context)
    return TRUTHS.get(text.lower(), text)
