"""Lay out plain text: users' words made safe to print, wrapped lines and tables."""

import re
from collections.abc import Iterable, Sequence

from rich.cells import cell_len, chop_cells

from mrtas_cli.wording.escapes import CONTROLS

# Also what would break a line's layout, and what is no character.
_UNSAFE = re.compile(f"[{CONTROLS}\t\n\ud800-\udfff\ufffe\uffff]")
_GAP = "  "
_NARROWEST_WRAP = 14


def printable(text: str) -> str:
    """The text on one line, with what a terminal would obey written as an escape."""
    if text.isprintable():
        return text
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def columns(text: str) -> int:
    """How wide printable text is on a terminal."""
    return len(text) if text.isascii() else cell_len(text)


def pad(text: str, width: int) -> str:
    return text + " " * (width - columns(text))


def wrap(text: str, width: int, indent: str = "", hanging: str | None = None) -> list[str]:
    """Break at spaces, and inside a word only if it fills a line. Later lines start with `hanging`."""
    hanging = indent if hanging is None else hanging
    text = printable(text)
    lines: list[str] = []
    at = 0
    while True:
        prefix = hanging if lines else indent
        room = max(2, width - len(prefix))
        piece = text[at : at + room]
        if not piece.isascii():
            piece = chop_cells(piece, room)[0]
        if at + len(piece) >= len(text):
            return [*lines, prefix + piece]
        space = text.rfind(" ", at + 1, at + len(piece) + 1)
        lines.append(prefix + (text[at:space] if space > 0 else piece))
        at = space + 1 if space > 0 else at + len(piece)


def bullets(items: Iterable[str], width: int) -> list[str]:
    return [line for item in items for line in wrap(item, width, "  - ", "    ")]


def table(
    headers: Sequence[str], rows: Iterable[Sequence[str]], align: str, width: int, spare: Sequence[str] = ()
) -> list[str]:
    """`align` has a letter a column: l for text, r for numbers. Empty columns are left out.

    To fit `width`, text is wrapped; then the `spare` columns go, in turn; then rows become paragraphs.
    """
    body = [[printable(cell) for cell in row] for row in rows]
    filled = [index for index in range(len(headers)) if any(row[index] for row in body)]
    for gone in range(len(spare) + 1):
        used = [index for index in filled if headers[index] not in spare[:gone]]
        sides = [align[index] for index in used]
        grid = [[headers[index], *_column([row[index] for row in body], align[index])] for index in used]
        if widths := _fit(grid, sides, width):
            return [line for row in zip(*grid, strict=True) for line in _row(row, widths, sides)]
    return [line for row in body for line in _paragraph(headers, row, width)]


def _column(cells: list[str], side: str) -> list[str]:
    """Numbers line up at their decimal points."""
    if side == "l":
        return cells
    fractions = [len(cell) - cell.index(".") if "." in cell else 0 for cell in cells]
    longest = max(fractions)
    return [cell + " " * (longest - fraction) for cell, fraction in zip(cells, fractions, strict=True)]


def _fit(grid: Sequence[Sequence[str]], sides: Sequence[str], width: int) -> list[int] | None:
    widths = [max(map(columns, column)) for column in grid]
    while sum(widths) + len(_GAP) * (len(widths) - 1) > width:
        widest = max(range(len(widths)), key=lambda index: widths[index] if sides[index] == "l" else 0)
        if sides[widest] == "r" or widths[widest] <= _NARROWEST_WRAP:
            return None
        widths[widest] = min(widths[widest] - 1, width)
    return widths


def _row(cells: Sequence[str], widths: Sequence[int], sides: Sequence[str]) -> list[str]:
    wrapped = [
        [cell] if columns(cell) <= width else wrap(cell, width)
        for cell, width in zip(cells, widths, strict=True)
    ]
    lines = []
    for level in range(max(map(len, wrapped))):
        parts = [pieces[level] if level < len(pieces) else "" for pieces in wrapped]
        placed = zip(parts, widths, sides, strict=True)
        lines.append(_GAP.join(p.rjust(w) if side == "r" else pad(p, w) for p, w, side in placed).rstrip())
    return lines


def _paragraph(headers: Sequence[str], cells: Sequence[str], width: int) -> list[str]:
    pairs = (f"{header} {cell}".strip() for header, cell in zip(headers, cells, strict=True) if cell)
    return wrap(", ".join(pairs), width, hanging="  ")


def paragraphs(*blocks: Sequence[str]) -> list[str]:
    """The blocks that have lines, with an empty line between each two."""
    return [line for block in blocks if block for line in ("", *block)][1:]
