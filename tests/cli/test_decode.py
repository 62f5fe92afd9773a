import json
import shlex

import pytest

from mrtas_cli.runs.folder import write_run
from tests.commands import mrtas
from tests.results import EXAMPLE, awkward_mission, random_plan, result_of, rows_of

PAPER = "decode", "--seq", EXAMPLE[0], "--usv", EXAMPLE[1]


def test_both_decoders_share_a_scale_with_the_saving_and_the_gap():
    code, out, err = mrtas(*PAPER)
    lines = out.splitlines()
    assert (code, "case1" in err) == (0, True)
    assert "Idle-aware decoding saves 19 min (20.4%): 74 against 93." in lines
    assert "3     3    10 to 31  10 to 20  12" in lines
    greedy_axis, idle_aware_axis = (line for line in lines if line.startswith("min"))
    assert greedy_axis == idle_aware_axis


def test_json_has_a_plan_for_each_decoder_asked_for():
    both = json.loads(mrtas(*PAPER, "--json").out)
    assert {name: plan["mct"] for name, plan in both.items()} == {"greedy": 93, "idle-aware": 74}
    assert json.loads(mrtas(*PAPER, "--json", "--decoder", "greedy").out) == {"greedy": both["greedy"]}


def test_a_wrong_chromosome_is_explained_in_full():
    code, out, err = mrtas("decode", "--seq", "9,1,1,99,3", "--usv", "1,1,2,1,7")
    assert (code, out) == (2, "")
    for words in (
        "--seq: task 9 (position 1) comes before its predecessor 1",
        "--seq: task 1 is repeated, at positions 2, 3",
        "--seq: there is no task 99",
        "--seq: tasks 2, 4, 5,",
        "--usv: there is no USV 7 for task 3",
    ):
        assert words in err


@pytest.mark.parametrize(
    ("usvs", "words"),
    [
        ("1" + EXAMPLE[1][1:], "USV 1 is not eligible for task 4 (position 1). Eligible USVs: 3."),
        (EXAMPLE[1][2:], "18 in the sequence, 17 here"),
    ],
)
def test_wrong_usvs_are_explained(usvs, words):
    code, _, err = mrtas(*PAPER[:-1], usvs)
    assert (code, words in err) == (2, True)


def test_a_row_of_chromosomes_csv_decodes_to_its_plan(tmp_path):
    scenario = awkward_mission()
    write_run(result_of(scenario, random_plan(scenario)), tmp_path)
    [row], [plan] = (
        rows_of(tmp_path / "chromosomes.csv"),
        json.loads((tmp_path / "pareto.json").read_bytes())["plans"],
    )
    as_in_the_file = ['"' + row[column].replace('"', '""') + '"' for column in ("sequence", "usvs")]
    for sequence, usvs in [
        (row["sequence"], row["usvs"]),
        as_in_the_file,
        (row["sequence"], *shlex.split(as_in_the_file[1])),
    ]:
        out = mrtas("decode", tmp_path, "--seq", sequence, "--usv", usvs, "--json").out
        assert json.loads(out)["idle-aware"]["schedule"] == plan["schedule"]


def test_a_plot_is_drawn_but_replaces_nothing_unasked(tmp_path):
    picture = tmp_path / "both.svg"
    picture.write_text("mine")
    assert (mrtas(*PAPER, "--plot", picture).code, picture.read_text()) == (2, "mine")
    assert mrtas(*PAPER, "--plot", picture, "--force").code == 0
    assert "<svg" in picture.read_text()
