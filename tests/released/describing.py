"""What a program can see of mrtas, as plain data. The JSON files hold it for each release."""

import dataclasses
import datetime
import inspect
import json
from collections.abc import Mapping

import typer

import mrtas_cli
from mrtas_cli.cli.app import COMMANDS, app_with
from mrtas_cli.land.coast import Coastline


def plain(value):
    """Records as dicts of their fields, tuples as lists, a clock as text, and a coast as its GeoJSON."""
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat()
    if isinstance(value, Coastline):
        return json.loads(value.content)
    if dataclasses.is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if hasattr(value, "_asdict"):
        return plain(value._asdict())
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, list | tuple) else value


def commands():
    """For each command, its arguments in order, and for each flag whether it takes a value."""
    described = {}
    for name, command in typer.main.get_command(app_with(COMMANDS)).commands.items():
        options = [param for param in command.params if param.param_type_name == "option"]
        described[name] = {
            "arguments": [{"required": param.required} for param in command.params if param not in options],
            "flags": {
                flag: {"takes_value": not param.is_flag, "required": param.required}
                for param in options
                for flag in (*param.opts, *param.secondary_opts)
            },
        }
    return described


def api():
    """For each public name, its parameters, and the public members of a class."""
    described = {}
    for name in mrtas_cli.__all__:
        thing = getattr(mrtas_cli, name)
        parameters = inspect.signature(thing).parameters.values()
        described[name] = {
            "parameters": {
                parameter.name: {
                    "kind": parameter.kind.name,
                    "place": None if parameter.kind >= parameter.KEYWORD_ONLY else place,
                    "default": None if parameter.default is parameter.empty else repr(parameter.default),
                }
                for place, parameter in enumerate(parameters)
            },
            "members": {member: True for member in vars(thing) if not member.startswith("_")},
        }
    return described


def paper_front(source, seed, generations):
    options = {"preset": "paper", "mutation": "chromosome", "population": 30}
    result = mrtas_cli.solve(source, seed=seed, generations=generations, **options)
    return [[plan.mct, plan.rc, " ".join(plan.sequence), " ".join(plan.usvs)] for plan in result.plans]
