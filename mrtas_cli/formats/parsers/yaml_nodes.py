"""YAML and JSON as mappings, lists and text, with their lines.

Scalars stay text, so that `NO`, `010` and `1.10` are what was typed; the schema converts them by field.
"""

import re
from collections.abc import Callable
from typing import Any

import yaml

from mrtas_cli.formats.document import Document, Entry, Listing
from mrtas_cli.formats.limits import MOST_NESTING, MOST_ROWS, MOST_VALUES, refuse_above
from mrtas_cli.formats.values import quoted
from mrtas_cli.wording.faults import Fault, InputError


class _PythonParser(yaml.BaseLoader):
    """For a PyYAML without libyaml. It refuses the escapes that are no character, as libyaml does."""

    def scan_flow_scalar(self, style: str) -> Any:
        try:
            token = super().scan_flow_scalar(style)
            token.value.encode()
        except (OverflowError, ValueError):
            problem = "found invalid Unicode character escape code"
            raise yaml.scanner.ScannerError(None, None, problem, self.get_mark()) from None
        return token


_Parser = getattr(yaml, "CBaseLoader", _PythonParser)
_NULLS = frozenset({"", "~", "null"})
_STANDARD_TAG = re.compile(r"!|tag:yaml\.org,2002:(str|int|float|bool|null|map|seq|merge)")
# JSON that YAML reads otherwise: pairs of surrogates, and characters that it bars or breaks lines at.
_JSON_ONLY = re.compile(
    r"\\\\|\\u(d[89ab][0-9a-f]{2})\\u(d[c-f][0-9a-f]{2})|([\x7f-\x9f\u2028\u2029\ufffe\uffff])", re.IGNORECASE
)
_TOO_DEEP = f"nested too deeply: the limit is {MOST_NESTING} levels"
_TOO_MANY = "values (aliases count as what they stand for)"


def parse_yaml(text: str, source: str) -> Document:
    """Raises `InputError` for broken syntax. Repeated keys are left in the document's `faults`."""
    refuse_long_text(text, source)
    # Text pasted from a page or a word processor is indented with no-break spaces.
    text = text.replace("\xa0", " ")
    # Text copied from a chat keeps the fences round it.
    if text.lstrip().startswith("```"):
        text = re.sub(r"(?m)^```\w* *$", "", text)
    if re.match(r'\s*\{\s*"', text):
        text = _JSON_ONLY.sub(_json_escape, text.replace("\t", " "))
    document = Document(source)
    try:
        _Builder(text, document).build()
    except yaml.MarkedYAMLError as error:
        raise InputError([*document.faults, _syntax_fault(error, text, source)]) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, text.find(chr(error.character))) + 1
        cause = f"the control character U+{error.character:04X} is not allowed"
        raise InputError(Fault(cause, "Remove it.", f"{source}:{line}")) from None
    return document


