"""Hard prepositions in text as it was typed, against people's dependencies. A word is known by where it ends.

Where a word ends is counted in characters other than spaces, so two ways to cut a sentence into tokens can be compared.
"""

import json
from collections.abc import Iterable, Iterator
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import measure
from confidence import Answer, gap
from workloads import write_lines

MOST_WORDS = 50


class Word(NamedTuple):
    text: str
    tag: str
    head: int
    relation: str


def ends(words: Iterable[str]) -> list[int]:
    return list(accumulate(len("".join(word.split())) for word in words))


def sentences(path: Path) -> Iterator[tuple[str, list[Word]]]:
    for block in path.read_text(encoding="utf-8").strip().split("\n\n"):
        lines = block.split("\n")
        text = next(line.removeprefix("# text = ") for line in lines if line.startswith("# text = "))
        rows = [line.split("\t") for line in lines if line.partition("\t")[0].isdigit()]
        words = [Word(row[1], row[4], int(row[6]) - 1, row[7].partition(":")[0]) for row in rows]
        is_as_typed = "".join(word.text for word in words) == "".join(text.split())
        if is_as_typed and len(words) <= MOST_WORDS and not text.startswith("#"):
            yield text, words


def hard_site(words: list[Word], place: int) -> int | None:
    """The site of a hard preposition, as the Penn Treebank would name it: the copula, and the last word of a name."""
    word, phrase = words[place], words[words[place].head]
    is_after_both = words[place - 1].tag.startswith("NN") and any(it.tag.startswith("VB") for it in words[:place])
    has_noun = word.relation == "case" and phrase.relation in ("obl", "nmod")
    has_gerund = word.relation == "mark" and phrase.tag == "VBG" and phrase.relation in ("acl", "advcl")
    is_hard = word.tag in ("IN", "TO") and word.text.lower() != "of" and is_after_both and (has_noun or has_gerund)
    if not (is_hard and 0 <= phrase.head < place < word.head):
        return None

    def dependents(head: int, relation: str) -> list[int]:
        return [other for other in range(place) if (words[other].head, words[other].relation) == (head, relation)]

    site = phrase.head
    if phrase.relation in ("obl", "advcl") and not words[site].tag.startswith(("JJ", "VB")):
        site = min(dependents(site, "cop"), default=site)
    site = max([site, *dependents(site, "flat")])
    return site if words[site].tag.startswith(("NN", "VB")) else None


def judged(gold: dict[int, int], word_ends: list[int], sites: dict[int, tuple[int, float]]) -> list[Answer]:
    """`gold` has where each preposition and its site end. `sites` has each token's likeliest site, by their places."""
    answers = []
    for preposition, site in gold.items():
        place = word_ends.index(preposition) if preposition in word_ends else -1
        found, probability = sites.get(place, (-1, 0.0))
        answers.append(Answer(probability, found >= 0 and [0, *word_ends][found] < site <= word_ends[found]))
    return answers


def compare(paths: list[Path], models: Iterable[str], spacy: tuple[object, ...], folder: Path) -> None:
    texts, golds = [], []
    for text, words in (sentence for path in paths for sentence in sentences(path)):
        own_ends = ends(word.text for word in words)
        sites = {place: hard_site(words, place) for place in range(1, len(words))}
        if gold := {own_ends[place]: own_ends[site] for place, site in sites.items() if site is not None}:
            texts.append(text)
            golds.append(gold)
    file = write_lines(folder / "raw.txt", texts)
    print(f"\nRaw text: {sum(map(len, golds))} doubtful prepositions")

    answers = []
    for gold, line in zip(golds, measure.self_timed("spaCy", *spacy, file, "raw").answers, strict=True):
        tokens = [[int(number) for number in token.split(":")] for token in line.split(",")]
        heads = {place: (head, 1.0) for place, (_, head) in enumerate(tokens)}
        answers += judged(gold, list(accumulate(length for length, _ in tokens)), heads)
    print(f"  spaCy: {sum(it.is_right for it in answers) / len(answers):.1%} right")
    for model in models:
        answers = []
        output, _, _ = measure.execute(measure.EARLEY, "attachments", "-q", "-m", model, "--format", "jsonl", file)
        for gold, record in zip(golds, map(json.loads, output.strip().split("\n")), strict=True):
            tops = {word["position"] - 1: word["sites"][0] for word in record["attachments"]}
            heads = {place: (top["position"] - 1, top["probability"]) for place, top in tops.items()}
            answers += judged(gold, ends(record["tokens"]), heads)
        print(f"  {model}: {sum(it.is_right for it in answers) / len(answers):.1%} right, gap {gap(answers):.3f}")
