"""The workbench's page in Chromium, and its server's guards. Set EARLEY_SHOTS to a folder to keep screenshots."""

import base64
import http.client
import json
import os
import shlex
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from conftest import EARLEY, FIXTURES, ROOT, earley
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

EXAMPLE = ROOT / "crates/earley-cli/assets/example.cfg"
KITCHEN = "She put the key in the box on the table in the kitchen"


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


class Page:
    def __init__(self, browser):
        self.browser = browser

    def open(self, url, width=1280, scheme="light"):
        size = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        media = {"features": [{"name": "prefers-color-scheme", "value": scheme}]}
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", media)
        self.browser.get(url)

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        return self.wait(lambda: self.all(selector))[0]

    def wait(self, test):
        ignored = [StaleElementReferenceException]
        return WebDriverWait(self.browser, 60, 0.02, ignored).until(lambda _: test())

    def shows(self, selector, text):
        self.wait(lambda: text in " ".join(element.text for element in self.all(selector)))

    def counts(self, wanted):
        self.wait(lambda: [element.text for element in self.all("#list .trees")] == wanted)

    def settle(self):
        self.one("#study[aria-busy=false]")

    def answer(self, label):
        self.one(f"#choices button[aria-label='{label}']").click()
        self.settle()

    def replace(self, old, new):
        """Select a piece of the grammar, and type over it."""
        box = self.one("#grammar-text")
        start = box.get_property("value").index(old)
        script = "arguments[0].focus(); arguments[0].setSelectionRange(arguments[1], arguments[2])"
        self.browser.execute_script(script, box, start, start + len(old))
        self.press(new or Keys.DELETE)

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def check(self, name):
        """Nothing is out of reach of the eye or of a screen reader."""
        if folder := os.environ.get("EARLEY_SHOTS"):
            shot = self.browser.execute_cdp_cmd("Page.captureScreenshot", {"captureBeyondViewport": True})
            Path(folder, f"{name}.png").write_bytes(base64.b64decode(shot["data"]))
        assert self.browser.execute_script("return document.documentElement.scrollWidth <= innerWidth"), name
        self.browser.execute_script((ROOT / "node_modules/axe-core/axe.min.js").read_text())
        found = self.browser.execute_async_script("axe.run().then((result) => arguments[0](result.violations))")
        serious = [fault for fault in found if fault["impact"] in ("serious", "critical")]
        assert [(fault["id"], fault["nodes"][0]["html"]) for fault in serious] == [], name


@pytest.fixture
def page(browser, serve):
    browser.get_log("browser")
    yield Page(browser)
    browser.get("about:blank")
    # Chromium logs each refusal of the server's, and some tests ask for one.
    assert [entry for entry in browser.get_log("browser") if entry["source"] != "network"] == []


def test_mend_a_grammar_see_counts_change_and_save(page, serve, tmp_path):
    grammar, sentences = tmp_path / "g.cfg", tmp_path / "s.txt"
    good = "# Café\n" + EXAMPLE.read_text()
    grammar.write_bytes(good.replace("Prep NP", "Prep 'NP").replace("\n", "\r\n").encode("latin-1"))
    sentences.write_text(f"14 : {KITCHEN}\nShe saw a box\n")
    page.open(serve("-g", grammar, sentences))
    page.shows("#faults", "Line 7 this quote is never closed")
    page.check("broken")
    page.replace("'NP", "NP")
    page.counts(["14", "1"])
    page.replace("Noun | NP PP", "Noun")
    page.counts(["14 → 1", "1"])
    page.shows("#list", "expected 14")
    page.check("changed")
    page.press(" (")
    page.shows("#grammar-state", "last good grammar")
    page.browser.refresh()
    page.shows("#grammar-state", "last good grammar")
    page.counts(["14 → 1", "1"])
    page.replace(" (", "")
    page.one("#grammar-save").click()
    saved = good.replace("Noun | NP PP", "Noun").replace("\n", "\r\n").encode("latin-1")
    page.wait(lambda: grammar.read_bytes() == saved)
    page.counts(["1", "1"])

    grammar.write_text(good)
    page.counts(["1 → 14", "1"])
    page.replace("'she'", "'he'")
    grammar.write_text(good + "# theirs\n")
    page.one("#grammar-save").click()
    page.shows("#grammar-notice", "changed outside")
    page.check("conflict")
    assert grammar.read_text() == good + "# theirs\n"
    assert "'he'" in page.one("#grammar-text").get_property("value")


