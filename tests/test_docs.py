"""The examples of the README and the docs run: page by page, top to bottom, each page in an empty folder.

Every ```sh block that calls `mrtas` is run, without its lines that install or build. A command that is
meant to fail ends in `# exits N`. Every ```python block that imports `mrtas_cli` is run too. In the
README and the guide, a ```text block after it shows its output, where a line `…` stands for any lines.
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
SHOWING_OUTPUT = ("README.md", "guide.md")
SETTING_UP = re.compile(r"^(make|pip|pipx|uv|git|python3? -m (pip|venv)|source|\.) .*$", re.MULTILINE)
FAILING = re.compile(r"^(.*\S) +# exits (\d+).*$", re.MULTILINE)


def examples(page):
    """Each command, with what the page shows of its output."""
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
    for (language, text), following in zip(blocks, [*blocks[1:], ("", "")], strict=False):
        shown = following[1] if page.name in SHOWING_OUTPUT and following[0] == "text" else ""
        text = re.sub(r"^make run .*$", "mrtas solve case1", text, flags=re.MULTILINE)
        if language == "python" and "import mrtas_cli" in text:
            yield [sys.executable, "-c", text], shown
        elif language == "sh" and re.search(r"(^|\| )mrtas |^cat >", text, re.MULTILINE):
            script = SETTING_UP.sub("", text.replace("\\\n", " "))
            yield (
                [
                    "bash",
                    "-euo",
                    "pipefail",
                    "-c",
                    FAILING.sub(r"code=0; \1 || code=$?; test $code = \2", script),
                ],
                shown,
            )


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_the_examples_run_and_print_what_is_shown(page, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env = os.environ | {"PATH": path, "COLUMNS": "80"}
    assert any(shown for _, shown in examples(page)) == (page.name in SHOWING_OUTPUT)
    for command, shown in examples(page):
        ran = subprocess.run(
            command, cwd=tmp_path, env=env, input="", capture_output=True, text=True, timeout=600
        )
        assert ran.returncode == 0, f"{command[-1]}\n{ran.stdout}\n{ran.stderr}"
        rest = ran.stdout
        for part in shown.split("…\n"):
            assert part in rest
            rest = rest[rest.index(part) + len(part) :]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_page_and_its_heading(page):
    for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        linked = page.parent / target if target else page
        assert linked.is_file()
        if heading:
            titles = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


def test_every_flag_of_the_basic_commands_is_documented():
    page = (ROOT / "docs/commands.md").read_text()
    helps = "".join(mrtas(command, "--help").out for command in ("solve", "decode", "show", "check"))
    assert [
        flag for flag in re.findall(r"^  (?:-\w, )?(--[\w-]+)", helps, re.MULTILINE) if flag not in page
    ] == []
