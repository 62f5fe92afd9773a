"""A scenario as YAML or JSON that reads back as the same scenario. Defaults are left out.

A text that the reader would refuse for its size is an `InputError` here.
"""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from mrtas_cli.formats import keys
from mrtas_cli.formats.abridging import abridged
from mrtas_cli.formats.readable import readable
from mrtas_cli.formats.values import Context, numeral
from mrtas_cli.formats.values.clock import moment_text
from mrtas_cli.formats.values.sightings import sighting_text
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.settings.settings import SHARES
from mrtas_cli.wording.escapes import escaped_json

# Text that every YAML reader takes as it stands, or for a whole number that prints the same.
_PLAIN = re.compile(
    r"(?!(?i:y|n|yes|no|on|off|true|false|null)\Z)[^\W\d_][\w ()./+-]*(?<! )|0|[1-9][0-9]{0,14}"
)


def scenario_data(scenario: Scenario, coast: str = "") -> dict[str, Any]:
    """The scenario as plain mappings and lists, under the keys of the file format.

    `coast` is what to call its coast file, in place of the path from which that was read.
    """
    data: dict[str, Any] = {"format": keys.format_of(scenario), "name": scenario.name}
    data |= {"time_unit": scenario.time_unit} | keys.SCENARIO.write(abridged(scenario))
    if coast and scenario.coast:
        data["coast"] = coast
    if scenario.start is not None:
        now = scenario.progress.now if scenario.progress else 0
        context = Context(scenario.time_unit, start=scenario.start, replanned_at=now)
        timed = ((data["usvs"], keys.USV.moments), (data["tasks"], keys.TASK.moments))
        for entries, names in (*timed, ([data.get("solver", {})], ["max_mct"])):
            for entry in entries:
                for name in entry.keys() & names:
                    entry[name] = (sighting_text if name == "seen" else moment_text)(entry[name], context)
    # A share is written as a percentage, because a bare 2.5 would not be read back as 250%.
    for name in SHARES:
        if isinstance(share := scenario.solver.get(name), int | float):
            data["solver"][name] = f"{numeral(round(100 * share, 10))}%"
    return data


def scenario_json(scenario: Scenario, coast: str = "") -> str:
    def spelt(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return (
                "[\n" + ",\n".join(f"    {json.dumps(item, ensure_ascii=False)}" for item in value) + "\n  ]"
            )
        return json.dumps(value, ensure_ascii=False)

    data = scenario_data(scenario, coast)
    members = (f'  "{key}": {spelt(value)}' for key, value in data.items())
    return readable(escaped_json("{\n" + ",\n".join(members) + "\n}\n"), data)


def scenario_yaml(scenario: Scenario, coast: str = "") -> str:
    """Written by hand: PyYAML's writer is ten times slower, and this runs within a search's time limit."""
    data = scenario_data(scenario, coast)
    return readable("".join(_block(data, "", "")), data)


def _block(mapping: dict[str, Any], first_indent: str, indent: str) -> Iterator[str]:
    lead = first_indent
    for key, value in mapping.items():
        if key == "progress" and value:
            yield f"{lead}{key}:\n"
            yield from _block(value, f"{indent}  ", f"{indent}  ")
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            yield f"{lead}{key}:\n"
            for item in value:
                if key in ("usvs", "tasks"):
                    yield from _block(item, f"{indent}  - ", f"{indent}    ")
                else:
                    yield f"{indent}  - {_flow(item)}\n"
        else:
            yield f"{lead}{key}: {_flow(value)}\n"
        lead = indent


def _flow(value: Any) -> str:
    if isinstance(value, str):
        return yaml_text(value)
    if isinstance(value, dict):
        return "{" + ", ".join([f"{yaml_text(key)}: {_flow(item)}" for key, item in value.items()]) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_flow, value))}]"
    return str(value).lower() if isinstance(value, int) else numeral(value)


@lru_cache(maxsize=4096)
def yaml_text(text: str) -> str:
    if _PLAIN.fullmatch(text):
        return text
    return f'"{"".join(map(_escape, text))}"'


def _escape(char: str) -> str:
    """One character as it stands within double quotes."""
    if char in '"\\':
        return f"\\{char}"
    return char if char.isprintable() else char.encode("unicode_escape").decode()
