"""Quantities with units, the clock, and positions as sailors and instruments give them."""

import json
from dataclasses import replace
from datetime import UTC, datetime, time, timedelta, timezone
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mrtas_cli
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.formats.save import scenario_data
from mrtas_cli.formats.values import BadValue, Context, kinds
from mrtas_cli.formats.values.clock import as_start
from mrtas_cli.wording.faults import InputError
from tests.rescues import random_rescue

SEEDED = settings(derandomize=True, deadline=None, database=None)
LITRES, ENERGY = Context(resource_unit="L"), Context(resource_unit="kWh")
EVENING = Context(start=time(22, 30))
DATED = Context(start=datetime(2026, 3, 2, 22, 30, tzinfo=timezone(timedelta(hours=1))))


def read(text):
    return parse_scenario(text.encode(), "m.yaml")


def spellings(*rows):
    return [
        (kind, context, typed, meant) for kind, context, meant, every in rows for typed in every.split("|")
    ]


@pytest.mark.parametrize(
    ("kind", "context", "typed", "expected"),
    spellings(
        (
            "TIME",
            LITRES,
            75,
            "75|75 min|75min|75 Minutes|75m|75'|1.25 h|1,25 hrs|1h 15min|1 hr, 15 mins|1h15",
        ),
        (
            "TIME",
            LITRES,
            75,
            "1:15|01:15:00|1:15 h|4500 s|4 500 s|PT1H15M|0 days 01:15:00|７５\xa0min|+75 min",
        ),
        ("TIME", Context("h"), 36, "1.5 d|1 day and 12 hours|36:00|1 day, 12:00:00"),
        ("TIME", Context("s"), 90, "1 min 30 s|0:01:30|1.5 min"),
        ("TIME", Context("h"), 0.333333, "20 min"),
        ("SPEED", LITRES, 10, "10|10 kn|10kts|10 Knots|18.52 km/h|18,52 kph|10 nm/h|18.52 km per hour"),
        ("SPEED", LITRES, 3600, "1852 m/s"),
        ("RATE", LITRES, 0.3, "0.3|18 L/h|18 l/hr|18 litres an hour|18 per hour|18/h|300 mL/min|18 lph"),
        ("RATE", ENERGY, 0.05, "3 kW|3000 W|50 Wh/min|3 kWh/h"),
        ("RESOURCE", ENERGY, 0.5, "0.5|500 Wh|500wh|0.5 KWH|1.8 MJ|0.0005 MWh"),
        ("RESOURCE", Context(resource_unit="EUR"), 1200.5, "€1,200.50|1.200,50 €|EUR 1200.5|1200.5 euros"),
        ("RESOURCE", Context(resource_unit="points"), 1, "1 point|1 Points"),
        ("LENGTH", LITRES, 185.2, "185.2|185.2 m|0.1 nm|1 cable|0.1852 km"),
        ("MOMENT", LITRES, 90, "90|1.5 h|1:30 h|T+1:30|+90|1h30"),
        ("MOMENT", EVENING, 45, "45|45 min|23:15|23:15:00|11:15 pm|11:15PM|2315 hrs|23h15|T+0:45|23:15 h"),
        ("MOMENT", EVENING, 90, "00:00|24:00|12 am|0:00+1d|00:00 (+1)|1h30|1.5 h"),
        ("MOMENT", EVENING, 24 * 60 + 45, "23:15+1d|23:15 +1 day"),
        ("MOMENT", DATED, 120, "00:30|2026-03-03 00:30|2026-03-03T00:30:00|3.3.2026 0:30|23:30Z|2330Z"),
        ("MOMENT", DATED, 120, "01:30+02:00|2026-03-02T23:30Z|23:30 UTC|01:30 UTC+2|1772494200"),
        ("MOMENT", replace(EVENING, now=1400), 1485, "23:15"),
        ("MOMENT", replace(EVENING, now=60), 45, "23:15"),
        ("EARLIEST", DATED, 0, "2026-03-02 20:00|22:30"),
    ),
)
def test_every_spelling_of_a_quantity_means_the_same(kind, context, typed, expected):
    assert getattr(kinds, kind).read(typed, context) == expected


