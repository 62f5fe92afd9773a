"""Run `mrtas` for tests: quickly within this process, or as the real thing."""

import os
import subprocess
import sys
from typing import NamedTuple

from typer.testing import CliRunner

from mrtas_cli.cli.app import COMMANDS, app_with

COMMAND = [sys.executable, "-m", "mrtas_cli"]


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


def mrtas(*arguments, stdin=None, columns=80):
    words = [str(argument) for argument in arguments]
    app = app_with(COMMANDS)
    ran = CliRunner().invoke(app, words, input=stdin, env={"COLUMNS": str(columns)}, catch_exceptions=False)
    return Outcome(ran.exit_code, ran.stdout, ran.stderr)


def mrtas_process(*arguments, env=None, **how):
    words = [*COMMAND, *map(str, arguments)]
    ran = subprocess.run(words, capture_output=True, env=os.environ | (env or {}), timeout=300, **how)
    return Outcome(ran.returncode, ran.stdout.decode(), ran.stderr.decode())
