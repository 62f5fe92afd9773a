import datetime
import re

import pytest

from mrtas_cli.formats.load import load_scenario
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Switch
from tests.spreadsheets import (
    TABLES,
    csv_of,
    essentials,
    faults_of,
    loaded,
    saved,
    with_first_sheet,
    workbook_of,
)

HEAD = [
    "Task",
    "Task Content",
    "Available USVs",
    "Execution Duration/Min",
    "Resource Consumption",
    "Predecessors",
]
BODY = [
    [1, "Search", "1, 2", "9, 11", "30, 33", None],
    [2, "Tow", 2, 12, 25, None],
    [3, "Lift", "1, 2", "8, 14", "21, 27", "1, 2"],
]
ROWS = [HEAD, *BODY]
BARE = [row[:5] for row in ROWS]
EDGES = [["Before", "After"], [1, 3], [2, 3]]
MATRIX = [[None, 1, 2, 3], [1, 0, 0, 1], [2, 0, 0, 1], [3, 0, 0, 0]]
PAIRS = [
    ["task", "usv", "duration", "resource", "after"],
    [1, 1, 9, 30],
    [1, 2, 11, 33],
    [2, 2, 12, 25],
    [3, 1, 8, 21, "1;2"],
    [3, 2, 14, 27, "2;1"],
]
EXPECTED = (
    ["1", "2"],
    [
        ("1", (), [("1", 9, 30), ("2", 11, 33)]),
        ("2", (), [("2", 12, 25)]),
        ("3", ("1", "2"), [("1", 8, 21), ("2", 14, 27)]),
    ],
)


def each_cell(change, rows=ROWS):
    return [[change(cell) for cell in row] for row in rows]


def with_cells(rows=ROWS, **cells):
    """A copy with other values in cells such as D2."""
    rows = [[*row, *[None] * (len(rows[0]) - len(row))] for row in rows]
    for cell, value in cells.items():
        rows[int(cell[1:]) - 1][ord(cell[0]) - ord("A")] = value
    return rows


def separated_by(mark):
    return each_cell(lambda cell: cell.replace(", ", mark) if isinstance(cell, str) else cell)


