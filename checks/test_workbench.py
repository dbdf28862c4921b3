"""The workbench's page. Each test runs under `earley serve` and on the static site, in Chromium and in Firefox."""

import shlex
import struct
from xml.etree import ElementTree

import pytest
from conftest import FIXTURES, ROOT, earley
from page import link
from selenium.webdriver import ActionChains, Keys

EXAMPLE = ROOT / "web/workbench/example.cfg"
TELESCOPE = FIXTURES / "manual/telescope.pcfg"
MODEL = "Real English, by the model"


def command_of(page, grammar):
    """The arguments of the command that the page shows, with the grammar's real path."""
    words = shlex.split(page.value("#command"))[1:]
    if "-g" in words:
        words[words.index("-g") + 1] = grammar
    return words


def test_narrow_14_trees_to_one_undo_and_export(page, url):
    page.open(url)
    page.shows("#count", "14 trees")
    page.answer("No: NP the key in the box")
    page.shows("#count", "9 trees left of 14")
    page.answer("No: NP the box on the table")
    page.check("narrowed")
    while page.all("#choices .yes"):
        page.one("#choices .yes").click()
        page.settle()
    page.shows("#count", "1 tree left of 14")
    page.browser.refresh()
    page.shows("#count", "1 tree left of 14")
    page.check("one-tree")
    command = command_of(page, EXAMPLE)
    assert earley(*command, "--format", "brackets").strip() == page.saved("#save-brackets", "tree.mrg").decode().strip()
    comment, latex = page.saved("#save-latex", "tree.tex").decode().split("\n", 1)
    assert comment == r"% Needs \usepackage{forest}"
    assert earley(*command, "--format", "latex").count(latex) == 1
    page.one("#undo").click()
    page.wait(lambda: page.all("#choices .yes"))
    page.one("#start-again").click()
    page.wait(lambda: page.one("#count").text == "14 trees")


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (390, "dark")])
def test_every_view_of_the_example(page, url, width, scheme):
    if scheme == "dark" and not page.is_chromium:
        pytest.skip("only Chromium can be told to prefer the dark")
    page.open(url, width, scheme=scheme)
    page.counts(["14", "2", "1", "0"])
    page.settle()
    ActionChains(page.browser).move_to_element(page.all("#tree .label")[3]).perform()
    page.shows("#rule", "on line 4")
    assert page.one("#underlay mark").get_property("textContent").startswith("VP")
    page.check("example")
    words = page.all("#words button")
    ActionChains(page.browser).click_and_hold(words[2]).move_to_element(words[6]).release().perform()
    page.shows("#choice-side", "These words can be\nBack\nNP the key in the box\n5 of 14")
    page.check("drag")
    page.one("#show-chart").click()
    page.shows("#why", "Start")
    page.one("#state").send_keys(Keys.RIGHT * 16)
    page.wait(lambda: page.all("#sets .source"))
    page.check("chart")
    page.one("#show-tree").click()
    page.all("#list button")[3].click()
    page.shows("#problem", "the sentence ends too soon")
    page.check("no-parse")


def test_the_keyboard_is_enough(page, url):
    page.open(url)
    page.shows("#count", "14 trees")

    def tab_to(test):
        for _ in range(40):
            page.press(Keys.TAB)
            if test(page.browser.switch_to.active_element):
                return
        pytest.fail("the keyboard does not reach it")

    tab_to(lambda element: element.text == "She")
    page.press(Keys.RIGHT * 2)
    ActionChains(page.browser).key_down(Keys.SHIFT).send_keys(Keys.RIGHT * 4).key_up(Keys.SHIFT).perform()
    tab_to(lambda element: element.text == "Yes")
    page.press(Keys.ENTER)
    page.shows("#count", "5 trees left")
    page.control("z")
    page.wait(lambda: page.one("#count").text == "14 trees")
    seen = set()
    for number in range(1, 15):
        page.shows("#which-tree", f"Tree {number}")
        seen.add(page.one("#tree svg").get_attribute("aria-label"))
        page.one("#next").send_keys(Keys.ENTER)
    assert len(seen) == 14
    page.one("#tree").send_keys(Keys.RIGHT)
    page.shows("#rule", "S -> NP VP")


