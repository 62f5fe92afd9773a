"""Plan rescue missions for a fleet of unmanned surface vehicles.

The public API is `load`, `solve`, `replan`, `risk`, `decode` and `check`, with the types that they take
and give.
"""

import importlib

from mrtas_cli.version import __version__ as __version__

# As `typing.TYPE_CHECKING`, whose import would come before the command can handle Ctrl-C.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from mrtas_cli.api import check, decode, load, replan, risk, solve
    from mrtas_cli.mission.scenario import Scenario
    from mrtas_cli.mission.stops import Slot
    from mrtas_cli.plans.plan import Plan, Violation
    from mrtas_cli.plans.result import Result
    from mrtas_cli.plans.risk import Risk
    from mrtas_cli.wording.faults import InputError

__all__ = [
    "InputError",
    "Plan",
    "Result",
    "Risk",
    "Scenario",
    "Slot",
    "Violation",
    "check",
    "decode",
    "load",
    "replan",
    "risk",
    "solve",
]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = {"Plan": "plans.plan", "Violation": "plans.plan", "Slot": "mission.stops"}.get(name, "api")
    return getattr(importlib.import_module(f"mrtas_cli.{home}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
