import subprocess
import sys
from pathlib import Path

from tests.commands import mrtas

# In a process of its own, since other tests compile too. The cache would hide a kernel that was left out.
SOLVE_AFTER_PREPARE = """
import gc, numba, mrtas_cli
from tests.commands import mrtas

def compiled():
    kernels = [each for each in gc.get_objects() if isinstance(each, numba.core.dispatcher.Dispatcher)]
    return {(kernel.__name__, signature) for kernel in kernels for signature in kernel.signatures}

assert mrtas("prepare").out.startswith("Ready.")
prepared = compiled()
for name, options in [
    ("four-tasks", {"preset": "paper"}),
    ("four-tasks", {"decoder": "greedy", "focus": "fastest"}),
    ("four-tasks", {"allow_late": True}),
    ("ferry", {}),
    ("ferry", {"preset": "paper"}),
    ("rescue", {}),
    ("mass-rescue", {}),
]:
    mrtas_cli.solve(name, generations=1, population=10, threads=2, **options)
print(bool(prepared), sorted(name for name, _ in compiled() - prepared))
"""


def test_after_prepare_no_mission_needs_another_kernel():
    command = [sys.executable, "-c", SOLVE_AFTER_PREPARE]
    assert subprocess.check_output(command, text=True, cwd=Path(__file__).parents[2]) == "True []\n"


def test_without_a_cache_there_is_nothing_to_prepare(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    code, _, err = mrtas("prepare")
    assert (code, "Set NUMBA_CACHE_DIR" in err) == (2, True)
