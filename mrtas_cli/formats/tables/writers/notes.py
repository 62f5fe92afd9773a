"""The notes on a template's headings, which say what goes into each column."""

from mrtas_cli.formats.keys import SCENARIO
from mrtas_cli.formats.values.records import Key

# The keys whose cell may list a figure for each USV.
PER_USV_KEYS = ("duration", "resource")

# The notes on columns that hold no single key.
DEMAND = (
    "How much {name} the task needs. With any under Available USVs, it may go to each USV whose limits for "
    "{name} enclose this figure. Leave it blank if the task needs none."
)
LIMITS = {
    "Lower": "The least demand for {name} that this USV can take, usually 0. Give both limits, or neither.",
    "Upper": "The greatest demand for {name} that this USV can take. Give both limits, or neither.",
}
PART = "The part of the task's resource that goes on {name}. The parts add up to its resource."
BEFORE = "A task that must end before the one under After starts."
AFTER = "The task that waits for the one under Before."
SETTING = "Something that holds for the whole mission, or a search setting such as time_limit or seed."
VALUE = "The value of the setting on the left. Leave it blank for the default."

# How to type a kind of value, after what the key says of itself.
_TYPING = {
    "time": "Such as 20, 1.5 h or 0:45.",
    "moment": "Time since the start or, if the mission has a start, a clock time such as 16:30.",
    "flag": "Yes or no.",
    "ids": "Separate them with commas.",
    "team": "Such as 2, or tug + rescue.",
}
_SIGHTING = "Such as 15 min ago or, if the mission has a start, a clock time such as 23:05."
_PER_USV = "One figure for all its USVs, or a list in their order."


def note_on(key: Key) -> str:
    typing = _SIGHTING if key.kind.is_past else _TYPING.get(key.kind.name)
    lines = (key.help, typing, _PER_USV if key.name in PER_USV_KEYS else None)
    return "\n".join(filter(None, lines))


def note_on_setting(name: str) -> str:
    """The note on a row of the sheet Mission."""
    if name == "format":
        return "The version of this file's format. Leave it as it is."
    if name in SCENARIO.keys:
        return note_on(SCENARIO.keys[name])
    return "A search setting. mrtas solve --help explains it, and a flag on that command wins over it."
