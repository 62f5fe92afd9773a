"""The installed command works away from the checkout. Dependencies are borrowed from this environment."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
OFFLINE = "--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir"
SOLVE = "solve", "case1", "--preset", "paper", "--json"
# Root writes anywhere unless it gives up that capability.
OBEYING_PERMISSIONS = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] * (
    os.getuid() == 0
)


def call(*command, **how):
    return subprocess.check_output(list(map(str, command)), text=True, **how)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a repository of its own, so that work not yet committed is tested too."""
    copy = tmp_path_factory.mktemp("repository")
    for name in ("mrtas_cli", "scenarios"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    git = "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Copy"]):
        call(*git, *step, cwd=copy)
    return copy


def install(requirement, place):
    venv.create(place, symlinks=True)
    python = place / "bin/python"
    [packages] = place.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    call(python, "-m", "pip", "install", *OFFLINE, "--ignore-installed", requirement, cwd=place)
    assert call(python, "-I", "-c", "import mrtas_cli; print(mrtas_cli.__file__)").startswith(str(packages))
    return place / "bin/mrtas"


def start(command, folder, home):
    env = {"PATH": os.environ["PATH"], "HOME": str(home)}
    return subprocess.Popen(
        command, cwd=folder, env=env, text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )


def finish(process):
    out, err = process.communicate(timeout=400)
    assert process.returncode == 0, err
    plans = json.loads(out)["plans"]
    assert plans
    return plans, err


def test_from_a_git_url_two_first_runs_at_once_agree_and_fill_the_cache(repository, tmp_path):
    command = [install(f"git+{repository.as_uri()}", tmp_path / "install"), *SOLVE]
    folder, home = tmp_path / "work", tmp_path / "home"
    folder.mkdir()
    home.mkdir()
    (first, first_notes), (second, second_notes) = map(
        finish, [start(command, folder, home) for _ in range(2)]
    )
    third, third_notes = finish(start(command, folder, home))
    assert first == second == third
    assert "compiling" in first_notes + second_notes
    assert "compiling" not in third_notes
    assert len(list(folder.glob("runs/*/pareto.json"))) == 3


def test_from_a_wheel_with_a_read_only_install_and_home(repository, tmp_path):
    if OBEYING_PERMISSIONS and not shutil.which("setpriv"):
        pytest.skip("without setpriv, nothing is read-only for root")
    call(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir", tmp_path, repository)
    locked, folder = tmp_path / "locked", tmp_path / "work"
    mrtas = install(*tmp_path.glob("mrtas-*.whl"), locked / "install")
    folder.mkdir()
    (locked / "home").mkdir()
    call("chmod", "-R", "a-w", locked)
    try:
        refused = start([*OBEYING_PERMISSIONS, mrtas, *SOLVE, "-o", locked / "home"], folder, locked / "home")
        assert "cannot be written: permission denied" in refused.communicate()[1]
        finish(start([*OBEYING_PERMISSIONS, mrtas, *SOLVE], folder, locked / "home"))
        assert not list((locked / "home").iterdir())
    finally:
        call("chmod", "-R", "u+w", locked)
