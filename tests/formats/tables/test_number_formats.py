"""A cell means what it shows. The workbooks in number_formats/ are synthetic.

shown.json holds what LibreOffice shows for pairs of a format and a value; render.py says how it was made.
"""

import datetime
import io
import json
import random
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest

from mrtas_cli.formats.events import parse_events
from mrtas_cli.formats.load import load_scenario, parse_scenario
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.formats.tables.grid.sheets import text_of
from mrtas_cli.formats.tables.grid.shown import Labelled, Time
from mrtas_cli.formats.tables.xlsx.number_formats import NumberFormat
from mrtas_cli.runs.schedules import read_schedules
from mrtas_cli.settings.settings import settings_for
from mrtas_cli.wording.faults import InputError
from tests.spreadsheets import essentials, with_first_sheet

FILES = Path(__file__).parent / "number_formats"
SHOWN = json.loads((FILES / "shown.json").read_text(encoding="utf-8"))
HOUR = 1 / 24
ACCOUNTING = '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)'


def workbook(*rows, epoch=None):
    """A cell is a value, or a value and its format. The format may be the number of a built-in one."""
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    for number, row in enumerate(rows, 1):
        for column, content in enumerate(row, 1):
            value, code = content if isinstance(content, tuple) else (content, "General")
            cell = book.active.cell(number, column, value)
            cell.number_format = f'"built-in {code}"' if isinstance(code, int) else code
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(content := io.BytesIO(), "w") as new:
        for name in old.namelist():
            part = old.read(name).decode()
            for own, built_in in re.findall(r'numFmtId="(\d+)" formatCode="&quot;built-in (\d+)', part):
                part = part.replace(f'<xf numFmtId="{own}"', f'<xf numFmtId="{built_in}"')
            new.writestr(name, part)
    return content.getvalue()


def mission_with(heading, cell, start="14:30", epoch=None):
    """The cell is C2, under this heading, in a table of tasks or of USVs."""
    task = {"Duration": 10, "Resource": 1, "Latitude": 54, "Longitude": 3}
    usv = {"Speed": 10, "Endurance": 500, "Latitude": 54, "Longitude": 3}
    name = heading.partition(" (")[0]
    is_of_usv = name in ("Speed", "Reserve", "Capacity", "Until")
    own = usv if is_of_usv else task
    own.pop(name, None)
    own = {heading: cell, **own}
    task, usv = (task, own) if is_of_usv else (own, usv)
    tasks = [["Task", "USV", *task], ["t", "u", *task.values()], []]
    usvs = [["USV", "Name", *usv], ["u", "Swift", *usv.values()], []]
    settings = [["Setting", "Value"], ["start", start]] if start else []
    rows = (*usvs, *tasks) if is_of_usv else (*tasks, *usvs)
    return parse_scenario(workbook(*rows, *settings, epoch=epoch), "m.xlsx")


def value_under(heading, scenario):
    task, usv = scenario.tasks[0], scenario.usvs[0]
    name = heading.partition(" (")[0].lower()
    if name in ("latitude", "longitude"):
        return getattr(task.position, name[:3])
    return next(getattr(owner, name) for owner in (task.options[0], task, usv) if hasattr(owner, name))


def figure_and_words(text):
    """Of `(1,500.25 L)`: -1500.25, the step of its last digit, and `L`."""
    text = re.sub(r"^\((.*)\)$", r"-\1", text.strip())
    text = re.sub(r"(?<=\d)[, ](?=\d{3})", "", text)
    if hundredths := re.search(r"(\d*?) *(\d\d?)/100", text):
        text = text.replace(hundredths[0], f"{hundredths[1] or 0}.{hundredths[2]:0>2}")
    found = re.search(r"\d+(?:\.(\d+))?(?:E([+-]\d+))?(?!.*\d)", text)
    if not found:
        return None, 0, text
    step = 10 ** (int(found[2] or 0) - len(found[1] or ""))
    words = (text[: found.start()] + text[found.end() :]).replace(" ", "")
    return float(found[0]) * (-1) ** words.count("-"), step, words.replace("-", "")


