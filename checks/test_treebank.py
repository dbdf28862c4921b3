"""A robust grammar from the Penn Treebank sample, scored by the command and by a separate scorer."""

import json
import re
from collections import Counter

import pytest
from conftest import answers, earley
from nltk import Tree

PUNCTUATION = {",", ":", "``", "''", "."}


@pytest.fixture(scope="module")
def split(data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("treebank")
    trees = list(Tree.fromstring(f"(ALL {(data / 'wsj.mrg').read_text()})"))
    for name, part in (("train", trees[:3500]), ("test", trees[3500:])):
        (folder / f"{name}.mrg").write_text("\n".join(tree.pformat(margin=10**9) for tree in part))
    earley("induce", "--robust", folder / "train.mrg", "-o", folder / "wsj.pcfg")
    return folder, [tree for tree in trees[3500:] if len(tagged(tree)) <= 40]


def tagged(tree):
    return [(word, tag) for word, tag in tree.pos() if tag != "-NONE-"]


def brackets(tree, gold_tags):
    """Each phrase below the root, as its label and the set of scored words that it covers."""
    places = [place for place in tree.treepositions("leaves") if tree[place[:-1]].label() != "-NONE-"]
    found = Counter()
    for top in tree.treepositions()[1:]:
        if isinstance(tree[top], Tree) and tree[top].height() > 2:
            covered = [n for n, place in enumerate(places) if place[: len(top)] == top]
            scored = tuple(n for n in covered if gold_tags[n] not in PUNCTUATION)
            if scored:
                found[re.split("[-=]", tree[top].label())[0].replace("PRT", "ADVP"), scored] += 1
    return found


def test_the_goal_is_met_and_a_separate_scorer_agrees(split):
    folder, gold = split
    grammar = ("-g", folder / "wsj.pcfg")
    command = ("evaluate", *grammar, "--consensus", "--max-words", 40, "--format", "json", folder / "test.mrg")
    scores = json.loads(earley(*command))
    assert scores["sentences"] == scores["parsed"] == 398
    assert scores["f1"] >= 0.81

    sentences = [" ".join(word for word, _ in tagged(tree)) for tree in gold]
    parses = answers("parse", *grammar, "--consensus", "--tokens", "whitespace", lines=sentences)
    right = guessed = wanted = 0
    for tree, parse in zip(gold, parses, strict=True):
        tags = [tag for _, tag in tagged(tree)]
        ours, theirs = brackets(Tree.fromstring(parse["trees"][0]["brackets"]), tags), brackets(tree, tags)
        right += (ours & theirs).total()
        guessed += ours.total()
        wanted += theirs.total()
    assert (scores["precision"], scores["recall"]) == pytest.approx((right / guessed, right / wanted), abs=1e-12)


def test_an_explanation_is_short(split, data):
    for grammar in (split[0] / "wsj.pcfg", data / "wsj.pcfg"):
        lines = earley("explain", "-g", grammar, "-s", "The company bought the plant in June .").splitlines()
        assert len(lines) < 60
        assert '  PP "in June" attaches to' in lines


def test_published_treebanks_give_grammars_for_their_own_words(data, tmp_path):
    for treebank in (data / "wild/treebanks").iterdir():
        earley("induce", "--robust", treebank, "-o", tmp_path / "g.pcfg")
        assert not re.search(r"'\*\w*\*|\b(ID|CODE)\b|'hafði-hafa'|'anunciar'", (tmp_path / "g.pcfg").read_text())
        scores = json.loads(earley("evaluate", "-g", tmp_path / "g.pcfg", "--format", "json", treebank))
        assert scores["parsed"] == scores["sentences"]
        assert scores["f1"] > 0.8
