"""Every face answers from the one forest of readings. The expected figures come from listing its trees."""

import json
import math
import re
from collections import Counter

import earley as package
import pytest
from conftest import answers, earley
from selenium.webdriver.common.by import By

# The first has the Catalan number of readings. The second has rival frames, and the third a comma that goes along.
SENTENCES = {
    "I saw the man on the hill with the telescope.": 5,
    "The men in the field are hunting dogs.": 2,
    "We met a pilot from Leeds, who flies in winter.": None,
}
ENGLISH = package.Grammar.from_model("english")
MODEL = ("-q", "-m", "english")


def sites_of(tree):
    """The position of each preposition and of its site, from 1."""
    for child in tree.children:
        if not isinstance(child, str):
            if child.label == "PP":
                yield child.start + child.head + 1, tree.start + tree.head + 1
            yield from sites_of(child)


def listed(sentence):
    """The count, the entropy, and the probability of each preposition's each site."""
    trees = list(ENGLISH.parse(sentence))
    sites = Counter()
    for tree in trees:
        for site in sites_of(tree):
            sites[site] += math.exp(tree.log_probability)
    assert sum(math.exp(tree.log_probability) for tree in trees) == pytest.approx(1)
    assert len(trees) == (SENTENCES[sentence] or len(trees)) > 1
    return len(trees), -sum(math.exp(it.log_probability) * it.log_probability for it in trees) / math.log(2), sites


@pytest.mark.parametrize("sentence", SENTENCES)
def test_every_face_has_the_same_count_entropy_and_probabilities(sentence, browser, serve, tmp_path):
    count, entropy, sites = listed(sentence)

    forest = ENGLISH.parse(sentence)
    assert (forest.count, forest.entropy) == (count, pytest.approx(entropy))
    rows = forest.sites()
    assert {(row["position"], row["site_position"]): row["probability"] for row in rows} == pytest.approx(sites)

    records = {
        command: answers(*command.split(), *MODEL, "-s", sentence)[0]
        for command in ("count --entropy", "parse --all", "explain", "forest", "attachments", "test")
    }
    assert {record["count"] for record in records.values()} == {str(count)}
    assert records["count --entropy"]["entropy"] == pytest.approx(entropy)
    assert len(records["parse --all"]["trees"]) == count
    words = records["attachments"]["attachments"]
    found = {(word["position"], site["position"]): site["probability"] for word in words for site in word["sites"]}
    assert found == pytest.approx(sites)
    for choice in forest.explain("PP").choices:
        for side in filter(lambda side: "site" in side, choice["alternatives"]):
            assert side["probability"] == pytest.approx(sites[choice["start"] + 1, side["site"]["end"]])

    earley("report", *MODEL, "-s", sentence, "-o", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    data, details = (json.loads(re.search(f'id="{name}">(.*?)</script>', page)[1]) for name in ("data", "details-0"))
    assert (data["rows"][0]["count"], data["rows"][0]["entropy"]) == (str(count), pytest.approx(entropy))
    assert details["attachments"] in earley("attachments", *MODEL, "-s", sentence)

    browser.get(serve("-m", "english", "-s", sentence))
    browser.implicitly_wait(20)
    try:
        assert browser.find_element(By.CSS_SELECTOR, "#count b").text == str(count)
        best = math.exp(forest[0].log_probability)
        assert browser.find_element(By.ID, "which-tree").text.endswith(f"{best:.0%}")
        browser.find_element(By.ID, "show-attachments").click()
        arcs = browser.find_element(By.CSS_SELECTOR, "#picture svg").text
        assert all(f"{probability:.0%}" in arcs for probability in sites.values() if 0.01 < probability < 0.99)
    finally:
        browser.implicitly_wait(0)
        browser.get("about:blank")
        browser.get_log("browser")


def test_a_mark_that_a_reading_fits_only_removes_readings(data):
    text = (data / "open/text/state_union.txt").read_text(encoding="utf-8")[500_000:520_000]
    forests = [it for it in ENGLISH.parse_all(package.sentences(text)) if 1 < it.count <= 200]
    assert len(forests) > 50
    for forest in forests:
        trees = {str(tree) for tree in forest}
        assert len(trees) == forest.count
        for phrase in [it for it in forest.constituents() if it["trees"] < forest.count][:5]:
            mark = (phrase["start"], phrase["end"], phrase["label"])
            sides = [{str(tree) for tree in side} for side in (forest.require(*mark), forest.forbid(*mark))]
            assert (sides[0] | sides[1], len(sides[0]), sides[0] & sides[1]) == (trees, phrase["trees"], set())


def test_nearly_every_forest_is_drawn_with_few_markers(data, tmp_path):
    text = (data / "open/text/state_union.txt").read_text(encoding="utf-8")[900_000:950_000]
    sentences = [" ".join(it.split()) for it in package.sentences(text) if len(it.split()) <= 35]
    earley("forest", *MODEL, "--output-dir", tmp_path, lines=sentences)
    pictures = [file.read_text(encoding="utf-8") for file in tmp_path.iterdir()]
    assert len(pictures) == len(sentences) > 200
    assert max(picture.count('class="marker"') for picture in pictures) <= 12
