import re

import earley as package
import pytest
from conftest import FIXTURES, answers, earley
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait


@pytest.fixture
def report(browser, tmp_path):
    def load(grammar, lines):
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
        source = ["-g", grammar] if grammar else ["-m", "english"]
        earley("report", *source, "-o", tmp_path / "study.html", lines=lines)
        browser.get((tmp_path / "study.html").as_uri())
        return lambda selector: browser.find_elements(By.CSS_SELECTOR, selector)

    yield load
    assert browser.get_log("browser") == []


def texts(elements):
    return [element.text for element in elements]


def test_the_atis_report_sorts_searches_and_opens(data, report, browser):
    cases = answers("test", "-g", data / "atis.cfg", data / "atis_sentences.txt")
    find = report(data / "atis.cfg", [case["sentence"] for case in cases])
    counts = sorted(int(case["expected"]) for case in cases)
    assert texts(find("#coverage b"))[:2] == [str(sum(count > least for count in counts)) for least in (0, 1)]

    for _ in range(2):
        find("[data-key=size]")[0].click()
    assert texts(find("#sentences tbody td:last-child")[:3]) == [f"{count:,}" for count in counts[:-4:-1]]

    find("#search")[0].send_keys("Delta FLY")
    assert sorted(texts(find(".sentence"))) == sorted(it["sentence"] for it in cases if "delta fly" in it["sentence"])

    find(".sentence")[0].click()
    assert "attaches to" in find("tr.detail")[0].text
    assert len(find("tr.detail svg")) == 2
    browser.execute_cdp_cmd(
        "Emulation.setDeviceMetricsOverride", {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": True}
    )
    assert browser.execute_script("return document.documentElement.scrollWidth") == 390


def test_users_text_stays_text(report):
    lines = [r'" \ <b> &amp; ( ) \N | , 猫', "</script><img src=x onerror=console.error(1)>", "<!-- data -->"]
    find = report(FIXTURES / "engine/awkward-words.cfg", lines)
    assert texts(find(".sentence")) == lines
    for sentence in find(".sentence"):
        sentence.click()
    assert texts(find("tr.detail svg")[0].find_elements(By.CSS_SELECTOR, ".word")) == lines[0].split()
    assert find("img") == find("#sentences b") == []


def test_ten_thousand_sentences_are_paged_and_the_page_says_what_it_leaves_out(report):
    find = report(
        FIXTURES / "textbook/telephone.cfg", ["John called Mary" + " from Denver" * (n % 4) for n in range(10_000)]
    )
    assert texts(find("#matches")) == ["Showing 200 of 10,000 sentences"]
    assert "leaves out the pictures of" in find("#left-out")[0].text
    # Every fourth sentence is one of the most ambiguous, and the first is one of the least.
    assert find("#drawings-403") and not find("#drawings-0")
    find("#more")[0].click()
    assert len(find(".sentence")) == 400


def test_attachments_are_summed_up_and_the_most_doubtful_come_first(report):
    lines = ["John called Mary", "John called Mary from Denver", "John called Mary from Denver with the telescope"]
    find = report(FIXTURES / "textbook/telephone.cfg", lines)
    assert texts(find("#attachment-totals"))[0].startswith("3 prepositions in 3 parsed sentences")
    assert texts(find("#doubtful td:nth-child(3)")) == [
        "Denver (NP) 40%, called (VP) 40%, Mary (NP) 20%",
        "Mary (NP) 50%, called (VP) 50%",
        "Mary (NP) 60%, called (VP) 40%",
    ]
    find(".sentence")[1].click()
    assert "from … Denver" in find("tr.detail")[0].text


def test_probabilities_stay_readable_beside_vast_counts(report, tmp_path):
    grammar = tmp_path / "owls.pcfg"
    earley("induce", "--robust", FIXTURES / "manual/owls.mrg", "-o", grammar)
    find = report(grammar, ["The badger followed a beetle" + " with a torch of the river" * 8 + "."])
    assert re.fullmatch(r"\d\.\de\d+|[\d,]{9,}", find("#sentences tbody td")[3].text)
    find(".sentence")[0].click()
    figures = [text for text in texts(find("tr.detail td.number")) if text]
    assert figures and all(
        re.fullmatch(r"(p(robability)?[ =]*)?[<>]?[\d.,e]+%?( trees?)?", text) for text in figures
    ), figures


def test_every_sentence_of_a_long_speech_has_its_arcs_and_its_forest(data, report):
    text = (data / "open/text/state_union.txt").read_text(encoding="utf-8")[:100_000]
    sentences = [" ".join(it.split()) for it in package.sentences(text)][:460]
    with_prepositions = [it for it in answers("attachments", "-m", "english", lines=sentences) if it["attachments"]]
    find = report(None, sentences)
    assert len(find("script[id^=arcs-]")) == len(with_prepositions) > 300
    assert len(find("script[id^=drawings-]")) == len(sentences) == 460


def test_a_doubtful_preposition_is_pointed_out_and_opens_its_sentence(report):
    find = report(FIXTURES / "textbook/telephone.cfg", ["John called Mary from Denver  from Denver"])
    shown = [button.get_attribute("innerHTML").replace(' class=""', "") for button in find("#doubtful button")]
    # The second has three sites, and so is the more doubtful.
    assert shown == [
        "John called Mary from Denver  <mark>from</mark> Denver",
        "John called Mary <mark>from</mark> Denver  from Denver",
    ]
    assert "Denver (NP, word 5)" in find("#doubtful td:nth-child(3)")[0].text
    find("#doubtful button")[0].click()
    assert texts(find("#doubtful .choice th"))[:2] == ["Trees", "Of all"]
    assert len(find("#doubtful tr.detail svg")) == 3
    assert "Sorted by the number of sentences" in find("main")[0].text


def test_a_search_finds_words_or_one_whole_status(report):
    find = report(FIXTURES / "textbook/telephone.cfg", ["John called Mary", "John looked", "called John"])
    for query, found in [("ok", ["John looked"]), ("word", []), ("no parse", ["called John"])]:
        find("#search")[0].clear()
        find("#search")[0].send_keys(query)
        assert texts(find(".sentence")) == found


def test_a_search_takes_either_kind_of_apostrophe(report):
    find = report(None, ["We're late.", "We’re early.", "We wait."])
    find("#search")[0].send_keys("we’re")
    assert texts(find(".sentence")) == ["We're late.", "We’re early."]


def test_a_picture_that_was_made_smaller_offers_its_full_size(report):
    find = report(None, ["Owls hunt.", "The owl hunted " + "mice, voles, shrews, " * 6 + "and moths."])
    for button in reversed(find(".sentence")):
        button.click()
    short, long = (detail.find_elements(By.CSS_SELECTOR, ".action, svg")[-2:] for detail in find("tr.detail"))
    WebDriverWait(short[0].parent, 10).until(lambda _: not short[0].is_displayed())
    long[0].click()
    assert long[1].rect["width"] == pytest.approx(float(long[1].get_dom_attribute("width")), abs=1)
    # A model's weights mean nothing one by one, so the labels have none.
    assert find("tr.detail svg .weight") == []


def test_no_column_runs_into_another_on_a_phone(report, browser):
    find = report(None, ["Representatives photographed demonstrators with extraordinary determination in Mississippi."])
    browser.execute_cdp_cmd(
        "Emulation.setDeviceMetricsOverride", {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": True}
    )
    for button in find(".sentence, .doubt"):
        button.click()
    assert "Sorted by doubt" in find("main")[0].text
    overflowing = "return [...document.querySelectorAll('th, td')].filter((it) => it.scrollWidth > it.clientWidth + 1)"
    assert texts(browser.execute_script(overflowing)) == []
    assert browser.execute_script("return document.documentElement.scrollWidth") == 360
