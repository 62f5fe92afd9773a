"""Layouts in which several columns, or a label, say what the tasks are. All tables are synthetic."""

import csv
import io

import pytest

import mrtas_cli
from mrtas_cli.formats.load import load_scenario, parse_scenario
from mrtas_cli.wording.faults import InputError
from tests.spreadsheets import csv_of, essentials, faults_of, saved, workbook_of

HEAD = "Task,USV,Duration,Resource"


def read(text):
    """The scenario, which must be the same from CSV and from a workbook."""
    rows = [[int(c) if c.isdecimal() else c or None for c in row] for row in csv.reader(io.StringIO(text))]
    scenario = parse_scenario(text.encode(), "m.csv")
    assert essentials(parse_scenario(workbook_of(S=rows), "m.xlsx")) == essentials(scenario)
    return scenario


def predecessors(scenario):
    return {task.id: set(task.after) for task in scenario.tasks}


def front(scenario):
    return [(plan.mct, plan.rc) for plan in mrtas_cli.solve(scenario, generations=20, threads=1).plans]


def matrix_files(folder, corner, above=()):
    """A's row has no 1, and B's has one in the column of A."""
    matrix = [*([above] if above else []), [corner, "A", "B"], ["A", 0, 0], ["B", 1, 0]]
    tasks = saved(folder, "m.csv", f"{HEAD},Release\nA,1,5,1,10\nB,2,20,1,0")
    return tasks, [saved(folder, "p.csv", csv_of(matrix)), saved(folder, "p.xlsx", workbook_of(S=matrix))]


COLUMN_FIRST = [
    *("Successor \\ Predecessor", "succ\\pred", "To \\ From", "After \\ Before", "Task \\ Depends on"),
    *("Task \\ Prerequisites", "Predecessor → / Successor ↓", "Successor ↓ Predecessor →", "后续\\前置"),
    *("rows: successors, columns: predecessors", "Row depends on column", "1 = column precedes row"),
]
ROW_FIRST = [
    *("", "Task", "ID", "Precedence", "i \\ j", "Task \\ Task", "Predecessor \\ Successor", "From/To"),
    *("From → To", "Before \\ After", "Task \\ Successors", "row before column", "Predecessor", "From"),
]


@pytest.mark.parametrize("corner", COLUMN_FIRST + ROW_FIRST)
def test_the_corner_of_a_matrix_says_which_way_it_runs(tmp_path, corner):
    tasks, matrices = matrix_files(tmp_path, corner)
    expected = {"A": set(), "B": {"A"}} if corner in COLUMN_FIRST else {"A": {"B"}, "B": set()}
    for matrix in matrices:
        scenario = load_scenario(tasks, precedence=matrix)
        assert (predecessors(scenario), scenario.warnings) == (expected, ())


@pytest.mark.parametrize(
    ("corner", "above"),
    [("", ["Each row waits for the columns marked 1"]), ("Successor", ["", "Predecessor"])],
)
def test_so_does_the_row_above_a_matrix(tmp_path, corner, above):
    tasks, matrices = matrix_files(tmp_path, corner, above)
    assert predecessors(load_scenario(tasks, precedence=matrices[0])) == {"A": set(), "B": {"A"}}


@pytest.mark.parametrize(
    "corner",
    [
        "Successor",
        "Depends on",
        "To/From",
        "Successor-Predecessor",
        "Task \\ After",
        "Successor\nPredecessor",
    ],
)
def test_a_corner_with_two_readings_is_a_fault(tmp_path, corner):
    tasks, matrices = matrix_files(tmp_path, corner)
    (fault,) = faults_of(tasks, precedence=matrices[1])
    assert "cell A1" in fault
    assert "a 1 may put the row's task before the column's, or after it" in fault


