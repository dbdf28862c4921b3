"""The links and the stored work that the page of 59f3e41 made must open in every later workbench, with nothing lost.

A storage file is a copy of `localStorage`. Its keys hold the page's path, for which the copy has `{path}`.
"""

import base64
import json
import zlib
from urllib.parse import urlsplit

import pytest
from conftest import FIXTURES
from selenium.webdriver import Keys

FOLDER = FIXTURES / "workbench/59f3e41"
GRAMMAR = "# Catalan’s numbers\nS -> S S | W\nW -> 'a' | 'z' | 'b' | 'c' | 'd' | 'e' | 'é'\n"
LETTERS = "2 : a b c\na b c d e é\nz z z z\n"
TELESCOPE = "I saw the man with the telescope in the park."


@pytest.fixture(params=["served", "static"])
def url(request, serve, host):
    return serve() if request.param == "served" else host(request.getfixturevalue("site")).url


def released_link(name):
    return (FOLDER / f"{name}.link").read_text().strip()


def fields_of(link):
    fields = json.loads(zlib.decompress(base64.urlsafe_b64decode(link.partition("#link=")[2] + "==")))
    del fields["format"]
    return fields


def restore_storage(page, url, name):
    # This address names no desk, so the page stores nothing over what is put back.
    page.open(url + "#example=none")
    page.shows("#connection", "names nothing")
    for key, value in json.loads((FOLDER / f"{name}-storage.json").read_text(encoding="utf-8")).items():
        page.browser.execute_script("localStorage.setItem(...arguments)", key.format(path=urlsplit(url).path), value)


def assert_shares_the_same(page, name):
    """A new link has every field of the released one. That covers the seed, which the page does not show."""
    page.one("#share").click()
    shared = fields_of(page.wait(lambda: page.value("#link")))
    page.press(Keys.ESCAPE)
    released = fields_of(released_link(name))
    assert {field: shared.get(field) for field in released} == released


def assert_has_the_grammars_work(page):
    # A sentence of n words has Catalan(n - 1) trees.
    page.counts(["2", "42", "5"])
    page.shows("#count", "State 4 of")
    assert (page.value("#grammar-text"), page.value("#list-text")) == (GRAMMAR, LETTERS)
    page.shows("#grammar-name", "pairs.cfg")
    page.shows("#sentences-name", "letters.txt")
    assert page.one("#show-chart").get_attribute("aria-pressed") == "true"
    # Only a chart that scans words predicts a word.
    page.shows("#sets", "W → • 'z'")
    assert_shares_the_same(page, "grammar")

    page.view("tree")
    page.shows("#decisions .yes", "S a b")
    page.shows("#decisions .no", "S c d")
    # Catalan(4) = 14 trees have "a b" as a phrase, and Catalan(3) = 5 of those have "c d" too.
    page.shows("#count", "9 trees left of 42")
    page.shows("#which-tree", "A random tree")
    page.one("#previous").click()
    page.shows("#which-tree", "Tree 3")


def assert_has_the_models_work(page):
    """The model's answers may change, so this asks for no count."""
    page.shows("#grammar-state", "The model “english”")
    page.shows("#list [aria-current=true]", TELESCOPE)
    page.one("#picture svg")
    assert page.one("#show-attachments").get_attribute("aria-pressed") == "true"
    assert_shares_the_same(page, "model")

    page.view("tree")
    page.shows("#decisions .yes", "NP the man")
    page.shows("#decisions .no", "phrase the telescope in the park")
    page.shows("#which-tree", "A random tree")
    assert page.one("#tree svg")


def test_a_released_link_to_a_grammar_opens_whole(page, url):
    page.open(url + released_link("grammar"))
    assert_has_the_grammars_work(page)


def test_a_released_link_ticks_the_box_for_scanning_words(page, url):
    page.open(url + released_link("grammar"))
    page.shows("#count", "State 4 of")
    assert page.one("#scans-words").is_selected()


def test_a_released_link_to_the_model_opens_whole(page, url):
    page.open(url + released_link("model"))
    assert_has_the_models_work(page)


def test_released_drafts_of_grammars_open_whole(page, url):
    restore_storage(page, url, "grammar")
    page.open(url)
    page.wait(lambda: "'she' | 'otter'" in page.value("#grammar-text"))
    page.choose("pairs.cfg with letters.txt")
    assert_has_the_grammars_work(page)
    # The earlier steps were stored too.
    page.one("#undo").click()
    page.shows("#count", "14 trees left of 42")


def test_a_released_draft_for_the_model_opens_whole(page, url):
    restore_storage(page, url, "model")
    page.open(url + "#example=english")
    assert_has_the_models_work(page)
