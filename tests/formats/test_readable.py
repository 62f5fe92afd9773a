"""What mrtas writes, it reads again. The limits are made small here, so that small missions reach them."""

import json
import random
from pathlib import Path

import pytest

import mrtas_cli
from mrtas_cli.formats import limits
from mrtas_cli.formats.convert import scenario_bytes
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.formats.save import scenario_data, scenario_yaml
from mrtas_cli.formats.validation import entries
from mrtas_cli.plans.result import Generation
from mrtas_cli.runs.folder import read_run, write_run
from mrtas_cli.wording.faults import InputError
from tests.commands import mrtas
from tests.replanning import channel, channel_plan
from tests.results import result_of

PLAIN = result_of(channel(), channel_plan(channel()))


def read(mission):
    return parse_scenario(json.dumps(mission).encode(), "m.json")


def ribs(count):
    return [{"id": f"rib-number-{n}", "type": "rib"} for n in range(count)]


def typed_mission(draw):
    """Types, lists and single boats in any order, with boats that differ from their type."""
    kinds = ["rib"] * 4 + ["Tug"] * 3 + ["u0", "u0", ""]
    usvs = [{"id": f"u{n}", "type": kind} for n, kind in enumerate(draw.sample(kinds, len(kinds)))]
    words = ["rib", "tug", *(usv["id"] for usv in usvs[:4])]

    def some():
        return draw.sample(words, draw.randint(1, 4))

    tasks = [
        {
            "id": f"t{n}",
            "options": [{"usv": w, "duration": draw.randint(1, 2), "resource": 1} for w in some()],
        }
        for n in range(3)
    ]
    tasks.append({"id": "team", "duration": 1, "team": [[*some(), "rib"], [*some(), "tug"]]})
    switching = [
        {"from": "t0", "to": target, "time": draw.randint(1, 2)} | ({"usv": word} if word else {})
        for target in ("t1", "t2")
        for word in (*some(), "")
    ]
    return read({"usvs": usvs, "tasks": tasks, "switching": draw.sample(switching, len(switching))})


@pytest.mark.parametrize("name", ["m.yaml", "m.json", "m.csv"])
def test_a_scenario_that_is_written_by_type_reads_back_the_same(name, monkeypatch):
    draw, shorter = random.Random(1), 0
    for mission in [typed_mission(draw) for _ in range(60)]:
        spelt_out = scenario_bytes(mission, Path(name))
        with monkeypatch.context() as patch:
            patch.setattr("mrtas_cli.formats.abridging.MOST_SPELT_OUT", 0)
            content = scenario_bytes(mission, Path(name))
        assert parse_scenario(content, name) == parse_scenario(spelt_out, name) == mission
        shorter += len(content) < len(spelt_out)
    assert shorter > 50


def test_a_small_scenario_has_its_types_spelt_out():
    task = {"id": "a", "options": [{"usv": "rib", "duration": 1, "resource": 1}]}
    (written,) = scenario_data(read({"usvs": ribs(2), "tasks": [task]}))["tasks"]
    assert [option["usv"] for option in written["options"]] == ["rib-number-0", "rib-number-1"]


def test_large_teams_are_written_as_briefly_as_they_were_read():
    tasks = [{"id": n, "duration": 1, "team": "100 x rib"} for n in range(40)]
    mission = read({"usvs": ribs(1000), "tasks": tasks})
    # Spelt out, the roles would take 63 MB.
    assert len(text := scenario_yaml(mission)) < 100_000
    assert parse_scenario(text.encode(), "m.yaml") == mission


@pytest.mark.parametrize(
    ("tasks", "switching", "expected"),
    [
        (
            [{"id": n, "duration": 1} for n in range(34)],
            [{"from": a, "to": b, "time": 1, "usv": "rib"} for a in range(34) for b in range(34)],
            "too many switching times: the limit is 1,100,000",
        ),
        (
            [{"id": n, "options": [{"usv": "rib", "duration": 1, "resource": 1}]} for n in range(1001)],
            [],
            "too many options: the limit is 1,000,000",
        ),
        (
            [
                {"id": n, "duration": 1, "team": [f"rib/rib-number-{k}" for k in range(100)]}
                for n in range(81)
            ],
            [],
            "too many USVs in the roles of teams: the limit is 8,000,000",
        ),
    ],
    ids=["switching", "options", "roles"],
)
def test_types_past_a_limit_are_refused_before_they_are_spelt_out(tasks, switching, expected, monkeypatch):
    for spelling_out in ("_with_options", "_switching_times"):
        monkeypatch.delattr(entries, spelling_out)
    with pytest.raises(InputError, match=expected):
        read({"usvs": ribs(1000), "tasks": tasks, "switching": switching})


