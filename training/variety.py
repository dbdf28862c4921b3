"""Text is not always as tidy as a treebank's, so each pass of training sees a few sentences as people also type them."""

import random
import re
from dataclasses import replace

from features import plain
from sentences import Sentence
from spans import Example, Inventory

WITH_SPLIT_HYPHENS = 0.25
WITHOUT_THE_FULL_STOP = 0.06
IN_SMALL_LETTERS = 0.04
WITH_CURLY_QUOTES = 0.5
# For a tag and a straight quotation mark, the curly one.
CURLY = {("``", '"'): "“", ("''", '"'): "”", ("``", "'"): "‘", ("''", "'"): "’", ("POS", "'"): "’"}


def in_small_letters(words: list[str]) -> list[str]:
    """A treebank's spelling of a bracket, such as -LRB-, must stay as it is."""
    return [word if word.startswith("-") else word.lower() for word in words]


def varied(tree: Sentence, pick: random.Random) -> Sentence:
    if pick.random() < WITH_SPLIT_HYPHENS and tree.with_split_hyphens:
        tree = tree.with_split_hyphens
    if pick.random() < WITHOUT_THE_FULL_STOP and len(tree.words) > 1 and tree.words[-1] == ".":
        tree = tree.without({len(tree.words) - 1})
    if pick.random() < IN_SMALL_LETTERS:
        tree = replace(tree, words=in_small_letters(tree.words))
    return tree


def varied_text(sentence: Sentence, pick: random.Random) -> Sentence:
    """The changes to a sentence's tokens, for text that a teacher has yet to label."""
    words = sentence.words
    if pick.random() < WITH_SPLIT_HYPHENS:
        words = [part for word in words for part in re.split(r"(?<=[^\W\d])(-)(?=[^\W\d])", word)]
    if pick.random() < WITHOUT_THE_FULL_STOP and len(words) > 1 and words[-1] == ".":
        words = words[:-1]
    return Sentence(words, [], [])


def respelled(example: Example, inventory: Inventory, pick: random.Random) -> Example:
    """The changes to an example that keep its tokens, and so what the teacher said of them."""
    words, is_curly = list(example.words), pick.random() < WITH_CURLY_QUOTES
    for place, word in enumerate(map(plain, words)):
        if word in ("'", '"'):
            tag = inventory.tags[example.tags[place].argmax()]
            words[place] = CURLY.get((tag, word), word) if is_curly else word
    return replace(example, words=in_small_letters(words) if pick.random() < IN_SMALL_LETTERS else words)
