"""From bytes to text, whichever program saved them."""

import codecs
import re
from collections.abc import Callable
from itertools import islice

from mrtas_cli.wording.faults import Fault, InputError

Note = Callable[[str], None]

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# The bytes of each code page's everyday letters; the first wins a tie. General detectors need more text than
# a few task names, and took short Chinese for Thai or Korean.
_LETTERS = {
    "cp1252": rb"(?<![\x80-\xff])[\x80\x84-\xff]{1,2}(?![\x80-\xff])",
    "cp1251": rb"[\xc0-\xff][\xb8\xe0-\xff]{2,}",
    "cp949": rb"(?:[\xb0-\xc8][\xa1-\xfe])+",
    "gb18030": rb"(?:[\xa1-\xa3\xb0-\xd7][\xa1-\xfe])+",
    "cp932": rb"(?:[\x81-\x83\x88-\x9f][\x40-\xfc])+",
    "cp950": rb"(?:[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe])+",
    "mac_roman": rb"(?<![\x80-\xff])[\x80-\x9f](?![\x80-\xff])",
}
_SAVE_AS_UTF8 = "Save the file as UTF-8"


def ignore(note: str) -> None:
    """The `note` of a caller that wants none."""


def decode_text(content: bytes, where: str, warn: Note = ignore) -> str:
    """The text, with `\\n` for line ends and no byte-order mark. A guessed code page is told to `warn`."""
    marked = _marked_encoding(content)
    try:
        text = content.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        _refuse_binary(b"\0" in content and not marked, where)
        if marked or _is_mostly_utf8(content):
            line = content.count(b"\n", 0, error.start) + 1
            cause = f"the file is {(marked or 'utf-8').upper()}, but this line holds a byte that is not"
            raise InputError(
                Fault(cause, f"Retype its accents. {_SAVE_AS_UTF8}.", f"{where}:{line}")
            ) from None
        code_page = _guess_code_page(content)
        text = content.decode(code_page)
        warn(f"{where} is not UTF-8 and was read as {code_page}. {_SAVE_AS_UTF8} if names look wrong.")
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


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode(errors="replace")
    broken = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - broken
    return sound >= 2 * broken


def _guess_code_page(content: bytes) -> str:
    sample = b" ".join(
        match[0] for match in islice(re.finditer(rb"(?:[\x80-\xff][\x40-\x7e]?)+", content), 5000)
    )

    def likelihood(page: str) -> tuple[bool, int]:
        # The degree sign of a position is the surest clue.
        has_degrees = re.search(rb"\d%b ?\d" % re.escape("°".encode(page)), content[:100_000])
        letter_bytes = [byte for run in re.findall(_LETTERS[page], sample) for byte in run if byte > 127]
        return bool(has_degrees), len(letter_bytes)

    return next(page for page in sorted(_LETTERS, key=likelihood, reverse=True) if _decodes(content, page))


def _decodes(content: bytes, code_page: str) -> bool:
    """Always so for mac_roman, which has a character for every byte."""
    try:
        content.decode(code_page)
    except UnicodeDecodeError:
        return False
    return True
