"""Runs that release 0.2.0 wrote over synthetic coasts. It misread all of them but `range`."""

import shutil
from pathlib import Path

import pytest

from tests.commands import mrtas

RUNS = Path(__file__).with_name("misread_coast")
NAMES = sorted(folder.name for folder in RUNS.iterdir())


def copy_of(name, tmp_path):
    return shutil.copytree(RUNS / name, tmp_path / name)


@pytest.mark.parametrize("name", NAMES)
def test_the_run_is_shown_reported_and_checked(name, tmp_path):
    run = copy_of(name, tmp_path)
    assert mrtas("show", run).code == 0
    assert mrtas("show", run, "--plan", "fastest").code == 0
    assert mrtas("report", run, "--format", "html,gpx,geojson,waypoints,qgc").code == 0
    assert mrtas("check", run).code in (0, 1)
