"""Scores for spans, from dicts and from arrays."""

import math
import pickle

import earley
import numpy as np
import pytest

PLAIN = earley.Grammar("S -> S S | N\nN -> 'a'")
WEIGHTED = earley.Grammar("S -> S S [0.5] | N [0.5]\nN -> 'a' [1]")
LEFT, RIGHT = "(S (S (S (N a)) (S (N a))) (S (N a)))", "(S (S (N a)) (S (S (N a)) (S (N a))))"


def array_for(tokens, **cells):
    array = np.zeros((tokens + 1, tokens + 1, 2), dtype=np.float32)
    for name, score in cells.items():
        array[int(name[1]), int(name[2]), "NS".index(name[0])] = score
    return array


@pytest.mark.parametrize(("grammar", "of_rules"), [(PLAIN, 0), (WEIGHTED, 5 * math.log(0.5))])
@pytest.mark.parametrize(
    "given",
    [
        {"scores": {("S", 1, 3): 1000, ("S", 0, 2): 999}},
        {"scores": array_for(3, S13=1000, S02=999), "labels": ["N", "S"]},
        {"scores": np.asfortranarray(array_for(3, S13=1000, S02=999)[:, :, ::-1]), "labels": ("S", "N")},
    ],
)
def test_every_answer_and_its_pickle_has_the_scores(grammar, of_rules, given):
    first = grammar.parse(["a", "a", "a"], **given)
    likelier = 1 / (1 + math.exp(-1))
    for forest in (first, pickle.loads(pickle.dumps(first))):
        assert forest.count == 2
        assert [str(tree) for tree in forest.best(2)] == [RIGHT, LEFT]
        assert str(forest.consensus()) == RIGHT
        assert forest.log_probability == pytest.approx(1000 + of_rules - math.log(likelier))
        assert forest.require(0, 2).log_probability == pytest.approx(999 + of_rules)
        assert forest.likely(0.5).count == 1
        held = {(row["start"], row["end"]): row["probability"] for row in forest.constituents("S")}
        assert held[1, 3] == pytest.approx(likelier)
        assert pickle.loads(pickle.dumps(forest[0])).log_probability == pytest.approx(1000 + of_rules)


@pytest.mark.parametrize(
    "given",
    [
        {"scores": {("S", 0, 2): None}},
        {"scores": {("S", np.int64(0), 2): -math.inf}},
        {"scores": array_for(3, S02=-np.inf, S20=np.nan, S11=np.inf), "labels": ["N", "S"]},
        {"scores": np.ma.masked_equal(array_for(3, S02=1), 1), "labels": ["N", "S"], "others": None},
    ],
)
def test_a_mask_rules_a_constituent_out(given):
    assert [str(tree) for tree in WEIGHTED.parse("a a a", **given)] == [RIGHT]


def test_others_covers_parts_of_speech_too():
    assert PLAIN.parse("a", scores={("S", 0, 1): 1}, others=0.5).log_probability == pytest.approx(1.5)
    assert "the scores allow" in PLAIN.parse("a", scores={("S", 0, 1): 1}, others=None).error


def test_a_forest_does_not_follow_later_changes_to_the_array():
    array = array_for(3).astype(float)
    forest = WEIGHTED.parse("a a a", scores=array, labels=["N", "S"])
    array[0, 2] = -np.inf
    assert forest.count == 2


@pytest.mark.parametrize(
    ("scores", "words"),
    [
        ({("X", 0, 1): 0}, "no label X"),
        ({("S", 0, 4): 0}, "outside"),
        ({("S", -1, 2): 0}, "outside"),
        ({("S", 2, 1): 0}, "no words"),
        ({("S", 0, 2): math.nan}, "NaN"),
        ({("S", 0, 2): math.inf}, "inf"),
        (array_for(3, S02=np.nan), "S from 0 to 2"),
        (array_for(4), "for 4 tokens"),
        (np.zeros((4, 4, 3)), "shape"),
    ],
)
def test_bad_scores_raise_alone_and_are_refused_in_a_batch(scores, words):
    with pytest.raises(ValueError, match=words):
        PLAIN.parse("a a a", scores=scores, labels=["N", "S"])
    batch = {"scores": [scores, array_for(3, S02=-np.inf)], "labels": ["N", "S"]}
    bad, good = PLAIN.parse_all(["a a a"] * 2, **batch)
    assert (bad.status, good.count) == ("refused", 1) and words in bad.error
    assert PLAIN.count_all(["a a a"] * 2, **batch) == [None, 1]


def test_a_long_batch_keeps_each_sentence_with_its_scores():
    forests = PLAIN.parse_all(("a" for _ in range(300)), scores=({("N", 0, 1): score} for score in range(300)))
    assert [forest.log_probability for forest in forests] == pytest.approx(list(range(300)))


@pytest.mark.parametrize(("count", "words"), [(1, "fewer"), (3, "more")])
def test_a_batch_needs_scores_for_each_sentence(count, words):
    with pytest.raises(ValueError, match=words):
        PLAIN.count_all(["a", "a"], scores=[{}] * count)


def test_slips_are_refused():
    for given, words in [
        ({"scores": array_for(1)}, "needs labels"),
        ({"scores": array_for(1) > 0, "labels": ["N", "S"]}, "numpy.where"),
        ({"scores": {(0, 1, "S"): 0}}, "label, start, end"),
        ({"others": None}, "go with scores"),
    ]:
        with pytest.raises(TypeError, match=words):
            PLAIN.parse("a", **given)
    with pytest.raises(TypeError, match="take scores"):
        WEIGHTED.surprisal("a", scores={})
    with pytest.raises(ValueError, match="without features"):
        earley.Grammar("S[N=a] -> 'a'").parse("a", scores={})


@pytest.mark.parametrize("huge", [-1e9, 1e12, -1e15])
def test_a_huge_score_that_all_trees_share_leaves_the_entropy(huge):
    assert PLAIN.parse("a a a a", scores={}, others=huge).entropy == pytest.approx(math.log2(5))
    forest = WEIGHTED.parse("a a a", scores={("S", 0, 3): huge, ("S", 0, 2): math.log(3)})
    assert forest.entropy == pytest.approx(-0.75 * math.log2(0.75) - 0.25 * math.log2(0.25))


@pytest.mark.parametrize(
    "given",
    [
        {"scores": {("S", 0, 1): False}},
        {"scores": {("S", 0, 1): np.False_}},
        {"scores": {}, "others": False},
        {"scores": array_for(1), "labels": {"S": 1, "N": 0}},
        {"scores": array_for(1), "labels": {"S", "N"}},
    ],
)
def test_what_could_be_meant_in_two_ways_is_refused(given):
    with pytest.raises(TypeError):
        PLAIN.parse("a", **given)
