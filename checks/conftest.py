"""Checks of the release binary against public data and other programs. `.ci/run` installs what they need."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from selenium import webdriver

ROOT = Path(__file__).resolve().parent.parent
FIXTURES = ROOT / "fixtures"
EARLEY = Path(os.environ.get("EARLEY_COMMAND", ROOT / "target/release/earley"))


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


FLAGS = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync"


@pytest.fixture(scope="session")
def downloads(tmp_path_factory):
    return tmp_path_factory.mktemp("downloads")


@pytest.fixture(scope="session")
def browser(downloads):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
    # Chromium will not start as root with its sandbox on.
    for flag in [*FLAGS.split(), "--disable-component-update", *["--no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver
