"""Paragraphs, cut into sentences."""

import earley
import pytest


def test_paragraphs_are_cut_into_sentences_that_parse() -> None:
    found = earley.sentences("A Heading\r\n\r\nMary slept. John\r\nslept. “Why?” she asked.")
    assert found == ["A Heading", "Mary slept.", "John slept.", "“Why?” she asked."]
    grammar = earley.Grammar("S -> ('Mary' | 'John') 'slept'")
    assert [grammar.parse(sentence).count for sentence in found] == [0, 1, 1, 0]


def test_only_text_is_taken() -> None:
    assert earley.sentences(" \n") == []
    with pytest.raises(TypeError):
        earley.sentences(["Mary slept."])  # type: ignore[arg-type]