@pytest.mark.parametrize(("code", "texts"), SHOWN["figures"]["shown"], ids=lambda code: str(code)[:40])
def test_a_number_is_read_as_libreoffice_shows_it(code, texts):
    for stored, text in zip(SHOWN["figures"]["values"], texts, strict=True):
        # Spreadsheets disagree on the sign that a condition leaves to a negative number.
        if stored < 0 and re.match(r"\[(?![<>]=?0\])[<>=]", code):
            continue
        value = NumberFormat(code).read_number(stored)
        if stored == 0 and text.split()[:1] == ["-"]:
            assert value.text == "-"
            continue
        ours, _, our_words = figure_and_words(value.text if isinstance(value, Labelled) else text_of(value))
        theirs, step, their_words = figure_and_words(text)
        assert (ours, our_words) == (pytest.approx(theirs, abs=0.501 * step), their_words), (stored, text)


@pytest.mark.parametrize(("code", "texts"), SHOWN["times"]["shown"], ids=lambda code: str(code)[:40])
def test_a_time_is_read_as_libreoffice_shows_it(code, texts):
    for stored, text in zip(SHOWN["times"]["values"], texts, strict=True):
        value = NumberFormat(code).read_number(stored)
        ours, theirs = (
            sum(int(part) * 60**place for place, part in enumerate(re.findall(r"\d+", time)[::-1]))
            for time in (value, text)
        )
        if isinstance(value, Time) and not value.is_elapsed:
            ours %= {"h": 86_400, "min": 3600}[value.largest]
        assert ours == theirs, (stored, text)


@pytest.mark.parametrize(
    ("name", "heading", "expected"),
    [
        ("padded-unit", "Duration", 120),
        ("conditional-unit", "Duration", 90),
        ("literal-colon", "Duration", 90),
        ("scaled-format", "Duration", 10),
        ("chinese-time-format", "Duration", 45),
        ("west-format", "Longitude", -3.14),
        ("past-midnight", "Deadline", 150),
        ("elapsed-deadline", "Deadline", 90),
        ("iso-zone", "Deadline", 150),
        ("phonetic-guide", "Id", "救助"),
    ],
)
def test_workbooks_give_what_they_show(name, heading, expected):
    assert value_under(heading, load_scenario(FILES / f"{name}.xlsx")) == expected


def test_units_in_brackets_are_converted():
    scenario = load_scenario(FILES / "bracketed-unit.xlsx")
    assert ([task.options[0].resource for task in scenario.tasks], scenario.resource_unit) == (
        [2, 0.5, 0.5],
        "kWh",
    )


