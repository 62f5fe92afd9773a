r"""Control characters in users' text, written as `\x1b`, which a terminal shows and does not obey."""

import re

# All but the tab and the line feed. Direction overrides could disguise a line.
CONTROLS = "\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069"

# What follows the backslash in the escape of one of CONTROLS, or of the backslash itself.
_CODE = "x(?:0[0-8b-f]|[189][0-9a-f]|7f|5c)|u(?:202[89a-e]|206[6-9])"
_TO_ESCAPE = re.compile(rf"[{CONTROLS}]|\\(?={_CODE})")
_ESCAPE = re.compile(rf"\\({_CODE})")
_CONTROL = re.compile(f"[{CONTROLS}]")


def escaped(text: str) -> str:
    """A backslash is escaped only where it would be taken for the start of an escape."""
    return _TO_ESCAPE.sub(_escape, text)


def unescaped(text: str) -> str:
    """The inverse of `escaped`."""
    return _ESCAPE.sub(lambda match: chr(int(match[1][1:], 16)), text) if "\\" in text else text


def escaped_json(document: str) -> str:
    """The same JSON, with the control characters escaped that JSON allows as they are."""
    if document.isascii() and "\x7f" not in document:
        return document
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04x}", document)


def _escape(match: re.Match[str]) -> str:
    code = ord(match[0])
    return f"\\x{code:02x}" if code < 0x100 else f"\\u{code:04x}"
