"""Head words."""

import pickle

import earley

RULES = "S -> NP VP Gap\nNP -> 'the' 'New York' 'train'\nVP -> 'has' VP | 'left'\nGap -> ''"


def test_a_head_is_a_position_among_the_leaves() -> None:
    tree = next(earley.Grammar(RULES).parse("the New York train has left").trees())
    assert tree.leaves()[tree.head] == "left"
    assert [child.head for child in tree.children] == [2, 1, None]


def test_a_pickled_grammar_keeps_its_head_lines() -> None:
    grammar = pickle.loads(pickle.dumps(earley.Grammar(f"%head VP left 'has'\n{RULES}")))
    assert next(grammar.parse("the New York train has left").trees()).head == 3
