"""What the commands refuse in `boarding`, `land_at` and `land_by`. Each remedy is followed."""

import json
from pathlib import Path

import pytest

from tests.commands import mrtas


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def raft_with(keys, haven=None):
    """Write a synthetic mission whose only task is on line 2, and return the file's name."""
    lines = ["usvs: [{id: a}, {id: b}]", f"tasks: [{{id: raft, duration: 5, resource: 1, {keys}}}]"]
    if haven:
        lines.append(f'havens: [{{id: {haven}, position: "0, 0", time: 5}}]')
    Path("m.yaml").write_text("\n".join(lines))
    return "m.yaml"


@pytest.mark.parametrize(
    ("keys", "remedy", "mended_keys", "mended_haven"),
    [
        ("persons: 5, boarding: 1, team: 2", "Leave team out", "persons: 5, boarding: 1", "quay"),
        ("boarding: 1", "Give its persons", "persons: 5, boarding: 1", "quay"),
        ("boarding: 1", "leave boarding out", "", "quay"),
        ("land_by: 90", "Give its persons", "persons: 5, land_by: 90", "quay"),
        ("land_by: 90", "leave land_by out", "", "quay"),
        ("persons: 5, land_at: quai", "Did you mean quay?", "persons: 5, land_at: quay", "quay"),
        ("persons: 5, land_at: clinic", "Add that haven", "persons: 5, land_at: clinic", "clinic"),
    ],
)
def test_a_fault_names_its_line_and_its_remedy_mends_it(keys, remedy, mended_keys, mended_haven):
    refused = mrtas("check", raft_with(keys, "quay"), columns=999)
    assert refused.code == 2
    assert "error: m.yaml:2: task raft" in refused.err
    assert remedy in refused.err
    assert mrtas("check", raft_with(mended_keys, mended_haven)).code == 0


def test_a_land_by_that_no_boat_can_meet_exits_3_and_its_remedy_gives_a_plan():
    """They are on board at 5, and the call at the quay ends at 10."""
    solve = "solve", raft_with("persons: 5, land_by: 8", "quay"), "--generations", 5
    refused = mrtas(*solve, "-o", "refused", columns=999)
    assert refused.code == 3
    assert "cannot all be landed before 10, but its `land_by` is 8" in refused.out
    assert "let tasks end late with --allow-late" in refused.out
    assert "optional" not in refused.out
    followed = mrtas(*solve, "-o", "followed", "--allow-late", "--json")
    assert [plan["lateness"] for plan in json.loads(followed.out)["plans"]] == [2]


@pytest.mark.parametrize(
    ("key", "value", "haven"), [("boarding", 1, None), ("land_at", "quay", "quay"), ("land_by", 90, None)]
)
def test_preset_paper_declines_each_key_by_name(key, value, haven):
    refused = mrtas(
        "solve", raft_with(f"persons: 5, {key}: {value}", haven), "--preset", "paper", columns=999
    )
    assert refused.code == 2
    assert f"{key}. Use preset best." in refused.err
