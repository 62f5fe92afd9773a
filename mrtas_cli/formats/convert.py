"""Writes a scenario in the format that a file's name asks for, and makes starting points."""

from dataclasses import fields
from pathlib import Path

from mrtas_cli.formats.files import FOLDER, bundled_file, is_events_file, read_bytes
from mrtas_cli.formats.load import load_scenario, parse_scenario
from mrtas_cli.formats.save import scenario_json, scenario_yaml
from mrtas_cli.formats.tables.write import scenario_csv, scenario_workbook
from mrtas_cli.formats.text import Note, ignore
from mrtas_cli.formats.values import suggestion
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.words import first_few

_YAML = (".yaml", ".yml")
_SUFFIXES = (*_YAML, ".json", ".xlsx", ".csv", ".tsv")
_STARTER = Path(__file__).with_name("starter.yaml")
_GUIDE = (
    "How to fill in this workbook",
    "Tasks has a row for each task. Available USVs, Duration and Resource are lists that run in parallel.",
    "Predecessors lists the tasks that must end before this one starts.",
    "Under Available USVs, the word any stands for every USV whose limits enclose the task's demands.",
    "Demands and limits go in columns headed like Demand: sonar, Lower limit: sonar and Upper limit: sonar.",
    "Change the unit in the Duration heading to s or h if you need to. It holds for all times.",
    "At sea, Tasks may have the columns Latitude, Longitude, Release, Deadline and Sea state.",
    "USVs may have Latitude, Longitude, Speed, Transit resource, Ready, Endurance, Reserve, Max sea state.",
    "Mission takes name, sea_state, speed_factors and search settings such as population or seed.",
    "Ids and lists are formatted as text. Keep them so, or Excel turns 1,2 into a number.",
    "Check the workbook with mrtas check FILE, and plan it with mrtas solve FILE.",
)


def check_suffix(target: Path) -> str:
    if (suffix := target.suffix.lower()) not in _SUFFIXES:
        cause = (
            f"{suffix} files cannot be written" if suffix else "the name does not say which format to write"
        )
        raise InputError(Fault(cause, f"End it in one of: {', '.join(_SUFFIXES)}.", str(target)))
    return suffix


def scenario_bytes(
    scenario: Scenario, target: Path, note: Note = ignore, guide: tuple[str, ...] = ()
) -> bytes:
    """The content for `target`. Tables are read back, and `note` is told what they could not hold."""
    suffix = check_suffix(target)
    if suffix in (*_YAML, ".json"):
        return (scenario_json if suffix == ".json" else scenario_yaml)(scenario).encode()
    if suffix == ".xlsx":
        content = scenario_workbook(scenario, guide)
    else:
        content = scenario_csv(scenario, target.stem, "\t" if suffix == ".tsv" else ",")
    try:
        losses = _losses(scenario, parse_scenario(content, str(target)))
    except InputError as error:
        without = " without its progress" if scenario.progress else ""
        cause = f"tables cannot hold this scenario{without} ({error.faults[0].cause})"
        raise InputError(Fault(cause, "Write YAML or JSON.", str(target))) from None
    if losses:
        note(f"{target} cannot hold {first_few(losses, 10)}. YAML and JSON can.")
    return content


def _losses(given: Scenario, kept: Scenario) -> list[str]:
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
    names = (field.name for field in fields(one))  # type: ignore[arg-type]
    return [name for name in names if getattr(one, name) != getattr(other, name)]


def starter_bytes(target: Path, example: str | None = None) -> bytes:
    """A commented starting point, or the bundled file `example`. YAML keeps its comments."""
    source = _STARTER if example is None else bundled_file(example)
    if source is None:
        names = sorted(path.stem for path in FOLDER.glob("*.yaml"))
        remedy = f"{suggestion(str(example), names)} The examples are: {', '.join(names)}.".strip()
        raise InputError(Fault(f"there is no example {example}", remedy))
    if check_suffix(target) in _YAML and source.suffix in _YAML:
        return read_bytes(source)
    if is_events_file(source):
        raise InputError(Fault(f"{source.stem} is an events file", "End the name in .yaml.", str(target)))
    return scenario_bytes(load_scenario(source), target, guide=(*_GUIDE, *_opening_comment(source)))


def _opening_comment(source: Path) -> list[str]:
    """Where an example comes from, which goes with it into a workbook."""
    if source == _STARTER or source.suffix not in _YAML:
        return []
    lines = source.read_text(encoding="utf-8").partition("\nformat:")[0].split("\n")
    return [line.removeprefix("#").strip() for line in lines if line.startswith("#")]
