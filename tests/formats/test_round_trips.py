import csv
import io
import json
from dataclasses import replace
from datetime import UTC, datetime, time
from pathlib import Path

import openpyxl
import pytest
import yaml
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from mrtas_cli.formats.convert import scenario_bytes
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.formats.values import tidy
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import SPEED_FACTORS, Option, Scenario, Switch, Task, Usv
from mrtas_cli.mission.stops import Slot
from mrtas_cli.mission.units import ticks, units
from tests.missions import random_mission
from tests.rescues import random_rescue

SUFFIXES = ["yaml", "json", "xlsx", "csv", "tsv"]
AWKWARD = [
    *(
        "NO",
        "007",
        "7",
        "1.10",
        "1.1",
        "1",
        "2",
        "10",
        "=1+1",
        "[red]",
        "救援",
        "1, 2",
        "a;b",
        "-",
        "-1",
        "+1",
    ),
    *(
        "@x",
        "'=x",
        "'",
        '"q"',
        "a b",
        "null",
        "~",
        "any",
        "1e3",
        "1:30",
        "#x",
        "a: b",
        "*x",
        "<<",
        "1-2",
        "🚤",
    ),
    *("_x000A_", "Total", "Task", "USV", "none", "1200", "\\", "{a}", "$x$", "</script><b>"),
]
ids = st.sampled_from(AWKWARD)
names = ids | st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0\r"), max_size=6).map(
    tidy
)
amounts = st.integers(0, 2000) | st.integers(1, 10**10).map(units) | st.sampled_from([1.125, 10**9 // 100])
capabilities = st.sampled_from(["communication", "sonar", "no", "007", "声呐", "range_(nm)", "a:b"])
shares = st.dictionaries(capabilities, amounts, max_size=2)
positions = st.builds(Position, st.floats(-90, 90), st.floats(-180, 180))


@st.composite
def resources(draw):
    parts = draw(shares)
    return (units(sum(map(ticks, parts.values()))), parts) if parts else (draw(amounts), None)


@st.composite
def scenarios(draw):
    def maybe(strategy, default=None):
        return draw(st.just(default) | strategy)

    at_sea = draw(st.booleans())
    usv_ids, task_ids = (draw(st.lists(ids, min_size=1, max_size=4, unique=True)) for _ in range(2))
    usvs = [
        Usv(
            usv,
            draw(names),
            {name: (low, 10**8) for name, low in draw(shares).items()},
            position=maybe(positions),
            speed=draw(st.floats(1, 50)) if at_sea else None,
            transit_resource=maybe(st.floats(0.01, 3), 0),
            ready=maybe(amounts, 0),
            endurance=maybe(amounts),
            reserve=maybe(st.floats(0, 0.9), 0.2),
        )
        for usv in usv_ids
    ]
    tasks = []
    for number, task_id in enumerate(task_ids):
        task = Task(
            task_id,
            draw(names),
            after=tuple(other for other in task_ids[number + 1 :] if draw(st.booleans())),
            position=draw(positions) if at_sea else None,
            release=maybe(amounts, 0),
            deadline=maybe(amounts),
            sea_state=maybe(st.integers(1, 5)),
        )
        if crew := draw(st.lists(st.sampled_from(usv_ids), unique=True)):
            options = tuple(Option(usv, draw(amounts), *draw(resources())) for usv in crew)
            tasks.append(replace(task, options=options, demand=draw(shares)))
        else:
            resource, parts = maybe(resources(), (None, None))
            demand = {name: low for name, (low, _) in usvs[0].limits.items()}
            tasks.append(replace(task, duration=draw(amounts), resource=resource, parts=parts, demand=demand))
    return Scenario(
        draw(names),
        tuple(usvs),
        tuple(tasks),
        time_unit=draw(st.sampled_from(["s", "min", "h"])),
        solver=maybe(st.just({"seed": 2**63 - 1, "exact": False, "decoder": "greedy", "pm0": 0.25}), {}),
        sea_state=draw(st.integers(1, 5)),
        speed_factors=maybe(st.just((1, 0.9, 0.8, 0.7, 1 / 3)), SPEED_FACTORS),
        switching=maybe(st.just((Switch(task_ids[0], task_ids[-1], 2.5, maybe(st.just(usv_ids[0]))),)), ()),
    )


def through(scenario, suffix):
    notes = []
    content = scenario_bytes(scenario, Path(f"m.{suffix}"), notes.append)
    return parse_scenario(content, f"m.{suffix}"), notes


@pytest.mark.parametrize("suffix", SUFFIXES)
@settings(
    max_examples=60, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
@given(scenario=scenarios())
def test_every_format_keeps_the_scenario(suffix, scenario):
    assert through(scenario, suffix) == (scenario, [])


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
def test_a_row_of_words_that_could_be_headings_is_kept(suffix):
    usvs = (Usv("1"), Usv("Task", "USV", type="NO", speed=5), Usv("Before", "After"))
    tasks = (Task("NO", duration=1), Task("Task", "USV", after=("NO",), duration=2))
    scenario = Scenario("m", usvs, tasks)
    assert through(scenario, suffix) == (scenario, [])


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_every_format_keeps_missions_at_sea(suffix):
    for seed in range(5):
        scenario = random_mission(seed, sea=True)
        assert through(scenario, suffix) == (scenario, [])


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
def test_tables_keep_rescues(suffix):
    for seed in range(12):
        scenario = random_rescue(seed)
        usvs = tuple(
            replace(usv, type=("tug", "RIB 2", "")[(n // 2 + seed) % 3])
            for n, usv in enumerate(scenario.usvs)
        )
        start, unit = (
            (None, time(23, 30), datetime(2026, 3, 2, 8, tzinfo=UTC))[seed % 3],
            ("", "L", "points", "€")[seed % 4],
        )
        scenario = replace(scenario, usvs=usvs, start=start, resource_unit=unit, clearance=50 + 10 * seed)
        assert through(scenario, suffix) == (scenario, [])


@pytest.mark.parametrize("team", [2, (("1",),), (("1", "a/b"), ("2x",)), (("1", "c"), ("c",))])
def test_tables_keep_any_team(team):
    usvs = tuple(map(Usv, ("1", "a/b", "2x", "c")))
    scenario = Scenario("m", usvs, (Task("t", duration=1, team=team),))
    assert through(scenario, "csv") == (scenario, [])


def replanned():
    usvs = (Usv("007", position=Position(1 / 3, -179.9), speed=20), Usv("NO", speed=9))
    tasks = tuple(Task(task, duration=4, position=Position(0.5, 179.9)) for task in ("1.10", "b"))
    past = Progress(
        now=2_000_000_000.5,
        started=(Slot("1.10", "007", 3.25, 9, 0, 0, 3.25, 0.000001),),
        abandoned=(Slot("gone", "NO", 1, 2, 0.333333),),
        passages=(
            Passage("007", 9, 11, Position(0.1 + 0.2, 1e-9), 1.5, 4),
            Passage("NO", 0, 1, Position(0, 0)),
        ),
        lost={"NO": 2},
    )
    return Scenario("replanned", usvs, tasks, progress=past)


@pytest.mark.parametrize("suffix", ["yaml", "json"])
def test_progress_is_kept_exactly(suffix):
    for scenario in (replanned(), replace(replanned(), progress=Progress(), tasks=())):
        assert through(scenario, suffix) == (scenario, [])


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
def test_tables_name_the_progress_that_they_cannot_hold(suffix):
    kept, (note,) = through(replanned(), suffix)
    assert kept == replace(replanned(), progress=None)
    assert "cannot hold progress" in note


def test_a_workbook_names_text_that_is_too_long_and_keeps_a_long_list():
    tasks = [Task(f"{number:0200}", duration=1) for number in range(200)]
    last = Task("last", name="x" * 40_000, duration=1, after=tuple(task.id for task in tasks))
    kept, (note,) = through(Scenario("long", (Usv("1"),), (*tasks, last)), "xlsx")
    assert kept.tasks[-1].after == last.after
    assert "cannot hold the name of task last" in note


def test_other_programs_read_our_text_as_text():
    scenario = Scenario("m", (Usv("1"),), tuple(Task(text, text, duration=1) for text in AWKWARD))

    def written(suffix):
        return scenario_bytes(scenario, Path(f"m.{suffix}"))

    assert [str(task["name"]) for task in yaml.safe_load(written("yaml"))["tasks"]] == AWKWARD
    assert [task["id"] for task in json.loads(written("json"))["tasks"]] == AWKWARD
    sheet = openpyxl.load_workbook(io.BytesIO(written("xlsx")))["Tasks"]
    cells = [cell for cell in sheet["A"][1:] if "_x" not in cell.value]
    assert [cell.value for cell in cells] == [text for text in AWKWARD if "_x" not in text]
    assert {(cell.data_type, cell.number_format) for cell in cells} == {("s", "@")}
    fields = [field for row in csv.reader(io.StringIO(written("csv").decode("utf-8-sig"))) for field in row]
    assert "'=1+1" in fields
    assert not any(field.startswith(("=", "+", "-", "@")) for field in fields)