def refuse_long_text(text: str, source: str) -> None:
    """What can be told before parsing."""
    refuse_above(MOST_VALUES, text.count(",") + text.count(": ") + text.count("- "), _TOO_MANY, source)
    refuse_above(MOST_VALUES // 2, text.count("\n"), "lines", source)


def _json_escape(match: re.Match[str]) -> str:
    if match[1]:
        return bytes.fromhex(match[1] + match[2]).decode("utf-16-be")
    return f"\\u{ord(match[3]):04x}" if match[3] else match[0]


def _syntax_fault(error: yaml.MarkedYAMLError, text: str, source: str) -> Fault:
    lines = text.rstrip("\n").split("\n")
    line = min(error.problem_mark.line + 1 if error.problem_mark else 1, len(lines))
    cause = f"not valid YAML or JSON: {error.problem}"
    # Newer versions of libyaml look ahead and stop before our own count does.
    if "nesting depth" in cause:
        return Fault(_TOO_DEEP, "Check the brackets.", f"{source}:{line}")
    if error.context_mark and error.context_mark.line + 1 < line:
        cause += f" ({error.context} from line {error.context_mark.line + 1})"
    if re.match(r" *\t", lines[line - 1]):
        remedy = "Indent with spaces, not tabs."
    elif re.search(r"(?m)^\s*(//|/\*)", text):
        remedy = "Start a comment with #, or remove it."
    elif re.search(r":\s+-\s*$", lines[line - 1]):
        remedy = "For none, write [] or leave the key out."
    else:
        remedy = "Check the indentation, brackets and quotes; put text that holds ': ' in quotes."
    return Fault(cause, remedy, f"{source}:{line}")


class _Builder:
    """Builds from the parser's events, several times faster and smaller than PyYAML's own nodes."""

    def __init__(self, text: str, document: Document) -> None:
        self.next_event: Callable[[], Any] = _Parser(text).get_event
        self.document = document
        self.values = 0
        # By name: the value, and how many values it holds.
        self.anchors: dict[str, tuple[Any, int]] = {}
        # Keys and numbers repeat, and one copy of each will do.
        self.texts: dict[str, str] = {}

    def build(self) -> None:
        while not isinstance(event := self.next_event(), yaml.StreamEndEvent):
            if isinstance(event, yaml.NodeEvent) and (root := self._value(event, 0)) is not None:
                if self.document.root is not None:
                    raise self._refusal(event, "a second document starts here", "Keep one to a file.")
                self.document.root = root

    def _value(self, event: Any, depth: int) -> Any:
        kind, first = type(event), self.values
        self.values += 1
        value: Any
        if kind is yaml.ScalarEvent:
            text = event.value
            is_null = text in _NULLS and not event.style and event.tag != "tag:yaml.org,2002:str"
            value = None if is_null else self.texts.setdefault(text, text)
        elif kind is yaml.AliasEvent:
            return self._alias(event)
        elif depth >= MOST_NESTING:
            raise self._refusal(event, _TOO_DEEP, "Check the brackets.")
        else:
            value = (self._mapping if kind is yaml.MappingStartEvent else self._list)(event, depth + 1)
            refuse_above(MOST_VALUES, self.values, _TOO_MANY, self.document.source)
        if event.tag and not _STANDARD_TAG.fullmatch(event.tag):
            raise self._refusal(event, f"the tag {quoted(event.tag)} is not read", "Put the text in quotes.")
        if event.anchor:
            self.anchors[event.anchor] = value, self.values - first
        return value

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            cause = f"the alias *{event.anchor} has no finished anchor before it"
            raise self._refusal(event, cause, f"Define &{event.anchor} first, or put the text in quotes.")
        value, size = self.anchors[event.anchor]
        self.values += size
        return value

    def _list(self, start: Any, depth: int) -> Listing:
        listing, first_line = Listing(), start.start_mark.line
        while type(event := self.next_event()) is not yaml.SequenceEndEvent:
            if (line := event.start_mark.line) == first_line and start.flow_style:
                listing.append(self._value(event, depth))
            else:
                listing.add(self._value(event, depth), line + 1)
            refuse_above(MOST_ROWS, len(listing), "items in one list", self.document.source)
        return listing

    def _mapping(self, start: Any, depth: int) -> Entry:
        entry, first_line = Entry(), start.start_mark.line
        while type(event := self.next_event()) is not yaml.MappingEndEvent:
            line = event.start_mark.line
            if type(event) is not yaml.ScalarEvent:
                raise self._refusal(event, "a key must be plain text", "Check the brackets and colons.")
            self.values += 1
            key = self.texts.setdefault(event.value, event.value)
            value = self._value(self.next_event(), depth)
            if key in entry:
                where = self.document.locate(line + 1)
                self.document.report(Fault(f"the key {quoted(key)} is repeated", "Keep one of them.", where))
            elif line == first_line and start.flow_style and depth > 1:
                entry[key] = value
            else:
                entry.put(key, value, line + 1)
        if "<<" in entry:
            self._merge(entry, start)
        return entry

    def _merge(self, entry: Entry, start: Any) -> None:
        merged = entry.pop("<<")
        for defaults in merged if isinstance(merged, list) else [merged]:
            if not isinstance(defaults, dict):
                raise self._refusal(start, "<< takes a mapping", "Write <<: *name, where &name is a mapping.")
            entry.update({key: value for key, value in defaults.items() if key not in entry})

    def _refusal(self, event: Any, cause: str, remedy: str) -> InputError:
        return InputError(Fault(cause, remedy, self.document.locate(event.start_mark.line + 1)))
