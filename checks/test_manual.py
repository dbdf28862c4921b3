"""The manual's Python runs, its links lead somewhere, and it builds as a site. `cargo test` runs its commands."""

import os
import re
import subprocess
import sys
from html.parser import HTMLParser
from urllib.parse import unquote, urldefrag

import pytest
from conftest import EARLEY, FIXTURES, ROOT

PAGES = [ROOT / "README.md", ROOT / "python/README.md", *sorted(ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(r"^```(.*?)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(file):
    return file.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", [page for page in PAGES if "```python" in text_of(page)], ids=lambda page: page.stem)
def test_the_python_on_a_page_runs(page, tmp_path):
    (tmp_path / "checks").symlink_to(FIXTURES.parent)
    environment = os.environ | {"PATH": f"{EARLEY.parent}{os.pathsep}{os.environ['PATH']}", "MPLBACKEND": "agg"}
    code = []
    for kind, content in BLOCK.findall(text_of(page)):
        if kind == "python":
            code.append(content)
        elif kind.startswith("text file="):
            (tmp_path / kind.removeprefix("text file=")).write_text(content, encoding="utf-8")
        elif kind == "console":
            # The Python may read what the commands have written.
            for command in re.findall(r"^\$ (.*)", content, re.MULTILINE):
                subprocess.run(["bash", "-c", command], cwd=tmp_path, env=environment, capture_output=True, check=False)
    subprocess.run([sys.executable, "-c", "\n".join(code)], cwd=tmp_path, env=environment, check=True)
    for picture in re.findall(r'savefig\("(.*?)"', "".join(code)):
        assert (tmp_path / picture).read_bytes().startswith(b"\x89PNG")


def headings(page):
    """The anchors that GitHub gives a page's headings."""
    titles = re.findall(r"^#+ (.*)", BLOCK.sub("", text_of(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def test_every_link_in_the_markdown_leads_somewhere():
    broken, links = [], 0
    for page in [*PAGES, ROOT / "CONTRIBUTING.md"]:
        for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", BLOCK.sub("", text_of(page)))):
            path, anchor = urldefrag(link)
            target = page.parent / path if path else page
            links += 1
            if not target.exists() or (anchor and anchor not in headings(target)):
                broken.append((page.name, link))
    assert broken == [] and links > 200


def test_every_page_that_the_source_names_exists():
    found = subprocess.run(
        ["git", "grep", "-ohIE", r"docs/[a-z/-]+\.[a-z]+"], cwd=ROOT, capture_output=True, check=True
    )
    assert [path for path in found.stdout.decode().split() if not (ROOT / path).exists()] == []


def test_every_page_is_in_the_table_of_contents():
    listed = set(re.findall(r"\]\((.*?)\)", text_of(ROOT / "docs/SUMMARY.md")))
    assert listed | {"SUMMARY.md"} == {page.relative_to(ROOT / "docs").as_posix() for page in PAGES[2:]}


class Anchors(HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.ids, self.links = set(), []
        self.feed(text_of(file))

    def handle_starttag(self, _, attributes):
        found = dict(attributes)
        self.ids.add(found.get("id"))
        self.links += [found[name] for name in ("href", "src") if found.get(name) and ":" not in found[name]]


@pytest.fixture(scope="module")
def whole_site(site, tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole") / "site"
    subprocess.run(["cp", "-r", site, folder], check=True)
    subprocess.run([ROOT / "web/build-manual", folder], check=True)
    return folder


def test_every_link_on_the_site_leads_somewhere(whole_site):
    pages = {file.resolve(): Anchors(file) for file in whole_site.rglob("*.html") if file.name != "404.html"}
    # The page for PyPI is no part of the site.
    assert len(pages) >= len(PAGES) - 1
    broken = []
    for file, page in pages.items():
        for link in page.links:
            path, anchor = urldefrag(unquote(link))
            target = (file.parent / path).resolve() if path else file
            if not target.is_file() or (anchor and anchor not in pages[target].ids):
                broken.append((file.name, link))
    assert broken == []


def test_the_manual_is_reached_from_the_workbench_and_can_be_searched(page, whole_site, host):
    page.open(host(whole_site).url)
    page.leaving(page.one("#manual").click)
    page.shows("main h1", "The earley manual")
    page.open(page.browser.current_url + "?search=surprisal")
    page.shows("#mdbook-searchresults", "Measure surprisal")
