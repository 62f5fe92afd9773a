"""plans.xlsx, read back by calamine."""

import io
from dataclasses import replace

import openpyxl
import psutil
import pytest
from python_calamine import CalamineWorkbook

from mrtas_cli.mission.scenario import Usv
from mrtas_cli.runs import workbook
from tests.briefings import (
    AWKWARD_NAMES,
    awkward_mission,
    hopeless_result,
    island_coast,
    rescue_result,
    sampled_result,
)


def sheets(result, plan):
    """By name: the title, and the rows by heading."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook.workbook(result, plan)))
    found = {}
    for name in book.sheet_names:
        title, header, *rows = book.get_sheet_by_name(name).to_python()
        found[name] = title[0], [dict(zip(header, row, strict=True)) for row in rows]
    return found


def column(sheet, *headings):
    return [tuple(row[heading] for heading in headings) for row in sheet[1]]


def test_it_holds_the_front_the_chromosomes_and_the_chosen_plan():
    result = sampled_result(awkward_mission())
    plan = result.plans[2]
    book = sheets(result, plan)
    assert list(book) == ["Front", "Chromosomes", "Schedule", "USV a_b", "USV A_B (2)"]
    assert column(book["Front"], "Plan", "MCT (min)", "RC") == [(p.id, p.mct, p.rc) for p in result.plans]
    genes = [(",".join(p.sequence), ",".join(p.usvs)) for p in result.plans]
    assert column(book["Chromosomes"], "Sequence", "USVs") == genes
    assert column(book["Schedule"], "Task", "USV", "Start (min)", "End (min)") == [
        s[:4] for s in plan.schedule
    ]
    assert sum(resource for (resource,) in column(book["Schedule"], "Resource")) == plan.rc
    assert column(book["USV a_b"], "Task", "Arrive (min)") == [
        (s.task, s.arrive) for s in plan.routes()["a/b"]
    ]


def test_names_stay_text():
    result = sampled_result(awkward_mission())
    book = sheets(result, result.plans[0])
    assert column(book["Schedule"], "Name") == [(name,) for name in AWKWARD_NAMES]
    assert book["USV a_b"][0].startswith("=快艇 (a/b). Plan 1")


def test_a_chromosome_too_long_for_a_cell_goes_on_in_further_rows(monkeypatch):
    monkeypatch.setattr(workbook, "LONGEST_CELL", 8)
    result = sampled_result(awkward_mission(), draws=1)
    rows = column(sheets(result, result.plans[0])["Chromosomes"], "Plan", "Sequence")
    assert rows == [(1, "000,001"), (1, "002,003"), (1, "004")]


def test_every_sheet_of_a_nearest_miss_says_that_it_is_infeasible():
    result = hopeless_result()
    book = sheets(result, result.nearest_miss)
    assert "deadline" in book["Violations"][1][0]["Violation"]
    assert all("infeasible" in title for title, _ in book.values())


def with_idle_usvs(ids):
    scenario = awkward_mission()
    return sampled_result(
        replace(scenario, usvs=(*scenario.usvs, *(Usv(id_, speed=9) for id_ in ids))), draws=1
    )


def test_a_large_fleet_needs_few_open_files():
    resource = pytest.importorskip("resource")
    result, limits = with_idle_usvs(map(str, range(60))), resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (psutil.Process().num_fds() + 20, limits[1]))
    try:
        assert "USV 59" in sheets(result, result.plans[0])
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)


def test_sheet_names_are_cut_to_31_utf16_units():
    result = with_idle_usvs(["🚤" * 20, "🚤" * 21])
    assert list(sheets(result, result.plans[0]))[-2:] == ["USV " + "🚤" * 13, "USV " + "🚤" * 11 + " (2)"]


def test_a_rescue_leads_with_its_summary_and_gives_orders_on_the_clock():
    result = rescue_result(coast=island_coast())
    book = sheets(result, result.plans[0])
    assert list(book)[:2] == ["Summary", "Urgent"]
    assert book["Summary"][1][0]["Summary"].startswith("8 of 17 persons picked up")
    assert book["Summary"][1][-1] == {"Summary": "Warning: column <Notes> was passed over"}
    assert column(book["Urgent"], "Done", "Task", "So far") == [
        ("00:13+1d", "raft", 6),
        ("01:51+1d", "yacht", 8),
    ]
    assert column(book["USV life"], "Name", "Course", "Miles", "Arrive", "On board")[1:3] == [
        ("Turning point", "090°", 1.26, "23:50", ""),
        ("Life raft", "118°", 2.68, "00:03+1d", 6),
    ]
    assert "planning aid" in book["USV life"][0]
    assert [kind for (kind,) in column(book["Schedule"], "Kind")].count("return") == 2


def test_numbers_keep_every_digit_and_only_their_format_rounds_them():
    result = rescue_result()
    front = openpyxl.load_workbook(io.BytesIO(workbook.workbook(result, result.plans[0])))["Front"]
    heading, cell = front["D2"], front["D3"]
    assert (heading.value, cell.value, cell.number_format) == ("RC (L)", result.plans[0].rc, "0.00")
    assert round(cell.value, 2) != cell.value
