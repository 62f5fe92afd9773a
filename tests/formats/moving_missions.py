"""A small synthetic mission whose one task takes the keys under test, as YAML and as a table."""

import pytest

from mrtas_cli.formats.events import parse_events
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.wording.faults import InputError

# The keys stand on line 10, and further ones on the lines below it.
MISSION = """\
start: "00:20"
usvs:
  - {id: a, position: 54°N 10°E, speed: 20}
  - {id: b, position: 54°N 10°E, speed: 20}
havens:
  - {id: port2, name: Town quay, position: 54°N 10°E}
tasks:
  - id: t
    position: 54.05°N 10°E
"""
OTHER_TABLES = """
USV,Position,Speed
a,54°N 10°E,20
b,54°N 10°E,20

Haven,Name,Position
port2,Town quay,54°N 10°E

Setting,Value
start,00:20
"""


def read(*lines, top="", **how):
    return parse_scenario(
        (MISSION + "".join(f"    {line}\n" for line in lines) + top).encode(), "m.yaml", **how
    )


def task_with(*lines):
    return read("duration: 5", *lines).tasks[0]


def read_row(headings, cells, figures="5,1"):
    text = f"Task,Available USVs,Duration,Resource,Position,{headings}\nt,a,{figures},54.05°N 10°E,{cells}\n"
    return parse_scenario((text + OTHER_TABLES).encode(), "m.csv")


def events_of(*events, now="01:00"):
    text = f'now: "{now}"\nevents:\n' + "".join(f"  - {event}\n" for event in events)
    return parse_events(text.encode(), "e.yaml", read("duration: 5"))


def fault_of(reader, *arguments, **how):
    with pytest.raises(InputError) as raised:
        reader(*arguments, **how)
    (fault,) = raised.value.faults
    return fault
