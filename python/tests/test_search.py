"""Search, and the methods that trees share with NLTK's."""

import math
import pickle

import earley
import nltk
import pandas as pd
import pytest

MEAL = """
S -> NP VP
VP -> V NP | VP PP
NP -> N | NP PP | 'we'
PP -> P NP
V -> 'ate'
N -> 'rice' | 'beans' | 'chopsticks'
P -> 'with'
"""
DOUBLE_OBJECT = "VP < (/^VB/=verb $+ (NP $+ NP=thing))"


@pytest.fixture(scope="module")
def english():
    return earley.Grammar.from_model("english")


def test_a_match_has_the_share_of_its_trees():
    forest = earley.Grammar(MEAL).parse("we ate rice with beans with chopsticks")
    rows = forest.search("NP <1 NP=noun <2 (PP < P=phrase)")
    shares = {(row["noun_text"], row["phrase_position"]): row["probability"] for row in rows}
    assert shares == {("rice", 4): 0.6, ("rice with beans", 6): 0.2, ("beans", 6): 0.4}
    assert len(forest.search("NP <1 NP=noun <2 (PP < P=phrase)", min_probability=0.3)) == 2
    assert sum(len(tree.search("PP > VP")) for tree in forest) == 4


def test_lemmas_survive_marks_thresholds_and_pickles(english):
    forest = english.parse("She has given the children two knives.")
    tree = pickle.loads(pickle.dumps(forest[0]))
    for searched in (forest, forest.likely(), forest.require(3, 5), forest[0], tree, pickle.loads(pickle.dumps(tree))):
        [row] = searched.search(DOUBLE_OBJECT)
        assert (row["verb_lemma"], row["thing_lemma"], row["thing_position"]) == ("give", "knife", 7)
        assert [row["it_lemma"] for row in searched.search("VP=it <# VBZ")] == ["give"]


def test_a_faulty_pattern_and_a_missing_label(english):
    with pytest.raises(ValueError, match="at character 6 of the pattern"):
        english.parse("Otters swim.").search("VP < (NP")
    with pytest.warns(earley.GrammarWarning, match="no label NP-SBJ"):
        assert english.parse("Otters swim.").search("NP-SBJ") == []


def test_a_treebank_is_searched_from_a_file_or_from_trees(tmp_path):
    text = "(S (NP-SBJ (NNS Mice)) (VP (VBD ran)))"
    (tmp_path / "t.mrg").write_text(f"\n{text}\n")
    [row] = earley.search_trees("@NP=who ?< DT=the", tmp_path / "t.mrg")
    assert (row["file"], row["line"], row["who_lemma"], row["the"]) == (str(tmp_path / "t.mrg"), 2, "mouse", None)
    assert [row["sentence"] for row in earley.search_trees("VP", [nltk.Tree.fromstring(text)])] == ["Mice ran"]


def test_pos_and_subtrees_are_nltks():
    tree = earley.Grammar(MEAL + "PP -> 'at' N").parse("we ate rice at beans")[0]
    theirs = nltk.Tree.fromstring(str(tree))
    assert tree.pos() == theirs.pos()
    assert [part.to_nltk() for part in tree.subtrees()] == list(theirs.subtrees())
    phrases = [part.to_nltk() for part in tree.subtrees(lambda part: part.label == "NP")]
    assert phrases == list(theirs.subtrees(lambda part: part.label() == "NP"))


@pytest.mark.parametrize("all_trees", [False, True])
def test_only_a_whole_tree_of_a_model_has_a_probability(all_trees):
    tree = earley.Grammar.from_model("english", all_trees=all_trees).parse("I saw the man with the telescope.")[0]
    for whole in (tree, pickle.loads(pickle.dumps(tree))):
        assert 0 < math.exp(whole.log_probability) < 1
        part = whole.children[0]
        assert part.log_probability is None and pickle.loads(pickle.dumps(part)).log_probability is None


@pytest.mark.parametrize("empty", [None, math.nan, pd.NA])
def test_an_empty_cell_is_named_by_its_row(empty):
    column = pd.Series(["we ate rice", empty], index=["a1", "b7"], dtype=object)
    for method in (earley.Grammar(MEAL).parse_all, earley.Grammar(MEAL).count_all):
        with pytest.raises(TypeError, match="row 'b7' is empty"):
            method(column)
