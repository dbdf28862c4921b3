"""Head words in the trees of two treebanks, against what all head conventions agree on and against dependencies."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import earley
import pytest
from nltk import Tree

TREES_IN_A_GRAMMAR = 200

# So few trees lack some of the labels that the whole treebank's table names.
pytestmark = pytest.mark.filterwarnings("ignore:.*%head names")

# The position of a phrase's head word in its sentence, by the phrase's place in its tree.
Heads = dict[tuple[int, ...], int]


def cleaned(tree: Tree) -> Tree:
    """The tree without function tags and empty elements."""
    label = tree.label() if tree.label().startswith("-") else re.split("[-=|]", tree.label())[0]
    if isinstance(tree[0], str):
        return Tree(label, [] if label == "-NONE-" else [tree[0]])
    return Tree(label or "TOP", [child for child in map(cleaned, tree) if len(child) > 0])


def read_trees(path: Path) -> list[Tree]:
    return [cleaned(tree) for tree in Tree.fromstring(f"(ALL {path.read_text()})")]


def head_lines(trees: list[Tree], folder: Path) -> list[str]:
    path = folder / "trees.mrg"
    path.write_text("\n".join(tree.pformat(margin=10**9) for tree in trees))
    return [line for line in str(earley.Grammar.induce(path)).splitlines() if line.startswith("%head")]


def rules_of(tree: Tree, name: str) -> Iterator[str]:
    """Rules that make only this tree, with "w" for each word. Each node has an annotation of its own."""
    names = [f"{name}.{place}" for place in range(len(tree))]
    if isinstance(tree[0], str):
        yield f"<{tree.label()}^{name}> -> 'w'"
        return
    children = " ".join(f"<{child.label()}^{own}>" for child, own in zip(tree, names, strict=True))
    yield f"<{tree.label()}^{name}> -> {children}"
    for child, own in zip(tree, names, strict=True):
        yield from rules_of(child, own)


def heads_below(tree: earley.Tree, place: tuple[int, ...] = ()) -> Heads:
    # The first token is the tree's number, and no word of the sentence.
    heads = {place: tree.start + tree.head - 1}
    for index, child in enumerate(tree.children):
        if not isinstance(child, str):
            heads |= heads_below(child, (*place, index))
    return heads


def with_heads(trees: list[Tree], lines: list[str]) -> Iterator[tuple[Tree, Heads]]:
    for first in range(0, len(trees), TREES_IN_A_GRAMMAR):
        batch = list(enumerate(trees[first : first + TREES_IN_A_GRAMMAR]))
        choices = [f"Any -> '{number}' <{tree.label()}^{number}>" for number, tree in batch]
        rules = itertools.chain.from_iterable(rules_of(tree, str(number)) for number, tree in batch)
        grammar = earley.Grammar("\n".join(["%annotation '^'", *lines, *choices, *rules]))
        for number, tree in batch:
            forest = grammar.parse([str(number), *"w" * len(tree.leaves())])
            yield tree, heads_below(next(forest.trees()).children[1])


def spans(tree: Tree) -> dict[tuple[int, ...], list[int]]:
    """The positions of the words below each node."""
    below: dict[tuple[int, ...], list[int]] = {}
    for position, place in enumerate(tree.treepositions("leaves")):
        for length in range(len(place)):
            below.setdefault(place[:length], []).append(position)
    return below


def undisputed_head(tree: Tree, place: tuple[int, ...]) -> tuple[int, ...] | None:
    """The place of the word that a phrase with a PP in it must have as its head, if all conventions agree."""
    phrase = tree[place]
    labels = [child.label() for child in phrase if isinstance(child, Tree)]
    if "PP" not in labels[1:] or "CC" in labels:
        return None
    verbs = [index for index, label in enumerate(labels) if label.startswith("VB")]
    if phrase.label() == "VP" and len(verbs) == 1 and "VP" not in labels:
        return (*place, verbs[0])
    if phrase.label() == "NP" and labels[0] == "NP":
        tags = [child.label() for child in phrase[0]]
        if tags[-1].startswith("NN") and "CC" not in tags:
            return (*place, 0, len(tags) - 1)
    return None


@pytest.mark.parametrize("has_table", [True, False])
def test_sites_in_the_penn_treebank(data: Path, tmp_path: Path, has_table: bool) -> None:
    trees = read_trees(data / "wsj.mrg")
    agrees: Counter[bool] = Counter()
    for tree, heads in with_heads(trees, head_lines(trees, tmp_path) if has_table else []):
        below = spans(tree)
        for place, head in heads.items():
            if (word := undisputed_head(tree, place)) is not None:
                agrees[below[word] == [head]] += 1
    print(f"{agrees[True]} of {agrees.total()}")
    assert agrees.total() > 5000
    assert agrees[True] / agrees.total() > 0.99


def read_governors(path: Path) -> list[list[int]]:
    """For each word of each sentence, the position of the word that it depends on."""
    sentences = [[line.split("\t") for line in block.splitlines()] for block in path.read_text().strip().split("\n\n")]
    return [[int(row[6]) - 1 for row in rows if row[0].isdigit()] for rows in sentences]


def test_heads_against_dependencies(data: Path, tmp_path: Path) -> None:
    files = sorted((data / "open/gum").glob("*.test.mrg"))
    trees = [tree for path in files for tree in read_trees(path)]
    all_governors = [sentence for path in files for sentence in read_governors(path.with_suffix(".conllu"))]
    agrees: dict[str, Counter[bool]] = {label: Counter() for label in ("NP", "VP", "S", "SBAR", "ADJP", "ADVP")}
    for (tree, heads), governors in zip(with_heads(trees, head_lines(trees, tmp_path)), all_governors, strict=True):
        assert len(governors) == len(tree.leaves())
        for place, words in spans(tree).items():
            roots = [word for word in words if governors[word] not in words]
            if len(words) > 1 and len(roots) == 1 and tree[place].label() in agrees:
                agrees[tree[place].label()][roots == [heads[place]]] += 1
    shares = {label: counts[True] / counts.total() for label, counts in agrees.items()}
    print(shares)
    assert min(shares.values()) > 0.75
