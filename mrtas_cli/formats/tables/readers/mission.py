"""What holds for the whole mission: its settings and its switching times."""

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from mrtas_cli.formats.document import Document, Entry, Listing
from mrtas_cli.formats.tables.grid.sheets import Cell, Row, Sheet, Value, is_none, text_of
from mrtas_cli.formats.tables.grid.shown import Date, Labelled
from mrtas_cli.formats.tables.headings.heading import Heading, heading_of
from mrtas_cli.formats.tables.headings.spellings import KEYS, MEANINGS, SOLVER_SETTINGS
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.tables.notations.labels import ANY_START, read_label
from mrtas_cli.formats.tables.notations.marks import converter_for
from mrtas_cli.formats.tables.notations.unit_columns import join_unit_columns
from mrtas_cli.formats.tables.readers.gathering import mapping_under, put_or_compare
from mrtas_cli.formats.tables.readers.ids import KnownNames
from mrtas_cli.formats.tables.readers.shares import are_percentages
from mrtas_cli.formats.values import Context, key_of, kinds, quoted, suggestion
from mrtas_cli.settings.settings import SHARES
from mrtas_cli.wording.words import first_few

SCENARIO_SETTINGS = ("format", *KEYS["settings"], *SOLVER_SETTINGS)
# What is taken for a setting outside a table of settings, if its value looks like this.
_UNHEADED = {
    "sea_state": r"\d[级級]?$",
    "start": r".*\d([:：]\d\d|[点點时時])",
    "clearance": r"\d",
    "now": r"\d",
}
# A sheet that is given over to settings may have these too, whose values could be anything elsewhere.
_ON_OWN_SHEET = _UNHEADED | {"name": ".", "coast": r"(?i).*\.(geo)?json$"}
# The settings that are no key of a scenario, but take a unit or a time of day all the same.
_QUANTITIES = {
    "now": kinds.MOMENT,
    "max_mct": kinds.MOMENT,
    "time_limit": kinds.TIME,
    "max_rc": kinds.RESOURCE,
}


class _Setting(NamedTuple):
    key: str
    # Its label taken apart, with any unit.
    heading: Heading


def _setting(label: str) -> _Setting | None:
    heading = heading_of(re.sub(r"(?i)^solver[:. _]*", "", label))
    meaning = heading.meaning("settings") if heading else None
    return _Setting(meaning.role, heading) if meaning and heading else None


def read_settings(table: Table, wanted: Collection[str], document: Document) -> None:
    join_unit_columns(table)
    labels, values = table.take("setting", "value").values()
    rows = [(row, text_of(row.cells.get(labels)), row.cells.get(values)) for row in table.rows]
    is_format_3 = any(key_of(label) == "format" and text_of(value) == "3" for _, label, value in rows)
    unknown = []
    for row, label, value in rows:
        found = _setting(label)
        if found and found.key == "margin" and not (is_format_3 or are_percentages(found.heading, [value])):
            unknown.append(label)
        elif not found or found.key not in wanted:
            unknown.append(label or text_of(value))
        elif found.key == "name":
            name = "" if value is None else value
            put_or_compare(document, document.root, "name", name, table.cell(row, values), "the mission")
        elif value is not None and not is_none(value):
            _put_setting(document, *found, label, value, table.cell(row, values))
    if unknown:
        known = [words for words, meaning in MEANINGS["settings"].items() if meaning.role in wanted]
        hint = next(filter(None, (_hint(name, known) for name in unknown[:10])), "")
        names = first_few(map(quoted, unknown), 10)
        noun = "setting" if len(unknown) == 1 else "settings"
        text = f"passed over the {noun} {names}. {hint}"
        document.warn(text.strip(), str(table.sheet))


def _hint(label: str, known: list[str]) -> str:
    if (found := _setting(label)) and found.key == "margin" and "margin" in known:
        return "A margin to plan with needs a percent sign, such as 15%."
    return suggestion(label, known, cutoff=0.8)


class _UnheadedSetting(NamedTuple):
    setting: _Setting
    label: str
    value: Value
    # The value as it is shown.
    text: str


