"""Attachments by head word, and the likely trees."""

import pickle

import earley
import pytest

GRAMMAR = """
S -> NP VP [1.0]
VP -> Verb NP [0.5] | VP PP [0.5]
NP -> 'owls' [0.3] | 'voles' [0.3] | 'claws' [0.3] | NP PP [0.1]
PP -> 'with' NP [1.0]
Verb -> 'catch' [1.0]
"""


@pytest.fixture
def forest():
    return earley.Grammar(GRAMMAR).parse("owls catch voles with claws")


def test_sites_are_the_rows_of_the_table(forest):
    rows = forest.sites()
    assert [(row["word"], row["object"], row["site"], row["site_position"], row["rank"]) for row in rows] == [
        ("with", "claws", "catch", 2, 1),
        ("with", "claws", "voles", 3, 2),
    ]
    assert [row["probability"] for row in rows] == pytest.approx([5 / 6, 1 / 6])
    assert forest.sites(sites=1) == forest.sites(min_probability=0.5) == rows[:1]
    assert {row["label"] for row in forest.sites(["PP", "NP"])} == {"PP", "NP"}
    assert "83%" in rows._repr_svg_()
    assert pickle.loads(pickle.dumps(rows)) == rows


def test_no_parse_has_no_sites_and_a_wrong_label_is_an_error(forest):
    assert earley.Grammar(GRAMMAR).parse("catch").sites() == []
    with pytest.raises(ValueError, match="no label QP"):
        forest.sites("QP")


def test_the_likely_trees(forest):
    assert [forest.likely(least).count for least in (0, 0.1, 0.2, 1)] == [2, 2, 1, 1]
    assert pickle.loads(pickle.dumps(forest.likely(0.2)))[0] == forest.best()[0]
    with pytest.raises(ValueError, match="infinitely many"):
        earley.Grammar("S -> S | 'a'").parse("a").likely(0.1)
