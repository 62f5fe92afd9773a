"""What the number in a workbook's cell stands for. A cell means what it shows, before any rounding."""

import re
from collections.abc import Callable, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from mrtas_cli.formats.tables.grid.sheets import Value
from mrtas_cli.formats.tables.grid.shown import Divided, Labelled, Padded, Unlabelled
from mrtas_cli.formats.tables.xlsx.format_codes import Section, Token, parse_code
from mrtas_cli.formats.tables.xlsx.time_formats import TimeLayout
from mrtas_cli.formats.values import as_number, tidy
from mrtas_cli.formats.values.units import unit_of

# By the number of commas that divide a figure by 1,000 each, the words that multiply it again.
_MULTIPLIERS = {
    1: re.compile(r"(?i)(thousands?|tsd\.?|k|千)"),
    2: re.compile(r"(?i)(millions?|mio\.?|mn|mm?|百万)"),
}
# These set a figure off, and say nothing about it.
_ORNAMENTS = " ()+.\u200e\u200f"
# These say that a figure is rough, or point to a footnote. They leave it as it is.
_HEDGES = re.compile(r"[~≈*†约]|\b([Cc]a|[Cc]irca|[Aa]pprox|[Aa]bout|[Ee]st)[. ]")
# A format is often set up in the user's own language, even where the headings are English.
_UNIT_NAMES = {
    word: unit
    for unit, words in {
        "h": "std stunde stunden heure heures hora horas ora ore uur timer timmar hr(s 小时 小時 時間 시간 ч",
        "min": "minuten minuto minutos minuti minutter minuter min(s 分钟 分鐘 分 분 мин",
        "s": "sek sekunden secondes segundos 秒 초 сек",
        "kn": "knoten knop knopen nœuds noeuds nudos nodi 节 節 ノット",
        "L": "litro litros litri 升 л",
    }.items()
    for word in words.split()
}
_FIGURES = re.compile(r"-?\d[\d\s.,;．，；]*")
_MINUS = re.compile("[-−()▲△]")


class NumberFormat:
    """One format code, ready to be applied to the values of the cells that have it."""

    def __init__(self, code: str, is_from_1904: bool = False) -> None:
        sections, for_text = parse_code(code)
        self._readers: list[tuple[Section, Callable[[float], Value]]] = []
        for section in sections:
            if section.has("time", "elapsed"):
                self._readers.append((section, TimeLayout(section, is_from_1904).read))
            else:
                self._readers.append((section, _FigureLayout(section, sections).read))
        # What the format shows after a number, but not after a figure that is stored as text.
        self._number_label = (
            _tidy_label(_literals(_split_at_figure(sections[0].tokens).after)) if sections else ""
        )
        self._text_layout = _FigureLayout(for_text, []) if for_text and for_text.has("text") else None

    def read_number(self, number: float) -> Value:
        for section, read in self._readers:
            if section.condition is None or section.condition.holds_for(number):
                return read(number)
        return self._text_layout.read(number) if self._text_layout and not self._readers else number

    def read_text(self, text: str) -> Value:
        """Figures that are stored as text take the label of a format such as `@" h"`. Words do not."""
        layout = self._text_layout
        if not _FIGURES.fullmatch(text):
            return text
        if layout is None or not layout.label:
            if not self._number_label:
                return text
            unlabelled = Unlabelled(text)
            unlabelled.label = self._number_label
            return unlabelled
        if re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]+)?", text):
            return layout.labelled(float(text), text)
        if layout.unit:
            return f"{text} {layout.unit}"
        return text


