"""Checks of the release binary against public data and other programs. `.ci/run` installs what they need."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
FIXTURES = ROOT / "fixtures"
EARLEY = ROOT / "target/release/earley"


def earley(*arguments, lines=(), statuses=(0,)):
    text = "".join(line + "\n" for line in lines)
    done = subprocess.run([EARLEY, *map(str, arguments)], input=text, capture_output=True, check=False, text=True)
    assert done.returncode in statuses, done.stderr
    return done.stdout


def answers(*arguments, **options):
    return [json.loads(line) for line in earley(*arguments, "--format", "jsonl", **options).splitlines()]


@pytest.fixture(scope="session")
def data():
    folder = Path(os.environ.get("EARLEY_DATA", ROOT.parent / "shared/data"))
    if not folder.is_dir():
        pytest.skip("EARLEY_DATA names no folder of public grammars; see CONTRIBUTING.md")
    return folder
