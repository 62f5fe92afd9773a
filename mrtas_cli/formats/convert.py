"""Writes a scenario in the format that a file's name asks for, and makes starting points."""

import json
import re
from dataclasses import fields, replace
from pathlib import Path

from mrtas_cli.formats.files import (
    FOLDER,
    bundled_file,
    is_events_file,
    read_bytes,
    refuse_existing,
    write_together,
)
from mrtas_cli.formats.load import load_scenario, parse_scenario
from mrtas_cli.formats.readable import refuse_large_file
from mrtas_cli.formats.save import scenario_json, scenario_yaml
from mrtas_cli.formats.tables.writers.columns import scenario_csv, scenario_tables, tables_csv
from mrtas_cli.formats.text import Note, ignore
from mrtas_cli.formats.values import suggestion
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.wording.faults import Fault, InputError
from mrtas_cli.wording.words import first_few

_YAML = (".yaml", ".yml")
_SUFFIXES = (*_YAML, ".json", ".xlsx", ".csv", ".tsv")
_STARTER = Path(__file__).with_name("starter.yaml")
_MADE_UP = "The rows hold a made-up incident. Replace them with your own."


def check_suffix(target: Path) -> str:
    if (suffix := target.suffix.lower()) not in _SUFFIXES:
        cause = (
            f"{suffix} files cannot be written" if suffix else "the name does not say which format to write"
        )
        raise InputError(Fault(cause, f"End it in one of: {', '.join(_SUFFIXES)}.", str(target)))
    return suffix


def coast_file(target: Path) -> Path:
    """Where the coast of the scenario in `target` goes."""
    return target.with_name(f"{target.stem}.coast.geojson")


def converted_files(scenario: Scenario, target: Path, note: Note = ignore) -> dict[Path, bytes]:
    """The content of each file that `convert` writes: `target`, and beside it any coast."""
    return _coast_files(scenario, target) | {target: scenario_bytes(scenario, target, note)}


def _coast_files(scenario: Scenario, target: Path) -> dict[Path, bytes]:
    return {coast_file(target): scenario.coast.content} if scenario.coast else {}


def piped_content(scenario: Scenario, kind: str, note: Note = ignore) -> bytes:
    """The content for standard output. No coast can go beside it, so it names the coast's own file."""
    coast = scenario.coast
    if coast and not _holds(coast.path, coast.content):
        cause = "the scenario's coast has no file of its own, and cannot go to standard output with it"
        raise InputError(Fault(cause, "Name a file as OUT; the coast is then written beside it."))
    return _content(scenario, Path(f"stdout.{kind}"), str(coast.path.absolute()) if coast else "", note)


def scenario_bytes(scenario: Scenario, target: Path, note: Note = ignore) -> bytes:
    """The content for `target`. Tables are read back, and `note` is told what they could not hold."""
    return _content(scenario, target, coast_file(target).name, note)


def _content(scenario: Scenario, target: Path, coast: str, note: Note) -> bytes:
    """The suffix of `target` picks the format. `coast` is the path by which the content names any coast."""
    suffix = check_suffix(target)
    if suffix in (*_YAML, ".json"):
        return (scenario_json if suffix == ".json" else scenario_yaml)(scenario, coast).encode()
    if suffix == ".xlsx":
        from mrtas_cli.formats.tables.writers.workbook import workbook_bytes

        content = workbook_bytes(scenario_tables(scenario, coast))
    else:
        content = scenario_csv(scenario, target.stem, _delimiter(suffix), coast)
    refuse_large_file(len(content))
    try:
        losses = _losses(replace(scenario, coast=None), parse_scenario(content, str(target)))
    except InputError as error:
        without = " without its progress" if scenario.progress else ""
        cause = f"tables cannot hold this scenario{without} ({error.faults[0].cause})"
        raise InputError(Fault(cause, "Write YAML or JSON.", str(target))) from None
    if losses:
        note(f"{target} cannot hold {first_few(losses, 10)}. YAML and JSON can.")
    return content


