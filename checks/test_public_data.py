import re

import pytest
from conftest import answers, earley
from nltk import Tree


@pytest.mark.parametrize(("name", "sentences"), [("atis", 98), ("commandtalk", 162)])
def test_published_counts(data, name, sentences):
    output = earley("test", "-g", data / f"{name}.cfg", data / f"{name}_sentences.txt")
    assert output == f"{sentences} passed, 0 failed\n"


def test_alvey_counts_are_the_published_ones_or_nltks(data):
    rows = [line.split("\t") for line in (data / "alvey_nltk.tsv").read_text().splitlines()[1:]]
    nltks = {sentence.strip(): count for _, count, sentence in rows}
    cases = answers("test", "-g", data / "alvey.fcfg", data / "alvey_sentences.txt", statuses=(0, 1))
    assert len(cases) == 229
    assert [it for it in cases if it["count"] not in (it["expected"], nltks.get(it["sentence"], ""))] == []


@pytest.mark.parametrize("name", ["wsj_short", "wsj_long"])
def test_best_trees_and_sums_on_the_treebank_grammar(data, name):
    rows = [line.split() for line in (data / f"{name}.expected.tsv").read_text().splitlines()[1:]]
    inputs = ("-g", data / "wsj.pcfg", data / f"{name}.txt")
    for flag in ("--best", "--best=2"):
        best = [it["trees"][0]["log_probability"] for it in answers("parse", flag, *inputs)]
        assert best == pytest.approx([float(row[0]) for row in rows], abs=1e-6, rel=0)
    sums = [it["log_probability"] for it in answers("count", "--probability", *inputs)]
    assert sums == pytest.approx([float(row[1]) for row in rows], abs=1e-6, rel=0)


@pytest.mark.parametrize("drops", [(), ("--drop-function-tags", "--drop-empty")])
def test_an_induced_grammar_parses_its_own_treebank(data, tmp_path, drops):
    earley("induce", *drops, data / "wsj.mrg", "-o", tmp_path / "wsj.pcfg")
    trees = Tree.fromstring(f"(ALL {(data / 'wsj.mrg').read_text()})")
    sentences = [" ".join(word for word, tag in tree.pos() if not drops or tag != "-NONE-") for tree in trees]
    chosen = sentences if drops else sentences[::20]
    parsed = answers("parse", "--best", "--tokens", "whitespace", "-g", tmp_path / "wsj.pcfg", lines=chosen)
    assert len(sentences) == 3914
    assert [it["status"] for it in parsed] == ["ok"] * len(chosen)


@pytest.mark.parametrize("name", ["atis", "commandtalk"])
@pytest.mark.parametrize("form", ["cnf", "no-left-recursion", "nltk"])
def test_transforms_stay_small_and_keep_the_sentences(data, tmp_path, name, form):
    original, transformed = data / f"{name}.cfg", tmp_path / "transformed.cfg"
    earley("transform", "--to", form, original, "-o", transformed)
    before, after = (earley("check", it, statuses=(0, 1)) for it in (original, transformed))
    rules = [int(re.search(r"(\d+) rules,", report)[1]) for report in (before, after)]
    assert rules[1] < 5 * rules[0]
    assert form != "no-left-recursion" or "Left-recursive: none" in after
    cases = answers("test", "-g", transformed, data / f"{name}_sentences.txt", statuses=(0, 1))
    assert [it["count"] == "0" for it in cases] == [it["expected"] == "0" for it in cases]


def test_prefix_probabilities(data):
    found = answers("surprisal", "-g", data / "wsj.pcfg", data / "wsj_short.txt")
    rows = (data / "wsj_short.prefixes.tsv").read_text().splitlines()[1:]
    for line, row in zip(found, rows, strict=True):
        prefixes = [word["log_prefix"] for word in line["words"]]
        assert prefixes == pytest.approx([float(cell) for cell in row.split()], abs=1e-6, rel=0)


def test_training_is_the_same_on_any_number_of_threads(data):
    arguments = ("train", "-q", "-g", data / "wsj.pcfg", data / "wsj_short.txt", "--iterations", "2")
    assert earley(*arguments, "-j", "1") == earley(*arguments, "-j", "3")
