"""The grammar of a workbook's number formats, such as `[<1]0.0" h";0" min"` (ECMA-376, part 1, 18.8.31).

Libraries for these codes give only the rounded text. We need the parts, to keep every stored digit.
"""

import operator
import re
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

# A workbook names its built-in formats by number alone. Their exact codes depend on the locale, but not in
# any way that matters here. Those that are not listed show a plain figure.
BUILT_IN = {
    2: "0.00",
    **dict.fromkeys((9, 10, 67, 68), "0%"),
    **dict.fromkeys((*range(14, 18), *range(27, 32), 36, 50, 51, 54, 57, 58, *range(71, 75), 81), "y-m-d"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 75, 76), "h:mm:ss"),
    **dict.fromkeys((22, 77), "y-m-d h:mm"),
    **dict.fromkeys((45, 78), "mm:ss"),
    **dict.fromkeys((46, 79), "[h]:mm:ss"),
    **dict.fromkeys((47, 80), "mm:ss.0"),
    # These are times in Chinese locales, but dates in Japanese and Korean ones.
    **dict.fromkeys((34, 35, 52, 53, 55, 56), "[<1]h:mm:ss;y-m-d"),
}
# The rest of a longer code is ignored. Excel itself accepts only 255 characters.
LONGEST_CODE = 1_000

# A `digit` token stands for one digit. A `figure` stands for the entire number, in a notation of its own:
# General, a fraction, or scientific.
TokenKind = Literal["literal", "digit", "point", "comma", "percent", "figure", "text", "time", "elapsed"]

_PIECE = re.compile(
    r"""
    "(?P<quoted>[^"]*)"? | \\(?P<escaped>.) | (?P<padding>[_*].) | \[(?P<bracket>[^\]]*)\]
    | (?P<figure>general | standard | g/(?:通用格式|標準|표준)
        | [0#?][0#?,.]{0,40}e[+-][0#?]+ | (?:[0#?,]{1,20}(?:\\?[ ]|"[ ]"))?[0#?]{1,20}/[0-9#?]+)
    | (?P<half_day>am/pm | a/p | 上午/下午) | (?P<word>[a-z]+) | (?P<other>.)
    """,
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_SYMBOLS: dict[str, TokenKind] = {
    **dict.fromkeys("0#?", "digit"),
    ".": "point",
    ",": "comma",
    "%": "percent",
    "@": "text",
}
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_CONDITION = re.compile(r"(<>|<=|>=|<|>|=) *([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?) *")
_COLOUR = re.compile(r"(?i)black|blue|cyan|green|magenta|red|white|yellow|colou?r ?\d+")
# These choose the script of the digits, or the calendar. The value stays the same.
_SCRIPT = re.compile(r"(?i)(dbnum|natnum|~).*|eng|hij|jpn|twn")
_TIME_WORD = re.compile(r"(?i)[ymdhsegba]+(t[hms]+)?z?")


class Token(NamedTuple):
    kind: TokenKind
    text: str


class Condition(NamedTuple):
    comparison: str
    limit: float

    def holds_for(self, number: float) -> bool:
        return bool(_COMPARISONS[self.comparison](number, self.limit))

    @property
    def is_for_negatives_only(self) -> bool:
        return self.comparison in ("<", "<=", "=") and self.limit <= 0 and not self.holds_for(0)


@dataclass(eq=False)
class Section:
    """One of the parts of a code that semicolons separate. Without a `condition`, it takes any number."""

    tokens: list[Token] = field(default_factory=list)
    condition: Condition | None = None
    has_colour: bool = False
    # Whether the spreadsheet leaves the minus sign to the section's own literals.
    omits_minus: bool = False

    def has(self, *kinds: TokenKind) -> bool:
        return any(token.kind in kinds for token in self.tokens)


class FormatCode(NamedTuple):
    """A number is shown by the first of `for_numbers` whose condition it meets."""

    for_numbers: list[Section]
    for_text: Section | None


def parse_code(code: str) -> FormatCode:
    sections = [Section()]
    for piece in _PIECE.finditer(code[:LONGEST_CODE]):
        if piece["other"] == ";":
            sections.append(Section())
        elif piece["bracket"] is not None:
            _add_bracket(sections[-1], piece["bracket"])
        else:
            sections[-1].tokens += _tokens(piece)
    for section in sections:
        _take_stray_letters_literally(section)
    for_text = sections.pop() if len(sections) > 3 or sections[-1].has("text") else None
    _add_default_conditions(sections)
    return FormatCode(sections, for_text)


def _tokens(piece: re.Match[str]) -> list[Token]:
    text = piece[piece.lastgroup or 0]
    if piece.lastgroup in ("padding", "half_day"):
        return []
    if piece.lastgroup == "figure":
        return [Token("figure", text)]
    if piece.lastgroup == "other":
        return [Token(_SYMBOLS.get(text, "literal"), text)]
    if piece.lastgroup == "word" and _TIME_WORD.fullmatch(text):
        runs = (run[0] for run in re.finditer(r"(?i)(.)\1*", text))
        return [Token("literal" if run in "TtZz" else "time", run) for run in runs]
    return [Token("literal", text)]


def _add_bracket(section: Section, inside: str) -> None:
    if condition := _CONDITION.fullmatch(inside):
        section.condition = Condition(condition[1], float(condition[2]))
    elif _COLOUR.fullmatch(inside):
        section.has_colour = True
    elif re.fullmatch(r"(?i)h+|m+|s+", inside):
        section.tokens.append(Token("elapsed", inside))
    elif inside.startswith("$"):
        # In [$€-407], the sign is shown and the locale is not.
        sign = re.sub(r"-(?:[0-9A-Fa-f]+|[a-z]{1,3}-[\w-]+|[a-z]{2})(?:,.*)?$", "", inside[1:])
        section.tokens.append(Token("literal", sign.strip('"')))
    elif not _SCRIPT.fullmatch(inside):
        section.tokens.append(Token("literal", inside))


def _take_stray_letters_literally(section: Section) -> None:
    """Scripts write `0.0 h` without quotes. Beside the digits of a number, such letters are literals."""
    # The section in outline, with t for each part of a time and without its words: `h:mm "h"` is `t:t`.
    letters = {"time": "t", "elapsed": "t", "figure": "0"}
    outline = "".join(
        letters.get(kind, text) for kind, text in section.tokens if kind != "literal" or text == ":"
    )
    # Zeros belong to a time in `ss.00` and in `h:00`.
    if re.search("[0#?@]", re.sub("t[.,:]0+", "", outline)):
        section.tokens = [
            Token("literal", token.text) if token.kind in ("time", "elapsed") else token
            for token in section.tokens
        ]


def _add_default_conditions(sections: list[Section]) -> None:
    """Unless they say otherwise, the sections are for positive numbers, negative numbers and zero."""
    if len(sections) > 1:
        first, second = sections[:2]
        is_second_for_the_rest = len(sections) == 2 and first.condition is not None
        first.condition = first.condition or Condition(">" if len(sections) > 2 else ">=", 0)
        if not second.condition and is_second_for_the_rest:
            second.omits_minus = first.condition.comparison in (">", ">=") and first.condition.limit == 0
        elif not second.condition:
            second.condition = Condition("<", 0)
    for section in sections:
        if section.condition and section.condition.is_for_negatives_only:
            section.omits_minus = True
