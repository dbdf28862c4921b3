"""The workbench's views can be read on a small screen. Each test runs under `earley serve` and on the static site."""

import earley as package
import pytest
from conftest import ROOT
from page import link
from selenium.webdriver import ActionChains, Keys

EXAMPLE = (ROOT / "web/workbench/example.cfg").read_text()
HILL = "I saw the man on the hill with the telescope."


def labels(page):
    return [label.text for label in page.all("#picture .label")]


def test_nine_in_ten_real_forests_open_legibly(page, url, data):
    if not page.is_chromium:
        pytest.skip("the engine lays the forest out, so one browser is enough")
    text = (data / "open/text/inaugural.txt").read_text(encoding="utf-8")[-60_000:]
    sentences = [" ".join(it.split()) for it in package.sentences(text) if 10 <= len(it.split()) <= 35][1:41]
    page.open(url + link(None, *sentences, view="forest"), 1366, 768)
    page.wait(lambda: page.all("#list .trees") and not page.all("#list .trees.muted"))
    heights = []
    for row in page.all("#list button"):
        page.browser.execute_script("arguments[0].click()", row)
        page.settle()
        heights.append(page.label_height("#picture svg"))
    assert len(heights) == 40 and sum(height >= 10 for height in heights) >= 36, heights


def test_a_forest_zooms_in_steps_and_pans(page, url):
    page.open(url + link(None, HILL, view="forest"), 1366, 768)
    page.settle()
    whole = page.label_height("#picture svg")
    for steps in (1, 2, 3):
        page.one("#zoom-in").click()
        assert page.label_height("#picture svg") == pytest.approx(whole * 1.25**steps, rel=0.01)
    frame = page.one("#picture")
    top, before = frame.get_property("scrollTop"), labels(page)
    ActionChains(page.browser).click_and_hold(frame).move_by_offset(0, -60).release().perform()
    assert frame.get_property("scrollTop") == pytest.approx(top + 60, abs=1)
    assert labels(page) == before
    page.check("zoomed")
    page.one("#zoom-fit").click()
    assert page.label_height("#picture svg") == pytest.approx(whole)
    # The keys work while a button has the focus.
    page.one("#zoom-in").click()
    page.press("0")
    assert page.label_height("#picture svg") == pytest.approx(whole)


@pytest.mark.parametrize("grammar", [EXAMPLE, None], ids=["grammar", "model"])
def test_a_click_folds_a_phrase_and_opens_it(page, url, grammar):
    page.open(url + link(grammar, "She saw the man with the telescope", view="forest"), 1366, 768)
    page.settle()
    whole = labels(page)
    assert len(page.all("#picture .marker")) == 2
    # One reading has "the man" outside this NP, so no triangle can stand for it.
    assert page.all("#picture [aria-label='NP the man with the telescope']") == []
    page.one("#picture [aria-label='PP with the telescope']").click()
    page.wait(lambda: len(page.all("#picture .folded")) == 1)
    assert len(labels(page)) == len(whole) - 4
    page.one("#picture [aria-label='VP saw the man with the telescope']").click()
    page.shows("#picture .hidden", "2 trees")
    assert page.all("#picture .marker") == []
    page.check("folded")
    page.press(Keys.ENTER)
    page.wait(lambda: len(page.all("#picture .marker")) == 2)
    page.one("#picture [aria-label='PP with the telescope']").click()
    page.wait(lambda: labels(page) == whole)


def test_a_triangle_of_a_long_sentence_opens(page, url):
    page.open(url + link(None, "The tired old keeper of the lighthouse saw the man with the telescope.", view="forest"))
    page.settle()
    subject = "#picture [aria-label^='NP The tired old'][aria-label$='lighthouse']"
    assert page.one(subject).get_attribute("aria-expanded") == "false"
    page.one(subject).click()
    page.one("#picture [aria-label='PP of the lighthouse']")


def test_a_models_rule_is_shown_as_it_is_drawn(page, url):
    page.open(url + link(None, "Otters swim."))
    page.settle()
    for rule in ("TOP -> S", "S -> NP VP .", "NP -> NNS", "NNS -> “Otters”"):
        page.one("#tree").send_keys(Keys.RIGHT)
        assert page.one("#rule").text == rule


def test_the_chart_on_a_projector(page, url):
    page.open(url + "#example=flight", 1024, 640)
    page.view("chart")
    for key, state in [(Keys.PAGE_DOWN, 1), (Keys.RIGHT, 2), (Keys.DOWN, 3), (Keys.PAGE_UP, 2), (Keys.LEFT, 1)]:
        page.press(key)
        page.shows("#count", f"State {state} of")
    page.press(Keys.END)
    page.one("#widen").click()
    hidden = (
        "const sets = arguments[0]; return [sets.scrollWidth - sets.clientWidth, sets.scrollHeight - sets.clientHeight]"
    )
    page.wait(lambda: page.browser.execute_script(hidden, page.one("#sets")) == [0, 0])
    page.check("wide-chart")


def test_faults_leave_room_for_the_editor_and_are_scrolled_to(page, url):
    far = "S -> " + "'a' " * 60 + "Missing\n"
    page.open(url + link(far + "".join(f"Unused{number} -> 'b'\n" for number in range(12)), "a"), 1366, 640)
    page.shows("#faults", "Missing")
    page.one("#list-sentences").click()
    page.wait(lambda: page.one("#language").text not in ("", "Searching…"))
    box = page.one("#grammar-text")
    assert box.rect["height"] >= 7 * float(box.value_of_css_property("line-height").removesuffix("px"))
    page.one("#faults button").click()
    fault = page.one("#underlay mark.fault")
    page.wait(lambda: 0 <= fault.rect["x"] - box.rect["x"] <= box.rect["width"] - fault.rect["width"])
    page.check("faults")


def test_a_new_message_does_not_hide_the_line_being_typed(page, url):
    page.open(url + link("S -> 'a'\n" + "# a remark\n" * 40, "a"), 1366, 640)
    page.counts(["1"])
    box = page.one("#grammar-text")
    box.click()
    page.control(Keys.END)
    page.press("S -> 'never closed")
    page.shows("#faults", "never closed")
    mark = page.one("#underlay mark.error")
    page.wait(lambda: box.rect["y"] <= mark.rect["y"] <= box.rect["y"] + box.rect["height"] - mark.rect["height"])


def test_a_link_scrolls_the_list_to_its_sentence(page, url):
    sentences = ["a " * number + "a" for number in range(30)]
    page.open(url + link("S -> 'a'+", *sentences, sentence=sentences[-1]))
    page.counts(["1"] * 30)
    frame, row = page.one("#list").rect, page.one("#list [aria-current=true]").rect
    assert frame["y"] - 1 <= row["y"] < frame["y"] + frame["height"]


def test_the_page_calls_answers_answers(page, url):
    no_fit = [{"start": 0, "end": 2, "label": "NP", "is_yes": True}]
    page.open(url + link(EXAMPLE, "She saw a box", sentence="She saw a box", decisions=no_fit))
    for view in ("tree", "forest"):
        page.view(view)
        page.shows("#problem", "none fits your answers")


def test_the_example_of_the_model_opens_with_its_readings(page, url):
    page.open(url + "#example=english", 1280, 720)
    page.view("forest")
    # Two prepositional phrases after a verb and its object give the third Catalan number.
    page.shows("#picture", "5 readings")
    page.wait(lambda: not page.all("#list .trees.muted"))
    page.check("readings")
