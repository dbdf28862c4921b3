"""Sentences with their constituents, read from Penn-style brackets and written back."""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

ROOTS = {"", "ROOT", "TOP", "VROOT", "S1"}


class Phrase(NamedTuple):
    label: str
    start: int
    end: int


class Arc(NamedTuple):
    """A token's dependency. The head is a position from 0, or -1 for the root."""

    head: int
    relation: str


@dataclass
class Sentence:
    """`tags` and `phrases` are empty if it has no tree. Each phrase comes after those that it holds."""

    words: list[str]
    tags: list[str]
    phrases: list[Phrase]
    # For each word, the position in the file's sentence of the token that it starts with.
    origins: list[int] = field(default_factory=list)
    # The dependencies of the file's tokens, if it has any.
    arcs: list[Arc] = field(default_factory=list)
    # The same tree with each hyphen as a token, if the file has it so.
    with_split_hyphens: "Sentence | None" = None

    def chains(self) -> dict[tuple[int, int], list[str]]:
        """The labels over each span that has any, from the lowest. A label counts once, so no NP stands alone over an NP."""
        chains: dict[tuple[int, int], list[str]] = {}
        for label, start, end in self.phrases:
            if label not in chains.setdefault((start, end), []):
                chains[start, end].append(label)
        return chains

    def without(self, places: set[int]) -> "Sentence":
        """The sentence without some of its words, and without the phrases that are then empty."""
        kept = [place for place in range(len(self.words)) if place not in places]
        moved = [0]
        for place in range(len(self.words)):
            moved.append(moved[-1] + (place not in places))
        phrases = [Phrase(label, moved[start], moved[end]) for label, start, end in self.phrases]
        return replace(
            self,
            words=[self.words[place] for place in kept],
            tags=[self.tags[place] for place in kept],
            phrases=[phrase for phrase in phrases if phrase.start < phrase.end],
            origins=[self.origins[place] for place in kept],
        )

    def brackets(self, word: str | None = None) -> str:
        """The tree under `TOP`, perhaps with one word in place of all."""
        pieces = [f"({tag} {word or own})" for tag, own in zip(self.tags, self.words, strict=True)]
        for (start, end), labels in self.chains().items():
            for label in labels:
                pieces[start] = f"({label} {pieces[start]}"
                pieces[end - 1] += ")"
        return f"(TOP {' '.join(pieces)})"


def without_function_tags(label: str) -> str:
    return label if label.startswith("-") else re.split("[-=|]", label)[0]


def read_trees(path: Path) -> Iterator[Sentence]:
    """The trees of a file, without their roots, their function tags and their empty elements.

    A tree that has a word with no tag of its own is skipped, with a note.
    """
    sentence = Sentence([], [], [])
    open_brackets: list[tuple[str, int]] = []
    is_sound = True
    leaf_or_bracket = r"\(([^\s()]+)\s+([^\s()]+)\s*\)|\(\s*([^\s()]*)|(\))|([^\s()]+)"
    text = path.read_text(encoding="utf-8-sig")
    for found in re.finditer(leaf_or_bracket, text):
        tag, word, label, closing, stray = found.groups()
        if stray or (label is None and not open_brackets):
            line = text.count("\n", 0, found.start()) + 1
            if not open_brackets:
                raise ValueError(f"{path}:{line}: {found.group()!r} stands outside any tree")
            if is_sound:
                print(f"note: {path}:{line}: {stray!r} has no tag, so its tree is skipped", file=sys.stderr)
            is_sound = False
        elif label is not None:
            open_brackets.append((without_function_tags(label), len(sentence.words)))
        elif closing:
            label, start = open_brackets.pop()
            if label not in ROOTS and start < len(sentence.words):
                sentence.phrases.append(Phrase(label, start, len(sentence.words)))
            if not open_brackets:
                if is_sound:
                    yield sentence
                sentence, is_sound = Sentence([], [], []), True
        elif tag != "-NONE-":
            sentence.origins.append(len(sentence.words))
            sentence.words.append(word)
            sentence.tags.append(re.sub(r"(?<=\w)[-=]\d+$", "", tag))
    if open_brackets:
        raise ValueError(f"{path}: the last tree is never closed")
