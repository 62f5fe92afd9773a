"""We write no scenario that we would refuse to read. The reader's own limits are applied to it first."""

from typing import Any

from mrtas_cli.formats.limits import MEGABYTE, MOST_FILE_BYTES, MOST_VALUES, refuse_above
from mrtas_cli.wording.faults import Fault, InputError

# Room for the line that a run puts at the top of its scenario.yaml.
_HEADING_BYTES = 100


def refuse_large_file(size: int) -> None:
    if size + _HEADING_BYTES > MOST_FILE_BYTES:
        limit = MOST_FILE_BYTES // MEGABYTE
        raise _unreadable(f"it would take {size / MEGABYTE:,.1f} MB, and the limit is {limit} MB")


def readable(text: str, data: dict[str, Any]) -> str:
    """`text`, which is `data` as YAML or JSON. Raises `InputError` if it is past a limit of the reader."""
    refuse_large_file(len(text.encode(errors="replace")))
    # A shorter text is within the other limits, since each value and line takes several characters.
    if len(text) > MOST_VALUES:
        from mrtas_cli.formats.parsers.yaml_nodes import refuse_long_text

        try:
            refuse_long_text(text, "")
            refuse_above(MOST_VALUES, _values_in(data), "values", "")
        except InputError as error:
            raise _unreadable(f"it would have {error.faults[0].cause}") from None
    return text


def _values_in(value: object) -> int:
    """As the reader counts them: keys, lists and mappings too."""
    if isinstance(value, dict):
        return 1 + len(value) + sum(map(_values_in, value.values()))
    return 1 + sum(map(_values_in, value)) if isinstance(value, list) else 1


def _unreadable(why: str) -> InputError:
    return InputError(
        Fault(f"written out, this mission could not be read again: {why}", "Split the mission.")
    )
