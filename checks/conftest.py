"""Checks of the release binary against public data and other programs. `.ci/run` installs what they need."""

import functools
import json
import os
import shutil
import subprocess
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from page import Page
from selenium import webdriver

ROOT = Path(__file__).resolve().parent.parent
FIXTURES = ROOT / "checks/fixtures"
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


@pytest.fixture(scope="session")
def firefox(downloads):
    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox-esr") or shutil.which("firefox")
    options.add_argument("--headless")
    options.enable_bidi = True
    options.set_preference("browser.download.folderList", 2)
    options.set_preference("browser.download.dir", str(downloads))
    options.set_preference("browser.download.alwaysOpenPanel", False)
    with webdriver.Firefox(options, webdriver.FirefoxService(shutil.which("geckodriver"))) as driver:
        yield driver


@pytest.fixture(params=["chromium", "firefox"])
def page(request, downloads):
    for file in downloads.iterdir():
        file.unlink()
    driver = request.getfixturevalue("browser" if request.param == "chromium" else "firefox")
    page = Page(driver, downloads, request.node.callspec.id)
    page.errors()
    yield page
    driver.get("about:blank")
    assert page.errors() == []


@pytest.fixture
def serve():
    servers = []

    def start(*arguments):
        command = [EARLEY, "serve", "--no-open", "-q", *map(str, arguments)]
        servers.append(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        return servers[-1].stdout.readline().strip()

    yield start
    for server in servers:
        server.kill()
        server.communicate()


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The folder of the static site. EARLEY_SITE may name one that is built already."""
    if built := os.environ.get("EARLEY_SITE"):
        return Path(built)
    folder = tmp_path_factory.mktemp("site")
    subprocess.run([ROOT / "web/build", folder], check=True)
    return folder


SUB_FOLDER = "/course/week-3/"


class Host(SimpleHTTPRequestHandler):
    """A plain static host, which has the site in a sub-folder and notes every request."""

    def translate_path(self, path):
        return super().translate_path(path.removeprefix(SUB_FOLDER) if path.startswith(SUB_FOLDER) else "missing")

    def log_message(self, *_):
        self.server.requests.append(f"{self.command} {self.path}")


@pytest.fixture
def host():
    """Serves a folder. Each has a port of its own, and so starts with nothing kept in the browser."""
    servers = []

    def start(folder):
        server = ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Host, directory=folder))
        server.requests, server.url = [], f"http://127.0.0.1:{server.server_port}{SUB_FOLDER}"
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        servers.append(server)
        return server

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture(params=["served", "static"])
def url(request, serve, host):
    return serve() if request.param == "served" else host(request.getfixturevalue("site")).url
