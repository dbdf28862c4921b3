"""Editing in the workbench: no edit is lost, and no answer is about an older text. Each test runs served and static."""

import pytest
from conftest import ROOT, earley
from page import link
from selenium.webdriver import ActionChains, Keys

EXAMPLE = ROOT / "web/workbench/example.cfg"
ANNA = "S -> NP V\nNP -> 'Anna' | 'Bo' | 'Cy'\nV -> 'slept'\n"
SAFARI = "Mozilla/5.0 (Macintosh) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.0 Safari/605.1.15"


def words(page):
    return [word.text for word in page.all("#words button")]


def test_a_changed_count_is_compared_with_the_one_before_this_edit(page, url):
    page.open(url + link("S -> 'x'\n"))
    for name in ("Anna", "Bo", "Cy"):
        page.one("#new-sentence").send_keys(f"{name} slept", Keys.ENTER)
    page.counts(["0"] * 3)
    page.replace("S -> 'x'\n", ANNA)
    page.counts(["0 → 1"] * 3)
    page.replace("'slept'", "'slpet'")
    page.counts(["1 → 0"] * 3)
    page.shows("#tally", "3 counts changed")
    page.press(" # still the same edit")
    page.browser.refresh()
    page.counts(["1 → 0"] * 3)
    page.replace("'Cy'", "'Cy' | 'Di'")
    page.counts(["0"] * 3)


def test_the_list_the_view_and_earley_test_agree(page, url, tmp_path):
    lines = ["1 : Anna slept", "Bo slept", "slept Bo", "* slept", "# a comment", "2 : Cy slept"]
    page.open(url + link(ANNA))
    page.shows("#count", "Type a sentence")
    page.one("#new-sentence").click()
    # This is what a paste does.
    page.browser.execute_script("document.execCommand('insertText', false, arguments[0])", "\n".join(lines))
    page.press(Keys.ENTER)
    page.counts(["1", "1", "0", "0", "1"])
    page.shows("#count", "1 tree")
    assert words(page) == ["Anna", "slept"]
    (tmp_path / "g.cfg").write_text(ANNA)
    rows = earley("test", "-g", tmp_path / "g.cfg", "--format", "jsonl", lines=lines, statuses=[1])
    assert rows.count('"passed":false') == 2
    page.shows("#tally", "2 not as expected")

    page.one("#edit-list").click()
    page.replace("1 : Anna slept\n", "", "#list-text")
    page.wait(lambda: words(page) == ["Bo", "slept"])
    page.replace(page.value("#list-text"), "", "#list-text")
    page.shows("#count", "Type a sentence")
    assert words(page) == [] and not page.one("#explorer").is_displayed()


def test_a_grammar_that_cannot_be_read_is_not_searched_and_sharing_it_warns(page, url):
    page.open(url + link("E -> E '+' E | 'n'\n", "n"))
    page.settle()
    page.one("#find-ambiguity").click()
    page.shows("#language", "on line 1")
    page.replace("E '+' E | 'n'", "'n")
    assert not page.one("#language").is_displayed()
    for question in ("#find-ambiguity", "#list-sentences"):
        page.one(question).click()
        page.shows("#language", "cannot be read")
    page.one("#share").click()
    page.shows("#link-remarks", "cannot be read")
    page.one("#sharing form button").click()
    page.replace("'n", "'n'")
    page.one("#find-ambiguity").click()
    page.shows("#language", "No sentence is ambiguous")


def test_a_double_click_gives_one_answer(page, url):
    page.open(url)
    page.settle()
    # The pause lets the next question take the place of the first.
    ActionChains(page.browser, duration=0).click(page.one("#choices .yes")).pause(0.15).click().perform()
    page.settle()
    assert len(page.all("#decisions li")) == 1


def test_a_link_that_was_not_edited_opens_as_it_was_shared(page, url):
    shared = url + link(EXAMPLE.read_text(), "She saw a box", "She saw the man with the telescope", view="tree")
    page.open(shared)
    page.counts(["1", "2"])
    page.all("#list button")[1].click()
    page.view("forest")
    page.shows("#count", "2 trees")
    page.open(shared)
    page.shows("#count", "1 tree")
    assert page.one("#tree svg").is_displayed()


def test_discard_reaches_a_second_tab_and_can_be_undone(page, url):
    browser = page.browser
    page.open(url)
    page.settle()
    page.replace("'she'", "'mine'")
    first = browser.current_window_handle
    browser.switch_to.new_window("tab")
    page.open(url)
    page.wait(lambda: "'mine'" in page.value("#grammar-text"))
    page.discard()
    page.wait(lambda: page.value("#grammar-text") == EXAMPLE.read_text())
    browser.close()
    browser.switch_to.window(first)
    page.wait(lambda: page.value("#grammar-text") == EXAMPLE.read_text())
    page.one("#new-sentence").send_keys("She saw a key", Keys.ENTER)
    page.open(url)
    page.shows("#list", "She saw a key")
    assert page.value("#grammar-text") == EXAMPLE.read_text()
    page.discard()
    page.one("#undo-discard").click()
    page.shows("#list", "She saw a key")


def test_leaving_warns_only_if_edits_would_be_lost(page, url):
    page.open(url)
    page.settle()
    assert not page.warns_of_leaving()
    page.replace("'she'", "'mine'")
    is_served = "course" not in url
    assert page.warns_of_leaving() == is_served
    page.choose("Arithmetic")
    page.settle()
    assert page.warns_of_leaving() == is_served


def test_safari_is_told_how_long_edits_last(page, host, site):
    if not page.is_chromium:
        pytest.skip("only Chromium can be told to pass for Safari")
    url = host(site).url
    page.open(url)
    page.settle()
    page.replace("'she'", "'mine'")
    assert not page.one("#short-lived").is_displayed()
    page.browser.execute_cdp_cmd("Emulation.setUserAgentOverride", {"userAgent": SAFARI})
    try:
        page.open(url)
        page.shows("#short-lived", "seven days")
    finally:
        page.browser.execute_cdp_cmd("Emulation.setUserAgentOverride", {"userAgent": ""})


def test_ctrl_s_downloads_the_edited_text_wherever_the_cursor_is(page, url):
    page.open(url)
    page.settle()
    page.replace("'she'", "'mine'")
    page.all("#list button")[1].click()
    page.control("s")
    page.shows("#saved", "Downloaded example.cfg.")
    page.wait(lambda: "'mine'" in "".join(file.read_text() for file in page.downloads.glob("*.cfg")))
