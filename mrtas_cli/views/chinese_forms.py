"""China and Japan draw many of the same characters differently, so a font must suit the text."""

from collections.abc import Iterable
from typing import Literal

# Simplified or traditional Chinese, as the names of fonts abbreviate them.
ChineseForms = Literal["SC", "TC"]


def chinese_forms(characters: Iterable[str]) -> ChineseForms | None:
    """The forms that the text needs. None if it may be Japanese, or has no Chinese characters."""
    han = "".join(character for character in characters if "\u3400" <= character <= "\u9fff")
    if _fits(han, "shift_jis"):
        return None
    return "TC" if _fits(han, "big5") else "SC"


def _fits(text: str, encoding: str) -> bool:
    return text.encode(encoding, errors="ignore").decode(encoding) == text