def test_a_corner_in_strange_words_is_warned_of(tmp_path):
    tasks, matrices = matrix_files(tmp_path, "Nachfolger \\ Vorgänger")
    (warning,) = load_scenario(tasks, precedence=matrices[0]).warnings
    assert "a 1 puts the row's task before the column's" in warning


@pytest.mark.parametrize(
    ("cells", "fleet", "is_warned_of"),
    [
        (["S1 S2", "S1", "S2"], ["S1", "S2"], False),
        (["S1 S2", "S2 S3"], ["S1", "S2", "S3"], False),
        (["S1/S2"], ["S1", "S2"], False),
        (["A B", "A"], ["A", "B"], False),
        (["Tern Gull", "Tern", "Gull"], ["Gull", "Tern"], False),
        (["Sea Fox", "Sea Wolf"], ["Sea Fox", "Sea Wolf"], False),
        (["Scout 2", "Scout"], ["Scout", "Scout 2"], False),
        (["Tern Gull", "Tern"], ["Tern", "Tern Gull"], True),
        (["USV 1 USV 2"], ["USV 1 USV 2"], True),
        (["S1 R1"], ["S1 R1"], True),
        (["S1-S3"], ["S1-S3"], True),
    ],
)
def test_spaces_may_part_the_usvs_of_a_list(cells, fleet, is_warned_of):
    scenario = read(HEAD + "".join(f"\nt{number},{cell},10,1" for number, cell in enumerate(cells)))
    assert (essentials(scenario)[0], bool(scenario.warnings)) == (fleet, is_warned_of)


@pytest.mark.parametrize("title", ["No.", "#", "Ref", "Item"])
def test_numbered_rows_with_one_name_are_tasks_of_their_own(title):
    scenario = read(f"{title},Activity,Duration,Vessel,Cost\n1,Tow,5,a,1\n2,Scan,20,a,1\n3,Scan,30,b,2")
    assert [(task.id, task.name) for task in scenario.tasks] == [("1", "Tow"), ("2", "Scan"), ("3", "Scan")]
    assert "but may be ways to do one task" in scenario.warnings[0]


@pytest.mark.parametrize(
    "titles", ["Job,Operation", "Job ID,Op No", "Job,Task", "Task,Step", "job_id,operation_id", "Job,Stage"]
)
def test_the_operations_of_a_job_are_tasks_in_the_order_of_their_numbers(titles):
    scenario = read(
        f"{titles},Machine,Duration,Cost\n1,1,M1,3,1\n,2,M2,4,1\n2,10,M1,6,1\n2,1,M2,2,1\n2,1,M1,8,1"
    )
    assert predecessors(scenario) == {"1-1": set(), "1-2": {"1-1"}, "2-1": set(), "2-10": {"2-1"}}
    assert (len(scenario.task_by_id["2-1"].options), scenario.warnings) == (2, ())


@pytest.mark.parametrize("title", ["Seq", "Order"])
def test_a_column_that_counts_the_options_of_a_task_makes_no_operations(title):
    scenario = read(f"Task,{title},USV,Duration,Cost\nT1,1,a,2,1\nT1,2,b,3,1")
    assert essentials(scenario)[1] == [("T1", (), [("a", 2, 1), ("b", 3, 1)])]


def test_operations_in_words_follow_their_rows_with_a_warning():
    scenario = read("Job,Operation,USV,Duration,Cost\nraft,tow,a,3,1\nraft,moor,b,4,1\nbuoy,tow,a,2,1")
    assert predecessors(scenario) == {"raft-tow": set(), "raft-moor": {"raft-tow"}, "buoy-tow": set()}
    assert "were read as tasks that follow one another" in scenario.warnings[0]


def test_operations_keep_ids_and_precedence_of_their_own():
    scenario = read("Job,Operation,USV,Duration,Cost,After\n1,O1,a,3,1,O3\n1,O2,b,4,1,\n2,O3,a,2,1,")
    assert (predecessors(scenario), scenario.warnings) == ({"O1": {"O3"}, "O2": set(), "O3": set()}, ())


