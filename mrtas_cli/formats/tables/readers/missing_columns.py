"""One message for a file that lacks a needed column: the headings found, and the likely match for each."""

import difflib
import itertools
from collections.abc import Collection, Sequence

from mrtas_cli.formats.tables.grid.sheets import Cell, Row, Sheet, text_of
from mrtas_cli.formats.tables.headings.heading import heading_of, words_of
from mrtas_cli.formats.tables.headings.spellings import KEYS, MEANINGS, ROLES_OF_FORMAT_3
from mrtas_cli.formats.tables.layout.column_families import option_columns
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.tables.readers.edges import holds_edges
from mrtas_cli.formats.tables.readers.movement import has_tracks
from mrtas_cli.formats.values import quoted
from mrtas_cli.wording.faults import Fault
from mrtas_cli.wording.words import first_few

# Words that are too common in headings to suggest a role.
_VAGUE = ("date", "task", "id", "no", "of", "to", "on", "by", "be", "at", "not")
_NEEDED = ("task", "usv", "duration", "resource")


def lacking_roles(roles: Collection[str], has_fleet: bool) -> list[str]:
    """With a fleet, tasks need no list of USVs; and without that list, no resource."""
    lacking = [role for role in _NEEDED if role not in roles]
    if has_fleet and "usv" in lacking:
        return [role for role in lacking if role in ("task", "duration")]
    has_parts = any(role in roles for role in ("part", "capability", "demand"))
    return [role for role in lacking if role != "resource" or not has_parts]


def roles_of(table: Table) -> set[str]:
    """The roles that a table of tasks has a column for, or that it supplies in another way."""
    named = {heading.words for heading in table.headings.values() if heading.name}
    if option_columns(table):
        named.add("usv")
    # An export may leave its costs out.
    if table.is_export:
        named.add("resource")
    if has_tracks(table):
        named.update(("duration", "resource"))
    return named | table.columns.keys()


def no_tasks(sheets: Sequence[Sheet], tables: Sequence[Table], source: str) -> Fault:
    """The fault for a file in which no table of tasks with durations was found."""
    if not any(sheet.rows for sheet in sheets):
        return Fault("the file is empty", "Start from the file that `mrtas new mission.xlsx` writes.", source)
    has_fleet = any(table.kind == "usvs" for table in tables)
    untimed = [table for table in tables if table.kind == "tasks"]
    if untimed:
        return missing_columns(max(untimed, key=lambda table: len(table.titles)), has_fleet)
    if tables and all(map(holds_edges, tables)):
        return Fault("this file holds precedence but no tasks", "Give it with --precedence.", source)
    taken = {(table.sheet, table.top) for table in tables if table.kind != "other"}
    rows = [
        (sheet, row)
        for sheet in sheets
        for row in sheet.rows[:50]
        if (sheet, row.number) not in taken and _may_be_headings(row)
    ]
    if not rows:
        remedy = "Give it a row of headings such as Task, Available USVs, Duration and Resource."
        return Fault("no table of tasks was found", remedy, source)
    sheet, row = max(rows, key=lambda found: _merit(found[1]))
    titles = [text_of(value) for value in row.cells.values()]
    roles = {role: title for title in reversed(titles) if (role := _role(title))}
    where = str(Cell(sheet, row.number, min(row.cells)))
    return _fault("no table of tasks was found: the likeliest row", titles, roles, has_fleet, where)


def missing_columns(table: Table, has_fleet: bool) -> Fault:
    roles = {
        role: table.titles[table.columns[role]] if role in table.columns else "" for role in roles_of(table)
    }
    return _fault("the table of tasks", list(table.titles.values()), roles, has_fleet, str(table))


def _fault(subject: str, titles: list[str], roles: dict[str, str], has_fleet: bool, where: str) -> Fault:
    read_as = {title: role for role, title in roles.items() if role in KEYS["tasks"]}
    lacking = lacking_roles(roles, has_fleet) or ["duration"]
    found = []
    for title in titles:
        if title in read_as:
            same = words_of(title).startswith(words_of(_usual_title(read_as[title])))
            found.append(quoted(title) + ("" if same else f" (read as {_usual_title(read_as[title])})"))
        else:
            likely = _likely_role(title, roles)
            guess = f"{_usual_title(likely)}?" if likely else "not known"
            found.append(f"{quoted(title)} ({guess})")
    names = " or ".join(map(_usual_title, lacking))
    cause = f"{subject} has no column {names}; its headings are {first_few(found, 40)}"
    return Fault(cause, "Rename the headings, or add the columns.", where)


def _usual_title(role: str) -> str:
    return KEYS["tasks"][role].headings[0]


def _role(title: str) -> str:
    meaning = heading.meaning("tasks") if (heading := heading_of(title)) else None
    return {"id": "task", "time": "duration"}.get(meaning.role, meaning.role) if meaning else ""


def _likely_role(title: str, taken: Collection[str]) -> str:
    """The free role of which a spelling is nearest to the title, or stands in it."""
    words = words_of(title[:100]).split()
    # A spelling must be more than 70% alike to be suggested.
    best, found = 0.7, ""
    for spelling, meaning in MEANINGS["tasks"].items():
        role = _role(spelling)
        if role not in taken and role in KEYS["tasks"] and role not in ROLES_OF_FORMAT_3:
            pairs = itertools.product(words[:8], (word for word in spelling.split() if word not in _VAGUE))
            score = _likeness(" ".join(words), spelling)
            if any(_likeness(*pair) > 0.8 for pair in pairs):
                # One shared word counts for less, the more words the spelling has.
                score = max(score, 1 - 0.1 * len(spelling.split()))
            # Near ties go to a role that is needed, and to a sure spelling.
            if role in _NEEDED:
                score += 0.01
            if meaning.is_loose:
                score -= 0.02
            if score > best:
                best, found = score, role
    return found


def _likeness(one: str, other: str) -> float:
    return difflib.SequenceMatcher(None, one, other).ratio()


def _may_be_headings(row: Row) -> bool:
    return len(row.cells) > 2 and all(text_of(value)[:1].isalpha() for value in row.cells.values())


def _merit(row: Row) -> tuple[int, int]:
    """The likeliest row of headings has the most needed ones, and then the most cells."""
    needed = [value for value in row.cells.values() if _role(text_of(value)) in _NEEDED]
    return len(needed), len(row.cells)
