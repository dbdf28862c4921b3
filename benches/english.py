"""The built-in model beside spaCy's small one: brackets, attachments, confidence and speed.

`$SPACY_PYTHON` names a Python that has spaCy and `en_core_web_sm`, if this one does not.
"""

import json
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path

import measure
from confidence import Answer, gap, plot
from nltk import Tree
from workloads import write_lines

PASSES = 3
MOST_WORDS = 40
MODEL = ("-m", "english", "-q", "-j", 1, "--tokens", "whitespace")


@dataclass
class Gold:
    words: list[str]
    # For each doubtful preposition, by its place from 0, the place of the word that it attaches to.
    sites: dict[int, int]


def plain(tree: Tree) -> Tree | None:
    """The tree without its function tags and empty elements."""
    if isinstance(tree[0], str):
        return None if tree.label() == "-NONE-" else tree
    children = [child for child in map(plain, tree) if child is not None]
    return Tree(re.split("[-=|]", tree.label())[0] or "TOP", children) if children else None


def doubtful_sites(tree: Tree) -> dict[int, int]:
    """The sites on which all conventions for heads agree, of the prepositions that follow both a verb and a noun."""
    words, tags = zip(*tree.pos(), strict=True)
    paths = [path[:-1] for path in tree.treepositions("leaves")]
    found = {}
    for place, path in enumerate(paths):
        starts_phrase = len(path) > 2 and path[-1] == 0 and path[-2] > 0 and tree[path[:-1]].label() == "PP"
        is_doubtful = tags[place - 1].startswith("NN") and any(tag.startswith("VB") for tag in tags[:place])
        if not (starts_phrase and is_doubtful and tags[place] in ("IN", "TO") and words[place].lower() != "of"):
            continue
        above = path[:-2]
        parent, first = tree[above], tree[above][0]
        verbs = [number for number in range(path[-2]) if parent[number].label().startswith("VB")]
        is_plain_noun = first.label() == "NP" and first[-1].label().startswith("NN")
        if parent.label() == "VP" and len(verbs) == 1:
            found[place] = paths.index((*above, verbs[0]))
        elif parent.label() == "NP" and is_plain_noun and not any(child.label() == "CC" for child in first):
            found[place] = paths.index((*above, 0, len(first) - 1))
    return found


def read_gold(path: Path) -> list[Gold]:
    trees = map(plain, Tree.fromstring(f"(ALL {path.read_text(encoding='utf-8')})"))
    short = [tree for tree in trees if tree is not None and len(tree.leaves()) <= MOST_WORDS]
    return [Gold(tree.leaves(), doubtful_sites(tree)) for tree in short]


def our_answers(output: str, golds: list[Gold]) -> list[Answer]:
    answers = []
    for line, gold in zip(output.splitlines(), golds, strict=True):
        tops = {word["position"] - 1: word["sites"][0] for word in json.loads(line)["attachments"] if word["sites"]}
        for place, site in gold.sites.items():
            top = tops.get(place, {"probability": 0, "position": 0})
            answers.append(Answer(top["probability"], top["position"] - 1 == site))
    return answers


def compare(name: str, treebank: Path, folder: Path) -> list[Answer]:
    # A backslash at the end of a word would be taken for the escape of the bracket after it.
    treebank = write_lines(folder / "gold.mrg", [treebank.read_text(encoding="utf-8").replace("\\)", "\\ )")])
    golds = read_gold(treebank)
    text = write_lines(folder / "english.txt", [" ".join(gold.words) for gold in golds])
    spacy = (os.environ.get("SPACY_PYTHON", sys.executable), measure.HERE / "peers/time_spacy.py", text)
    ours, theirs, parser_alone = [], [], []
    for _ in range(PASSES):
        ours.append(measure.execute(measure.EARLEY, "attachments", *MODEL, "--format", "jsonl", text))
        theirs.append(measure.self_timed("spaCy", *spacy, "whole"))
        parser_alone.append(measure.self_timed("spaCy", *spacy, "parser"))

    answers = our_answers(ours[0][0], golds)
    heads = [line.split(",") for line in theirs[0].answers]
    right = sum(
        int(own[place]) == site for own, gold in zip(heads, golds, strict=True) for place, site in gold.sites.items()
    )
    print(f"\n{name}: {len(golds)} sentences, {len(answers)} doubtful prepositions")
    print(f"  earley: {sum(answer.is_right for answer in answers) / len(answers):.1%} right, gap {gap(answers):.3f}")
    print(f"    {len(golds) / min(run[1] for run in ours):.0f} sentences a second, {ours[0][2]:.0f} MB")
    print(f"  {theirs[0].tool}: {right / len(answers):.1%} right")
    print(f"    {len(golds) / min(run.parse for run in theirs):.0f} sentences a second, {theirs[0].megabytes:.0f} MB")
    print(f"    its parser alone: {len(golds) / min(run.parse for run in parser_alone):.0f} sentences a second")
    evaluate = ("evaluate", "-m", "english", "--consensus", "--max-words", MOST_WORDS, treebank)
    bracket_scores, _, _ = measure.execute(measure.EARLEY, *evaluate)
    print(bracket_scores)
    return answers


def english(data: Path, folder: Path) -> None:
    treebanks = {"Newspaper": data / "wsj.mrg", "Web text": data / "ewt/trees.mrg"}
    answers = {name: compare(name, treebank, folder) for name, treebank in treebanks.items()}
    (measure.HERE.parent / "docs/images/confidence.svg").write_text(plot(answers), encoding="utf-8")
    runs = [measure.execute(measure.EARLEY, "attachments", "-s", "I saw the man with the telescope.") for _ in range(9)]
    print(f"One sentence from a cold start: {min(run[1] for run in runs):.3f} s, {runs[0][2]:.0f} MB")