READ_WITHOUT_DOUBT = [
    # Rounding for display loses nothing.
    ("Duration", 12.3456, "0", 12.3456),
    ("Duration", 1.25, '00" h"', 75),
    ("Duration", 1 / 3, '# ?/?" h"', 20),
    ("Duration", 90_300, '0,"s"', 1.505),
    ("Duration", 90.5 / 86_400, "mm:ss.0", 1.508333),
    ("Duration", HOUR + 30 / 86_400, "h:mm", 60.5),
    ("Longitude", 3.141592, '0.0"°W"', -3.141592),
    ("Duration", 2, "0.0 h", 120),
    ("Duration", 2, "0 min", 2),
    ("Duration", 2, '"h "0', 120),
    ("Duration", 45, "0\\'", 45),
    ("Duration", "2", '@" h"', 120),
    ("Duration", "2", '0" min"', 2),
    ("Duration (h)", "2", '0" h"', 2),
    ("Duration", 130, '0"h"00', 90),
    ("Duration", 2, '0":00"', 120),
    ("Duration", 0, ACCOUNTING, 0),
    ("Duration", 25 * HOUR, "[h]:mm", 1500),
    ("Duration", 1.5 * HOUR, '[m]" min"', 90),
    ("Duration", 1.5 * HOUR, 'h" h "mm" min"', 90),
    ("Duration (h)", 90, '0" min"', 1.5),
    *(
        ("Duration", 0.75 * HOUR, built_in, 45)
        for built_in in (18, 21, 32, 33, 34, 35, 45, 46, 52, 55, 56, 76)
    ),
    ("Resource", 12.5, ACCOUNTING, 12.5),
    ("Resource", 0, ACCOUNTING, 0),
    ("Resource", 120, '0.0,"k"', 120),
    ("Resource", 120, '[$€-407]0.0,,"M"', 120),
    ("Resource", 120_000, "#,##0,", 120),
    ("Resource", 0.07, "0%", 0.07),
    *(("Resource", 12, code, 12) for code in ('0 "zł"', '"R$" 0', "[$₽-419]0", "[$TRY] 0", '0 "pts"')),
    *(("Duration", 45, code, 45) for code in ('"ca. "0" min"', '"~"0', '0"*"', '0"分钟"', '0 "minutos"')),
    *(("Duration", 2, code, 120) for code in ('0 "Std."', '0"小时"', '0" hr(s)"')),
    ("Speed", 12, '0" Knoten"', 12),
    ("Capacity", 3, '0" pers."', 3),
    ("Resource (%)", 0.25, 9, 25),
    ("Resource (kWh)", 1500, '0.0," kWh"', 1.5),
    ("Resource (EUR)", 12, "#,##0.00\\ [$€-407]", 12),
    ("Resource (NOK)", 12, '0\\ "kr"', 12),
    ("Duration (mm:ss)", 1.5 * HOUR, "[mm]:ss", 90),
    ("Resource (credits)", 12, '0" credits"', 12),
    ("Reserve", 0.25, "0%", 0.25),
    ("Reserve (%)", 0.005, "0.0%", 0.005),
    ("Reserve", 25, '0"%"', 0.25),
    ("Speed", 18.52, "0.0\\ [$km/h]", 10),
    ("Capacity", 12, '0" persons"', 12),
    ("Urgency", 1, '[=1]"High";[=2]"Low";0', 10),
    ("Optional", 1, '"Yes";;"No"', True),
    ("Longitude", -3.14, '0.00"°E";0.00"°W"', -3.14),
    ("Longitude", -3.14, "0.00;[Red]0.00", -3.14),
    ("Longitude", -3.14, "0.00;(0.00)", -3.14),
    ("Longitude", 3.14, "\\-0.00", -3.14),
    ("Longitude", 3.14, '"W "0.00', -3.14),
    ("Longitude (°W)", 3.14, "0.00°", -3.14),
    ("Latitude", 5430, '00"°"00.0"\'N"', 54.5),
    ("Latitude", 30, '"54°"00.0"\'N"', 54.5),
    ("Longitude", 3.5 * HOUR, '[h]"°"mm"\'"ss\\""W"', -3.5),
    ("Deadline", 1600, "00\\:00", 90),
    ("Deadline", 1600, '0000" hrs"', 90),
    ("Deadline", 90, '"T+"0', 90),
    ("Deadline", 1.5 * HOUR, '"T+"[h]:mm', 90),
    ("Deadline", 1.5 * HOUR, "[mm]:ss", 90),
    ("Deadline", 0.75 * HOUR, "mm:ss", 45),
    ("Deadline", 16 * HOUR, 'hh:mm" Uhr"', 90),
    ("Deadline", 4 * HOUR, 'h:mm" PM"', 90),
    ("Deadline", 1, "h:mm", 570),
    ("Deadline", 0, "h:mm;;", None),
    ("Deadline (since start)", 1.5 * HOUR, "[h]:mm", 90),
    ("Deadline (local time)", 16 * HOUR, "[h]:mm", 90),
    ("Until", 25 * HOUR, 20, 630),
]


@pytest.mark.parametrize(("heading", "stored", "code", "expected"), READ_WITHOUT_DOUBT)
def test_a_cell_means_what_it_shows(heading, stored, code, expected):
    scenario = mission_with(heading, (stored, code))
    assert value_under(heading, scenario) == expected
    assert not [warning for warning in scenario.warnings if "C2" in warning]