LAYOUTS = {
    "clean": ROWS,
    "titles": [["Rescue plan, north, draft"], ["Author", "Kim"], [], *ROWS, [], ["Source: drill log"]],
    "gaps": [[None, *row[:2], None, *row[2:]] if row else [] for row in (HEAD, [], BODY[0], [], *BODY[1:])],
    "reversed columns": [row[::-1] for row in ROWS],
    "extra columns": [[n or "No.", *row, "ok" if n else "Remarks"] for n, row in enumerate(ROWS)],
    "case and spaces": each_cell(lambda cell: f"\xa0{cell} ".upper() if cell else cell),
    "dashes": each_cell(lambda cell: cell or "-"),
    "total": [*ROWS, ["Total", None, None, 54, 136]],
    "section titles": [HEAD, ["Phase one"], *BODY[:2], ["Phase two"], BODY[2]],
    "repeated headings": [HEAD, BODY[0], HEAD, *BODY[1:]],
    "units row": [HEAD, ["-", None, None, "min", "(units)"], *BODY],
    "id beside task": with_cells(A1="ID", B1="Task", B2="Search the bay"),
    "full-width digits": with_cells(A2="１", C2="１，２", D2="９，１１"),
    **{f"lists with {mark!r}": separated_by(mark) for mark in (",", ";", "，", "、", " ", "\n", " / ")},
    "pairs": PAIRS,
    "pairs, id once": with_cells(PAIRS, A3=None, A6=None, E6=None),
    "edges below": [*BARE, [], ["Precedence"], *EDGES],
    "edges beside": [[*row, None, *edge] for row, edge in zip(BARE, [*EDGES, []], strict=True)],
    "edges beside, lower": [[*row, None, *edge] for row, edge in zip(BARE, [[], *EDGES], strict=True)],
    "edges by task": [*BARE, [], ["Task", "Predecessor"], [3, 1], [3, 2]],
    "successors": [[*row, cell] for row, cell in zip(BARE, ["Successors", 3, 3, None], strict=True)],
    "matrix above": [["P"], *MATRIX, [], *BARE],
    "matrix below": [*BARE, [], *each_cell(lambda cell: cell or None, MATRIX)],
    "sources that agree": [*ROWS, [], *EDGES, [], *MATRIX],
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("kind", ["xlsx", ",", ";", "\t"])
def test_layouts_give_the_clean_result(tmp_path, layout, kind):
    rows = LAYOUTS[layout]
    notes = [["Read me"], ["Task", "Description"], ["Duration", "in minutes"]]
    content = workbook_of(Notes=notes, Data=rows) if kind == "xlsx" else csv_of(rows, kind)
    assert essentials(load_scenario(saved(tmp_path, "mission", content))) == EXPECTED


@pytest.mark.parametrize(
    "name",
    ["one-sheet.xlsx", "paper-tables.xlsx", "row-per-option.csv", "semicolons.csv", "table-s1-layout.xlsx"],
)
def test_each_table_of_case_1_gives_case_1(name):
    precedence = TABLES / "table-s1-layout.precedence.csv" if "s1" in name else None
    scenario, notes = loaded(TABLES / name, precedence=precedence)
    assert (essentials(scenario), notes) == (essentials(load_scenario("case1")), "")


def test_the_papers_tables_give_demands_limits_and_parts_too():
    scenario, case1 = load_scenario(TABLES / "paper-tables.xlsx"), load_scenario("case1")
    assert scenario.tasks == case1.tasks
    assert [usv.limits for usv in scenario.usvs] == [usv.limits for usv in case1.usvs]


def test_missing_precedence_is_said_plainly():
    scenario, notes = loaded(TABLES / "table-s1-layout.xlsx")
    assert not any(task.after for task in scenario.tasks)
    assert notes.startswith("No precedence was found")


@pytest.mark.parametrize(
    "content",
    [
        csv_of(EDGES),
        csv_of(MATRIX, ";"),
        workbook_of(P=MATRIX),
        "To,From\n3,1\n3,2\n",
        "Task,Predecessors\n3,1;2\n",
        "1,3\n2,3\n",
        "1 -> 3\n2 3\n",
        "0,0,1\n0,0,1\n0,0,0\n",
    ],
    ids=lambda content: "",
)
def test_precedence_from_another_file(tmp_path, content):
    tasks, precedence = saved(tmp_path, "m.csv", csv_of(BARE)), saved(tmp_path, "p", content)
    assert essentials(load_scenario(tasks, precedence=precedence)) == EXPECTED


def test_faults_in_a_precedence_file_name_its_cells(tmp_path):
    precedence = saved(tmp_path, "p.csv", "Before,After\n1,2\n2,1\n1,9\n2,\n")
    unknown, lone, cycle = faults_of(saved(tmp_path, "m.csv", csv_of(BARE)), precedence=precedence)
    assert unknown.startswith("p.csv:4, cell B4: precedence names the unknown task 9")
    assert lone.startswith("p.csv:5, cell B5: the edge has only one end")
    assert cycle.startswith("p.csv:3, cell A3: precedence runs in a cycle: 1 → 2 → 1")


def test_sources_that_disagree_are_a_fault(tmp_path):
    precedence = saved(tmp_path, "p.csv", "Before,After\n1,3\n1,2\n")
    (fault,) = faults_of(saved(tmp_path, "m.csv", csv_of(ROWS)), precedence=precedence)
    assert "only in the tasks' own predecessors: 2 → 3; only in the edge list of p.csv: 1 → 2" in fault


def test_lists_that_excel_made_numbers_are_recovered_where_one_reading_is_left(tmp_path):
    rows = with_cells(C2=1.2, D2=9.11, E2=30.33, F4=1.2)
    scenario, notes = loaded(saved(tmp_path, "m.xlsx", workbook_of(S=rows)))
    assert essentials(scenario) == EXPECTED
    assert "9.11 as 9, 11" in notes
    scenario = load_scenario(saved(tmp_path, "m.xlsx", workbook_of(S=with_cells(D2=9110))))
    assert [option.duration for option in scenario.tasks[0].options] == [9, 110]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (with_cells(C2=datetime.date(2025, 1, 2)), "C2: task 1: options is a date"),
        (with_cells(D3=datetime.date(2025, 1, 2)), "D3: task 2, USV 2: duration is a date"),
        (with_cells(F4=datetime.date(2025, 1, 2)), "F4: task 3: after is a date"),
        (
            with_cells(C2=1.2, D2=8.1),
            "D2: task 1, USV 1: duration is the number 8.1, which may have been typed as '8,1' or '8,10'",
        ),
        (with_cells(C2=1.2, D2=9.11, D3=110), "typed as '9,11' or '9,110'"),
        (with_cells(D2="9, 11, 13"), "D2: task 1, USV 1: duration has 3 values"),
        (with_cells(D3="9, 11"), "D3: task 2, USV 2: duration has 2 values"),
        (with_cells(D3="=6*2"), "D3: task 2, USV 2: duration is a formula with no stored value"),
        (with_cells(E3="#DIV/0!"), "E3: task 2, USV 2: resource is the error #DIV/0!"),
        (with_cells(D3=None), "D3: task 2, USV 2: duration is missing"),
        (with_cells(D3=-1), "D3: task 2, USV 2: duration is negative"),
        (with_cells(C3=None), "C3: task 2: options name no USV"),
        (with_cells(D3="12,5", E3="1.200"), "E3: task 2, USV 2: resource is ambiguous"),
        (with_cells(F4="1, 7"), "F4: task 3: after names the unknown task 7"),
        ([*ROWS, BODY[1]], "A5: the task id 2 is repeated"),
        ([*ROWS, [None, "Moor", 1, 2, 3]], "A5: the row has no task id"),
        (with_cells(PAIRS, E6=1), "E6: task 3: after differs from that in m.xlsx, sheet S, cell E5"),
        (with_cells(D1="Duration (tides)"), "D1: the column 'Duration (tides)' cannot be in 'tides'"),
        (with_cells(E1="Resorce"), "A1: the table of tasks has no column Resource"),
        (with_cells(B1="Duration"), "mean the same, but differ"),
        ([*BARE, [], *with_cells(MATRIX, D2=2)], "D7: an entry of the matrix is '2'"),
        (
            with_cells(B1="Communication", B2="30, 33", B3=20, B4="21, 27"),
            "E3: task 2, USV 2: resource is 25, but its parts add up to 20",
        ),
        ([["a", "b"], [1, 2]], "no table of tasks was found"),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_an_ambiguous_or_wrong_cell_is_named(tmp_path, rows, expected):
    faults = faults_of(saved(tmp_path, "m.xlsx", workbook_of(S=rows)))
    assert expected in faults[0]
    assert len(faults) == 1 or "mean the same" in expected


def test_a_predecessor_number_with_two_readings_is_named(tmp_path):
    rows = [*with_cells(F4=1.2), [20, "Moor", 1, 2, 3]]
    (fault,) = faults_of(saved(tmp_path, "m.xlsx", workbook_of(S=rows)))
    assert "cell F4: task 3: after is the number 1.2, which may have been typed as '1, 2' or '1, 20'" in fault


def test_formulas_give_their_stored_values_and_wrong_dimensions_do_no_harm(tmp_path):
    def store(xml):
        xml = re.sub(rb"(<f>6\*2</f>)<v ?(/>|></v>)", rb"\1<v>12</v>", xml)
        return re.sub(rb'<dimension ref="[^"]*"', b'<dimension ref="A1:B2"', xml)

    content = with_first_sheet(workbook_of(S=with_cells(D3="=6*2")), store)
    assert essentials(load_scenario(saved(tmp_path, "m.xlsm", content))) == EXPECTED


def test_merged_cells_stand_for_each_of_their_rows(tmp_path):
    content = workbook_of(merges=["A2:A3", "A5:A6", "E5:E6", "B3:B4"], S=PAIRS)
    scenario, notes = loaded(saved(tmp_path, "m.xlsx", content))
    assert (essentials(scenario), notes) == (EXPECTED, "")


def test_semicolons_with_decimal_commas(tmp_path):
    text = 'sep=;\nTask;USVs;Duration;Resource\n1;1, 2;9,5, 11,25;"1,5;2"\n2;1;1,125;1.234,5\n'
    _, tasks = essentials(load_scenario(saved(tmp_path, "m.csv", text)))
    assert [options for _, _, options in tasks] == [
        [("1", 9.5, 1.5), ("2", 11.25, 2)],
        [("1", 1.125, 1234.5)],
    ]


@pytest.mark.parametrize("line", ['"sep=",,,', "sep=,,,", '"sep=,"', "sep=", 'sep="', "SEP=x"])
def test_a_sep_line_that_was_saved_again_does_no_harm(tmp_path, line):
    assert essentials(load_scenario(saved(tmp_path, "m.csv", f"{line}\n{csv_of(ROWS)}"))) == EXPECTED


def test_predecessors_that_pandas_wrote_as_decimals(tmp_path):
    text = "task,usv,duration,resource,after\n0,1,2,3,\n17,1,2,3,0.0\n18,1,2,3,17.0\n"
    assert [t.after for t in load_scenario(saved(tmp_path, "m.csv", text)).tasks] == [(), ("0",), ("17",)]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("3,1,8,21,1,2", "m.csv:4, cell F4: the row has more cells than headings"),
        ('3,1,8,21,"1,2\n4,1,1,1', "m.csv:4: a quote opens in this row and never closes"),
        ("#REF!,1,8,21", "m.csv:4, cell A4: the task id is the error #REF!"),
    ],
)
def test_broken_csv_rows_are_named(tmp_path, row, expected):
    (fault,) = faults_of(
        saved(tmp_path, "m.csv", f"task,usv,duration,resource,after\n1,1,2,3\n2,1,2,3\n{row}\n")
    )
    assert fault.startswith(expected)