def test_weights_features_and_markup(page, url):
    page.open(url + link(TELESCOPE.read_text(), "John saw the burglar with the telescope"))
    page.shows("#which-tree", "probability 83%")
    page.view("attachments")
    page.shows("#picture", "83%")
    markup = "<img/src=x/onerror=alert(1)>"
    page.open(url + link(f"S[NUM=?n] -> N[NUM=?n]\nN[NUM=sg] -> '{markup}'", markup, name=f"{markup};rm.fcfg"))
    page.shows("#tree", "S[NUM=sg]")
    page.shows("#tree .word", markup)
    assert page.value("#command").startswith("earley parse -g _img_src_x_onerror_alert_1___rm.fcfg ")
    page.one("#turn").click()
    page.shows("#tree .word", markup)
    for view in ("forest", "chart"):
        page.view(view)
    assert page.all("img") == []


def test_a_grammar_writer_finds_an_ambiguity_and_sees_fragments(page, url):
    page.open(url + link("E -> E '+' E | 'n'\n", "n + n n + what", "*n n"))
    page.shows("#fragments", "what")
    page.shows("#list", "n n ✓")
    page.one("#list-sentences").click()
    page.shows("#language", "The shortest 100 sentences")
    page.check("fragments")
    page.one("#find-ambiguity").click()
    page.shows("#language", "on line 1")
    page.shows("#count", "2 trees")
    page.check("ambiguity")


def test_the_editor_is_near_coloured_and_names_the_typo_first(page, url):
    page.open(url)
    page.settle()
    # A site that has the manual also has a link to it, before the editor.
    page.press(Keys.TAB * (5 + len(page.all("#manual"))))
    assert page.browser.switch_to.active_element.get_attribute("id") == "grammar-text"
    assert "'she'" in [word.text for word in page.all("#colours .word")]
    page.replace("Verb NP", "Vreb NP")
    page.shows("#faults li:first-child", "Line 4 Vreb has no rule; did you mean Verb?")
    assert page.one("#underlay mark.fault").text == "Vreb"
    page.check("typo")


def test_every_example_passes_its_own_tests(page, url):
    page.open(url)
    titles = [option.text for option in page.wait(lambda: page.all("optgroup[label=Examples] option"))]
    assert len(titles) == 8
    for title in titles[:-1]:
        page.choose(title)
        page.one("#tree svg")
        page.wait(lambda: not page.all("#list .trees.muted"))
        assert page.all("#faults li, #list .bad") == [], title
    page.counts(["2", "5", "14", "1.8e9"])


@pytest.mark.parametrize("title", ["A grammar with probabilities", MODEL])
def test_each_view_is_legible_on_a_small_screen_and_can_be_saved(page, url, title):
    page.open(url, 1024, 640)
    page.choose(title)
    page.wait(lambda: page.all("#list .trees") and not page.all("#list .trees.muted"))
    page.all("#list button")[-1].click()
    last_word = "percent" if title == MODEL else "telescope"
    for view in ["tree", "forest", "attachments"] + ["chart"] * (title != MODEL):
        page.view(view)
        if view == "chart":
            page.one("#state").send_keys(Keys.END)
        else:
            frame = page.one("#tree" if view == "tree" else "#picture")
            drawing = page.one("#tree svg" if view == "tree" else "#picture svg")
            assert all(drawing.rect[side] <= frame.rect[side] for side in ("width", "height"))
            while view != "tree" and page.label_height("#picture svg") < 10:
                page.one("#zoom-in").click()
            assert page.label_height("#tree svg" if view == "tree" else "#picture svg") >= 10
        assert page.browser.execute_script("return document.documentElement.scrollHeight <= innerHeight")
        page.check(view)
        svg = ElementTree.fromstring(page.saved("#save-svg", f"{view}.svg"))
        assert last_word in "".join(svg.itertext())
        png = page.saved("#save-png", f"{view}.png")
        assert png.startswith(b"\x89PNG")
        # A PNG is drawn at twice the size, unless it would be too large for the browser.
        width, height = int(svg.get("width")), int(svg.get("height"))
        scale = min(2, (16e6 / (width * height)) ** 0.5)
        assert struct.unpack(">II", png[16:24]) == (round(scale * width), round(scale * height))


@pytest.mark.parametrize("grammar", [EXAMPLE, TELESCOPE, None], ids=["plain", "weighted", "model"])
def test_the_command_gives_the_tree_that_is_shown(page, url, grammar):
    subject = "She saw the man" if grammar == EXAMPLE else "John saw the burglar"
    page.open(url + link(grammar and grammar.read_text(), subject + " with the telescope" * 3))
    for step in ("#count", "#next", "#choices .no", "#next"):
        page.settle()
        page.one(step).click()
        page.settle()
        printed = earley(*command_of(page, grammar), "--format", "brackets")
        assert printed.splitlines()[0] == page.one("#tree svg").get_attribute("aria-label")


