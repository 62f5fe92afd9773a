"""From bytes to text, whichever program saved them."""

import codecs
import re
from collections.abc import Callable

from mrtas_cli.model.faults import Fault, InputError

Note = Callable[[str], None]

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_SCRIPTS = ["gb18030", "cp932", "cp949", "cp950", "cp1251", "cp1253", "cp1255", "cp1256", "cp874"]
_SAVE_AS_UTF8 = "Save the file as UTF-8"


def ignore(note: str) -> None:
    """The `note` of a caller that wants none."""


def decode_text(content: bytes, where: str, note: Note = ignore) -> str:
    """The text, with `\\n` for line ends and no byte-order mark. A guessed code page is told to `note`."""
    marked = _marked_encoding(content)
    try:
        text = content.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            cause = f"the file is marked as {marked.upper()}, but byte {error.start} is not"
            raise InputError(Fault(cause, f"{_SAVE_AS_UTF8}.", where)) from None
        _refuse_binary(b"\0" in content, where)
        code_page = _guess_code_page(content, where)
        text = content.decode(code_page)
        sample = re.findall(
            r"\w{0,12}[^\x00-\x7f]+\w{0,12}", text[max(0, error.start - 12) :][:60] + text[:9999]
        )
        shown = f" ({sample[0][:30]!r})" if sample else ""
        note(f"{where} is not UTF-8 and was read as {code_page}{shown}. {_SAVE_AS_UTF8} if names look wrong.")
    # Old DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    _refuse_binary("\0" in text, where)
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _refuse_binary(is_binary: bool, where: str) -> None:
    if is_binary:
        raise InputError(Fault("this is not a text file", "Give a YAML, JSON, CSV or .xlsx file.", where))


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows in the zero half of each ASCII character.
    even, odd = content[0:400:2].count(0), content[1:400:2].count(0)
    if max(even, odd) > len(content[:400]) / 4 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guess_code_page(content: bytes, where: str) -> str:
    # Detectors do badly on a few accents among ASCII, so they get only the words of other scripts,
    # whose high bytes come in long runs.
    words = re.findall(rb"(?:[\x80-\xff][\x40-\x7e]?)+", content)[:5000]
    candidates = ["cp1252", "mac_roman"]
    if sum(len(word) for word in words if len(word) >= 4) > sum(map(len, words)) / 2:
        from charset_normalizer import from_bytes

        matches = from_bytes(b" ".join(words), cp_isolation=_OTHER_SCRIPTS)
        candidates = [match.encoding for match in matches] + _OTHER_SCRIPTS
    for candidate in candidates:
        try:
            content.decode(candidate)
        except UnicodeDecodeError:
            continue
        return candidate
    raise InputError(Fault("the file is in an unknown code page", f"{_SAVE_AS_UTF8}.", where))