def test_what_is_passed_over_is_named(tmp_path):
    rows = [[*row, cell] for row, cell in zip(ROWS, ["Deadlin", 50, 60, 70], strict=True)]
    content = workbook_of(S=[*rows[:3], [*rows[3], None, "check"]], Old=[[1, 2], [3, 4]])
    _, notes = loaded(saved(tmp_path, "m.xlsx", content))
    assert "passed over the column 'Deadlin'. Did you mean deadline?" in notes
    assert "cell I4: passed over the cells that have no heading" in notes
    assert "sheet Old: passed over" in notes


def test_a_mission_at_sea_as_a_planner_types_it(tmp_path):
    content = workbook_of(
        Work=[
            [
                "Task",
                "Duration (h)",
                "Sonar",
                "Latitude",
                "Longitude",
                "Earliest start",
                "Deadline",
                "Sea state",
            ],
            ["a", 2, 6, "54°30'N", "10°15'W", 1, 9, 3],
            ["b", 1.5, 1, 54.25, -10, "-", None, None],
        ],
        Fleet=[
            ["USV", "Position", "Speed (kn)", "Endurance", "Reserve", "Min: sonar", "Max: sonar"],
            ["Scout A", "54°00'N 9°30'W", 20, 100, "25%", 0, 8],
            ["Tender", "54, -9.5", 12, None, None, 0, 2],
        ],
        More=[
            ["From", "To", "Time"],
            ["a", "b", 0.5],
            [],
            ["Setting", "Value"],
            ["Sea state", 2],
            ["Seed", 7],
        ],
    )
    scenario = load_scenario(saved(tmp_path, "m.xlsx", content))
    first = scenario.tasks[0]
    assert (scenario.time_unit, scenario.sea_state, scenario.solver) == ("h", 2, {"seed": 7})
    assert (first.position, first.release, first.deadline, first.sea_state) == (
        Position(54.5, -10.25),
        1,
        9,
        3,
    )
    assert [(usv.position, usv.speed, usv.budget) for usv in scenario.usvs] == [
        (Position(54, -9.5), 20, 75),
        (Position(54, -9.5), 12, None),
    ]
    assert [[o.usv for o in scenario.options(t)] for t in scenario.tasks] == [
        ["Scout A"],
        ["Scout A", "Tender"],
    ]
    assert scenario.switching == (Switch("a", "b", 0.5),)


def test_other_workbooks_are_refused_with_the_way_to_save_them(tmp_path):
    whole = workbook_of(S=ROWS)
    ods = whole.replace(b"_rels/.rels", b"content.xml")
    for content, cause in (
        (b"\xd0\xcf\x11\xe0" + bytes(600), ".xls"),
        (ods, ".ods"),
        (whole[:2000], "damaged"),
    ):
        (fault,) = faults_of(saved(tmp_path, "m", content))
        assert cause in fault
        assert "Save As" in fault


def test_shared_strings_rich_text_and_ids_shown_with_zeros():
    """Made with XlsxWriter, which stores text as Excel does. It also has a chart sheet and a formula."""
    scenario = load_scenario(TABLES.parent / "shared-strings.xlsx")
    assert [task.name for task in scenario.tasks] == ["Search bay", "Tow"]
    assert essentials(scenario)[1] == [
        ("007", (), [("1", 3, 5), ("2", 4, 6)]),
        ("008", ("007",), [("1", 6, 2)]),
    ]
