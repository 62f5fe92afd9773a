"""The summary names the settings that act, and a note names each given option that cannot."""

import json
import re
from pathlib import Path

import pytest

import mrtas_cli
from mrtas_cli.settings.unused import unused_settings
from tests.batches import stay_in_process
from tests.commands import mrtas

QUICK = "--generations", 2
TASKS = [{"id": name, "duration": 2, "resource": 1} for name in "xyz"]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    stay_in_process(monkeypatch)


def rescue(**keys):
    mission = {"usvs": [{"id": "A"}], "tasks": [task | {"urgency": 2} for task in TASKS], **keys}
    Path("rescue.json").write_text(json.dumps(mission))
    return "rescue.json"


def unused_notes(outcome):
    assert outcome.code == 0
    return [line for line in outcome.err.splitlines() if "no effect" in line]


def test_the_summary_opens_with_the_settings_that_act():
    flags = "--preset", "paper", "--decoder", "greedy", "--operators", "fixed", "--seed", 7
    ran = mrtas("solve", "case1", *QUICK, *flags)
    assert ran.out.splitlines()[1:3] == [
        "Preset paper, seed 7, 2 generations",
        "Decoder greedy, operators fixed, mutation per gene",
    ]
    assert unused_notes(ran) == []
    head = mrtas("solve", rescue(), *QUICK).out.split("\n\n")[0]
    assert "Preset best, seed 1" in head
    assert not any(word in head.lower() for word in ("decoder", "operators", "mutation"))


def test_on_a_rescue_the_options_of_moead_get_a_note_that_strict_lets_pass():
    ran = mrtas(
        "solve", rescue(), *QUICK, "--operators", "fixed", "--decoder", "greedy", "--strict", "--json"
    )
    assert unused_notes(ran) == [
        "note: --decoder and --operators have no effect, because MOEA/D and its decoders do not handle "
        "the rules of a rescue (urgency)."
    ]
    assert json.loads(ran.out)["warnings"] == []
    assert mrtas("solve", rescue(), *QUICK, "--operators", "fixed", "--quiet").err == ""


@pytest.mark.parametrize(
    ("flags", "note"),
    [
        (["--operators", "fixed", "--pm-min", 0.1], "--pm-min has no effect, because fixed rates"),
        (["--generations", 0, "--pc0", 0.5], "--pc0 has no effect, because with 0 generations"),
        (["--threads", 2], "--threads has no effect, because the published method runs on one thread"),
        (["--wait-slack", "off"], "--wait-slack has no effect, because no task is urgent"),
    ],
)
def test_other_options_that_cannot_act_get_a_note(flags, note):
    [given] = unused_notes(mrtas("solve", "case1", "--preset", "paper", *QUICK, *flags))
    assert note in given


def test_the_solver_key_a_replan_a_batch_and_a_study_give_the_note_too():
    [note] = unused_notes(mrtas("solve", rescue(solver={"mutation": "gene"}), *QUICK, "-o", "first"))
    assert "solver setting mutation" in note
    [note] = unused_notes(mrtas("replan", "first", "-", "--pm0", 0.5, stdin="now: 1\nevents: []"))
    assert "--pm0 has" in note
    [note] = unused_notes(mrtas("batch", rescue(), "case1", *QUICK, "--operators", "fixed"))
    assert "rescue.json: --operators has" in note
    study = "study", "decoders", "case1", *QUICK, "--runs", 1, "--no-figures"
    [note] = unused_notes(mrtas(*study, "--decoder", "greedy"))
    assert "--decoder has" in note


def test_a_study_names_each_solver_setting_that_it_ignores_and_finds_the_same_without_them():
    def study(name, **solver):
        Path("m.json").write_text(json.dumps({"usvs": [{"id": "A"}], "tasks": TASKS, "solver": solver}))
        flags = "--runs", 1, "--no-figures", "--strict", "--json", "-o", "study"
        return mrtas("study", name, "m.json", *QUICK, *flags)

    ignored = {"operators": "fixed", "preset": "best", "max_mct": 1, "exact": True, "decoder": "greedy"}
    ran = study("decoders", population=4, **ignored)
    notes = " ".join(unused_notes(ran))
    assert sorted(re.findall(r"solver setting (\w+)", notes)) == sorted(ignored)
    assert "setting decoder has no effect, because this study tries values of its own" in notes

    del ignored["decoder"]
    plain = study("operators", population=4, decoder="greedy")
    assert unused_notes(plain) == []
    assert study("operators", population=4, decoder="greedy", **ignored).out == plain.out


def test_the_settings_that_are_called_unused_on_a_rescue_leave_its_plans_as_they_are():
    changes = {"decoder": "greedy", "operators": "progress", "mutation": "gene", "neighbors": 3, "pm0": 0.9}
    plain = mrtas_cli.solve("rescue", generations=2)
    assert changes.keys() <= unused_settings(plain.scenario, plain.settings).keys()
    assert mrtas_cli.solve("rescue", generations=2, **changes).plans == plain.plans