@pytest.mark.parametrize(
    "titles",
    [
        *("Predecessor 1,Predecessor 2", "Pred1,Pred2", "predecessor_1,predecessor_2", "After 1,After 2"),
        *(
            "Depends on #1,Depends on #2",
            "1st predecessor,2nd predecessor",
            "Predecessor (1),Predecessor (2)",
        ),
        *("Predecessors,Predecessors.1", "Predecessor,Predecessor", "Predecessor A,Predecessor B"),
    ],
)
def test_numbered_columns_of_predecessors_are_one_list(titles):
    scenario = read(f'{HEAD},{titles}\n"A, x",1,5,1,,\nB,2,20,1,-,\nC,3,3,1,"A, x",B\nD,3,3,1,,C')
    assert predecessors(scenario) == {"A, x": set(), "B": set(), "C": {"A, x", "B"}, "D": {"C"}}
    assert not scenario.warnings


def test_numbered_successors_may_stand_in_a_file_of_their_own(tmp_path):
    tasks = saved(tmp_path, "m.csv", f"{HEAD}\nA,1,5,1\nB,2,20,1\nC,3,3,1")
    links = saved(tmp_path, "p.csv", "Task,Successor 1,Successor 2\nA,B,C")
    assert predecessors(load_scenario(tasks, precedence=links)) == {"A": set(), "B": {"A"}, "C": {"A"}}


