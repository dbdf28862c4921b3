"""`earley search --trees` against pytregex and NLTK's tgrep, and the lemmas against GUM's."""

import csv
import re
from pathlib import Path

import pytest
from conftest import ROOT, answers, earley
from nltk import ParentedTree, Tree, tgrep
from pytregex.tree import Tree as TregexTree
from pytregex.tregex import TregexPattern

LINES = Path(__file__).with_name("tregex_patterns.txt").read_text(encoding="utf-8").splitlines()
CASES = [line.partition("\t")[::2] for line in LINES if not line.startswith("#")]
FOR_TGREP = [(ours, ours if theirs == "=" else theirs) for ours, theirs in CASES if theirs]
# The other two tools take seconds for each pattern on the whole treebank.
EVERY = 16
# Its time grows with the square of the number of trees that pytregex is given at once.
TREES_AT_ONCE = 50


@pytest.fixture(scope="module")
def lines(data):
    trees = Tree.fromstring(f"(ALL {(data / 'wsj.mrg').read_text()})")
    written = [Tree("ROOT", tree).pformat(margin=10**9) for tree in list(trees)[::EVERY]]
    # Unlike Tregex, pytregex does not take NP=2 for an NP.
    return [re.sub(r"=(\d)", r"-\1", line) for line in written]


def ours(pattern, lines):
    found = answers("search", "-q", "--trees", pattern, lines=lines)
    return [(answer["line"], match) for answer in found for match in answer["matches"]]


def place(line, node):
    return line, node["label"], node["start"], node["end"]


def for_pytregex(lines):
    """The trees, in which each node knows its line, label and span."""
    trees = [next(TregexTree.fromstring(line)) for line in lines]

    def visit(line, node, start):
        end = start + (not node.children)
        for child in node.children:
            end = visit(line, child, end)
        node.place = (line, node.label, start, end)
        return end

    for line, tree in enumerate(trees, 1):
        visit(line, tree, 0)
    return lines, trees


@pytest.fixture(scope="module")
def tregex_trees(lines):
    """pytregex finds no heads under labels with function tags, as Tregex does. So it gets trees without those too."""
    plain = [re.sub(r"\(([A-Z]+)[-=|][^ ]*", r"(\1", line) for line in lines]
    return {"tagged": for_pytregex(lines), "plain": for_pytregex(plain)}


def test_there_are_enough_patterns():
    assert len(CASES) >= 100 and len(FOR_TGREP) >= 60


@pytest.mark.parametrize("pattern", [pattern for pattern, _ in CASES])
def test_pytregex_finds_the_same_nodes(pattern, tregex_trees):
    lines, trees = tregex_trees["plain" if "#" in pattern else "tagged"]
    firsts, named = set(), {name: set() for name in re.findall(r"(?<=[\w/])=(\w+)", pattern)}
    for start in range(0, len(trees), TREES_AT_ONCE):
        peer = TregexPattern(pattern)
        nodes = peer.findall(trees[start : start + TREES_AT_ONCE])
        firsts |= {node.place for node in nodes}
        for name in named if nodes else ():
            named[name] |= {node.place for node in peer.get_nodes(name)}
    found = ours(pattern, lines)
    assert firsts
    assert named or {place(line, match) for line, match in found} == firsts
    for name, expected in named.items():
        assert {place(line, match["nodes"][name]) for line, match in found if name in match["nodes"]} == expected


@pytest.fixture(scope="module")
def tgrep_trees(lines):
    """tgrep cannot follow a relation from a word, so each word becomes a node over nothing."""
    return [ParentedTree.fromstring(re.sub(r" ([^ ()]+)\)", r" (\1))", line)) for line in lines]


@pytest.mark.parametrize(("pattern", "theirs"), FOR_TGREP)
def test_tgrep_finds_the_same_nodes(pattern, theirs, lines, tgrep_trees):
    expected = set()
    for line, (tree, paths) in enumerate(zip(tgrep_trees, tgrep.tgrep_positions(theirs, tgrep_trees), strict=True), 1):
        words = [path for path in tree.treepositions() if not len(tree[path])] if paths else []
        for path in paths:
            covered = [number for number, word in enumerate(words) if word[: len(path)] == path]
            expected.add((line, tree[path].label(), covered[0], covered[-1] + 1))
    assert expected and {place(line, match) for line, match in ours(pattern, lines)} == expected


@pytest.mark.parametrize(
    ("pattern", "texts"),
    [
        # Neither peer has these parts of Tregex, so the answers were worked out from its manual.
        ("NP=it < NN : (S < =it)", ["the dog"]),
        ("NP=it >> (S < (NP !== =it))", ["a cat", "*T*-1"]),
        ("NP [< PRP | < -NONE-]", ["*T*-1"]),
        ("(DT < a) | (DT < the)", ["the", "a"]),
        (r"/^WH.*-([0-9]+)$/#1%i $+ (S << /^\*T\*-([0-9]+)$/#1%i)", ["that"]),
        (r"/^WH.*-([0-9]+)$/#1%i $+ (S << /^\*T\*(-)/#1%i)", []),
        ("VP > (S > _ROOT_)", ["saw a cat that *T*-1 ran"]),
        ("@NP=it < @~it", ["a cat that *T*-1 ran"]),
        # pytregex takes this one, but ignores its second negation.
        ("NP !<, DT !< NN", ["*T*-1"]),
        ("NP < (__=first $+ ~first)", []),
    ],
)
def test_the_rest_of_the_language(pattern, texts):
    relative = "(SBAR (WHNP-1 (WDT that)) (S (NP (-NONE- *T*-1)) (VP (VBD ran))))"
    tree = f"( (S (NP (DT the) (NN dog)) (VP (VBD saw) (NP-OBJ (NP (DT a) (NN cat)) {relative}))))"
    assert [match["text"] for _, match in ours(pattern, [tree])] == texts


def test_a_link_asks_for_the_same_label():
    # pytregex ignores the link, and finds the second phrase too.
    tree = "(S (NP (NN owls) (CC and) (NN mice)) (NP (NN black) (CC and) (JJ white)))"
    assert [match["text"] for _, match in ours("NP < (__=first $+ (CC $+ ~first))", [tree])] == ["owls and mice"]


def test_lemmas_agree_with_gum(data):
    """The tags are GUM's own. `pytest -s` prints the figures."""
    words = []
    for file in sorted((data / "open/gum").glob("*.test.conllu")):
        rows = [line.split("\t") for line in file.read_text(encoding="utf-8").splitlines()]
        words += [row for row in rows if row[0].isdigit() and row[4][:2] in ("NN", "VB") and "(" not in row[1]]
    words = [row for row in words if ")" not in row[1] and " " not in row[1]]
    table = earley(
        "search", "-q", "--trees", "__=it < __", "--format", "csv", lines=[f"({row[4]} {row[1]})" for row in words]
    )
    lemmas = [row["it_lemma"] for row in csv.DictReader(table.splitlines())]
    for kind in ("NN", "VB"):
        right = [lemma == row[2].lower() for lemma, row in zip(lemmas, words, strict=True) if row[4].startswith(kind)]
        print(f"{kind}: {sum(right) / len(right):.2%} of {len(right)}")
        assert sum(right) / len(right) >= 0.98


def test_both_models_have_the_same_lemmas():
    folders = ("earley-model/english", "earley-english-large/model")
    small, large = ((ROOT / "crates" / folder / "lemmas.txt").read_bytes() for folder in folders)
    assert small == large
