"""The scenarios that ship with mrtas."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
# A wheel holds them inside the package, a checkout beside it.
FOLDER = _PACKAGE / "scenarios" if (_PACKAGE / "scenarios").is_dir() else _PACKAGE.parent / "scenarios"
SCHEMA_FILE = FOLDER / "scenario.schema.json"


def is_events_file(path: Path) -> bool:
    return path.stem.endswith("-events")


def bundled_names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.yaml") if not is_events_file(path))


def bundled_file(name: str) -> Path | None:
    """The file called `name`, with or without `.yaml`."""
    files = {path.name: path for path in FOLDER.iterdir() if path.suffix in (".yaml", ".xlsx")}
    return files.get(name) or files.get(f"{name}.yaml")