@pytest.mark.parametrize(
    ("heading", "stored", "code", "expected", "warning"),
    [
        ("Duration", 2, '0" shifts"', 2, "shows '2 shifts', but was read as 2"),
        ("Duration", 2, '"max "0" h"', 120, "shows 'max 2 h', but was read as 2 h"),
        ("Duration", "1.5", '0" h"', 1.5, "read without the 'h' of its format"),
        ("Longitude", "3.14", '0.00"°W"', 3.14, "read without the '°W' of its format"),
        ("Duration", 0.5, "0%", 0.5, "shows '50%'"),
        ("Duration", 5, ";;;", 5, "shows nothing"),
        ("Duration", 5, '"soon"', 5, "shows 'soon'"),
        ("Duration", 25 * HOUR, "h:mm", 1500, "shows 1:00, but holds 25 h 0 min"),
        ("Duration", 12.5 * HOUR, "mm:ss", 750, "shows 30:00, but holds 12 h 30 min"),
        ("Duration", 2.5 * HOUR, 'h:mm" min"', 150, "shows 'min' beside its time"),
        ("Resource (L)", 12, '"$"0', 12, "shows '$12'"),
        ("Capacity", 12, '0" souls"', 12, "shows '12 souls'"),
        ("Longitude", -3.14, "0.00;0.00", -3.14, "shows '3.14', but was read as -3.14"),
        ("Longitude", -3.14, '0.00"°W"', -3.14, "shows '-3.14°W'"),
        ("Deadline", 16 * HOUR, 'hh:mm" CET"', 90, "shows 'CET' beside its time"),
        ("Deadline", 16 * HOUR, 'hh:mm" UTC"', 90, "shows 'UTC' beside its time"),
        ("Deadline", 16 * HOUR, "[h]:mm", 960, "for the time of day give it the format h:mm"),
    ],
)
def test_what_cannot_be_accounted_for_is_named_by_cell(heading, stored, code, expected, warning):
    scenario = mission_with(heading, (stored, code))
    assert value_under(heading, scenario) == expected
    assert any("cell C2" in text and warning in text for text in scenario.warnings)


@pytest.mark.parametrize(
    ("heading", "stored", "code", "fault"),
    [
        ("Duration", 90, "00\\:00", "'00:90'"),
        ("Duration", 5, "0 [$kWh]", "kwh"),
        ("Duration", 1, "h:mm", "the number 1 shown as a time"),
        ("Deadline", 45, "h:mm", "the number 45 shown as a time"),
        ("Duration", 0.5, "mmm", "is a date"),
        *(("Duration", 1, built_in, "is a date") for built_in in (14, 27, 31, 34, 35, 55, 56, 57, 71)),
    ],
)
def test_what_cannot_be_meant_is_refused_by_cell(heading, stored, code, fault):
    with pytest.raises(InputError) as refusal:
        mission_with(heading, (stored, code))
    assert any("cell C2" in str(found) and fault in str(found) for found in refusal.value.faults)


@pytest.mark.parametrize(
    ("heading", "cell", "start", "expected"),
    [
        ("Deadline", (15 * HOUR, 'hh:mm"Z"'), "14:30+01:00", 90),
        ("Deadline", (1500, '0000"Z"'), "14:30+01:00", 90),
        ("Deadline", (25 * HOUR, 'hh:mm" UTC"'), "22:30+01:00", 210),
        ("Deadline (UTC)", (25 * HOUR, "hh:mm"), "22:30+01:00", 210),
        ("Deadline", (46_083 + 15 * HOUR, 'yyyy-mm-dd hh:mm" UTC"'), "2026-03-02 14:30+01:00", 90),
        ("Deadline", "16:00+01:00", (13.5 * HOUR, 'hh:mm"Z"'), 90),
        ("Deadline", "16:00+01:00", (46_083 + 13.5 * HOUR, 'yyyy-mm-dd hh:mm" UTC"'), 90),
        ("Deadline", "2:00", (25 * HOUR, "h:mm"), 60),
        ("Deadline", (1.5 * HOUR, "[h]:mm"), None, 90),
    ],
)
def test_moments_keep_their_zone_and_day(heading, cell, start, expected):
    scenario = mission_with(heading, cell, start)
    assert scenario.tasks[0].deadline == expected
    assert not [warning for warning in scenario.warnings if "the cell" in warning]


