"""Which way a matrix of precedence runs, by what its corner cell and the row above it say.

Without such words, a 1 puts the row's task before the column's.
"""

import bisect
import re
from typing import Literal

from mrtas_cli.formats.document import Document
from mrtas_cli.formats.tables.grid.sheets import Value, text_of
from mrtas_cli.formats.tables.headings.heading import words_of
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.values import quoted
from mrtas_cli.wording.faults import Fault

# Whose tasks come first. A label with two readings is `doubtful`, and one in strange words `unknown`.
_Direction = Literal["rows", "columns", "doubtful", "unknown"]

# Verbs for what a task does to an earlier one, and to a later one. Used as a label, Depends on stands over
# the earlier tasks, and Precedes over the later ones.
_WAITS = r"depend(s|ing|ent)? (up)?on|waits? (for|on)|follows?|needs?|requires?|(blocked|preceded) by"
_LEADS = r"precedes?|blocks?|enables?|(followed|needed|required) by"
_EARLIER = re.compile(
    rf"\b({_WAITS}|pred(ecessor)?s?|pre ?req(uisite)?s?|preceding|dependenc(y|ies)|from|before|first|"
    r"earlier|previous|prior|source|upstream)\b|前"
)
_LATER = re.compile(
    rf"\b({_LEADS}|succ(essor)?s?|succeeding|following|followers?|dependents?(?! (up)?on)|to|after|then|"
    r"second|later|next|subsequent|target|downstream)\b|后|後"
)
_AXIS = r"\b(row|col(?:umn)?)s?\b"
_SENTENCE = re.compile(
    rf"{_AXIS}.*?\b(?:(?P<waits>{_WAITS}|after|successors? of)|{_LEADS}|before|predecessors? of)\b.*?{_AXIS}"
)
_NEUTRAL = re.compile(r"tasks?|jobs?|activit(y|ies)|operations?|ids?|no|rows?|col(umn)?s?|\w|任务")


def runs_from_columns(table: Table, document: Document) -> bool:
    """Whether a 1 puts the column's task before the row's. Labels with two readings are reported."""
    corner, above = _labels(table)
    directions = {label: _direction_of_sentence(label) for label in above.values()}
    directions[corner] = _direction_of_sentence(corner) or _direction_of_corner(corner)
    over_columns = next((label for column, label in above.items() if column > table.span.start), "")
    # A lone word such as Predecessor, set over the ids of the columns, labels them.
    is_label = len(words_of(over_columns).split()) <= 2 and "matrix" not in over_columns.lower()
    if is_label and (order := _order_of(over_columns)):
        directions[over_columns] = "columns" if order == "earlier" else "rows"
        # A corner with the opposite word then labels the rows, and adds nothing.
        if _order_of(corner) not in (None, order) and len(_halves(corner)) == 1:
            del directions[corner]

    said = {direction for direction in directions.values() if direction}
    labels = " and ".join(quoted(label) for label, direction in directions.items() if direction)
    where = str(table.cell(None, table.span.start))
    remedy = (
        "Write Predecessor \\ Successor in the corner if the row's task comes first, "
        "or Successor \\ Predecessor if the column's does."
    )
    if "doubtful" in said or {"rows", "columns"} <= said:
        cause = f"under {labels}, a 1 may put the row's task before the column's, or after it"
        document.report(Fault(cause, remedy, where))
    elif said == {"unknown"}:
        document.warn(f"passed over {labels}: a 1 puts the row's task before the column's. {remedy}", where)
    return "columns" in said


def _labels(table: Table) -> tuple[str, dict[int, str]]:
    """The corner cell, and by column the text of a title or a label right above the matrix."""
    rows = table.sheet.rows
    index = bisect.bisect_left(rows, table.top, key=lambda row: row.number)
    corner = text_of(rows[index].cells.get(table.span.start))
    above: dict[int, Value] = (
        rows[index - 1].cells if index and rows[index - 1].number >= table.top - 2 else {}
    )
    is_title = len(set(map(text_of, above.values()))) == 1
    return corner, {column: text_of(above[column]) for column in list(above)[:1] if is_title}