@pytest.mark.parametrize(
    ("titles", "one", "two"),
    [
        ("Task,Duration USV 1,Duration USV 2,Resource USV 1,Resource USV 2", "1", "2"),
        ("Task,USV 1 duration (min),USV 2 duration (min),USV 1 cost,USV 2 cost", "1", "2"),
        ("Task,Duration (USV 1),Duration (USV 2),Resource (USV 1),Resource (USV 2)", "1", "2"),
        ("Task,Duration: USV 1,Duration: USV 2,Resource: USV 1,Resource: USV 2", "1", "2"),
        ("Job,Time on boat Gull,Time on boat Tern,Fuel (L) boat Gull,Fuel (L) boat Tern", "Gull", "Tern"),
        ("Plan\nTask,Time S1（min）,Time S2（min）,Cost S1,Cost S2", "S1", "S2"),
        ("Task,Time S1,Time S2,Cost S1,Cost S2\n,min,min,L,L", "S1", "S2"),
        ("task,duration_S1,duration_S2,cost_S1,cost_S2", "S1", "S2"),
        ("Task,Duration - S1 [min],Duration - S2 [min],Resource: S1,Resource: S2", "S1", "S2"),
        ("Task,Duration,,Resource,\n,USV 1,USV 2,USV 1,USV 2", "1", "2"),
        (",Duration (min),,Resource,\nTask,S1,S2,S1,S2", "S1", "S2"),
        ("Task,S1,S2,S1,S2\n,Duration,Duration,Resource,Resource", "S1", "S2"),
    ],
)
def test_each_usv_may_have_columns_of_its_own(titles, one, two):
    scenario = read(f"{titles}\nA,5,7,3,2\nB,-,4,-,6")
    assert essentials(scenario) == (
        [one, two],
        [("A", (), [(one, 5, 3), (two, 7, 2)]), ("B", (), [(two, 4, 6)])],
    )
    assert not scenario.warnings


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        ("Duration USV 1 (min),Duration USV 2 (h),Cost\nA,5,2,3", [("1", 5, 3), ("2", 120, 3)], None),
        ("Duration,Cost USV 1,Cost USV 2\nA,5,2,3", [("1", 5, 2), ("2", 5, 3)], None),
        ("Boat 1,Time 1,Cost 1,Boat 2,Time 2,Cost 2\nA,x,5,2,y,6,3", [("x", 5, 2), ("y", 6, 3)], None),
        ("Time USV 1,Cost USV 1\nA,5,2\n\nUSV,Type\nUSV 1,tug", [("USV 1", 5, 2)], None),
        ("Time Gull,Cost Gull,Time Tern,Cost Tern\nA,5,2,,\n\nUSV,Name\n1,Gull", [("1", 5, 2)], None),
        ("Time Gull,Cost Gull,Time Tern,Cost Tern\nA,5,2,,", [("Gull", 5, 2)], "were read as USVs"),
        ("Time S1,Time S2,Cost\nA,5,0,1", [("S1", 5, 1), ("S2", 0, 1)], "may mean that it cannot do it"),
    ],
)
def test_columns_for_each_usv_go_with_units_shared_figures_and_a_fleet(text, options, warning):
    scenario = read(f"Task,{text}")
    assert essentials(scenario)[1] == [("A", (), options)]
    assert [warning in said for said in scenario.warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Task,Time S1,Time S2,Cost S1,Cost S2\nA,-,-,-,-", "cell B2: task A: options name no USV"),
        ("Task,Time S1,Time S2,Cost S1,Cost S2\nA,1,-,1,1", "task A, USV S2: duration is missing"),
        ("Task,Time S1,Time S2,Cost S1,Cost S2\nA,1,2,1,soon", "cell E2: task A, USV S2: resource"),
        ("Task,Start time,End time,Cost\nA,1,2,1", "has no column"),
    ],
)
def test_a_gap_in_the_columns_of_a_usv_is_a_fault(text, expected):
    with pytest.raises(InputError, match=expected):
        read(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{HEAD}\nA,S1 S2,10,1\nB,S1,10,1\nC,S2,10,1", [(20, 3)]),
        ("Task,USV,Duration (h.mm),Resource\nA,1,1.30,1\nB,1,0.45,1", [(135, 2)]),
        ("No.,Activity,Duration,Vessel,Cost\n1,Tow,5,a,1\n2,Scan,20,a,1\n3,Scan,30,b,2", [(30, 4)]),
        ("Job,Operation,Machine,Duration,Cost\n1,1,M1,3,1\n1,2,M2,4,1\n2,1,M2,2,1\n2,2,M1,6,1", [(9, 4)]),
        (f"{HEAD},Predecessor 1,Predecessor 2\nA,1,5,1,,\nB,2,20,1,,\nC,3,3,1,A,B", [(23, 3)]),
        (f"{HEAD},Release\nA,1,5,1,10\nB,2,20,1,0\n\nSuccessor \\ Predecessor,A,B\nA,0,0\nB,1,0", [(35, 2)]),
        ("Task,Time USV 1,Time USV 2,Cost USV 1,Cost USV 2\nA,5,7,3,2\nB,-,4,-,6", [(5, 9), (11, 8)]),
        ("3 3\n1 4 2 5\n2 3 1 6 3 2\n3 7\n", [(12, 27)]),
    ],
)
def test_the_fronts_are_those_worked_out_by_hand(text, expected):
    assert front(parse_scenario(text.encode(), "m.csv")) == expected


@pytest.mark.parametrize("word", ["Predecessor", "Successor"])
@pytest.mark.parametrize("typed", ["unknown", "a FS+5"])
def test_a_fault_in_a_numbered_column_names_its_own_cell(word, typed):
    text = f"{HEAD},{word} 1,{word} 2\na,1,1,1,,\nb,1,1,1,a,{typed}"
    with pytest.raises(InputError) as refusal:
        parse_scenario(text.encode(), "m.csv")
    assert [fault.where for fault in refusal.value.faults] == ["m.csv:3, cell F3"]


def test_operations_whose_joined_ids_would_be_alike_stay_apart():
    scenario = read("Job,Operation,USV,Duration,Cost\nA-1,2,a,1,1\nA,1-2,b,2,1\nA,2,b,3,1")
    assert predecessors(scenario) == {"A-1--2": set(), "A--1-2": set(), "A--2": {"A--1-2"}}