@pytest.mark.parametrize(("word", "count"), [("Uhr", 0), ("CET", 1), ("UTC", 1)])
def test_a_zone_beside_a_date_that_cannot_be_used_is_named(word, count):
    cell = datetime.datetime(2026, 3, 2, 16), f'dd.mm.yyyy hh:mm" {word}"'
    scenario = mission_with("Deadline", cell, "2026-03-02 14:30")
    assert scenario.tasks[0].deadline == 90
    assert len([text for text in scenario.warnings if f"C2: the cell shows '{word}'" in text]) == count


def test_a_workbook_may_count_its_days_from_1904():
    cell = datetime.datetime(2026, 3, 2, 16), "d-mmm-yy h:mm"
    scenario = mission_with("Deadline", cell, "2026-03-02 14:30", epoch=datetime.datetime(1904, 1, 1))
    assert scenario.tasks[0].deadline == 90


@pytest.mark.parametrize(
    ("stored", "code", "expected"),
    [
        ("2026-03-02T15:00:00.000Z", "General", 90),
        ("2026-03-02T10:00:00-05:00", "yyyy-mm-dd h:mm", 90),
        ("2026-03-02T15:59:59.9999999", "h:mm", 90),
        ("15:00:00Z", "h:mm", 90),
        ("16:00:00", "General", 90),
        ("1899-12-30T16:00:00", "h:mm", 90),
        ("01:30:00", "[h]:mm", 90),
        ("PT1H30M", "[h]:mm", 90),
    ],
)
def test_dates_that_are_stored_as_text_keep_their_zone(stored, code, expected):
    rows = [["Task", "USV", "Duration", "Resource", "Deadline"], ["t", "u", 5, 1, (777, code)], []]
    content = workbook(*rows, ["Setting", "Value"], ["start", "2026-03-02 14:30+01:00"])
    content = with_first_sheet(
        content, lambda xml: xml.replace(b't="n"><v>777', f't="d"><v>{stored}'.encode())
    )
    assert parse_scenario(content, "m.xlsx").tasks[0].deadline == expected


@pytest.mark.parametrize("other", ["[$$-409]0", '0" kWh"'])
def test_a_currency_does_not_pass_for_another_unit(other):
    rows = [
        ["Task", "USV", "Duration", "Resource"],
        ["a", "u", 5, (2, other)],
        ["b", "u", 5, (3, "0 [$€-407]")],
    ]
    (warning,) = parse_scenario(workbook(*rows), "m.xlsx").warnings
    assert "cell D3: the cell shows '3 €'" in warning


def test_percentages_of_a_battery_stay_in_proportion():
    content = workbook(
        ["USV", "Speed", "Transit resource (per h)", "Endurance"],
        ["u", 10, (0.06, "0%"), (1, "0%")],
        [],
        ["Task", "USV", "Duration", "Resource"],
        ["t", "u", 5, (0.25, "0%")],
    )
    scenario = parse_scenario(content, "m.xlsx")
    (usv,), (task,) = scenario.usvs, scenario.tasks
    assert (usv.transit_resource, usv.endurance, task.options[0].resource) == (0.001, 1, 0.25)


def test_a_column_for_each_usv_means_what_it_shows():
    content = workbook(
        ["Task", "Duration USV 1", "Duration USV 2", "Resource USV 1", "Resource USV 2"],
        ["t", (2, '"h "0'), (1.5 * HOUR, "[mm]"), (0.25, "0%"), (0.5, "0%")],
    )
    assert essentials(parse_scenario(content, "m.xlsx"))[1] == [("t", (), [("1", 120, 0.25), ("2", 90, 0.5)])]


def test_a_column_of_doubts_is_cut_short():
    rows = [[f"t{number}", "u", (5, '0" shifts"'), 1] for number in range(10)]
    warnings = parse_scenario(workbook(["Task", "USV", "Duration", "Resource"], *rows), "m.xlsx").warnings
    assert len(warnings) == 3 and "7 more" in warnings[-1]