@pytest.fixture
def swollen(tmp_path, monkeypatch):
    """A file of 2 kB, in which an alias makes a mission of 20 kB, under a limit of 10 kB."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("mrtas_cli.formats.readable.MOST_FILE_BYTES", 10_000)
    monkeypatch.delattr("mrtas_cli.search.solve.solve")
    draw = random.Random(1)
    tasks = "".join(f"- {{id: {n}, duration: 1, name: *long}}\n" for n in range(20))
    Path("m.yaml").write_text(f"name: &long x{draw.randbytes(500).hex()}\nusvs: [{{id: A}}]\ntasks:\n{tasks}")
    return Path("m.yaml")


@pytest.mark.parametrize("target", ["out.yaml", "out.json", "out.csv"])
def test_convert_writes_no_file_that_is_too_large_to_read(target, swollen):
    ran = mrtas("convert", swollen, target)
    assert (ran.code, "could not be read again" in ran.err, Path(target).exists()) == (2, True, False)


def test_a_mission_that_could_not_be_read_from_its_run_is_refused_before_the_search(swollen, monkeypatch):
    ran = mrtas("solve", swollen, "-o", "run")
    assert (ran.code, "could not be read again" in ran.err, Path("run").exists()) == (2, True, False)
    ran = mrtas("batch", swollen, "-o", "many")
    assert (ran.code, "m.yaml: written out, this mission could not be read again" in ran.err) == (1, True)
    with pytest.raises(InputError, match="could not be read again"):
        mrtas_cli.solve(swollen, output="run")


def test_the_writer_refuses_just_the_counts_of_values_that_the_reader_refuses(monkeypatch):
    text, verdicts = scenario_yaml(channel()), set()

    def passes(work):
        try:
            work()
        except InputError:
            return False
        return True

    for most in range(60, 200):
        for module in ("readable", "parsers.yaml_nodes"):
            monkeypatch.setattr(f"mrtas_cli.formats.{module}.MOST_VALUES", most)
        is_read = passes(lambda: parse_scenario(text.encode(), "m.yaml"))
        assert passes(lambda: scenario_yaml(channel())) == is_read
        verdicts.add(is_read)
    assert verdicts == {False, True}


@pytest.mark.parametrize(
    ("limit", "value", "event", "expected"),
    [
        ("validation.build.MOST_TASKS", 4, "add_task: {id: e, duration: 1, position: 0N 0E}", "many tasks"),
        ("validation.build.MOST_USVS", 2, "usv_joins: {id: C, like: A, position: 0N 0E}", "many USVs"),
        (
            "validation.totals.MOST_LISTED_OPTIONS",
            8,
            "usv_joins: {id: C, like: A, position: 0N 0E}",
            "options",
        ),
        ("readable.MOST_FILE_BYTES", 1_000, "delay: {task: near, by: 1}", "could not be read again"),
    ],
)
def test_a_replan_past_a_limit_is_refused_before_the_search(
    limit, value, event, expected, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    write_run(PLAIN, Path("run"))
    Path("events.yaml").write_text(f"now: 12\nevents:\n- {event}\n")
    monkeypatch.setattr(f"mrtas_cli.formats.{limit}", value)
    monkeypatch.delattr("mrtas_cli.search.solve.solve")
    ran = mrtas("replan", "run", "events.yaml", "-o", "next")
    assert (ran.code, Path("next").exists()) == (2, False)
    assert "after these events" in ran.err and expected in ran.err


def test_the_record_of_a_long_search_is_cut_short_so_that_the_run_opens(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_RUN_FILE_BYTES", 3_000)
    history = tuple(Generation(n, *[1] * (len(Generation._fields) - 1)) for n in range(500))
    populations, notes = (((55, 150),) * 7,) * 500, []
    long = result_of(channel(), *PLAIN.plans, history=history, populations=populations)
    write_run(long, tmp_path, note=notes.append)
    for name in ("history.csv", "populations.csv"):
        assert 2_800 < (tmp_path / name).stat().st_size <= 3_000
    stored = read_run(tmp_path)
    assert (stored.history, len(notes)) == (history[: len(stored.history)], 2)
    assert stored.populations == populations[: len(stored.populations)]


def test_a_front_that_is_too_large_to_read_leaves_the_old_run(tmp_path, monkeypatch):
    write_run(PLAIN, tmp_path)
    monkeypatch.setattr(limits, "MOST_RUN_FILE_BYTES", 3_000)
    with pytest.raises(InputError, match="--max-plans"):
        write_run(result_of(channel(), *PLAIN.plans * 10), tmp_path)
    assert read_run(tmp_path) == PLAIN
