"""A scenario is saved in the oldest format that has all its keys."""

from dataclasses import replace

import pytest

from mrtas_cli.formats import keys
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Haven, Scenario, Switch, Task, Usv

HERE = Position(50, 0)
MISSION = Scenario(
    name="synthetic",
    usvs=(Usv("A", position=HERE, speed=10),),
    tasks=tuple(Task(name, duration=5, resource=1, position=HERE) for name in ("tow", "survey")),
    havens=(Haven("quay", HERE, time=5),),
    switching=(Switch("tow", "survey", 2),),
)


@pytest.mark.parametrize(
    ("record", "key"), [("USV", "speed"), ("TASK", "duration"), ("HAVEN", "time"), ("SWITCH", "time")]
)
def test_a_key_that_is_declared_newer_raises_the_format(record, key, monkeypatch):
    assert keys.format_of(MISSION) == 2
    declared = getattr(keys, record).keys
    monkeypatch.setitem(declared, key, replace(declared[key], since=3))
    assert keys.format_of(MISSION) == 3