@pytest.mark.parametrize(
    ("reference", "ids"),
    [("T01, T02", ["T01", "T02", "T03"]), ("1, 2", ["1", "2", "3"])],
)
def test_ids_are_what_they_show_unless_others_name_them_by_number(reference, ids):
    code = '"T"00;;'
    content = workbook(
        ["Task", "USV", "Duration", "Resource", "Predecessors"],
        [(1, code), (7, '"Boat "0'), 5, 1, (0, code)],
        [(2, code), "Boat 7", 5, 1, (1, code)],
        [(3, code), "Boat 7", 5, 1, reference],
    )
    usvs, tasks = essentials(parse_scenario(content, "m.xlsx"))
    assert usvs == ["Boat 7"]
    assert [task[:2] for task in tasks] == [(ids[0], ()), (ids[1], (ids[0],)), (ids[2], tuple(ids[:2]))]


def settings_of(*rows):
    content = workbook(
        ["Task", "USV", "Duration", "Resource"], ["t", "u", 5, 1], [], ["Setting", "Value"], *rows
    )
    return parse_scenario(content, "m.xlsx")


@pytest.mark.parametrize("cell", [5, 0.05, "5", (0.05, "0%"), (5, '0"%"'), (5, "0.00")])
def test_a_wait_slack_of_five_is_five_percent(cell):
    assert settings_for(settings_of(["wait_slack", cell]), {}).wait_slack == 0.05


def test_the_slack_of_a_converted_workbook_is_that_of_its_yaml():
    scenario = load_scenario(FILES / "slack-five.xlsx")
    converted = parse_scenario(scenario_yaml(scenario).encode(), "m.yaml")
    assert settings_for(scenario, {}).wait_slack == settings_for(converted, {}).wait_slack == 0.05


def test_settings_mean_what_they_show():
    scenario = settings_of(
        ["pc0", (0.9, "0%")],
        ["time_limit", (2, '00" min"')],
        ["max_mct", (1.5 * HOUR, "[mm]")],
        ["max_rc", (40, '"$"0')],
        ["clearance", (200, '0.0," km"')],
    )
    assert scenario.solver == {"pc0": 0.9, "time_limit": 120, "max_mct": 90, "max_rc": 40}
    assert scenario.clearance == 200
    assert not [warning for warning in scenario.warnings if "the cell" in warning]


def test_events_mean_what_they_show():
    text = "start: 22:30\nusvs: [{id: u}]\ntasks: [{id: T1, options: [{usv: u, duration: 5, resource: 1}]}]"
    scenario = parse_scenario(text.encode(), "m.yaml")
    task = 1, '"T"0'
    content = workbook(
        ["Now", "Event", "Task", "Value", "USV", "Duration", "Resource", "After"],
        [(24.5 * HOUR, "h:mm"), "delay", task, (1, '00" h"')],
        [None, "deadline", task, (5 * HOUR, '"T+"[h]:mm')],
        [None, "add task", (2, '"T"0'), None, "u", (2, '"h "0'), 1, task],
    )
    events = parse_events(content, "e.xlsx", scenario)
    delay, deadline, added = events.events
    assert (events.now, delay.task, delay.by, deadline.to) == (120, "T1", 60, 300)
    assert (added.task.id, added.task.after, added.task.options[0].duration) == ("T2", ("T1",), 120)


def test_an_edited_schedule_means_what_it_shows():
    scenario = parse_scenario(b"Task,USV,Duration,Resource\nT1,u,5,1", "m.csv")

    def plan_with(start):
        content = workbook(["Task", "USV", "Start"], [(1, '"T"0'), "u", start])
        return read_schedules(content, "plans.xlsx", scenario)[0].plan

    assert plan_with((1.5, '00.0" h"')).mct == 95
    with pytest.raises(InputError, match="'2 shifts'"):
        plan_with((2, '0" shifts"'))


def test_no_format_code_breaks_the_reader():
    pieces = [
        *'0#?.,%;@"\\_*[]/:- ehmsdy$',
        "[h]",
        "[<1]",
        "[=]",
        "[$-",
        "E+0",
        "General",
        "AM/PM",
        '"k"',
        "h",
    ]
    draw = random.Random(1)
    for _ in range(3000):
        number_format = NumberFormat("".join(draw.choices(pieces, k=draw.randint(1, 8))))
        for stored in (0, 0.5, -7, 1e-300, 10**300):
            assert number_format.read_number(stored) != ""
        assert number_format.read_text("12") != ""


