"""A cell that conditional formatting may show in another way is named. All workbooks are synthetic."""

import io

import openpyxl
import pytest
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

from mrtas_cli.formats.events import parse_events
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.formats.tables.xlsx import conditional_formats
from mrtas_cli.runs.schedules import read_schedules
from mrtas_cli.wording.faults import InputError
from tests.spreadsheets import with_first_sheet

HOURS = '0" h"'
TASKS = [["Task", "USV", "Duration", "Resource"], ["a", "u", 2, 0], ["b", "u", 90, 12.5]]


def workbook(area, code, operator=None, limits=(), rows=TASKS, own_code="General"):
    """The rule compares its cell with `limits`, or else has a formula. Cell C2 has the format `own_code`."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active["C2"].number_format = own_code
    bold = DifferentialStyle(font=Font(bold=True))
    book.active.conditional_formatting.add("A1:D9", Rule("expression", formula=["TRUE"], dxf=bold))
    style = DifferentialStyle(numFmt=NumberFormat(200, code))
    if operator:
        rule = Rule("cellIs", operator=operator, formula=limits, dxf=style)
    else:
        rule = Rule("expression", formula=['$B2="u"'], dxf=style)
    book.active.conditional_formatting.add(area, rule)
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "cell", "shown"),
    [
        (workbook("C2", HOURS), "C2", "'2 h'"),
        (workbook("A9 C3:C1048576", HOURS), "C3", "'90 h'"),
        (workbook("C2:C3", HOURS, "lessThan", ["10"]), "C2", "'2 h'"),
        (workbook("C2:C3", HOURS, "between", ["100", "60"]), "C3", "'90 h'"),
        (workbook("C3", HOURS, "lessThan", ["$F$1"]), "C3", "'90 h'"),
        (workbook("C2", "General", own_code='0" min"'), "C2", "'2'"),
        (workbook("C2", "[h]:mm"), "C2", "'48:00:00'"),
        (workbook("C2", ";;;"), "C2", "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_cell_that_a_rule_may_show_otherwise_is_named(content, cell, shown):
    scenario = parse_scenario(content, "m.xlsx")
    (warning,) = scenario.warnings
    assert f"cell {cell}: conditional formatting may show the cell as {shown}," in warning
    assert "The same holds" not in warning
    assert [task.options[0].duration for task in scenario.tasks] == [2, 90]


@pytest.mark.parametrize(
    "content",
    [
        workbook("A1:D9", "0.00"),
        workbook("C2", '0.0" h"', own_code=HOURS),
        workbook("C2:C3", HOURS, "greaterThan", ["90"]),
        workbook("D2:D3", "0.00 [$€-407]"),
        workbook("D2:D3", ";;;", "equal", ["0"]),
        workbook("A1:B9 E1:F9", HOURS),
    ],
    ids=["rounded", "same unit", "test fails", "currency", "hidden zero", "no numbers"],
)
def test_a_rule_that_changes_no_meaning_gets_no_warning(content):
    assert parse_scenario(content, "m.xlsx").warnings == ()


@pytest.mark.parametrize("area", ["C2:C3", "$C:$C"])
def test_a_rule_that_refers_to_another_sheet_is_found(area):
    extension = (
        '<extLst><ext xmlns:x14="x14" xmlns:xm="xm"><x14:conditionalFormattings><x14:conditionalFormatting>'
        '<x14:cfRule type="expression"><xm:f>Units!$A$1=1</xm:f>'
        '<x14:dxf><numFmt numFmtId="201" formatCode="0&quot; h&quot;"/></x14:dxf></x14:cfRule>'
        f"<xm:sqref>{area}</xm:sqref></x14:conditionalFormatting></x14:conditionalFormattings></ext></extLst>"
        "</worksheet>"
    )
    content = with_first_sheet(
        workbook("F1", HOURS), lambda xml: xml.replace(b"</worksheet>", extension.encode())
    )
    (warning,) = parse_scenario(content, "m.xlsx").warnings
    assert "cell C2" in warning and "'2 h'" in warning and "The same holds in row 3 " in warning


def test_events_get_the_warning_and_an_edited_schedule_a_fault():
    scenario = parse_scenario(b"Task,USV,Duration,Resource\na,u,5,1", "m.csv")
    events = workbook("C2", HOURS, rows=[["Event", "Task", "By", "Now"], ["delay", "a", 2, 1]])
    (warning,) = parse_events(events, "e.xlsx", scenario).warnings
    assert "cell C2" in warning and "'2 h'" in warning
    schedule = workbook("C2", HOURS, rows=[["Task", "USV", "Start"], ["a", "u", 2]])
    with pytest.raises(InputError, match="2, or by conditional formatting 2 h"):
        read_schedules(schedule, "plans.xlsx", scenario)


def test_the_cells_under_rules_are_limited(monkeypatch):
    monkeypatch.setattr(conditional_formats, "MOST_CONDITIONAL_CELLS", 3)
    with pytest.raises(InputError, match="too many cells under conditional number formats"):
        parse_scenario(workbook("C2:D3", HOURS), "m.xlsx")
