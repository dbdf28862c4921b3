"""`earley.nltk` against NLTK's own parsers, on grammars that text could not carry."""

import pickle

import earley
import earley.nltk
import nltk
import pytest
from nltk.grammar import CFG, FeatureGrammar, Nonterminal, Production


def test_symbols_are_objects_and_tokens_match_exactly():
    top, one, other = Nonterminal(("S", 1)), Nonterminal(1), Nonterminal("1")
    words = ["New York", "it's", "it’s", 7, "US", "'\""]
    rules = [Production(top, [one, other]), Production(other, ["us"]), *(Production(one, [word]) for word in words)]
    grammar = CFG(top, rules)
    ours = pickle.loads(pickle.dumps(earley.nltk.ChartParser(grammar)))
    for tokens in [[first, second] for first in words for second in ("us", "US")]:
        assert ours.parse_all(tokens) == nltk.ChartParser(grammar).parse_all(tokens)
    with pytest.raises(ValueError, match="Grammar does not cover some of the input words: \"'Us'\""):
        ours.parse(["US", "Us"])
    assert ours.parse_one(["us"]) is None
    assert [len(list(trees)) for trees in ours.parse_sents([["US", "us"], []])] == [1, 0]


def test_from_nltk_keeps_awkward_names():
    top, comma = Nonterminal("a > b"), Nonterminal(",")
    grammar = earley.Grammar.from_nltk(CFG(top, [Production(top, [comma, "#"]), Production(comma, ["->"])]))
    assert grammar.parse(["->", "#"])[0].to_nltk() == nltk.Tree("a > b", [nltk.Tree(",", ["->"]), "#"])


def test_feature_rules_that_we_count_once_give_a_tree_each_as_in_nltk():
    grammar = FeatureGrammar.fromstring("S -> NP[CASE=nom]\nS -> NP\nNP[CASE=nom] -> 'we'")
    assert earley.nltk.FeatureChartParser(grammar).parse_all(["we"]) == nltk.FeatureChartParser(grammar).parse_all(
        ["we"]
    )
    assert earley.Grammar.from_nltk(grammar).parse("we").count == 1


def test_logic_terms_are_reduced_before_they_are_compared():
    grammar = FeatureGrammar.fromstring(r"""
        S[SEM=?s] -> A[SEM=?s] B[SEM=?s]
        A[SEM=<?f(ada)>] -> F[SEM=?f]
        F[SEM=<\x.run(x)>] -> 'runs'
        B[SEM=<run(ada)>] -> 'so'
        B[SEM=<run(bo)>] -> 'not'
    """)
    parser = earley.nltk.FeatureChartParser(grammar)
    assert [str(tree.label()["SEM"]) for tree in parser.parse(["runs", "so"])] == ["run(ada)"]
    assert parser.parse_all(["runs", "not"]) == []
