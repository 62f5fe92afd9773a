"""Checks one part of a document against its schema, and words each fault for the file's author."""

from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from mrtas_cli.formats.document import Document, Trail
from mrtas_cli.formats.values import BadValue, as_id, quoted, suggestion

# What to call an item of a list, and the key of its id.
_ITEMS = {"tasks": ("task", "id"), "usvs": ("USV", "id"), "options": ("USV", "usv")}


@cache
def _adapter(schema: Any) -> TypeAdapter[Any]:
    return TypeAdapter(schema)


class Validator:
    """Validates values of one schema type. Its faults go to the document."""

    def __init__(self, document: Document, schema: Any) -> None:
        self.document = document
        self._validate = _adapter(schema).validator.validate_python

    def __call__(self, trail: Trail) -> Any:
        """The converted value at `trail`, or None if it has faults."""
        try:
            return self._validate(self.document.at(trail))
        except ValidationError as error:
            details = error.errors(include_url=False)
        unknown = [detail for detail in details if detail["type"] == "extra_forbidden"]
        for detail in details:
            # A misspelt key is one fault, not an unknown key and a missing one.
            if not (detail["type"] == "missing" and any(_is_meant(detail, other) for other in unknown)):
                self._report((*trail, *detail["loc"]), detail)
        return None

    def _report(self, trail: Trail, detail: ErrorDetails) -> None:
        error = detail["input"] if detail["type"] == "extra_forbidden" else detail.get("ctx", {}).get("error")
        if detail["type"] == "missing":
            error = BadValue("is missing", "Add it.")
        elif not isinstance(error, BadValue):
            error = BadValue("has the wrong form", f"{detail['msg']}.")
        self.document.fault(trail, f"{describe(self.document, trail)} {error.cause}", error.remedy)


def _is_meant(missing: ErrorDetails, unknown: ErrorDetails) -> bool:
    *parent, key = missing["loc"]
    return list(unknown["loc"][:-1]) == parent and bool(suggestion(str(unknown["loc"][-1]), [str(key)]))


def typed_id(document: Document, trail: Trail) -> str | None:
    """The id at `trail`, if it is a valid one."""
    try:
        return as_id(document.at(trail))
    except BadValue:
        return None


def describe(document: Document, trail: Trail) -> str:
    """A value in its author's terms: ("tasks", 3, "options", 0, "duration") is "task 9, USV 2: duration"."""
    owners, keys = [], []
    for depth, step in enumerate(trail):
        if isinstance(step, str):
            keys.append(step if step.isidentifier() else quoted(step))
        elif keys and keys[-1] in _ITEMS:
            noun, id_key = _ITEMS[keys[-1]]
            name = typed_id(document, (*trail[: depth + 1], id_key))
            owners.append(f"{noun} {name}" if name else f"entry {step + 1} of {keys[-1]}")
            keys = []
    return ": ".join(filter(None, (", ".join(owners), ".".join(keys)))) or "the file's content"
