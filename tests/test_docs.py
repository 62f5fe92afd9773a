"""The examples of the README and the docs run: page by page, top to bottom, each page in an empty folder.

Every ```sh block that calls `mrtas` is run, without its lines that install or build. A command that is
meant to fail ends in `# exits N`. Every ```python block that imports `mrtas_cli` is run too.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.commands import mrtas

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
SETTING_UP = re.compile(r"^(make|pip|pipx|uv|git|python3? -m (pip|venv)|source|\.) .*$", re.MULTILINE)
FAILING = re.compile(r"^(.*\S) +# exits (\d+).*$", re.MULTILINE)


def examples(page):
    for language, text in re.findall(
        r"^```(sh|python)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL
    ):
        if language == "python" and "import mrtas_cli" in text:
            yield [sys.executable, "-c", text]
        elif language == "sh" and re.search(r"(^|\| )mrtas |^cat >", text, re.MULTILINE):
            script = SETTING_UP.sub("", text.replace("\\\n", " "))
            yield ["bash", "-euc", FAILING.sub(r"code=0; \1 || code=$?; test $code = \2", script)]


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for command in examples(page):
        ran = subprocess.run(
            command, cwd=tmp_path, env=env, input="", capture_output=True, text=True, timeout=300
        )
        assert ran.returncode == 0, f"{command[-1]}\n{ran.stdout}\n{ran.stderr}"


def test_every_flag_of_the_basic_commands_is_documented():
    page = (ROOT / "docs/commands.md").read_text()
    helps = "".join(mrtas(command, "--help").out for command in ("solve", "decode", "show", "check"))
    assert [
        flag for flag in re.findall(r"^  (?:-\w, )?(--[\w-]+)", helps, re.MULTILINE) if flag not in page
    ] == []
