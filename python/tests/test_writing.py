"""What the package offers to the writers of grammars."""

from itertools import islice

import earley

SUMS = "E -> E '+' E | 'n'"


def test_precedence_ends_an_ambiguity():
    finding = earley.Grammar(SUMS).find_ambiguity()
    assert (finding.sentence, finding.searched_words, finding.record["ambiguity"]["count"]) == ("n + n + n", 4, 2)
    assert "the grammar:1:1: E -> E '+' E" in str(finding)

    settled = earley.Grammar(f"%right '+'\n{SUMS}")
    assert not settled.find_ambiguity(max_words=21)
    assert [str(tree) for tree in settled.parse("n + n + n")] == ["(E (E n) + (E (E n) + (E n)))"]
    assert settled.with_weights([0.5, 0.5]).parse("n + n + n").count == 1


def test_a_search_that_runs_out_of_time_says_how_far_it_got():
    finding = earley.Grammar("S -> 'a' S 'a' | 'b' S 'b' | 'c'").find_ambiguity(timeout=0.05)
    assert (finding.sentence, finding.record["search_ended"]) == (None, "limit")
    assert "timeout= raises" in str(finding)


def test_sentences_come_lazily():
    assert list(islice(earley.Grammar(SUMS).sentences(), 3)) == ["n", "n + n", "n + n + n"]
    assert list(earley.Grammar(SUMS).sentences(max_words=2)) == ["n"]


def test_fragments():
    forest = earley.Grammar(SUMS).parse("n + n + what")
    spans = [(piece["label"], piece["start"], piece["end"]) for piece in forest.fragments()]
    assert spans == [("E", 0, 3), (None, 3, 4), (None, 4, 5)]
    assert ">what<" in forest._repr_html_()
    assert earley.Grammar(SUMS).parse("n").fragments() == []


def test_a_linguists_list():
    results = earley.Grammar(SUMS).test(["n + n", "*n n", "* n", "n n"])
    assert [result["passed"] for result in results] == [True, True, False, False]


def test_a_notation_can_be_named_and_spaces_can_be_tokens():
    grammar = earley.Grammar('pair = "a" SP "b"', notation="abnf")
    assert grammar.notation == "abnf"
    assert grammar.parse("A b", tokens="exact").tokens == ["A", " ", "b"]
