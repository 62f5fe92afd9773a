import pytest

from mrtas_cli.formats.load import load_scenario
from mrtas_cli.mission.scenario import Switch
from tests.spreadsheets import essentials, faults_of, saved

# All are made up.
JOBS = "2\t3\t1.5\n 2  2 1 5 3 4  1 2 7\n 1  1 3 6\n"
GRAPH = "# operations, edges, machines\n3 2 2\n0 2\n1 2\n2 0 5 1 4\n1 1 7\n1 0 6\n"
SKILLS = """\
==========
File name: made-up.def
General characteristics:
Tasks: 2
Resources: 2
==========
ResourceID \t Salary \t Skills
1\t \t52.9\t Q0: 1 \t Q1: 0 \t
2\t \t10.1\t Q0: 2 \t
==========
TaskID \t Duration \t Skill \t Predecessor IDs
4\t \t3\t Q0: 1\t \t9\t
9\t \t7\t Q1: 0\t \t
==========
"""


@pytest.mark.parametrize(
    "text",
    [
        JOBS,
        JOBS.replace("\t1.5", ""),
        JOBS.replace("1.5", "2"),
        JOBS.replace("4  1", "4\n1"),
        f"\n{JOBS}\n\n",
    ],
)
def test_operations_are_tasks_chained_within_a_job(tmp_path, text):
    assert essentials(load_scenario(saved(tmp_path, "instance.txt", text))) == (
        ["1", "2", "3"],
        [("1", (), [("1", 5, 5), ("3", 4, 4)]), ("2", ("1",), [("2", 7, 7)]), ("3", (), [("3", 6, 6)])],
    )


@pytest.mark.parametrize(
    ("text", "machines"),
    [
        ("2 2\n1 5 0 4\n0 7 1 6\n", "01"),
        ("# made up\n2 2\n2 5 1 4\n1 7 2 6\n", "12"),
        (
            " +++++++++\n\n instance x1\n\n +++++++++\n Made up 2x2\n 2 2\n 1 5 0 4\n 0 7 1 6\n +++++++++\n",
            "01",
        ),
        (
            "Nb of jobs, Nb of Machines, Time seed\n2 2 84 39 12 10\nTimes\n5 4\n7 6\nMachines\n2 1\n1 2\n",
            "12",
        ),
    ],
)
def test_a_classic_job_shop_has_one_machine_for_each_operation(tmp_path, text, machines):
    first, second = machines
    assert essentials(load_scenario(saved(tmp_path, "i.txt", text))) == (
        [first, second],
        [
            ("1", (), [(second, 5, 5)]),
            ("2", ("1",), [(first, 4, 4)]),
            ("3", (), [(first, 7, 7)]),
            ("4", ("3",), [(second, 6, 6)]),
        ],
    )


def test_set_up_matrices_are_switching_times(tmp_path):
    matrices = "9 9 9\n" * 6 + "1 99 2\n99 99 99\n3 99 4\n"
    scenario = load_scenario(saved(tmp_path, "i.fjs", f"{JOBS}\n{matrices}"))
    assert scenario.switching == (Switch("1", "3", 2, "3"), Switch("3", "1", 3, "3"))


def test_machines_may_count_from_zero(tmp_path):
    assert essentials(load_scenario(saved(tmp_path, "i.fjs", "1 2\n1 1 0 5\n")))[0] == ["0", "1"]


@pytest.mark.parametrize("text", [GRAPH, GRAPH.replace("0 2\n1 2\n", "0 2 0\n1 2 0\n")])
def test_the_graph_form_counts_from_zero(tmp_path, text):
    assert essentials(load_scenario(saved(tmp_path, "instance.fjs", text))) == (
        ["0", "1"],
        [("0", (), [("0", 5, 5), ("1", 4, 4)]), ("1", (), [("1", 7, 7)]), ("2", ("0", "1"), [("0", 6, 6)])],
    )


def test_a_skill_at_that_level_or_higher_makes_eligible_at_salary_times_duration(tmp_path):
    assert essentials(load_scenario(saved(tmp_path, "instance", SKILLS))) == (
        ["1", "2"],
        [("4", ("9",), [("1", 3, 158.7), ("2", 3, 30.3)]), ("9", (), [("1", 7, 370.3)])],
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (JOBS.replace(" 2 7", " 2"), "i:2: the numbers end where a duration should follow"),
        (JOBS.replace(" 2 7", " 2 7 8"), "i:2: more numbers follow the last operation"),
        (JOBS.replace("1 3 6", "1 4 6"), "i:3: task 3: an option names the unknown USV 4"),
        (JOBS.replace("1 3 6", "1 x 6"), "i:3: a machine should be a whole number, not 'x'"),
        (JOBS.replace("2\t3", "2\t99999999999"), "too many machines"),
        (JOBS.replace("2\t3", "99999999999\t3"), "i:3: the numbers end where a job's number of operations"),
        (JOBS + "0 1 2\n" * 3, "i:4: 3 more lines follow the last job, perhaps of set-up or travel times"),
        (
            "instance a\n+++++\n1 1\n0 5\ninstance b\n",
            "i: this is a collection of classic job shop instances",
        ),
        (GRAPH.removesuffix("1 0 6\n"), "i:6: 2 edges and 3 tasks are announced, but 4 lines follow"),
        (GRAPH.replace("1 2\n2", "1 3\n2"), "i:4: the edge names task 3"),
        (GRAPH.replace("1 2\n2", "2 0\n2"), "i:4: precedence runs in a cycle: 0 → 2 → 0"),
        (SKILLS.replace("Tasks: 2", "Tasks: 3"), "i:4: 3 tasks are announced, but 2 follow"),
        (
            SKILLS.replace("7\t Q1: 0", "7\t Q1: 1"),
            "i:13: task 9: options are none: no resource has Q1 at level 1",
        ),
        (SKILLS.replace("\t3\t Q0: 1", "\t3\t Q0 1"), "i:12: the task cannot be read"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_a_damaged_file_is_refused_at_its_line(tmp_path, text, expected):
    (fault,) = faults_of(saved(tmp_path, "i", text))
    assert expected in fault


@pytest.mark.parametrize("ending", ["", " -1 -1"])
def test_classic_jobs_may_differ_in_length(tmp_path, ending):
    text = f"3 3\n1 4 2 5{ending}\n2 3 1 6 3 2{ending}\n3 7{ending}\n"
    usvs, tasks = essentials(load_scenario(saved(tmp_path, "i.txt", text)))
    assert usvs == ["1", "2", "3"]
    assert [(after, *options[0][:2]) for _, after, options in tasks] == [
        *[((), "1", 4), (("1",), "2", 5)],
        *[((), "2", 3), (("3",), "1", 6), (("4",), "3", 2)],
        ((), "3", 7),
    ]


def test_a_classic_job_may_return_to_a_machine(tmp_path):
    usvs, tasks = essentials(load_scenario(saved(tmp_path, "i.txt", "2 2\n0 4 1 5 0 2\n1 3 0 6\n")))
    assert (usvs, [options[0][0] for *_, options in tasks]) == (["0", "1"], list("01010"))


def test_a_damaged_flexible_job_is_not_taken_for_pairs(tmp_path):
    (fault,) = faults_of(saved(tmp_path, "i", "2 3\n2 2 1 5 3 4 1 2\n1 1 3 6\n"))
    assert "i:2: the numbers end where a duration should follow" in fault