TASKS = ["Task", "USV", "Duration", "Resource", "Predecessor 1", "Predecessor 2"]


@pytest.mark.parametrize(
    ("ids", "references", "expected"),
    [
        ([(1.1, "0.0"), (1.1, "0.00")], [(1.1, "0.0"), (1.1, "0.00")], ("1.1", "1.10")),
        ([(1.09, "0.00"), (1.1, "0.00")], ["1.09, 1.10"], ("1.09", "1.10")),
        ([(1.09, "0.00"), (1.1, "0.00")], [1.09, 1.1], ("1.09", "1.1")),
        ([(1, "0.00"), (2, "0.00")], [(1.2, "0.00")], ("1", "2")),
        ([(101, "00-00"), (102, "00-00")], [101, 102], ("101", "102")),
        ([(1, '"CA-"0'), (2, '"STD"0')], ["CA-1", "STD2"], ("CA-1", "STD2")),
        ([(101, "00-00"), (102, "00-00")], ["01-01", (102, "00-00")], ("01-01", "01-02")),
        ([(1, '"T"0'), (2, '"T"0')], [(1, '"T"0'), (2, '"T"0')], ("T1", "T2")),
    ],
)
def test_an_id_keeps_the_digits_that_it_shows(ids, references, expected):
    rows = [[task, "u", 1, 1] for task in ids] + [["last", "u", 1, 1, *references]]
    *tasks, last = parse_scenario(workbook(TASKS, *rows), "m.xlsx").tasks
    assert tuple(task.id for task in tasks) == last.after == expected


def test_a_figure_with_trailing_zeros_is_a_plain_float():
    assert type(mission_with("Latitude", (54.5, "0.0000")).tasks[0].position.lat) is float


@pytest.mark.parametrize(
    ("heading", "endurance", "expected", "warnings"),
    [
        ("Endurance", 1, (0.25, 1, 0.5), 0),
        ("Endurance", (1, "0%"), (0.25, 1, 0.5), 0),
        ("Endurance", "100%", (25, 100, 50), 0),
        ("Endurance (%)", 100, (25, 100, 50), 0),
        ("Endurance", 100, (0.25, 100, 0.5), 1),
    ],
)
def test_a_percentage_is_a_fraction_unless_the_mission_counts_in_percent(
    heading, endurance, expected, warnings
):
    tasks = [TASKS[:4], ["t", "u", 5, (0.25, "0%")], []]
    usvs = [["USV", "Speed", heading], ["u", 10, endurance], []]
    scenario = parse_scenario(
        workbook(*tasks, *usvs, ["Setting", "Value"], ["max_rc", (0.5, "0%")]), "m.xlsx"
    )
    resource = scenario.tasks[0].options[0].resource
    assert (resource, scenario.usvs[0].endurance, scenario.solver["max_rc"]) == expected
    assert len(scenario.warnings) == warnings


def test_a_workbook_may_have_thousands_of_formats():
    rows = ([number, "u", (2, f'[<{number + 3}]0" h";0'), 1] for number in range(2100))
    scenario = parse_scenario(workbook(TASKS[:4], *rows), "m.xlsx")
    assert [task.options[0].duration for task in scenario.tasks] == [120] * 2100


@pytest.mark.parametrize(
    ("heading", "factor"),
    [("Resource (1000 €)", 1000), ("Resource (10 L)", 10), ("Duration (15 min slots)", 15)],
)
def test_the_remedy_for_a_multiple_of_a_unit_works(heading, factor):
    with pytest.raises(InputError) as refusal:
        mission_with(heading, 3)
    remedy = re.search(r"Multiply the figures by (\d+), and head the column (\(.+?\))", str(refusal.value))
    mended = f"{heading.split()[0]} {remedy[2]}"
    assert value_under(mended, mission_with(mended, 3 * int(remedy[1]))) == 3 * factor
