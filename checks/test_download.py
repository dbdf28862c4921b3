"""The download of a large model's encoder, from a hub on this machine that has the real files."""

import os
import signal
import subprocess
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from conftest import EARLEY, earley

FILES = ["model.safetensors", "tokenizer.json"]
CUT = 5_000_000


@pytest.fixture(scope="module")
def encoder():
    return Path(earley("download", "english-large").strip())


class Hub(BaseHTTPRequestHandler):
    """`server.fault` may be "break" or "stall", which happen after `CUT` bytes, or "garble"."""

    def do_GET(self):
        file, fault = self.server.folder / self.path.rpartition("/")[2], self.server.fault
        start = int(self.headers.get("Range", "bytes=0-")[6:-1])
        self.server.requests.append((file.name, start))
        self.send_response(206 if start else 200)
        self.send_header("Content-Length", str(file.stat().st_size - start))
        self.end_headers()
        with file.open("rb") as source:
            source.seek(start)
            while block := source.read(CUT):
                self.wfile.write(block[::-1] if fault == "garble" else block)
                if fault in ("break", "stall") and len(block) == CUT:
                    self.server.is_over.wait(30 * (fault == "stall"))
                    return

    def log_message(self, *_):
        pass


@pytest.fixture
def hub(encoder, tmp_path, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), Hub) as server:
        server.folder, server.fault, server.requests, server.is_over = encoder, None, [], threading.Event()
        threading.Thread(target=server.serve_forever, daemon=True).start()
        monkeypatch.setenv("HF_ENDPOINT", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("HF_HUB_CACHE", str(tmp_path))
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        yield server
        server.is_over.set()
        server.shutdown()
    for file in tmp_path.rglob("*"):
        if file.is_file():
            file.unlink()


def run(*arguments, **variables):
    return subprocess.run([EARLEY, *arguments], capture_output=True, text=True, check=False, env=os.environ | variables)


def count(**variables):
    return run("count", "-m", "english-large", "-s", "I saw the man with the telescope.", **variables)


def test_the_first_use_fetches_the_encoder_and_later_ones_do_not(hub, tmp_path):
    first = count()
    assert (first.stdout[0], "501 MB" in first.stderr, str(tmp_path) in first.stderr) == ("2", True, True)
    assert sorted(hub.requests) == [(name, 0) for name in FILES]
    (prepared,) = tmp_path.glob("*/earley/*")
    with prepared.open("r+b") as file:
        file.seek(CUT)
        file.write(b"damage")
    again = count()
    assert (again.stdout, again.stderr, len(hub.requests)) == (first.stdout, "", 2)


def test_a_broken_download_goes_on_from_where_it_was(hub, tmp_path):
    hub.fault = "break"
    broken = count()
    assert broken.returncode == 2 and "tokenizer.json" not in broken.stderr
    assert not list(tmp_path.glob("*/snapshots/*/model.safetensors"))
    hub.fault = None
    folder = Path(run("download", "english-large").stdout.strip())
    assert (sorted(file.name for file in folder.iterdir()), hub.requests[-1]) == (FILES, ("model.safetensors", CUT))
    assert not list(tmp_path.rglob("*.incomplete"))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_download_that_is_stopped_leaves_no_file_with_its_name(hub, tmp_path, stop):
    hub.fault = "stall"
    with subprocess.Popen([EARLEY, "download", "-q", "english-large"]) as download:
        while not any(file.stat().st_size == CUT for file in tmp_path.rglob("model*.incomplete")):
            assert download.poll() is None
            time.sleep(0.05)
        download.send_signal(stop)
    assert download.returncode != 0 and not list(tmp_path.glob("*/snapshots/*/model.safetensors"))


def test_a_file_with_the_wrong_checksum_is_thrown_away(hub, tmp_path):
    hub.fault = "garble"
    done = count()
    assert (done.returncode, "wrong SHA-256" in done.stderr) == (2, True)
    assert not list(tmp_path.rglob("tokenizer.json")) + list(tmp_path.rglob("*.incomplete"))


def test_offline_the_error_says_what_to_copy_where(hub, encoder):
    message = count(HF_HUB_OFFLINE="1").stderr
    folder = Path(message.strip().rpartition(" in the folder ")[2])
    folder.mkdir(parents=True)
    for name in FILES:
        assert f"/{name} (" in message
        (folder / name).symlink_to(encoder / name)
    assert (count(HF_HUB_OFFLINE="1").stdout[0], hub.requests) == ("2", [])


def test_python_downloads_and_says_so(hub, tmp_path):
    script = "import earley; print(earley.download('english-large'))"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert Path(done.stdout.strip()).is_relative_to(tmp_path) and "501 MB" in done.stderr and "#" * 50 in done.stderr


def test_a_model_with_no_encoder_has_nothing_to_download():
    assert "nothing to download" in run("download", "english").stderr
