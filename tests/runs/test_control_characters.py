"""Control characters in users' text reach no file or terminal as they are, and still read back."""

import json
import random
import unicodedata
from dataclasses import replace

import pytest

import mrtas_cli
from mrtas_cli.formats.cells import csv_bytes, csv_rows
from mrtas_cli.formats.convert import scenario_bytes
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.runs.folder import read_run, write_run
from mrtas_cli.wording.escapes import escaped, unescaped
from tests.commands import mrtas
from tests.replanning import channel, channel_plan
from tests.results import result_of, rows_of

NASTY = "a\x1b[2J\x9b\x7f\x07\r\u202e\\x1b b"
# An id cannot hold a control character, but it can hold a direction override, and what looks like an escape.
ODD_IDS = "far\u202e", "near\\x1b"


def obeyed(text):
    """By Unicode's own tables."""
    overrides = "LRE", "RLE", "PDF", "LRO", "RLO", "LRI", "RLI", "FSI", "PDI"
    return {
        char
        for char in text.replace("\r\n", "\n")
        if char not in "\t\n"
        and (unicodedata.category(char) in ("Cc", "Zl", "Zp") or unicodedata.bidirectional(char) in overrides)
    }


def nasty_mission():
    mission = channel()
    tasks = tuple(replace(task, name=NASTY) for task in mission.tasks)
    usvs = tuple(replace(usv, name=NASTY) for usv in mission.usvs)
    return replace(mission, name=NASTY, resource_unit=NASTY, tasks=tasks, usvs=usvs)


def test_every_character_that_a_terminal_obeys_is_escaped_and_no_other():
    for char in map(chr, range(0x3000)):
        assert (escaped(char) != char) == bool(obeyed(char))
        assert unescaped(escaped(char)) == char


def test_any_text_reads_back_from_a_csv_file():
    draw = random.Random(1)
    pieces = [*"\\\\x1b'=\"\x1b\x9b\r\u202e\0", "x1b", "x5c", "u202e", "x41"]
    rows = [["".join(draw.choices(pieces, k=draw.randint(1, 6))), "end"] for _ in range(3000)]
    text = csv_bytes(rows).decode("utf-8-sig")
    assert not obeyed(text)
    assert [row for _, row in csv_rows(text, "", ",")] == rows


def test_other_backslashes_stay_as_they_are():
    assert escaped(path := r"C:\charts\x41\u00e9\new.geojson") == unescaped(path) == path


def test_no_file_of_a_run_and_no_command_lets_one_through(tmp_path):
    mission = nasty_mission()
    write_run(result := result_of(mission, channel_plan(mission)), tmp_path)
    printed = [
        mrtas(command, tmp_path, *flags)
        for command, *flags in (
            ("report", "--format", "html,svg,geojson,gpx,waypoints,qgc"),
            *(("show", flag) for flag in ("--json", "--orders")),
            ("show",),
            ("check",),
            ("check", "--json"),
        )
    ]
    assert [(ran.code, obeyed(ran.out + ran.err)) for ran in printed] == [(0, set())] * len(printed)
    found = {file.name: obeyed(file.read_bytes().decode()) for file in tmp_path.iterdir()}
    assert {name: chars for name, chars in found.items() if chars} == {}
    assert json.loads((tmp_path / "pareto.json").read_bytes())["scenario"] == NASTY
    assert read_run(tmp_path) == result


@pytest.mark.parametrize("suffix", ["csv", "tsv", "json", "yaml"])
def test_a_converted_scenario_keeps_its_text(suffix, tmp_path):
    mission = replace(nasty_mission(), resource_unit="")
    content = scenario_bytes(mission, tmp_path / f"m.{suffix}")
    assert not obeyed(content.decode())
    assert parse_scenario(content, f"m.{suffix}") == mission


def test_odd_ids_and_a_long_name_read_back_from_the_tables_of_a_run(tmp_path):
    tasks = [{"id": name, "name": "x" + "\u202e" * 200_000, "duration": 2} for name in ODD_IDS]
    mission = parse_scenario(json.dumps({"usvs": [{"id": ODD_IDS[0]}], "tasks": tasks}).encode(), "m.json")
    plan = replace(mrtas_cli.decode(mission, ODD_IDS, [ODD_IDS[0]] * 2), id=1)
    write_run(result_of(mission, plan), tmp_path)
    (pasted,) = rows_of(tmp_path / "chromosomes.csv")
    assert mrtas_cli.decode(mission, pasted["sequence"], pasted["usvs"]).schedule == plan.schedule
    table = tmp_path / "schedules.csv"
    assert mrtas_cli.check(mission, table) == []
    table.write_bytes(table.read_bytes().replace(b",2,4,", b",1,3,"))
    assert [violation.task for violation in mrtas_cli.check(mission, table)] == [ODD_IDS[1]]