def test_narrow_14_trees_to_one_undo_and_export(page, serve, downloads):
    page.open(serve("-g", EXAMPLE, "-s", KITCHEN))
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
    for kind in ("svg", "brackets", "latex"):
        page.one(f"#save-{kind}").click()
    page.wait(lambda: {"tree.svg", "tree.mrg", "tree.tex"} <= {file.name for file in downloads.iterdir()})
    command = shlex.split(page.one("#command").get_property("value"))
    assert earley(*command[1:], "--format", "brackets").strip() == (downloads / "tree.mrg").read_text().strip()
    assert earley(*command[1:], "--format", "latex").count((downloads / "tree.tex").read_text()) == 1
    assert (downloads / "tree.svg").read_text().startswith("<svg")
    page.one("#undo").click()
    page.wait(lambda: page.all("#choices .yes"))
    page.one("#start-again").click()
    page.wait(lambda: page.one("#count").text == "14 trees")


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (1280, "dark"), (390, "light"), (390, "dark")])
def test_every_view_of_the_example(page, serve, width, scheme):
    name = f"{width}-{scheme}"
    page.open(serve(), width, scheme)
    page.counts(["14", "2", "1", "0"])
    page.settle()
    ActionChains(page.browser).move_to_element(page.all("#tree .label")[3]).perform()
    page.shows("#rule", "on line 4")
    assert page.one("#underlay mark").get_property("textContent").startswith("VP")
    page.check(f"example-{name}")
    words = page.all("#words button")
    ActionChains(page.browser).click_and_hold(words[2]).move_to_element(words[6]).release().perform()
    page.shows("#choice-side", "These words can be\nBack\nNP the key in the box\n5 of 14")
    page.check(f"drag-{name}")
    page.one("#show-chart").click()
    page.shows("#why", "Start")
    page.one("#state").send_keys(Keys.RIGHT * 16)
    page.wait(lambda: page.all("#sets .source"))
    page.check(f"chart-{name}")
    page.one("#show-trees").click()
    page.all("#list button")[3].click()
    page.shows("#problem", "the sentence ends too soon")
    page.check(f"no-parse-{name}")


def test_the_keyboard_is_enough(page, serve):
    page.open(serve())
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
    ActionChains(page.browser).key_down(Keys.CONTROL).send_keys("z").key_up(Keys.CONTROL).perform()
    page.wait(lambda: page.one("#count").text == "14 trees")
    seen = set()
    for number in range(1, 15):
        page.shows("#which-tree", f"Tree {number}")
        seen.add(page.one("#tree svg").get_attribute("aria-label"))
        page.one("#next").send_keys(Keys.ENTER)
    assert len(seen) == 14
    page.one("#tree").send_keys(Keys.RIGHT)
    page.shows("#rule", "S -> NP VP")


def test_weights_features_and_markup(page, serve, tmp_path):
    page.open(serve("-g", FIXTURES / "manual/telescope.pcfg", "-s", "John saw the burglar with the telescope"))
    page.shows("#which-tree", "probability 83%")
    page.check("weights")
    markup = "<img/src=x/onerror=alert(1)>"
    (tmp_path / "g.fcfg").write_text(f"S[NUM=?n] -> N[NUM=?n]\nN[NUM=sg] -> '{markup}'")
    page.open(serve("-g", tmp_path / "g.fcfg", "-s", markup))
    page.shows("#tree", "S[NUM=sg]")
    page.shows("#tree .word", markup)
    assert page.all("img") == []