class _FigureLayout:
    """A section that shows a figure, with the literals `before` and `after` it."""

    def __init__(self, section: Section, siblings: Sequence[Section]) -> None:
        before, body, after = _split_at_figure(section.tokens)
        self.before, self.after = _without_hedges(before), _with_our_unit(_without_hedges(after))
        self.shows_figure = bool(body)
        # Each percent sign multiplies the shown figure by 100, and each scaling comma divides it by 1,000.
        self.percents = section.tokens.count(Token("percent", "%"))
        self.thousands = _scaling_commas([*body, *after])
        self._cancel_multiplier()
        self.shows_sign = not section.omits_minus or self._strip_minus_marks(section, siblings)
        self.label = _tidy_label(self.before + self.after)
        self.unit = next(filter(_is_unit, map(_tidy_label, (self.after, self.before))), "")
        self.ends_in_unit = bool(self.unit) and not (self.percents or _tidy_label(self.before))
        # A missing minus hides nothing in `0.0"°E";0.0"°W"`, where the label stands for the sign.
        self.hides_sign = not self.shows_sign and not _has_own_label(section, siblings)

        self._lay_out_digits(body)

    def _lay_out_digits(self, body: list[Token]) -> None:
        kinds = [token.kind for token in body]
        point = kinds.index("point") if "point" in kinds else len(kinds)
        self.whole, self.decimals = body[:point], body[point + 1 :]
        # The fewest digits that are shown before the point, and after it.
        self.width, self.places = _count_zeros(self.whole), _count_zeros(self.decimals)
        pattern = "".join("0" if token.kind == "digit" else token.text for token in body)
        # Literals stand between the digits, as in `00\:00`, and do more than set off thousands.
        self.is_divided = "literal" in kinds and not re.fullmatch(r"(0+[\s,'’])+000(\.0*)?", pattern)
        # In `"54."0000` and `0":00"`, the literals supply some of the digits.
        if not self.unit and (re.search(r"\d", self.before) or re.match(r"[.,:]?\d", self.after)):
            self.is_divided = True
        # Accountants' formats show 0 as a dash, with blanks in place of the digits.
        self.is_dash_for_zero = "-" in self.label and all(token.text == "?" for token in body)
        # A format such as `000` shows leading zeros, which an id needs.
        self.is_padded = bool(re.fullmatch("0+", pattern)) and self.width > 1

    def _cancel_multiplier(self) -> None:
        """Drop a word that only undoes the scaling: `1.2k` is the stored 1200. `1.2 km` stays a length."""
        word, multiplier = self.after.strip(" )"), _MULTIPLIERS.get(self.thousands)
        found = multiplier.match(word) if multiplier else None
        if found and (found[0] == word or not unit_of(word)):
            rest = word[found.end() :]
            if not rest or unit_of(rest):
                self.after, self.thousands = rest, 0

    def _strip_minus_marks(self, section: Section, siblings: Sequence[Section]) -> bool:
        """Take dashes and brackets out of the label. Say whether they, or a colour, show a minus."""
        before, after = _MINUS.sub("", self.before), _MINUS.sub("", self.after)
        is_marked = (before, after) != (self.before, self.after)
        self.before, self.after = before, after
        return is_marked or (section.has_colour and not _has_own_label(section, siblings))

    def read(self, number: float) -> Value:
        if number < 0 and self.hides_sign:
            return Labelled(number, self._text(self._figure(number)), self.label, hides_part=True)
        if number == 0 and self.is_dash_for_zero:
            return Labelled(0, "-", "")
        if not self.shows_figure:
            text = self._text("")
            return Labelled(number, text, self.label, hides_part=number != 0 and not text)
        if self.label or self.is_divided:
            figure = self._figure(number)
            has_minus = number < 0 and self.shows_sign and re.search("[1-9]", figure)
            return self.labelled(number, figure, "-" if has_minus else "")
        shown = self._scaled(number) if self.thousands else number
        if shown % 1 == 0:
            return self._figure(number) if self.is_padded and shown >= 0 else shown
        if self.places > 1 and shown > 0 and round(shown, self.places - 1) == shown:
            padded = Padded(shown)
            padded.text = f"{shown:.{self.places}f}".zfill(self.width + 1 + self.places)
            return padded
        return shown

    def labelled(self, number: float, figure: str, sign: str = "") -> Value:
        """Plain text where a known unit ends the cell, and otherwise a value that its column must settle."""
        if self.ends_in_unit and not self.is_divided:
            return f"{sign}{figure} {self.unit}"
        text = sign + self._text(figure)
        if self.is_divided:
            divided = Divided(text)
            divided.number = number
            return divided
        if self.percents:
            return Labelled(number, text, self.label)
        return Labelled(self._scaled(number), text, self.label, self.unit)

    def _text(self, figure: str) -> str:
        return tidy(self.before + figure + self.after)

    def _scaled(self, number: float) -> float:
        return (
            as_number(float(Decimal(repr(number)).scaleb(-3 * self.thousands))) if self.thousands else number
        )

    def _figure(self, number: float) -> str:
        """The digits as they are shown, with no sign or thousands marks, and with all stored decimals."""
        if not self.shows_figure:
            return ""
        digits = repr(abs(number))
        if self.percents or self.thousands or self.is_divided or "e" in digits:
            size = Decimal(digits).scaleb(2 * self.percents - 3 * self.thousands)
            is_rounded = self.is_divided and not self.decimals
            digits = format(size.to_integral_value(ROUND_HALF_UP) if is_rounded else size, "f")
        whole, _, decimals = digits.partition(".")
        whole, decimals = whole.zfill(self.width), decimals.rstrip("0").ljust(self.places, "0")
        if self.is_divided:
            whole = "".join(reversed(_fill_placeholders(whole[::-1], self.whole[::-1])))
            decimals = "".join(_fill_placeholders(decimals, self.decimals))
        return f"{whole}.{decimals}" if decimals else whole


