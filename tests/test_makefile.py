import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")


@pytest.fixture
def make(tmp_path):
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    return lambda *words: subprocess.run(["make", *words], cwd=tmp_path, capture_output=True, text=True)


def old_python(file):
    file.parent.mkdir(parents=True, exist_ok=True)
    pretend = "import sys; sys.version_info = (3, 9); exec(sys.argv[2])"
    file.write_text(f'#!/bin/sh\nexec "{sys.executable}" -c "{pretend}" "$@"\n')
    file.chmod(0o755)
    return file


def test_an_old_python_is_refused_before_anything_is_made(make, tmp_path):
    ran = make("run", f"PYTHON={old_python(tmp_path / 'python3.9')}")
    assert (ran.returncode, "needs Python 3.11" in ran.stderr) == (2, True)
    assert not (tmp_path / ".venv").exists()


def test_an_environment_of_an_old_python_is_named(make, tmp_path):
    old_python(tmp_path / ".venv/bin/python")
    assert ".venv has a Python before 3.11. Delete it" in make("run").stderr


def test_windows_has_its_programs_in_scripts(make):
    steps = make("--dry-run", "run", "OS=Windows_NT").stdout
    assert (".venv/Scripts/mrtas solve" in steps, "/bin/python" in steps) == (True, False)