def _unheaded_setting(row: Row, wanted: Collection[str], patterns: dict[str, str]) -> _UnheadedSetting | None:
    """The setting in a row such as `Sea state | 3`, if its value fits the pattern for its key."""
    if len(row.cells) > 2:
        return None
    label, value = text_of(row.cells[min(row.cells)]), row.cells[max(row.cells)]
    if len(row.cells) == 1:
        label, _, value = (part.strip() for part in re.sub("[=：]", ":", label).partition(":"))
    found, text = _setting(label), value.text if isinstance(value, Date) else text_of(value)
    if found and found.key in wanted and found.key in patterns and re.match(patterns[found.key], text):
        return _UnheadedSetting(found, label, value, text)
    return None


def is_sheet_of_settings(sheet: Sheet, wanted: Collection[str]) -> bool:
    """Whether several different settings make up more than half of its rows, so that it needs no headings."""
    found = (_unheaded_setting(row, wanted, _ON_OWN_SHEET) for row in sheet.rows)
    keys = {one.setting.key for one in found if one}
    return len(keys) > max(1, len(sheet.rows) / 2)


def read_unheaded_setting(
    sheet: Sheet, row: Row, wanted: Collection[str], document: Document, is_expected: bool
) -> bool:
    """Whether these cells, which stand in no table, were a setting.

    It `is_expected` on a sheet of settings. Anywhere else, it is read with a warning.
    """
    unheaded = _unheaded_setting(row, wanted, _ON_OWN_SHEET if is_expected else _UNHEADED)
    if not unheaded or unheaded.setting.key in document.root:
        return False
    found, label, value, text = unheaded
    cell = Cell(sheet, row.number, max(row.cells))
    _put_setting(document, *found, label, value, cell)
    if found.key != "now" and not is_expected:
        advice = "If that is meant, put it under the headings Setting and Value."
        document.warn(f"{quoted(label)} was read as the mission's {found.key}, {text}. {advice}", str(cell))
    return True


def _put_setting(
    document: Document, key: str, heading: Heading, label: str, value: Value, cell: Cell
) -> None:
    kind = KEYS["settings"][key].kind if key in KEYS["settings"] else None
    context = Context(start=ANY_START, adopts_unit=True)
    if key in SHARES and isinstance(value, int | float):
        # As text, it is read as in any other file, and keeps a percent sign that the cell shows.
        value = value.text if isinstance(value, Labelled) else text_of(value)
    # Whether 50% is 0.5 or 50 depends on the unit of the resource, which `read_labels` settles later.
    if not (key == "max_rc" and isinstance(value, Labelled) and value.label == "%"):
        value = read_label(value, kind or _QUANTITIES.get(key), label, cell, context, document)
    if isinstance(value, Date) and value.text:
        value = value.text
    if key in ("now", "time_limit", *SHARES) and heading.marks and text_of(value)[-1:].isdigit():
        value = value if ":" in text_of(value) else " ".join([text_of(value), *heading.marks])
    elif converter := converter_for(kind, heading.marks, [value], label, str(cell), Context(), document):
        value = converter(value)
    holder = mapping_under(document.root, "solver", cell) if key in SOLVER_SETTINGS else document.root
    put_or_compare(document, holder, key, value, cell, "the mission")


def read_switching(
    tables: Iterable[Table], tasks: KnownNames, usvs: KnownNames, document: Document
) -> Listing:
    switching = Listing()
    for table in tables:
        ends, time, usv = table.take("from", "to"), table.take("time"), table.take("usv")
        pairs = set()
        for row in table.rows:
            switch = Entry()
            for key, column in (ends | usv).items():
                value = row.cells.get(column)
                if value is not None and (key in ends or not is_none(value) or text_of(value) in usvs.ids):
                    named = (tasks if key in ends else usvs).one(value) if isinstance(value, str) else value
                    switch.put(key, named, table.cell(row, column))
            for key, value, cell in table.filled(row, time):
                switch.put(key, value, cell)
            if switch:
                switching.add(switch, table.cell(row, ends["from"]))
                pairs.add((text_of(switch.get("from")), text_of(switch.get("to"))))
        is_travel = re.match("travel|transit|sailing", table.headings[time["time"]].words)
        one_way = [(source, target) for source, target in pairs if (target, source) not in pairs]
        if is_travel and one_way:
            source, target = min(one_way)
            text = f"each time holds one way: from {target} to {source} takes none. Add the ways back."
            document.warn(text, str(table))
    return switching