@pytest.mark.parametrize(
    ("kind", "context", "typed", "message"),
    spellings(
        ("TIME", LITRES, "cannot be in", "3 fortnights|3 L|3 ms|2 months"),
        ("TIME", LITRES, "is ambiguous", "1:30 min|1,500 s"),
        ("TIME", LITRES, "is not a number", "10-15 min|about 5 min|1:75|h"),
        ("TIME", LITRES, "more than one time", "10 min 15 min|5 min 1 h"),
        ("TIME", LITRES, "is negative", "-5 min"),
        ("TIME", LITRES, "too large", "1e9 h|1e300 d"),
        ("SPEED", LITRES, "cannot be in", "10 km|10 miles/h|10 L/h"),
        ("RATE", LITRES, "no rate by time", "2 L/nm|2 L"),
        ("RATE", LITRES, "cannot be converted to L", "3 kW|3 gal/h"),
        ("RESOURCE", LITRES, "cannot be converted to L", "3 kWh|3 gal|$3|3 apples"),
        ("RESOURCE", Context(resource_unit="€"), "cannot be converted to €", "$3"),
        ("RESOURCE", ENERGY, "but it counts resource", "6 h|120 nm"),
        ("RESOURCE", Context(), "names no unit", "3 L"),
        ("MOMENT", LITRES, "has no start", "08:30|1430Z|2 pm|2026-03-02 14:30|1700000000"),
        ("MOMENT", LITRES, "write 90 min", "1:30"),
        ("MOMENT", EVENING, "but start has none", "2026-03-02 14:30|14:30Z"),
        ("MOMENT", EVENING, "is no time of day", "25:30|14:60|13 pm"),
        ("MOMENT", DATED, "is no time of day", "2026-03-03|2026-02-30 10:00"),
        ("MOMENT", DATED, "is a span of time", "08:00-12:00"),
        ("MOMENT", DATED, "two readings", "03/04/2026 10:00"),
        ("MOMENT", DATED, "150 min before the start", "2026-03-02 20:00"),
    ),
)
def test_what_cannot_be_converted_is_refused(kind, context, typed, message):
    with pytest.raises(BadValue) as error:
        getattr(kinds, kind).read(typed, context)
    assert message in f"{error.value.cause}. {error.value.remedy}"


@pytest.mark.parametrize(
    ("typed", "start"),
    [
        *((typed, time(8, 30)) for typed in ("08:30", "8:30", "0830", "830", "08.30", "8:30 am", "08:30:00")),
        ("2026-03-02 22:30+01:00", DATED.start),
        ("13/03/2026 08:30", datetime(2026, 3, 13, 8, 30)),
        ("1700000000", datetime(2023, 11, 14, 22, 13, 20, tzinfo=UTC)),
    ],
)
def test_starts(typed, start):
    assert as_start(typed) == start


CLOCK = """\
usvs: [{id: a, ready: 08:00}]
tasks:
  - {id: 1, duration: 30, resource: 1, release: 08:30, deadline: 12:00}
"""
UNIX = """\
time_unit: s
usvs: [{id: a, ready: 1700000000}]
tasks:
  - {id: 1, duration: 360, resource: 1, release: 1700000600, deadline: 1700003600}
"""


@pytest.mark.parametrize(("text", "start", "mct"), [(CLOCK, "08:00", 60), (UNIX, "1700000000", 960)])
def test_clock_times_need_a_start_and_then_count_from_it(text, start, mct):
    with pytest.raises(InputError) as error:
        read(text)
    assert ["start: " in fault.remedy for fault in error.value.faults] == [True] * 3
    assert mrtas_cli.decode(read(f"start: {start}\n{text}"), ["1"], ["a"]).mct == mct


@pytest.mark.parametrize(
    ("typed", "deadline", "warning"),
    [
        (
            "1525",
            1525,
            "m.yaml:4: task 1: deadline is the bare number 1525, read as 1525 min after the start",
        ),
        ("830", 830, "Write 08:30 for a time of day"),
        ("09.15", 9.15, "Write 09:15 for a time of day"),
        ("07:45", 1425, "is read as that time on the next day"),
        *((typed, 1525, None) for typed in ("1525 min", "T+1525", "09:25+1d")),
        ("120", 120, None),
        ("1275", 1275, None),
    ],
)
def test_a_time_with_two_readings_gets_a_warning(typed, deadline, warning):
    scenario = read(f"start: 08:00\n{CLOCK.replace('12:00', typed)}")
    assert scenario.tasks[0].deadline == deadline
    assert [warning in text for text in scenario.warnings] == ([True] if warning else [])


def test_many_warnings_of_one_kind_are_counted():
    tasks = "".join(f"  - {{id: t{n}, duration: 1, deadline: {1500 + n}}}\n" for n in range(30))
    *_, last = warnings = read(f"start: 08:00\nusvs: [{{id: a}}]\ntasks:\n{tasks}").warnings
    assert len(warnings) == 5
    assert last.endswith("The same holds for 25 more.")


