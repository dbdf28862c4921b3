"""Both models beside spaCy's small one: brackets, attachments, confidence and speed.

`$SPACY_PYTHON` names a Python that has spaCy and `en_core_web_sm`, and `$TORCH_PYTHON` one that has
`training/requirements.txt`, if this one does not.
"""

import json
import os
import re
import sys
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

import measure
import raw_text
from confidence import Answer, gap, plot
from nltk import Tree
from workloads import write_lines

PASSES = 3
MOST_WORDS = 40
SENTENCES_TIMED = 500
COMMON_PREPOSITIONS = 9
MODELS = ("english", "english-large")
ATTACHMENTS = (measure.EARLEY, "attachments", "-q", "--tokens", "whitespace", "--format", "jsonl")
SPACY = (os.environ.get("SPACY_PYTHON", sys.executable), measure.HERE / "peers/time_spacy.py")
TORCH = (os.environ.get("TORCH_PYTHON", sys.executable), measure.HERE / "peers/time_torch.py")


@dataclass
class Gold:
    words: list[str]
    # For each doubtful preposition, by its place from 0, the place of the word that it attaches to.
    sites: dict[int, int]
    # The same for "of", which is seldom in doubt.
    sites_of_of: dict[int, int]
    tags: list[str]


def plain(tree: Tree) -> Tree | None:
    """The tree without its function tags and empty elements."""
    if isinstance(tree[0], str):
        return None if tree.label() == "-NONE-" else tree
    children = [child for child in map(plain, tree) if child is not None]
    return Tree(re.split("[-=|]", tree.label())[0] or "TOP", children) if children else None


def doubtful_sites(tree: Tree) -> dict[int, int]:
    """The sites on which all conventions for heads agree, of the prepositions that follow both a verb and a noun."""
    tags = [tag for _, tag in tree.pos()]
    paths = [path[:-1] for path in tree.treepositions("leaves")]
    found = {}
    for place, path in enumerate(paths):
        starts_phrase = len(path) > 2 and path[-1] == 0 and path[-2] > 0 and tree[path[:-1]].label() == "PP"
        is_doubtful = tags[place - 1].startswith("NN") and any(tag.startswith("VB") for tag in tags[:place])
        if not (starts_phrase and is_doubtful and tags[place] in ("IN", "TO")):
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


def gold_of(tree: Tree) -> Gold:
    gold = Gold(tree.leaves(), {}, {}, [tag for _, tag in tree.pos()])
    for place, site in doubtful_sites(tree).items():
        (gold.sites_of_of if gold.words[place].lower() == "of" else gold.sites)[place] = site
    return gold


def read_gold(path: Path) -> list[Gold]:
    trees = map(plain, Tree.fromstring(f"(ALL {path.read_text(encoding='utf-8')})"))
    short = [tree for tree in trees if tree is not None and len(tree.leaves()) <= MOST_WORDS]
    return list(map(gold_of, short))


def our_answers(output: str, golds: list[Gold]) -> list[Answer]:
    answers = []
    for line, gold in zip(output.splitlines(), golds, strict=True):
        tops = {word["position"] - 1: word["sites"][0] for word in json.loads(line)["attachments"] if word["sites"]}
        for place, site in gold.sites.items():
            top = tops.get(place, {"probability": 0, "position": 0})
            answers.append(Answer(top["probability"], top["position"] - 1 == site))
    return answers


def accuracy(name: str, treebank: Path, folder: Path) -> dict[str, list[Answer]]:
    # A backslash at the end of a word would be taken for the escape of the bracket after it.
    treebank = write_lines(folder / "gold.mrg", [treebank.read_text(encoding="utf-8").replace("\\)", "\\ )")])
    golds = [gold for gold in read_gold(treebank) if gold.sites]
    text = write_lines(folder / "english.txt", [" ".join(gold.words) for gold in golds])
    theirs = measure.self_timed("spaCy", *SPACY, text, "parser")
    heads = [line.split(",") for line in theirs.answers]
    right = [
        int(own[place]) == site for own, gold in zip(heads, golds, strict=True) for place, site in gold.sites.items()
    ]
    print(f"\n{name}: {len(right)} doubtful prepositions\n  {theirs.tool}: {sum(right) / len(right):.1%} right")
    found = {}
    for model in MODELS:
        answers = our_answers(measure.execute(*ATTACHMENTS, "-m", model, text)[0], golds)
        print(f"  {model}: {sum(it.is_right for it in answers) / len(answers):.1%} right, gap {gap(answers):.3f}")
        evaluate = ("evaluate", "-m", model, "--consensus", "--max-words", MOST_WORDS, treebank)
        print(measure.execute(measure.EARLEY, *evaluate)[0])
        found[f"{name}, {model}"] = answers
    return found