def test_a_grammar_too_large_to_edit_is_explored(page, serve, data):
    page.open(serve("-g", data / "commandtalk.cfg", data / "commandtalk_sentences.txt"))
    page.shows("#grammar-state", "too large to edit")
    page.wait(lambda: len(page.all("#list .passed")) == 162)
    page.one("#tree svg")
    page.check("commandtalk")


def request(url, path, body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(url).netloc)
    connection.request("GET" if body is None else "POST", path, body, headers)
    response = connection.getresponse()
    return response.status, response.read(), response.headers


def test_the_server_lets_in_only_its_own_page(serve):
    url = serve()
    secret = urlsplit(url).path
    status, _, headers = request(url, secret)
    assert (urlsplit(url).hostname, status) == ("127.0.0.1", 200)
    assert "default-src 'none'" in headers["content-security-policy"]
    assert secret != urlsplit(serve()).path
    question = json.dumps({"ask": "versions"})
    assert request(url, secret + "api", question)[0] == 200
    for path in ("/", "/api", "/main.js", secret[:-2] + "/", f"/{'0' * 32}/"):
        assert request(url, path)[0] == request(url, path, question)[0] == 403
    assert request(url, secret, Host=f"example.test:{urlsplit(url).port}")[0] == 403
    for origin in ("http://example.test", "null", "http://127.0.0.1:1"):
        assert request(url, secret + "api", question, Origin=origin)[0] == 403
    assert request(url, secret + "../Cargo.toml")[0] == 404
    assert request(url, secret + "api", "{")[0] == 400
    assert request(url, secret + "api", " " * 3_200_001)[0] == 413


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("cp1251", "\r")]
)
def test_saving_keeps_the_encoding_and_the_line_ends(serve, tmp_path, encoding, line_end):
    file = tmp_path / "g.cfg"
    before, after = ("S -> 'кошка' | 'собака'\nS -> 'спит'" + more for more in ("", " | 'да'\n"))
    file.write_bytes(before.replace("\n", line_end).encode(encoding))
    url = serve("-g", file)

    def ask(**question):
        return request(url, urlsplit(url).path + "api", json.dumps({"which": "grammar", **question}))[:2]

    read = json.loads(ask(ask="read")[1])
    assert read["text"] == before
    if encoding == "cp1251":
        status, reason = ask(ask="save", text="S -> '猫'", version=read["version"])
        assert status == 409 and "has no 猫" in reason.decode()
    assert ask(ask="save", text=after, version=read["version"])[0] == 200
    assert ask(ask="save", text="stale", version=read["version"])[0] == 409
    assert file.read_bytes() == after.replace("\n", line_end).encode(encoding)
    assert [path.name for path in tmp_path.iterdir()] == ["g.cfg"]


def test_a_grammar_writer_finds_an_ambiguity_and_sees_fragments(page, serve, tmp_path):
    (tmp_path / "g.cfg").write_text("E -> E '+' E | 'n'\n")
    page.open(serve("-g", tmp_path / "g.cfg", "-s", "n + n n + what", "-s", "*n n"))
    page.shows("#fragments", "what")
    page.shows("#list", "n n ✓")
    page.one("#list-sentences").click()
    page.shows("#language", "The shortest 100 sentences")
    page.check("fragments")
    page.one("#find-ambiguity").click()
    page.shows("#language", "on line 1")
    page.shows("#count", "2 trees")
    page.check("ambiguity")


def test_a_model_stands_in_for_the_grammar(page, serve):
    page.open(serve("-m", "english", "-s", "I saw the man with the telescope."))
    page.shows("#grammar-state", "The model english")
    assert page.one("#grammar-text").get_property("readOnly")
    page.settle()
    page.check("model")
    page.one("#choices button").click()
    page.settle()
    command = shlex.split(page.one("#command").get_property("value"))
    assert command[2:4] == ["-m", "english"] and "[" in command[-1]
    assert earley(*command[1:], "--best", "--format", "brackets").startswith("(TOP")
