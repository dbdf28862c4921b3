"""`earley.nltk` against NLTK's parsers, on every grammar of NLTK's that NLTK loads."""

import random
import re
import warnings
from collections import Counter

import earley
import earley.nltk
import nltk
import pytest

READERS = {".cfg": nltk.CFG, ".pcfg": nltk.PCFG, ".fcfg": nltk.grammar.FeatureGrammar}


def grammars(data, suffix):
    for path in sorted((data / "nltk").glob(f"*{suffix}")):
        try:
            text = path.read_text("utf-8")
        except UnicodeDecodeError:
            text = path.read_text("latin-1")
        try:
            yield path.name, READERS[suffix].fromstring(text)
        except ValueError:
            continue


def sentences(grammar):
    """Random sentences of the grammar, and each with two words swapped."""
    with warnings.catch_warnings(action="ignore"):
        try:
            made = [line.split() for line in earley.Grammar.from_nltk(grammar).generate(15, max_words=7)]
        except earley.GrammarError as error:
            assert "sentence" in str(error)
            made = []
    words = sorted({word for rule in grammar.productions() for word in rule.rhs() if isinstance(word, str)})
    made = [tokens for tokens in made if set(tokens) <= set(words)]
    shuffle = random.Random(1).sample
    return [*made, *(shuffle(tokens, len(tokens)) for tokens in made), *([word] for word in words[:3])]


def text(tree):
    return tree.pformat(margin=10**9)


def test_trees(data):
    trees = 0
    for name, grammar in [*grammars(data, ".cfg"), *grammars(data, ".pcfg")]:
        ours, theirs = earley.nltk.ChartParser(grammar), nltk.ChartParser(grammar)
        for tokens in sentences(grammar):
            found = ours.parse_all(tokens)
            assert sorted(found, key=text) == sorted(theirs.parse_all(tokens), key=text), (name, tokens)
            trees += len(found)
    assert trees > 100


def test_probabilities(data):
    trees = 0
    for name, grammar in grammars(data, ".pcfg"):
        for kind in ("ViterbiParser", "InsideChartParser"):
            ours, theirs = getattr(earley.nltk, kind)(grammar), getattr(nltk, kind)(grammar)
            for tokens in sentences(grammar):
                found, wanted = ours.parse_all(tokens), theirs.parse_all(tokens)
                assert [tree.prob() for tree in found] == pytest.approx([tree.prob() for tree in wanted]), name
                if kind == "InsideChartParser":
                    for mine, other in zip(sorted(found, key=text), sorted(wanted, key=text), strict=True):
                        assert nltk.Tree.convert(mine) == nltk.Tree.convert(other)
                        parts = [[part.prob() for part in tree.subtrees()] for tree in (mine, other)]
                        assert parts[0] == pytest.approx(parts[1])
                trees += len(found)
    assert trees > 50


def meaning(tree):
    """NLTK numbers bound variables from one counter for the whole process, so those numbers are left out."""
    return re.sub(r"\b(z|e0|F)\d+\b", r"\1", text(tree))


def test_labels(data):
    parsed = set()
    for name, grammar in grammars(data, ".fcfg"):
        ours, theirs = earley.nltk.FeatureChartParser(grammar), nltk.FeatureChartParser(grammar)
        for tokens in sentences(grammar):
            found = ours.parse_all(tokens)
            assert Counter(map(meaning, found)) == Counter(map(meaning, theirs.parse_all(tokens))), (name, tokens)
            if found:
                assert isinstance(found[0].label(), nltk.FeatStruct)
                parsed.add(name)
    assert len(parsed) >= 18, parsed