def sums_of_probabilities(treebank: Path, folder: Path) -> None:
    """Users add up probabilities to count attachments, so each preposition's sum must be near the treebank's count."""
    golds = [gold for gold in read_gold(treebank) if gold.sites or gold.sites_of_of]
    text = write_lines(folder / "english.txt", [" ".join(gold.words) for gold in golds])
    cases, verbs = Counter[str](), Counter[str]()
    for gold in golds:
        for place, site in (gold.sites | gold.sites_of_of).items():
            cases[gold.words[place].lower()] += 1
            verbs[gold.words[place].lower()] += gold.tags[site].startswith("VB")
    common = [word for word, _ in cases.most_common(COMMON_PREPOSITIONS)]
    print("\nAttachments to a verb", *common, sep=" | ")
    print("Cases", *(cases[word] for word in common), sep=" | ")
    print("The treebank's count", *(verbs[word] for word in common), sep=" | ")
    for model in MODELS:
        sums: dict[str, float] = defaultdict(float)
        output, _, _ = measure.execute(*ATTACHMENTS, "--min-probability", 0, "-m", model, text)
        for line, gold in zip(output.splitlines(), golds, strict=True):
            for word in json.loads(line)["attachments"]:
                if (place := word["position"] - 1) in gold.sites | gold.sites_of_of:
                    to_verbs = [site["probability"] for site in word["sites"] if site["label"] == "VP"]
                    sums[gold.words[place].lower()] += sum(to_verbs)
        print(model, *(round(sums[word]) for word in common), sep=" | ")


def minimal_pairs(folder: Path) -> None:
    """The two sentences of a pair differ only after the preposition, so only meaning can tell their sites apart."""
    sentences, places, sites = [], [], []
    for line in (measure.HERE / "minimal_pairs.tsv").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            start, preposition, *ends = line.split("\t")
            sentences += [f"{start} {preposition} {end}" for end in ends[::2]]
            places += [len(start.split())] * 2
            sites += ends[1::2]
    text = write_lines(folder / "pairs.txt", sentences)
    heads = [line.split(",") for line in measure.self_timed("spaCy", *SPACY, text, "raw").answers]
    chosen = {"spaCy": [int(own[place].partition(":")[2]) for own, place in zip(heads, places, strict=True)]}
    for model in MODELS:
        output, _, _ = measure.execute(measure.EARLEY, "attachments", "-q", "-m", model, "--format", "jsonl", text)
        firsts = [json.loads(line)["attachments"][0] for line in output.splitlines()]
        chosen[model] = [first["sites"][0]["position"] - 1 for first in firsts]
    print(f"\n{len(sentences) // 2} minimal pairs")
    for name, own in chosen.items():
        wrong = [it for it, place, site in zip(sentences, own, sites, strict=True) if it.split()[place] != site]
        whole = sum(not {*sentences[at : at + 2]} & {*wrong} for at in range(0, len(sentences), 2))
        print(f"  {name}: {len(sentences) - len(wrong)} sentences right, and {whole} whole pairs. Wrong: {wrong}")


def english_speed(data: Path, folder: Path) -> None:
    """The runs take turns, so that a drift in the machine's speed touches them all alike."""
    golds = read_gold(data / "wsj.mrg")[:SENTENCES_TIMED]
    text = write_lines(folder / "english.txt", [" ".join(gold.words) for gold in golds])
    seconds: dict[str, list[float]] = {}
    megabytes = {}
    for _ in range(PASSES):
        for flags in (("english",), ("english", "--all-trees"), ("english-large",)):
            _, taken, megabytes[" ".join(flags)] = measure.execute(*ATTACHMENTS, "-j", 1, "-m", *flags, text)
            seconds.setdefault(" ".join(flags), []).append(taken)
        peers = {"spaCy, whole": (*SPACY, text, "whole"), "spaCy, parser": (*SPACY, text, "parser")}
        for name, command in (peers | {"PyTorch, the large encoder": (*TORCH, text)}).items():
            run = measure.self_timed(name, *command)
            seconds.setdefault(name, []).append(run.parse)
            megabytes[name] = run.megabytes
    least = {name: min(times) for name, times in seconds.items()}
    for name, taken in least.items():
        print(f"{name}: {len(golds) / taken:.0f} sentences a second, {megabytes[name]:.0f} MB")
    print(f"Readings take {least['english'] / least['english --all-trees']:.2f} times as long as the first parse alone")
    print(
        f"english-large is {least['PyTorch, the large encoder'] / least['english-large']:.2f} times as fast as PyTorch"
    )
    for model in MODELS:
        one = (measure.EARLEY, "attachments", "-m", model, "-s", "I saw the man with the telescope.")
        runs = [measure.execute(*one) for _ in range(5)]
        print(f"{model}, one sentence from a cold start: {min(run[1] for run in runs):.3f} s, {runs[0][2]:.0f} MB")


def english(data: Path, folder: Path) -> None:
    answers = accuracy("Newspaper", data / "wsj.mrg", folder) | accuracy("Web text", data / "ewt/trees.mrg", folder)
    newspaper = {name.partition(", ")[2]: own for name, own in answers.items() if name.startswith("Newspaper")}
    (measure.HERE.parent / "docs/images/confidence.svg").write_text(plot(newspaper), encoding="utf-8")
    sums_of_probabilities(data / "wsj.mrg", folder)
    raw_text.compare(sorted((data / "open/gum").glob("*.test.conllu")), MODELS, SPACY, folder)
    minimal_pairs(folder)
