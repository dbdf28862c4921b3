"""The command and the workbench link to every source and licence that the models' credits name."""

import re

from conftest import ROOT, earley

LINKS = {link for file in ROOT.glob("crates/*/*/CREDITS.md") for link in re.findall(r"<(http.*?)>", file.read_text())}


def test_the_manual_page_has_the_credits():
    assert len(LINKS) == 9
    assert set(re.findall(r"<(http.*?)>", earley("man").replace("\\-", "-"))) == LINKS


def test_the_workbench_has_the_credits(page, url):
    page.open(url + "#example=english")
    page.settle()
    page.one("#credits summary").click()
    assert {link.get_dom_attribute("href") for link in page.all("#credits a") if link.is_displayed()} == LINKS
    page.check("credits")
