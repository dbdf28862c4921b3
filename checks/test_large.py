"""The large model of English, through each face."""

import json
import multiprocessing
import pickle
import subprocess

import earley as package
import pytest
from conftest import EARLEY, ROOT, answers, earley

MODEL = ("-q", "-m", "english-large")
# In each pair, what the words mean decides the site.
PAIRS = {
    "We ate spaghetti with meatballs.": "spaghetti",
    "We ate spaghetti with chopsticks.": "ate",
    "She bought a shirt with pockets.": "shirt",
    "She bought a shirt with cash.": "bought",
}


@pytest.fixture(scope="module")
def large():
    return package.Grammar.from_model("english-large")


def test_it_attaches_by_meaning_in_the_command_and_in_python(large):
    found = answers("attachments", *MODEL, lines=PAIRS)
    assert [record["attachments"][0]["sites"][0]["word"] for record in found] == list(PAIRS.values())
    again = pickle.loads(pickle.dumps(large))
    for record, forest in zip(found, again.parse_all(list(PAIRS)), strict=True):
        assert [row["probability"] for row in forest.sites()] == [
            site["probability"] for site in record["attachments"][0]["sites"]
        ]


def test_it_counts_the_catalan_numbers():
    phrases = ["on the hill", "with the telescope", "in the park", "near the river"]
    sentences = [f"I saw the man {' '.join(phrases[:count])}." for count in range(1, 5)]
    assert [record["count"] for record in answers("count", *MODEL, lines=sentences)] == ["2", "5", "14", "42"]


def test_an_answer_depends_neither_on_the_neighbours_nor_on_the_threads():
    def sites(sentences, jobs):
        return {it["sentence"]: it["attachments"] for it in answers("attachments", *MODEL, "-j", jobs, lines=sentences)}

    sentences = [*PAIRS, "The mayor of a town on the river thanked the volunteers for their work in a short speech."]
    assert sites(sentences, 1) == sites(sentences[::-1], 3)


def test_the_limits_hold_and_a_sentence_past_the_encoder_is_refused():
    def message(*flags, words):
        (record,) = answers("count", *MODEL, *flags, lines=["otters swim and " * (words // 3)], statuses=(0, 1))
        return record.get("error", {}).get("message", "")

    assert message("--max-memory", "450M", words=300) == ""
    assert "at most 512 pieces" in message(words=600)
    assert "more memory" in message("--max-memory", "1M", words=90)
    assert "more time" in message("--timeout", "0.0001", words=90)


def count_in_a_child(sentence):
    return package.Grammar.from_model("english-large").parse(sentence).count


def test_it_works_in_a_forked_process(large):
    assert large.parse("Otters swim.").count == 1
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(count_in_a_child, ["I saw the man with the telescope."]).get(60) == 2


def test_the_report_and_the_workbench_take_it(page, serve, tmp_path):
    sentence = next(iter(PAIRS))
    earley("report", *MODEL, "-s", sentence, "-o", tmp_path / "report.html")
    assert "spaghetti (NP)" in (tmp_path / "report.html").read_text(encoding="utf-8")
    page.open(serve("-m", "english-large", "-s", sentence))
    page.shows("#grammar-state", "The model “english-large”")
    page.counts(["2"])


def test_its_files_are_within_six_megabytes():
    assert sum(file.stat().st_size for file in (ROOT / "crates/earley-english-large/model").iterdir()) <= 6_000_000


def test_an_encoder_whose_name_leads_out_of_the_cache_is_refused(tmp_path):
    for file in (ROOT / "crates/earley-english-large/model").iterdir():
        (tmp_path / file.name).write_bytes(file.read_bytes())
    description = json.loads((tmp_path / "model.json").read_text(encoding="utf-8"))
    description["encoder"]["revision"] = "../elsewhere"
    (tmp_path / "model.json").write_text(json.dumps(description), encoding="utf-8")
    done = subprocess.run([EARLEY, "count", "-m", tmp_path, "-s", "x"], capture_output=True, text=True, check=False)
    assert (done.returncode, "damaged: model.json" in done.stderr) == (2, True)


def test_a_mark_moves_a_phrase_that_the_model_is_sure_of(large):
    (tree,) = large.parse("He said that she left because she was ill.").forbid(4, 9, "VP").trees()
    assert "(VP (VBD left)))) (SBAR (IN because)" in str(tree)