class _SectionParts(NamedTuple):
    before: list[Token]
    # From the first digit to the last, with any literals among them.
    figure: list[Token]
    after: list[Token]


def _split_at_figure(tokens: list[Token]) -> _SectionParts:
    places = [place for place, token in enumerate(tokens) if token.kind in ("digit", "figure", "text")]
    if not places:
        return _SectionParts(tokens, [], [])
    first, last = places[0], places[-1]
    if first > 0 and tokens[first - 1].kind == "point" and tokens[first].kind == "digit":
        first -= 1
    return _SectionParts(tokens[:first], tokens[first : last + 1], tokens[last + 1 :])


def _literals(tokens: Sequence[Token]) -> str:
    return "".join(token.text for token in tokens if token.kind in ("literal", "percent"))


def _without_hedges(tokens: Sequence[Token]) -> str:
    return _HEDGES.sub("", _literals(tokens))


def _with_our_unit(label: str) -> str:
    """A unit in another language, such as `Std.`, gets our name for it."""
    unit = _UNIT_NAMES.get(_tidy_label(label).lower())
    return f" {unit}" if unit else label


def _label(section: Section) -> str:
    before, _, after = _split_at_figure(section.tokens)
    return _tidy_label(_literals(before) + _literals(after))


def _has_own_label(section: Section, siblings: Sequence[Section]) -> bool:
    """Whether its label differs from that of the section for positive, or for negative, numbers."""
    label = _label(section)
    return bool(label) and any(_label(other) != label for other in siblings[:2])


def _tidy_label(literals: str) -> str:
    return tidy(literals).strip(_ORNAMENTS)


def _scaling_commas(tokens: Sequence[Token]) -> int:
    """A comma between digits sets off thousands. One that ends a row of digits divides by 1,000."""
    marks = "".join({"digit": "0", "comma": ",", "point": "."}.get(token.kind, " ") for token in tokens)
    return sum(len(commas) for commas in re.findall(r"0\.?(,+)(?![,0])", marks))


def _count_zeros(tokens: Sequence[Token]) -> int:
    return tokens.count(Token("digit", "0"))


def _fill_placeholders(digits: str, tokens: Sequence[Token]) -> list[str]:
    """Put a digit into each placeholder, going out from the point. The last one takes all that are left."""
    last = max((place for place, token in enumerate(tokens) if token.kind == "digit"), default=-1)
    pieces: list[str] = []
    for place, token in enumerate(tokens):
        if token.kind == "digit":
            count = len(digits) if place == last else 1
            pieces += digits[:count]
            digits = digits[count:]
        elif token.kind == "literal":
            pieces.append(token.text)
    return pieces


def _is_unit(label: str) -> bool:
    """A currency is left out, since its sign is often only the spreadsheet's default."""
    unit = unit_of(label)
    return unit is not None and unit.dimension != "money"
