"""Drives the workbench's page. Set EARLEY_SHOTS to a folder to keep screenshots."""

import base64
import json
import os
import zlib
from pathlib import Path

from selenium.common.exceptions import JavascriptException, StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

AXE = Path(__file__).resolve().parent.parent / "web/node_modules/axe-core/axe.min.js"


def link(grammar, *sentences, name="g.cfg", **choices):
    """The fragment of a link, in the form that the manual gives. With no grammar, the model parses."""
    papers = {
        "grammar": None if grammar is None else {"name": name, "text": grammar},
        "sentences": {"name": "s.txt", "text": "".join(f"{sentence}\n" for sentence in sentences)},
    }
    shared = {"format": 1, "papers": papers, "sentence": None, "decisions": [], "number": "1", "seed": None}
    shared |= {"view": "tree", "scansWords": False, "state": 0} | choices
    return "#link=" + base64.urlsafe_b64encode(zlib.compress(json.dumps(shared).encode())).decode().rstrip("=")


class Page:
    def __init__(self, browser, downloads, name):
        self.browser, self.downloads, self.name = browser, downloads, name
        self.is_chromium = browser.name == "chrome"

    def open(self, url, width=1280, height=800, scheme="light"):
        self.browser.get("about:blank")
        if self.is_chromium:
            size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
            self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
            media = {"features": [{"name": "prefers-color-scheme", "value": scheme}]}
            self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", media)
        else:
            tab = self.browser.current_window_handle
            self.browser.browsing_context.set_viewport(context=tab, viewport={"width": width, "height": height})
        self.browser.get(url)

    def errors(self):
        """What the page has logged since the last call. Only Chromium tells."""
        if not self.is_chromium:
            return []
        # It also logs each refusal of the server's.
        logged = [entry for entry in self.browser.get_log("browser") if entry["source"] != "network"]
        # It will not warn of leaving a page that nobody has touched, and logs that too.
        return [entry for entry in logged if "Blocked attempt to show a 'beforeunload'" not in entry["message"]]

    def value(self, selector):
        return self.one(selector).get_property("value")

    def leaving(self, action):
        """Does something that loads the page anew."""
        self.browser.execute_script("window.isOld = true")
        action()
        self.wait(lambda: self.browser.execute_script("return !window.isOld && document.readyState == 'complete'"))

    def choose(self, title):
        self.one("#desk option")
        menu = Select(self.one("#desk"))
        place = [option.text.split(" (")[0] for option in menu.options].index(title)
        self.leaving(lambda: menu.select_by_index(place))

    def view(self, name):
        self.settle()
        self.one(f"#show-{name}").click()
        self.settle()

    def saved(self, button, name):
        self.one(button).click()
        file = self.downloads / name
        self.wait(lambda: file.exists() and file.stat().st_size and not list(self.downloads.glob("*.part")))
        content = file.read_bytes()
        file.unlink()
        return content

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        return self.wait(lambda: self.all(selector))[0]

    def wait(self, test):
        ignored = [StaleElementReferenceException, JavascriptException]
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

    def discard(self):
        script = "window.confirm = () => true; document.getElementById('discard').click()"
        self.leaving(lambda: self.browser.execute_script(script))
        self.settle()

    def warns_of_leaving(self):
        return not self.browser.execute_script("return dispatchEvent(new Event('beforeunload', {cancelable: true}))")

    def label_height(self, selector):
        """In pixels. A picture's labels are 15 high before it is scaled."""
        drawing = self.one(selector)
        return 15 * drawing.rect["width"] / float(drawing.get_dom_attribute("width"))

    def control(self, key):
        ActionChains(self.browser).key_down(Keys.CONTROL).send_keys(key).key_up(Keys.CONTROL).perform()

    def replace(self, old, new, selector="#grammar-text"):
        """Select a piece of a text, and type over it."""
        box = self.one(selector)
        start = box.get_property("value").index(old)
        script = "arguments[0].focus(); arguments[0].setSelectionRange(arguments[1], arguments[2])"
        self.browser.execute_script(script, box, start, start + len(old))
        self.press(new or Keys.DELETE)

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def check(self, name):
        """Nothing is out of reach of the eye or of a screen reader."""
        if folder := os.environ.get("EARLEY_SHOTS"):
            self.browser.save_screenshot(Path(folder, f"{name}-{self.name}.png"))
        assert self.browser.execute_script("return document.documentElement.scrollWidth <= innerWidth"), name
        self.browser.execute_script(AXE.read_text())
        found = self.browser.execute_async_script("axe.run().then((result) => arguments[0](result.violations))")
        serious = [fault for fault in found if fault["impact"] in ("serious", "critical")]
        assert [(fault["id"], fault["nodes"][0]["html"]) for fault in serious] == [], name
