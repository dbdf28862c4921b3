"""Text is not always as tidy as a treebank's, so each pass of training sees a few sentences as people also type them."""

import random
from dataclasses import replace

from sentences import Sentence

WITH_SPLIT_HYPHENS = 0.25
WITHOUT_THE_FULL_STOP = 0.06
IN_SMALL_LETTERS = 0.04


def varied(tree: Sentence, pick: random.Random) -> Sentence:
    if pick.random() < WITH_SPLIT_HYPHENS and tree.with_split_hyphens:
        tree = tree.with_split_hyphens
    if pick.random() < WITHOUT_THE_FULL_STOP and len(tree.words) > 1 and tree.words[-1] == ".":
        tree = tree.without({len(tree.words) - 1})
    if pick.random() < IN_SMALL_LETTERS:
        # A treebank's spelling of a bracket, such as -LRB-, must stay as it is.
        tree = replace(tree, words=[word if word.startswith("-") else word.lower() for word in tree.words])
    return tree