def test_a_link_holds_the_choices_and_leaves_the_readers_work_alone(page, url):
    page.open(url)
    page.shows("#count", "14 trees")
    page.replace("'she'", "'she' | 'sender'")
    page.shows("#grammar-state", "16 words")
    page.settle()
    page.answer("No: NP the key in the box")
    page.view("forest")
    page.one("#share").click()
    shared = page.wait(lambda: page.value("#link"))
    page.check("share")
    assert shared.startswith(url if "course" in url else "#link=")

    page.open(url)
    page.settle()
    page.replace("'sender'", "'reader'")
    page.leaving(lambda: page.browser.get(url + shared[shared.index("#") :]))
    page.shows("#count", "9 trees")
    page.shows("#decisions", "the key in the box")
    assert page.one("#picture svg") and "'sender'" in page.value("#grammar-text")
    page.replace("'sender'", "'guest'")
    page.choose("My own work")
    page.wait(lambda: "'reader'" in page.value("#grammar-text"))
    page.choose("Link: example.cfg")
    page.wait(lambda: "'guest'" in page.value("#grammar-text"))


def test_a_bad_link_gives_a_message(page, url):
    for fragment, message in [
        (link("S -> 'a'", "a")[:-9], "damaged"),
        (link("S -> 'a'", "a", decisions=[{"start": "0"}]), "damaged"),
        (link("S -> 'a'", "a", view="constructor"), "damaged"),
        (link("S -> 'a'", "a", format=2), "later release"),
        (link(" " * 5_000_000, "a"), "more text than"),
        ("#example=none", "names nothing"),
    ]:
        page.open(url + fragment)
        page.shows("#connection", message)
    page.choose("My own work")
    page.shows("#count", "14 trees")


def test_unsaved_work_survives_a_closed_tab_and_a_second_one(page, url):
    browser = page.browser
    page.open(url)
    page.settle()
    first = browser.current_window_handle
    browser.switch_to.new_window("tab")
    page.open(url)
    page.settle()
    # The first tab follows each key, and must never store its older text over this one's.
    typed = "'she' | 'kept' # " + "the quick brown fox jumps over the lazy dog " * 3
    page.replace("'she'", typed)
    assert typed in page.value("#grammar-text")
    browser.close()
    browser.switch_to.window(first)
    page.wait(lambda: "'kept'" in page.value("#grammar-text"))
    page.one("#next").click()
    page.open(url)
    page.wait(lambda: "'kept'" in page.value("#grammar-text"))
    assert b"'kept'" in page.saved("#grammar-save", "example.cfg")
    page.discard()
    page.wait(lambda: page.value("#grammar-text") == EXAMPLE.read_text())


def test_files_are_opened_in_any_encoding_and_replace_nothing(page, url, tmp_path):
    (tmp_path / "cats.cfg").write_bytes("S -> 'кошка' 'спит'\r\n".encode("utf-16"))
    (tmp_path / "cats.txt").write_text("кошка спит\nспит\n", encoding="utf-8-sig")
    (tmp_path / "paper.pdf").write_bytes(b"%PDF-1.7")
    page.open(url)
    page.settle()
    page.replace("'she'", "'mine'")
    page.one("#grammar-file").send_keys(str(tmp_path / "paper.pdf"))
    page.shows("#grammar-notice", "paper.pdf was not opened. This is a PDF file")
    page.leaving(lambda: page.one("#grammar-file").send_keys(str(tmp_path / "cats.cfg")))
    page.shows("#grammar-state", "1 rule")
    page.leaving(lambda: page.one("#sentences-file").send_keys(str(tmp_path / "cats.txt")))
    page.counts(["1", "0"])
    page.choose("My own work")
    page.wait(lambda: "'mine'" in page.value("#grammar-text"))
    assert "cats.cfg with cats.txt (opened " in page.one("#desk").text
    page.choose("cats.cfg with cats.txt")
    page.counts(["1", "0"])


def test_a_long_job_can_be_stopped(page, url):
    page.open(url + link((FIXTURES / "textbook/arithmetic.cfg").read_text(), "number"))
    page.settle()
    for _ in range(2):
        page.one("#find-ambiguity").click()
        page.shows("#language", "Searching on")
        page.wait(lambda: page.one("#stop").is_displayed())
        page.one("#stop").click()
        page.shows("#language", "You stopped this before it was done. No sentence of up to")
        page.one("#list-sentences").click()
        page.shows("#language", "The shortest 100 sentences")
