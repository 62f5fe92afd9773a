"""What holds for any scenario that is written as tables and then edited."""

import datetime
import re
import string
from dataclasses import replace
from decimal import Decimal

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.formats.tables.writers.columns import scenario_tables
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Haven, Option, Scenario, Switch, Task, Usv
from mrtas_cli.wording.faults import InputError
from tests.spreadsheets import csv_of, workbook_of

QUICK = settings(
    max_examples=40, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
# How many of each unit make one of those that we write. Times are multiples of 3, so that hours are exact.
TIMES = {"min": 1, "minutes": 1, "s": 60, "sec": 60, "h": "1/60", "hrs": "1/60"}
ENERGIES = {"kWh": 1, "Wh": 1000, "MWh": "1/1000", "MJ": "3.6"}
UNITS = {
    "time": TIMES,
    "moment": TIMES,
    "resource": ENERGIES,
    "rate": {"kWh/h": 1, "kWh/min": "1/60", "kW": 1, "W": 1000, "Wh per hour": 1000},
    "speed": {"kn": 1, "knots": 1, "km/h": "1.852"},
    "share": {"%": 100},
    "latitude": {"°N": 1, "S": -1},
    "longitude": {"E": 1, "°W": -1},
}
times, amounts = st.integers(1, 400).map(lambda n: 3 * n), st.integers(1, 5000)
positions = st.builds(Position, *(st.integers(1, 99).map(lambda n, o=o: (n - o) / 100) for o in (3400, 7100)))


@st.composite
def missions(draw):
    usvs = [
        Usv(
            usv,
            position=draw(positions),
            speed=draw(st.integers(30, 50)),
            transit_resource=draw(st.integers(1, 40)) / 8,
            ready=draw(times),
            endurance=draw(amounts),
            reserve=draw(st.integers(1, 15)) / 100,
            until=1500 + draw(times),
            capacity=9,
        )
        for usv in ("A", "B", "C")
    ]
    tasks = [
        Task(
            task,
            after=("t1",) if task != "t1" else (),
            options=tuple(
                Option(usv, draw(times), draw(amounts)) for usv in "ABC"[: draw(st.integers(1, 3))]
            ),
            position=draw(positions),
            release=draw(times),
            deadline=3000 + draw(times),
            persons=2,
        )
        for task in ("t1", "t2", "t3")
    ]
    havens, switching = (Haven("h", draw(positions), draw(times)),), (Switch("t1", "t2", draw(times)),)
    return Scenario("m", tuple(usvs), tuple(tasks), switching=switching, resource_unit="kWh", havens=havens)


def file_of(tables, as_workbook):
    """`tables` holds (heading, cells) by sheet."""
    sheets = {
        name: [[heading for heading, *_ in columns], *zip(*(cells for _, cells, *_ in columns), strict=True)]
        for name, columns in tables.items()
    }
    stacked = [row for rows in sheets.values() for row in (*rows, [])]
    return workbook_of(**sheets) if as_workbook else csv_of(stacked).encode()


def restated(figure, factor):
    above, _, below = str(factor).partition("/")
    return format((Decimal(str(figure)) * Decimal(above) / Decimal(below or 1)).normalize(), "f")


@QUICK
@given(missions(), st.randoms(use_true_random=False), st.booleans())
def test_quantities_in_other_units_give_the_same_scenario(scenario, random, as_workbook):
    def column_in_other_units(heading, cells, key):
        if not (units := UNITS.get(key.kind.name if key else "")):
            return heading, cells
        in_heading = random.choice(list(units))

        def figure(text):
            # An angle below zero keeps its sign under N and E, and else has none.
            unit = random.choice([None, *(u for u in units if u not in ("°N", "E"))])
            return f"{restated(text, units[unit or in_heading])} {unit or ''}".strip()

        # A unit that ends a list holds for all of it, so a list names its units throughout, or none.
        def cell(content):
            figures = [figure(text) for text in str(content).split(", ")]
            if len(figures) > 1 and not figures[-1][-1].isdigit():
                figures = [f"{text} {in_heading}" if text[-1].isdigit() else text for text in figures]
            return "; ".join(figures)

        form = random.choice(["{} ({})", "{} [{}]", "{}, {}", "{} in {}"])
        return form.format(key.headings[0], in_heading), list(map(cell, cells))

    tables = {
        name: [column_in_other_units(*column[:3]) for column in columns]
        for name, columns in scenario_tables(scenario).items()
    }
    tables["Mission"] = [("Setting", ["name", "time_unit", "resource_unit"]), ("Value", ["m", "min", "kWh"])]
    read = parse_scenario(file_of(tables, as_workbook), "m")
    assert (read, read.warnings) == (scenario, ())


def mentions(content):
    """All that loading says, and the units that it has taken up."""
    notes = []
    try:
        scenario = parse_scenario(content, "m", note=notes.append)
    except InputError as error:
        return str(error)
    return "\n".join([*scenario.warnings, scenario.resource_unit])


words = st.text(string.ascii_lowercase, min_size=4, max_size=8).map(lambda word: f"q{word}")
contents = st.integers(2, 99) | words | st.just(datetime.time(1, 30))


@settings(QUICK, max_examples=80)
@given(missions(), words, contents, st.data())
def test_no_added_column_sheet_cell_or_bracketed_word_goes_unmentioned(scenario, word, content, data):
    scenario = replace(scenario, resource_unit="")
    tables = {name: [column[:2] for column in columns] for name, columns in scenario_tables(scenario).items()}
    columns = tables[data.draw(st.sampled_from(list(tables)))]
    at, rows = data.draw(st.integers(0, len(columns) - 1)), len(columns[0][1])
    change = data.draw(st.sampled_from(["column", "sheet", "bracket", "cell"]))
    assert mentions(file_of(tables, False)) == ""
    if change == "column":
        columns.insert(at + data.draw(st.booleans()), (word, [content, *[None] * (rows - 1)]))
    elif change == "sheet":
        tables[word] = [(word, [7])]
    elif change == "cell":
        columns.append((None, [*[None] * (rows - 1), word]))
    else:
        heading, cells = columns[at]
        columns[at] = data.draw(st.sampled_from(["{} ({})", "{} [{}]"])).format(heading, word), cells
    assert re.search(word, mentions(file_of(tables, change in ("sheet", "cell") or data.draw(st.booleans()))))