def test_the_first_unit_of_a_task_is_the_missions_if_it_names_none():
    text = "usvs: [{id: a, endurance: 2500 Wh}]\ntasks: [{id: 1, duration: 1, resource: 2 kWh}]"
    scenario = read(text)
    assert (scenario.resource_unit, scenario.usvs[0].endurance, scenario.warnings) == ("kWh", 2.5, ())
    (warning,) = read(text.replace("kWh}", "kWh}, {id: 2, duration: 1, resource: 300}")).warnings
    assert "those without a unit are read as kWh" in warning


def test_caps_and_the_time_limit_take_units():
    solver = "solver: {max_mct: 10:30, max_rc: 500 Wh, time_limit: 2 min}"
    text = f"start: 08:00\nresource_unit: kWh\n{solver}\n{CLOCK}"
    assert read(text).solver == {"max_mct": 150, "max_rc": 0.5, "time_limit": 120}


# For each key, how many of another unit make one of a mission in minutes and kWh.
TIMES = {"min": "1", "s": "60", "seconds": "60"}
ENERGIES = {"kWh": "1", "Wh": "1000", "MJ": "3.6", "MWh": "0.001"}
OTHER_UNITS = {
    **dict.fromkeys(("duration", "release", "deadline", "ready", "until", "time"), TIMES),
    **dict.fromkeys(("resource", "endurance"), ENERGIES),
    "transit_resource": {"kW": "60", "W": "60000", "Wh/min": "1000", "per hour": "60"},
    "speed": {"knots": "1", "km/h": "1.852", "m/h": "1852"},
}


@settings(SEEDED, max_examples=40)
@given(seed=st.integers(0, 1000), rng=st.randoms(use_true_random=True))
def test_restating_quantities_in_other_units_gives_the_same_scenario(seed, rng):
    def restated(value, key=None):
        if isinstance(value, dict):
            return {name: restated(item, key if key == "resource" else name) for name, item in value.items()}
        if isinstance(value, list):
            return [restated(item) for item in value]
        if key not in OTHER_UNITS:
            return value
        if OTHER_UNITS[key] is TIMES and rng.random() < 0.3:
            hours, minutes = divmod(Decimal(str(value)), 60)
            return f"{hours} h {minutes:f} min"
        unit, factor = rng.choice([*OTHER_UNITS[key].items()])
        return f"{Decimal(str(value)) * Decimal(factor):f}{rng.choice(['', ' '])}{unit}"

    scenario = replace(
        random_rescue(seed, ("until", "havens", "refuel"), 5, 3), time_unit="min", resource_unit="kWh"
    )
    assert read(json.dumps(restated(scenario_data(scenario)))) == scenario


@settings(SEEDED, max_examples=300)
@given(st.lists(st.sampled_from([*"0159:.,+-/ ()°'eTZNW€", "24", "2026-03-02", "h", "min", "pm", "L"])))
def test_any_text_is_read_or_refused(pieces):
    for kind in (
        kinds.TIME,
        kinds.MOMENT,
        kinds.START,
        kinds.RATE,
        kinds.RESOURCE,
        kinds.POSITION,
        kinds.TEAM,
    ):
        try:
            assert kind.read("".join(pieces), replace(DATED, resource_unit="L")) is not None
        except BadValue as error:
            assert error.remedy


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        *(
            (typed, (57.925, 8 + 58 / 60))
            for typed in (
                "57°55'.5N 008°58'.0E",
                "8°58.0'E 57°55.5'N",
                "E 8 58, N 57 55.5",
                "5755.5N 00858.0E",
                "575530N0085800E",
                "57-55.5N 008-58.0E",
                "57 deg 55.5' North, 8 deg 58' East",
                "Lat 57°55.5'N Long 8°58'E",
                ["8°58'E", "57°55.5'N"],
            )
        ),
        *(
            (typed, (57.925, -8.9667))
            for typed in (
                "(57.925, -8.9667)",
                "-8.9667, 57.925 (lon, lat)",
                "POINT(-8.9667 57.925)",
                "57.925N 008.9667W",
                {"Latitude": "57.925", "lng": "8.9667 °W"},
            )
        ),
        ("5318.29459,N,00015.61592,E", (53.30491, 0.260265)),
        ("$GPGGA,123519,5318.29459,N,00015.61592,E,1,08,0.9,5.4,M,46.9,M,,*47", (53.30491, 0.260265)),
        ("0045.00N 00130.00E", (0.75, 1.5)),
        ("045.00N 130.00E", (45, 130)),
    ],
)
def test_positions_as_on_charts_and_from_instruments(typed, expected):
    position = kinds.POSITION.read(typed, LITRES)
    assert (position.lat, position.lon) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("typed", ["0045.00, 00130.00", "5375.0N 00130.0E", ["8.9", "57.9"], "50 N, -4 W"])
def test_a_position_with_two_readings_or_none_is_refused(typed):
    with pytest.raises(BadValue):
        kinds.POSITION.read(typed, LITRES)