def _direction_of_sentence(label: str) -> _Direction | None:
    """The direction that a sentence such as `1 = row depends on column` gives."""
    found = _SENTENCE.search(words_of(label[:200]))
    if not found or len(_halves(label)) == 2:
        return None
    is_subject_row, is_object_row = found[1] == "row", found[found.lastindex or 1] == "row"
    if is_subject_row == is_object_row:
        return None
    is_row_first = is_object_row if found["waits"] else is_subject_row
    return "rows" if is_row_first else "columns"


def _direction_of_corner(label: str) -> _Direction | None:
    """The direction that a corner such as `From / To` gives. Its first half is taken for the rows."""
    halves = _halves(label)
    if re.search(r"(?i)transposed|reversed", label):
        return "doubtful"
    if len(halves) != 2:
        return _direction_of_lone_word(label)
    is_swapped = _axis(halves[0]) == "columns" or _axis(halves[1]) == "rows"
    of_rows, of_columns = map(_order_of, reversed(halves) if is_swapped else halves)
    if not of_rows and not of_columns:
        is_neutral = all(map(_NEUTRAL.fullmatch, words_of(label).split()))
        return "unknown" if "\\" in label and not is_neutral else None
    # Task \ After may say that the task comes after the column's, or that the column's comes after it.
    if of_rows == of_columns or (not of_rows and re.search(r"(?i)\bafter\b", label)):
        return "doubtful"
    if not of_rows and re.search(r"(?i)\bbefore\b", label):
        return "doubtful"
    if of_rows == "earlier" or of_columns == "later":
        return "rows"
    # Only a backslash, or a word or an arrow for an axis, says for sure which half labels the rows.
    return "columns" if "\\" in label or any(map(_axis, halves)) else "doubtful"


def _direction_of_lone_word(label: str) -> _Direction | None:
    """A word such as Successor may label the tasks below it, or those to its right.

    The result is None where its likelier reading is the usual direction, and else doubtful.
    """
    order, words = _order_of(label), words_of(label[:200])
    earlier, later = _EARLIER.search(words), _LATER.search(words)
    if earlier and later:
        return None if earlier.start() < later.start() else "doubtful"
    if order is None or "matrix" in words:
        return None
    if axis := _axis(label):
        return "rows" if (axis == "rows") == (order == "earlier") else "columns"
    # A plural or a verb, such as Successors or Precedes, more likely labels the columns.
    heads_columns = words.endswith("s") or re.search(rf"\b({_WAITS}|{_LEADS})\b", words)
    return None if order == ("later" if heads_columns else "earlier") else "doubtful"


def _halves(label: str) -> list[str]:
    """The parts of a corner such as `From / To`, of which one labels the rows and the other the columns."""
    cut = r"[\\＼/|;,\n]|\s{2,}|\s(?:vs\.?|x|×|-)\s"
    halves = [half for half in re.split(cut, label[:200]) if words_of(half)]
    # Successor ↓ Predecessor → has no other cut, while the arrow of From → To names no axis.
    if len(halves) == 1 and "↓" in label:
        halves = re.findall(r"[↓→][^↓→]+" if label[0] in "↓→" else r"[^↓→]+[↓→]", label[:200])
    elif len(halves) == 1:
        halves = [half for half in re.split(r"→|-+>", label[:200]) if words_of(half)]
    return halves


def _axis(half: str) -> Literal["rows", "columns"] | None:
    """The axis that a half names, by a word or by an arrow."""
    if re.search(r"(?i)\brows?\b|↓", half):
        return "rows"
    return "columns" if re.search(r"(?i)\bcol(umn)?s?\b|(→|->)\s*$|^\s*→", half) else None


def _order_of(half: str) -> Literal["earlier", "later"] | None:
    """Whether the tasks with this label come first or last, if its words say just one of these."""
    words = words_of(half[:200])
    is_earlier, is_later = bool(_EARLIER.search(words)), bool(_LATER.search(words))
    if is_earlier == is_later:
        return None
    return "earlier" if is_earlier else "later"
