"""Surprisal, entropy and training."""

import math

import earley
import pytest

LIST = earley.Grammar("S -> 'a' S [0.25] | 'b' [0.5] | 'New York' [0.125] | 'New Delhi' [0.125]")


def test_a_sentence_and_a_token_at_a_time_agree():
    whole = LIST.surprisal("a New York", next=1)
    assert [word["surprisal"] for word in whole.words] == pytest.approx([2, 2, 1])
    assert (whole.end_surprisal, whole.words[2]["next"]) == (0, [{"word": None, "probability": 1}])
    assert whole.to_svg(LIST.surprisal(["b"])).count('class="dot"') == 6

    predictor = LIST.predictor()
    assert predictor.next(1) == [{"word": "b", "probability": pytest.approx(0.5)}]
    assert [predictor.push(word)["surprisal"] for word in ("a", "New")] == pytest.approx([2, 2])
    assert ([word["word"] for word in predictor.next()], predictor.end_surprisal) == (["Delhi", "York"], None)
    assert predictor.push("Delhi")["log_prefix"] == pytest.approx(math.log(1 / 32))
    assert predictor.end_surprisal == 0
    assert predictor.push("a")["surprisal"] is None


def test_surprisal_needs_a_distribution_and_obeys_the_limits():
    with pytest.raises(earley.GrammarError, match="weights"):
        earley.Grammar("S -> 'a'").surprisal("a")
    with pytest.raises(earley.LimitError):
        LIST.surprisal("a " * 1000, max_memory="20K")


def test_entropy():
    pairs = earley.Grammar("S -> S S [0.5] | 'a' [0.5]")
    assert (pairs.parse("a a a a").entropy, pairs.parse("b").entropy) == (pytest.approx(math.log2(5)), None)


def test_training():
    passes = []
    with pytest.warns(earley.GrammarWarning, match="1 of 5"):
        trained = earley.Grammar("S -> 'a' | 'b'").train(["a", "a", ["a"], "b", "c"], progress=passes.append)
    assert [rule.weight for rule in trained.rules()] == pytest.approx([0.75, 0.25])
    assert passes[-1]["log_likelihood"] == pytest.approx(3 * math.log(0.75) + math.log(0.25))


def test_meanings_and_resolved_labels():
    grammar = earley.Grammar(r"""
        S[SEM=<?p(?a)>] -> N[SEM=?a, NUM=?n] V[SEM=?p, NUM=?n]
        N[SEM=<ada>, NUM=sg] -> 'ada'
        V[SEM=<\x.leave(x)>, NUM=?n] -> 'left'
    """)
    forest = grammar.parse("ada left")
    assert forest.meanings() == [{"value": "leave(ada)", "trees": 1}]
    assert forest[0].children[1].resolved().label == r"V[NUM=sg,SEM=<\x.leave(x)>]"
    assert grammar.parse("ada").meanings() == []
    with pytest.raises(earley.GrammarError, match="did you mean SEM"):
        forest.meanings("sem")
