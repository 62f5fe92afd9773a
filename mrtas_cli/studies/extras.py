"""The optional parts of an installation."""

from importlib.util import find_spec

from mrtas_cli.model.faults import Fault, InputError

MODULES = {"study": ("pymoo", "scipy", "threadpoolctl"), "cluster": ("distributed",)}


def require_extra(extra: str) -> None:
    if missing := [module for module in MODULES[extra] if find_spec(module) is None]:
        raise InputError(Fault(f"this needs {', '.join(missing)}", f"Run: pip install 'mrtas[{extra}]'"))
