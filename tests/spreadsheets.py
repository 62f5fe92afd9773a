"""Scenario files for the tests of the readers, and what loading them gives."""

import csv
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from mrtas_cli.formats.load import load_scenario
from mrtas_cli.wording.faults import InputError

TABLES = Path(__file__).parent / "formats" / "tables" / "case1_tables"


def essentials(scenario):
    """The fleet's ids, and each task's id, predecessors and options."""
    return [usv.id for usv in scenario.usvs], [
        (task.id, task.after, [(o.usv, o.duration, o.resource) for o in scenario.options(task)])
        for task in scenario.tasks
    ]


def saved(folder, name, content):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def loaded(path, **how):
    """The scenario, and its warnings and notes as one text."""
    notes = []
    scenario = load_scenario(path, note=notes.append, **how)
    return scenario, "\n".join([*scenario.warnings, *notes])


def faults_of(path, **how):
    """Each fault as it is printed, without the folder."""
    with pytest.raises(InputError) as refusal:
        load_scenario(path, **how)
    assert all(fault.where and fault.remedy for fault in refusal.value.faults)
    return [str(fault).replace(f"{Path(path).parent}/", "") for fault in refusal.value.faults]


def csv_of(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def workbook_of(merges=(), **sheets):
    """A workbook as openpyxl writes it. `merges` are ranges of the first sheet."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cells in merges:
        workbook.worksheets[0].merge_cells(cells)
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def with_first_sheet(workbook, change):
    """The workbook with `change` applied to the XML of its first sheet."""
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return content.getvalue()
