"""Lists of ids, as people type them and as Python, numpy and MATLAB print them."""

import re
from collections.abc import Collection, Iterable

from mrtas_cli.wording.escapes import unescaped

_BARE_ID = re.compile(r"\w[\w.-]*")
_QUOTED = r"""'((?:[^']|'')*)'|"((?:[^"]|"")*)"|[‘“]([^’”]*)[’”]"""
_MARKS = ",;，；、→"
_BRACKETS = r"\[\](){}（）【】"
# Three sets of characters at which a list may be split. The first has every separator. The second lets an
# id hold spaces and brackets, and the third lets it hold anything but commas.
_SEPARATORS = (rf"\s{_MARKS}{_BRACKETS}", rf"\t\r\n{_MARKS}", ",")

# What a program prints round the items of a list.
_PRINTING = re.compile(
    r"""
    ^\s*\w+\s*=                                   # MATLAB: ans =
    | \bColumns?\ \d+(\ (through|and|to)\ \d+)?:?   # MATLAB and Octave: Columns 1 through 13
    | \b\d+[x×]\d+\b(\ [\w ]*(vector|array|matrix)\b)?  # MATLAB: 1×4, or 1×4 int32 row vector
    | \.\.\.(?=\ *\n)                             # MATLAB: a line that is continued
    | \b[A-Za-z][\w.]*(?=\()                      # A type: np.int64(3), array([3, 1]), int32([3 1])
    | ,\s*dtype=[^,)]+                            # numpy: dtype=int32
    """,
    re.VERBOSE,
)
# A number as programs print a float: 3., 3.0, 3.0000 or 3.000e+00.
_FLOAT = re.compile(r"-?\d+(\.\d*)?(e[+-]\d{1,2})?")


def list_item(name: str) -> str:
    """An id as it stands in a list. Single quotes survive both a CSV cell and a paste into a shell."""
    return name if _BARE_ID.fullmatch(name) else "'" + name.replace("'", "''") + "'"


def read_list(given: str | Iterable[object], known: Collection[str]) -> list[str]:
    """The ids in a list, or in its text. Text is split in the way that leaves the least share unknown."""
    if not isinstance(given, str):
        return [_id_meant(str(item), known) for item in given]
    text = given.strip()
    texts = [text]
    if len(text) > 1 and text[0] + text[-1] in ('""', "''", "[]", "()", "{}"):
        # The whole list may be in brackets, or quoted as a CSV cell is.
        texts.append(text[1:-1].replace('""', '"') if text[0] == '"' else text[1:-1])
    texts.append(_PRINTING.sub(" ", text))
    readings = [
        read_list(_split(version, separators), known) for version in texts for separators in _SEPARATORS
    ]
    return min(readings, key=lambda names: _unknown_share(names, known))


def _unknown_share(names: list[str], known: Collection[str]) -> float:
    unknown = [name for name in names if name not in known]
    return len(unknown) / len(names) if names else 0.0


def _id_meant(item: str, known: Collection[str]) -> str:
    """An item that is no id may be a whole number printed as a float, or escaped as in chromosomes.csv."""
    if item in known:
        return item
    if _FLOAT.fullmatch(item) and not item.isdecimal() and float(item).is_integer():
        return str(int(float(item)))
    return unescaped(item)


def _split(text: str, separators: str) -> list[str]:
    names = []
    for match in re.finditer(rf"\s*(?:(?:{_QUOTED})(?=\s*$|\s*[{separators}])|([^{separators}]+))", text):
        single, double, curly, bare = match.groups()
        quoted = (single or "").replace("''", "'") or (double or "").replace('""', '"') or curly
        if name := quoted or (bare or "").strip():
            names.append(name)
    return names
