"""Chooses the text that is worth the teacher's time.

A student learns most from the constructions that users ask about, and from those that plain prose seldom has. They are
found roughly, by each word's commonest tag. The tags are Penn's, so in another treebank all sentences count alike.
"""

import random
from collections import Counter, defaultdict
from itertools import pairwise

from sentences import Sentence

# What each find adds to the worth of a sentence.
ANY_SENTENCE = 0.4
HARD_PREPOSITION = 1.0
RELATIVE_CLAUSE = 0.7
QUESTION_OR_COMMAND = 1.5
# Without this, a short sentence with a single find would beat all long ones.
EXTRA_WORDS = 10
# A made-up command is at most so long, and each verb starts at most so many.
WORDS_IN_A_COMMAND = 12
COMMANDS_FOR_A_VERB = 4


class RoughTagger:
    def __init__(self, trees: list[Sentence]) -> None:
        counts: dict[str, Counter[str]] = defaultdict(Counter)
        for tree in trees:
            for word, tag in zip(tree.words, tree.tags, strict=True):
                counts[word.lower()][tag] += 1
        self.commonest = {word: tags.most_common(1)[0][0] for word, tags in counts.items()}

    def tags(self, words: list[str]) -> list[str]:
        """Most unknown words are nouns."""
        return [self.commonest.get(word.lower(), "NN") for word in words]


def worth(words: list[str], tagger: RoughTagger) -> float:
    """How much a sentence teaches, for each word that the teacher must read."""
    tags = tagger.tags(words)
    total, has_verb = ANY_SENTENCE, False
    for word, (before, tag) in zip(words[1:], pairwise(tags), strict=True):
        has_verb = has_verb or before.startswith("VB")
        if tag in ("IN", "TO") and word not in ("of", "that") and before.startswith("NN") and has_verb:
            total += HARD_PREPOSITION
        elif tag in ("WDT", "WP", "WP$") or (word == "that" and before.startswith("NN")):
            total += RELATIVE_CLAUSE
    if "?" in words[-2:] or (tags[0] == "VB" and words[-1] in (".", "!")):
        total += QUESTION_OR_COMMAND
    return total / (len(words) + EXTRA_WORDS)


def made_up_commands(text: list[Sentence], tagger: RoughTagger) -> list[Sentence]:
    """From "You can book a room." comes "Book a room." Real commands start with only a few different verbs."""
    found: dict[str, list[Sentence]] = defaultdict(list)
    for sentence in text:
        words, tags = sentence.words, tagger.tags(sentence.words)
        for place in range(max(1, len(words) - WORDS_IN_A_COMMAND), len(words) - 3):
            verb = words[place]
            has_object = tags[place + 1] in ("DT", "PRP", "PRP$", "CD")
            may_be_a_verb = verb.isalpha() and verb.islower() and tags[place] in ("VB", "VBP", "NN")
            if tags[place - 1] in ("MD", "TO") and may_be_a_verb and has_object and words[-1] == ".":
                found[verb].append(Sentence([verb.capitalize(), *words[place + 1 :]], [], []))
    return [command for own in found.values() for command in own[:COMMANDS_FOR_A_VERB]]


def best_first(text: list[Sentence], trees: list[Sentence], seed: int) -> list[Sentence]:
    """The text and some commands, with the sentences that teach most at the start."""
    tagger, pick = RoughTagger(trees), random.Random(seed)
    # Some chance lets a few sentences of every kind through.
    ranked = sorted(text, key=lambda sentence: -worth(sentence.words, tagger) * pick.lognormvariate(0, 0.4))
    return made_up_commands(text, tagger) + ranked
