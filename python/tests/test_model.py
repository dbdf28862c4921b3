"""The built-in model of English."""

import copy
import math
import pickle
from pathlib import Path

import earley
import pytest

ROOT = Path(__file__).resolve().parents[2]
ENGLISH = earley.Grammar.from_model("english")
SENTENCES = [
    "I saw the man with the telescope.",
    "The council approved a plan for the new bridge on Tuesday.",
    "Old men and women who live alone often keep dogs.",
    "Lunch.",
]


def subtrees(tree):
    yield tree
    for child in tree.children:
        if not isinstance(child, str):
            yield from subtrees(child)


def test_a_preposition_has_both_its_sites():
    forest = ENGLISH.parse(SENTENCES[0])
    assert forest.is_pruned and forest.likely().is_pruned and "pruned" in repr(forest)
    assert {row["site"] for row in forest.sites()} == {"saw", "man"}
    assert not earley.Grammar.english().parse(SENTENCES[0]).is_pruned


@pytest.mark.parametrize("sentence", SENTENCES)
def test_no_tree_counts_twice_and_no_label_stands_alone_over_itself(sentence):
    forest = ENGLISH.parse(sentence)
    trees = forest.best(300)
    assert len({str(tree) for tree in trees}) == len(trees) == min(300, forest.count)
    for tree in trees:
        constituents = [(part.label, part.start, part.end) for part in subtrees(tree)]
        assert len(set(constituents)) == len(constituents)


def test_the_probabilities_of_the_readings_sum_to_one():
    forest = earley.Grammar.from_model(ROOT / "checks/fixtures/models/format-1").parse(
        "the otter saw a heron with a stick"
    )
    assert sum(math.exp(tree.log_probability) for tree in forest.best(1000)) == pytest.approx(1)


def test_a_mark_brings_back_what_was_pruned():
    forest = ENGLISH.parse("The price of bread rose sharply.")
    assert (3, 5) not in [(row["start"], row["end"]) for row in forest.constituents("ADJP")]
    narrowed = pickle.loads(pickle.dumps(forest.require(3, 5, "ADJP").forbid(0, 2, "NP")))
    for tree in narrowed.best(20):
        constituents = {(part.label, part.start, part.end) for part in subtrees(tree)}
        assert ("ADJP", 3, 5) in constituents and ("NP", 0, 2) not in constituents
    assert narrowed.count > 0 and narrowed.tokens == forest.tokens


def test_batches_and_reports_take_it():
    assert ENGLISH.count_all(SENTENCES, jobs=2) == [ENGLISH.parse(sentence).count for sentence in SENTENCES]
    assert "the model english" in ENGLISH.report(SENTENCES).html


@pytest.mark.parametrize("model", ["english", ROOT / "checks/fixtures/models/format-1"])
def test_it_pickles_by_name_and_copies(model):
    grammar = earley.Grammar.from_model(model)
    assert len(pickle.dumps(grammar)) < 1000
    for other in (pickle.loads(pickle.dumps(grammar)), copy.deepcopy(grammar)):
        assert other.parse("the otter saw a heron")[0] == grammar.parse("the otter saw a heron")[0]


def test_what_needs_a_grammar_says_why(tmp_path):
    for call in (
        lambda: ENGLISH.surprisal("Dogs bark."),
        lambda: ENGLISH.train(["Dogs bark."]),
        lambda: ENGLISH.parse("Dogs bark.", scores={}),
        lambda: ENGLISH.parse("Dogs bark.", start="NP"),
        lambda: earley.Grammar.from_model(tmp_path),
        ENGLISH.generate,
        ENGLISH.predictor,
    ):
        with pytest.raises(ValueError, match="model"):
            call()


def test_its_files_are_within_nine_megabytes():
    assert sum(file.stat().st_size for file in (ROOT / "crates/earley-model/english").iterdir()) <= 9_000_000


def test_all_trees_gives_the_wide_forest_and_pickles():
    wide = pickle.loads(pickle.dumps(earley.Grammar.from_model("english", all_trees=True)))
    assert wide.parse(SENTENCES[0]).count > ENGLISH.parse(SENTENCES[0]).count == 2


def test_a_forest_says_when_its_marks_made_the_model_parse_again():
    forest = ENGLISH.parse(SENTENCES[0])
    assert [forest.require(*mark).is_reparsed for mark in [(2, 7, "NP"), (3, 7, "VP")]] == [False, True]
