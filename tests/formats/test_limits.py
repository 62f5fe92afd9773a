import io
import zipfile

import pytest

from mrtas_cli.formats import limits
from mrtas_cli.formats.load import load_scenario
from tests.spreadsheets import faults_of, saved, with_first_sheet, workbook_of

SHEET = [["Task", "USV", "Duration", "Resource"], [1, 1, 5, 6]]


def chain(tasks, first_after="[]", duration=1, usvs=1):
    fleet = ", ".join(f"{{id: {number}}}" for number in range(usvs))
    rows = (
        f"- {{id: {n}, duration: {duration}, after: {n - 1 if n else first_after}}}\n" for n in range(tasks)
    )
    return f"usvs: [{fleet}]\ntasks:\n{''.join(rows)}"


def with_rows(rows):
    return with_first_sheet(
        workbook_of(S=SHEET), lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>")
    )


def test_a_chain_of_20_000_tasks_on_200_usvs_loads(tmp_path):
    scenario = load_scenario(saved(tmp_path, "m.yaml", chain(20_000, usvs=200)))
    assert (scenario.tasks[-1].after, len(scenario.options(scenario.tasks[-1]))) == (("19998",), 200)


def test_a_cycle_through_10_000_tasks_is_told_briefly(tmp_path):
    (fault,) = faults_of(saved(tmp_path, "m.yaml", chain(10_000, first_after=9999)))
    assert fault.startswith("m.yaml:3: precedence runs in a cycle: 0 → 1 → 2")
    assert fault.endswith("9999 → 0. Remove one link, such as 9999 before 0.")
    assert len(fault) < 300


def test_formatting_down_to_the_last_row_hides_no_data(tmp_path):
    empty = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (n, n) for n in range(3, 1_048_576))
    cells = b"".join(b'<c r="%c1048576"><v>2</v></c>' % column for column in b"ABCD")
    scenario = load_scenario(
        saved(tmp_path, "m.xlsx", with_rows(empty + b'<row r="1048576">%b</row>' % cells))
    )
    assert [task.id for task in scenario.tasks] == ["1", "2"]


def test_a_cell_in_the_far_corner_costs_nothing(tmp_path):
    content = with_rows(b'<row r="1048576"><c r="XFD1048576"><v>2</v></c></row>')
    assert len(load_scenario(saved(tmp_path, "m.xlsx", content)).tasks) == 1


def unpacks_too_large():
    content = io.BytesIO(workbook_of(S=SHEET))
    with zipfile.ZipFile(content, "a") as archive:
        archive.writestr("padding", b"")
        archive.getinfo("padding").file_size = limits.MOST_UNPACKED_BYTES
    return content.getvalue()


def aliases():
    return "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda: b"#" * (limits.MOST_FILE_BYTES + 1), "the file is too large"),
        (unpacks_too_large, "too many bytes in the unpacked workbook"),
        (lambda: with_rows(b"<row>%b</row>" % (b"<c><v>1</v></c>" * 1000) * 2001), "too many filled cells"),
        (lambda: with_rows(b"<a>" * 500_000), "too many levels of nesting"),
        (lambda: with_first_sheet(workbook_of(S=SHEET), lambda xml: b"<!DOCTYPE a []>" + xml), "damaged"),
        (lambda: "tasks: " + "[" * 100_000, "nested too deeply"),
        (lambda: "tasks: " + "[" * 21 + "]" * 21, "nested too deeply"),
        (aliases, "too many values"),
        (lambda: "tasks:\n" + "-\n" * limits.MOST_VALUES, "too many lines"),
        (lambda: f"tasks: [{'1, ' * (limits.MOST_TASKS + 1)}]", "too many tasks"),
        (lambda: chain(1, usvs=limits.MOST_USVS + 1), "too many USVs"),
        (lambda: chain(5001, usvs=1000), "too many pairs of a USV and a task"),
        (lambda: chain(1001, duration=10**9), "the times could add up to more than"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_past_a_limit_the_refusal_names_it(tmp_path, make, expected):
    (fault,) = faults_of(saved(tmp_path, "m.yaml", make()))
    assert expected in fault


def test_the_list_of_faults_has_an_end(tmp_path):
    faults = faults_of(saved(tmp_path, "m.yaml", chain(3000, duration=-1)))
    assert len(faults) == limits.MOST_FAULTS + 1
    assert "stopped after 1,000 faults" in faults[-1]


@pytest.mark.parametrize(
    ("row", "count", "expected"),
    [
        ("1\n", limits.MOST_ROWS, "too many rows"),
        ("1,1,1,1\ntask,usv,duration,resource\n", limits.MOST_TABLES, "too many tables"),
        (f"1,{'1 ' * 1000},1,1\n", 1001, "too many options"),
    ],
    ids=["rows", "tables", "options"],
)
def test_a_csv_file_past_a_limit_is_refused(tmp_path, row, count, expected):
    (fault,) = faults_of(saved(tmp_path, "m.csv", "task,usv,duration,resource\n" + row * count))
    assert expected in fault
