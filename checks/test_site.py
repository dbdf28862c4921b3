"""What only the static site has: its size, what it fetches, and its memory."""

import gzip
import shutil
import subprocess

from conftest import ROOT
from page import link
from selenium.webdriver import Keys


def test_the_engine_is_small(site):
    assert len(gzip.compress((site / "engine_bg.wasm").read_bytes())) <= 1_800_000


def test_the_build_replaces_no_one_elses_files(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    done = subprocess.run([ROOT / "web/build", tmp_path], capture_output=True, text=True, check=False)
    assert (done.returncode, (tmp_path / "index.html").read_text()) == (2, "mine")


def test_it_only_fetches_its_own_files_and_the_model_when_chosen(page, site, host):
    server = host(site)
    page.open(server.url + link("S -> 'private'", "private"))
    page.counts(["1"])
    assert not any("english" in request for request in server.requests)
    page.choose("Real English, by the model")
    page.one("#tree svg")
    page.shows("#grammar-state", "english-large is not on this site")
    files = {f"GET {server.url[server.url.index('/course') :]}{file.relative_to(site)}" for file in site.rglob("*")}
    fetched = {request for request in server.requests if not request.endswith("/")}
    assert fetched <= files and any("weights" in request for request in fetched)


def test_a_model_that_cannot_be_fetched_gives_a_message(page, site, host, tmp_path):
    shutil.copytree(site, tmp_path / "site", ignore=shutil.ignore_patterns("*.safetensors"))
    page.open(host(tmp_path / "site").url + "#example=english")
    page.shows("#grammar-state", "Cannot fetch english/weights.safetensors")


def test_running_out_of_memory_gives_a_message_and_keeps_the_text(page, site, host, tmp_path):
    # The engine declares the most pages that it may have, as a number in three bytes. This makes 2 GB into 32 MB.
    folder = shutil.copytree(site, tmp_path / "site")
    engine = (folder / "engine_bg.wasm").read_bytes()
    at = engine.index(b"\x80\x80\x02", engine.index(b"\x05\x07\x01\x01"))
    (folder / "engine_bg.wasm").write_bytes(engine[:at] + b"\x80\x84\x00" + engine[at + 3 :])
    page.open(host(folder).url + link("S -> S S | 'a'", "a a a"))
    page.shows("#count", "2 trees")
    page.replace("'a'", "'a' | 'b'")
    page.one("#new-sentence").send_keys("b " * 300, Keys.ENTER)
    page.shows("#problem", "ran out of memory")
    assert page.value("#grammar-text") == "S -> S S | 'a' | 'b'"
    page.all("#list button")[0].click()
    page.shows("#count", "2 trees")
