r"""Control characters in users' text, written as `\x1b`, which a terminal shows and does not obey."""

import re

# The control characters except the tab and the line feed, Unicode's line and paragraph separators, and the
# marks that override the direction of writing, which could disguise a line.
CONTROLS = "\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069"

# What follows the backslash in the escape of one of CONTROLS, or of the backslash itself.
_CODE = "x(?:0[0-8b-f]|[189][0-9a-f]|7f|5c)|u(?:202[89a-e]|206[6-9])"
_TO_ESCAPE = re.compile(rf"[{CONTROLS}]|\\(?={_CODE})")
_ESCAPE = re.compile(rf"\\({_CODE})")
_CONTROL = re.compile(f"[{CONTROLS}]")


def escaped(text: str) -> str:
    """The text, safe to print. A backslash is escaped only where it would seem to start an escape."""
    return _TO_ESCAPE.sub(_escape, text)


def unescaped(text: str) -> str:
    """The inverse of `escaped`."""
    return _ESCAPE.sub(_unescape, text) if "\\" in text else text


def escaped_json(document: str) -> str:
    """The same JSON, safe to print. JSON itself escapes only some of the control characters."""
    if document.isascii() and "\x7f" not in document:
        return document
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04x}", document)


def _unescape(match: re.Match[str]) -> str:
    hex_digits = match[1].lstrip("xu")
    return chr(int(hex_digits, 16))


def _escape(match: re.Match[str]) -> str:
    code = ord(match[0])
    return f"\\x{code:02x}" if code < 0x100 else f"\\u{code:04x}"
