"""Brings English treebanks to the conventions of the Penn Treebank's Wall Street Journal trees.

Later treebanks bracket the inside of a noun phrase (`NML`), make tokens of hyphens, and tag "to" as a preposition.
"""

from dataclasses import replace

from sentences import Sentence, without_function_tags

# These hold notes of transcribers, false starts and citations, which are no part of a sentence's structure.
DROPPED_WITH_THEIR_WORDS = {"CODE", "SU", "EDITED", "CIT"}
DROPPED_BRACKETS = {"NML", "TITLE", "HEADING", "CAPTION"}
RENAMED_TAGS = {"AFX": "JJ", "HYPH": ":", "NFP": ":", "XX": "SYM", "-LSB-": "-LRB-", "-RSB-": "-RRB-"}


def is_sound(sentence: Sentence) -> bool:
    """A parser's trees can have a phrase's label in place of a tag."""
    return not any(without_function_tags(tag) in ("NP", "PP", "S", "VP") for tag in sentence.tags)


def conventional(sentence: Sentence) -> Sentence:
    dropped = {place for place, tag in enumerate(sentence.tags) if tag in DROPPED_WITH_THEIR_WORDS}
    for label, start, end in sentence.phrases:
        if label in DROPPED_WITH_THEIR_WORDS:
            dropped.update(range(start, end))
    sentence = sentence.without(dropped)
    runs = hyphenated_words(sentence)
    with_split_hyphens = relabelled(sentence) if runs else None
    # Joining from the right leaves the earlier positions as they are.
    for start, end in reversed(runs):
        sentence = joined(sentence, start, end)
    return replace(relabelled(sentence), with_split_hyphens=with_split_hyphens)


def relabelled(sentence: Sentence) -> Sentence:
    words_and_tags = zip(sentence.words, sentence.tags, strict=True)
    tags = ["TO" if word.lower() == "to" else RENAMED_TAGS.get(tag, tag) for word, tag in words_and_tags]
    phrases = [phrase for phrase in sentence.phrases if phrase.label not in DROPPED_BRACKETS]
    return replace(sentence, tags=tags, phrases=phrases)


def hyphenated_words(sentence: Sentence) -> list[tuple[int, int]]:
    """The spans of runs such as `state - of - the - art`."""
    runs: list[tuple[int, int]] = []
    for place in range(1, len(sentence.words) - 1):
        is_between_words = sentence.words[place - 1][-1].isalnum() and sentence.words[place + 1][0].isalnum()
        if sentence.tags[place] == "HYPH" and is_between_words:
            start = runs.pop()[0] if runs and runs[-1][1] == place else place - 1
            runs.append((start, place + 2))
    return runs


def joined(sentence: Sentence, start: int, end: int) -> Sentence:
    """The sentence with these tokens as one word. Phrases that would start or end inside it are dropped."""
    whole = [phrase for phrase in sentence.phrases if not (start < phrase.start < end or start < phrase.end < end)]
    own = [phrase for phrase in whole if (phrase.start, phrase.end) == (start, end)]
    parent = next(
        (phrase for phrase in whole if phrase.start <= start and end <= phrase.end and phrase not in own), None
    )
    is_modifier = parent is not None and parent.label in ("NP", "NML") and end < parent.end
    is_modifier = is_modifier and not any(phrase.label == "NP" for phrase in own)

    parts = sentence.tags[start:end:2]
    tag = parts[-1]
    is_adjective = any(phrase.label == "ADJP" for phrase in own) or (is_modifier and bool(own))
    if is_adjective and not tag.startswith("NNP") and set(parts) != {"CD"}:
        tag = "JJ"
    elif tag in ("RP", "IN", "RB") and any(phrase.label == "NP" for phrase in own):
        tag = "NN"

    words, tags = list(sentence.words), list(sentence.tags)
    words[start], tags[start] = "".join(words[start:end]), tag
    phrases = [phrase for phrase in whole if not (is_modifier and phrase in own)]
    return replace(sentence, words=words, tags=tags, phrases=phrases).without(set(range(start + 1, end)))
