"""The optional parts of the installation, which pip calls extras."""

from importlib.util import find_spec

from mrtas_cli.wording.faults import Fault, InputError

# The modules that each extra installs.
EXTRAS = {
    "study": ("pymoo", "scipy", "threadpoolctl"),
    "cluster": ("distributed",),
    "coast": ("roaring_landmask",),
}


def install_advice(extra: str) -> str:
    """mrtas is on no package index, so its extras come from its own folder."""
    return f'In your clone of mrtas, run: pip install ".[{extra}]"'


def require_extra(extra: str) -> None:
    """Raise `InputError` unless the extra is installed. Nothing is imported."""
    missing = [module for module in EXTRAS[extra] if find_spec(module) is None]
    if missing:
        raise InputError(Fault(f"this needs {', '.join(missing)}", install_advice(extra)))