def _losses(given: Scenario, kept: Scenario) -> list[str]:
    """In words, what differs between a scenario and the one that was read back from its tables."""
    losses = []
    for key in _differing(given, kept):
        if key == "progress":
            losses.append("progress (the work done before the replan)")
        elif key in ("tasks", "usvs") and len(getattr(given, key)) == len(getattr(kept, key)):
            noun = "task" if key == "tasks" else "USV"
            pairs = zip(getattr(given, key), getattr(kept, key), strict=True)
            losses += [
                f"the {part} of {noun} {a.id}" for a, b in pairs if a != b for part in _differing(a, b)
            ]
        else:
            losses.append(f"its {key}")
    return losses


def _differing(one: object, other: object) -> list[str]:
    """The names of the fields in which two instances of one dataclass differ."""
    names = (field.name for field in fields(one) if field.compare)  # type: ignore[arg-type]
    return [name for name in names if getattr(one, name) != getattr(other, name)]


def starter_files(target: Path, example: str | None = None) -> dict[Path, bytes]:
    """A starting point that explains itself, or the bundled file `example`. YAML keeps its comments."""
    suffix = check_suffix(target)
    source = bundled_file(example) if example else _STARTER
    if source is None:
        names = sorted(path.stem for path in FOLDER.glob("*.yaml"))
        remedy = f"{suggestion(str(example), names)} The examples are: {', '.join(names)}.".strip()
        raise InputError(Fault(f"there is no example {example}", remedy))
    if is_events_file(source):
        if suffix in _YAML:
            return {target: read_bytes(source)}
        # The example rescue-events belongs to the scenario rescue.
        mission = load_scenario(FOLDER / source.name.replace("-events", ""), with_coast=False)
        return {target: events_template(target, source, mission)}
    scenario, coast = load_scenario(source), coast_file(target).name
    if suffix in _YAML and source.suffix in _YAML:
        named = f"coast: {json.dumps(coast, ensure_ascii=False)}".encode()
        content = re.sub(rb"(?m)^coast: \S+", lambda _: named, read_bytes(source))
    elif suffix == ".xlsx":
        from mrtas_cli.formats.tables.writers.workbook import GUIDE, workbook_bytes

        tables = scenario_tables(scenario, coast, is_template=example is None)
        content = workbook_bytes(tables, (*GUIDE, *(_opening_comment(source) if example else [_MADE_UP])))
    else:
        content = scenario_bytes(scenario, target)
    return _coast_files(scenario, target) | {target: content}


def events_template(target: Path, example: Path | None = None, scenario: Scenario | None = None) -> bytes:
    """A table of events, blank or with those of `example`. Drop-down lists offer the ids of `scenario`."""
    from mrtas_cli.formats.events import events_as_typed
    from mrtas_cli.formats.tables.writers.events import EVENTS_GUIDE, events_table

    suffix = check_suffix(target)
    if suffix in (*_YAML, ".json"):
        cause = f"{example.stem} is an events file" if example else "a blank list of events is a table"
        remedy = "End the name in .xlsx or .csv. For YAML, run mrtas new events.yaml --example rescue-events."
        raise InputError(Fault(cause, remedy, str(target)))
    now, events = events_as_typed(example) if example else (None, [])
    columns = events_table(now, events, scenario)
    if suffix != ".xlsx":
        return tables_csv([columns], _delimiter(suffix))
    from mrtas_cli.formats.tables.writers.workbook import workbook_bytes

    return workbook_bytes(
        {"Events": columns}, (*EVENTS_GUIDE, *(_opening_comment(example) if example else ()))
    )


def _delimiter(suffix: str) -> str:
    return "\t" if suffix == ".tsv" else ","


def _opening_comment(source: Path) -> list[str]:
    """Where an example comes from, which goes with it into a workbook."""
    if source.suffix not in _YAML:
        return []
    lines = source.read_text(encoding="utf-8").partition("\nformat:")[0].split("\n")
    return [text for line in lines if line.startswith("#") and (text := line[1:].strip())]


def write_files(files: dict[Path, bytes], force: bool) -> None:
    """Write all the files or none. One that already has its content is left alone, and needs no `force`."""
    fresh = {path: content for path, content in files.items() if not _holds(path, content)}
    for path in fresh:
        refuse_existing(path, force)
    write_together(fresh)


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.stat().st_size == len(content) and path.read_bytes() == content
    except OSError:
        return False
