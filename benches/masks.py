"""How much work a mask saves: `attachments` with the gold constituents and as many wrong ones, and with no mask."""

import json
import random
import re
from pathlib import Path

import measure
from nltk import Tree
from workloads import write_lines

PASSES = 3
MOST_WORDS = 40

Constituent = tuple[str, int, int]


def gold(tree: Tree, words: list[str]) -> list[Constituent]:
    """The constituents of a tree as `induce --robust` reads it. Its words are added to `words`."""
    start = len(words)
    found: list[Constituent] = []
    if tree.label() == "-NONE-":
        return found
    for child in tree:
        if isinstance(child, Tree):
            found += gold(child, words)
        else:
            words.append(child)
    label = tree.label() if isinstance(tree[0], str) else re.split("[-=|]", tree.label())[0] or "TOP"
    return [*found, (label, start, len(words))] if len(words) > start else found


def with_wrong_ones(right: set[Constituent], labels: list[list[str]], pick: random.Random) -> set[Constituent]:
    """Adds a wrong part of speech for each word, and a wrong phrase for each right one. `labels` has those two kinds."""
    words = max(end for _, _, end in right)
    allowed = set(right)
    for place in range(len(right)):
        while len(allowed) == len(right) + place:
            start, end = (place, place + 1) if place < words else sorted(pick.sample(range(words + 1), 2))
            allowed.add((pick.choice(labels[place >= words]), start, end))
    return allowed


def workload(data: Path, folder: Path) -> tuple[Path, Path, Path]:
    """A grammar from the first 3,500 trees, and the later sentences with no mask and with one."""
    trees = list(Tree.fromstring(f"(ALL {(data / 'wsj.mrg').read_text()})"))
    train = write_lines(folder / "train.mrg", [tree.pformat(margin=10**9) for tree in trees[:3500]])
    grammar = folder / "robust.pcfg"
    measure.execute(measure.EARLEY, "induce", "--robust", train, "-o", grammar)
    # Labels are drawn as often as the treebank has them, so that a wrong one is as hard to reject as may be.
    tags = [tag for tree in trees[:3500] for _, tag in tree.pos() if tag != "-NONE-"]
    phrases = [label for tree in trees[:3500] for label, start, end in gold(tree, []) if end > start + 1]
    pick = random.Random(1)
    plain, masked = [], []
    for tree in trees[3500:]:
        words: list[str] = []
        right = set(gold(tree, words))
        if len(words) <= MOST_WORDS:
            spans = [[*constituent, 0] for constituent in sorted(with_wrong_ones(right, [tags, phrases], pick))]
            plain.append(" ".join(words))
            masked.append(json.dumps({"tokens": words, "spans": spans, "others": None}))
    return grammar, write_lines(folder / "plain.txt", plain), write_lines(folder / "masked.jsonl", masked)


def masks(data: Path, folder: Path) -> None:
    grammar, plain, masked = workload(data, folder)
    command = (measure.EARLEY, "attachments", "-j", 1, "-g", grammar, "--format", "jsonl")
    inputs = [("--tokens", "whitespace", plain), ("--scored", masked)]
    runs = [[measure.execute(*command, *given) for given in inputs] for _ in range(PASSES)]
    print(f"\nattachments under a grammar from induce --robust, the fastest of {PASSES} runs in turn")
    seconds = [min(pair[side][1] for pair in runs) for side in (0, 1)]
    for name, (output, _, megabytes), fastest in zip(("no mask", "masked"), runs[0], seconds, strict=True):
        statuses = [json.loads(line)["status"] for line in output.splitlines()]
        print(f"  {name}: {statuses.count('ok')} of {len(statuses)} parsed, {fastest:.3f} s, {megabytes:.0f} MB")
    print(f"  {seconds[0] / seconds[1]:.1f}x")
