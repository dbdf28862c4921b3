"""The sentences that a model learns from, and those that it is measured on."""

import warnings
from dataclasses import dataclass
from pathlib import Path

import earley
import penn
from dependencies import add_arcs
from features import plain
from sentences import Sentence, read_trees

# The work on a sentence grows with the square of its length, and few are longer.
MOST_WORDS = 64
# Neighbouring sentences are alike, so they are held out in blocks: one block in so many.
SENTENCES_IN_A_BLOCK = 25
BLOCKS_FOR_ONE_HELD_OUT = 8


@dataclass
class Corpus:
    trees: list[Sentence]
    # Trees of a kind of text that should not dominate. Each pass takes only a part of them.
    extra_trees: list[Sentence]
    held_out: list[Sentence]


def key(sentence: Sentence) -> str:
    """What two copies of a sentence share, however they were cut into tokens."""
    return "".join(filter(str.isalnum, "".join(map(plain, sentence.words)).lower()))


def trees_of(paths: list[Path], is_penn: bool) -> list[Sentence]:
    """A CoNLL-U file of the same name beside a treebank gives its dependencies."""
    trees: list[Sentence] = []
    for path in paths:
        own = list(read_trees(path))
        if path.with_suffix(".conllu").exists():
            add_arcs(own, path.with_suffix(".conllu"))
        trees += map(penn.conventional, own) if is_penn else own
    is_sound = penn.is_sound if is_penn else bool
    return [tree for tree in trees if 0 < len(tree.words) <= MOST_WORDS and is_sound(tree)]


def read_corpus(treebanks: list[Path], extra: list[Path], is_penn: bool, dev: list[Path] | None = None) -> Corpus:
    """Without `dev` files, some of the treebanks' own trees are held out."""
    if dev:
        return Corpus(trees_of(treebanks, is_penn), trees_of(extra, is_penn), trees_of(dev, is_penn))
    trees, held_out = list[Sentence](), list[Sentence]()
    for number, tree in enumerate(trees_of(treebanks, is_penn)):
        is_held_out = number // SENTENCES_IN_A_BLOCK % BLOCKS_FOR_ONE_HELD_OUT == BLOCKS_FOR_ONE_HELD_OUT - 1
        (held_out if is_held_out else trees).append(tree)
    if not held_out:
        raise ValueError(f"a model needs at least {SENTENCES_IN_A_BLOCK * BLOCKS_FOR_ONE_HELD_OUT} trees")
    return Corpus(trees, trees_of(extra, is_penn), held_out)


def read_text(lines: list[Path], prose: list[Path], words: list[str], known: list[Sentence]) -> list[Sentence]:
    """Each sentence of some plain text once, other than the known ones. `words` show how prose is to be cut."""
    cut = [line.split() for path in lines for line in earley.read_sentences(path)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", earley.GrammarWarning)
        cutter = earley.Grammar("%shapes\nS -> " + " | ".join(f'"{word}"' for word in words))
    for path in prose:
        sentences = earley.sentences(path.read_text(encoding="utf-8-sig"))
        cut += [cutter.parse(sentence).tokens for sentence in sentences]
    seen = {key(sentence) for sentence in known}
    found = []
    for sentence in (Sentence(tokens, [], []) for tokens in cut if 0 < len(tokens) <= MOST_WORDS):
        if key(sentence) not in seen:
            seen.add(key(sentence))
            found.append(sentence)
    return found
