"""Sentence ends and tokens against those that the annotators of the GUM corpus gave. `pytest -s` prints the figures."""

import re
import textwrap
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

import pytest
from conftest import answers, earley

WRITTEN_GENRES = ("academic", "interview", "news", "speech", "textbook")
PARTS = {"test": ("test",), "all": ("train", "dev", "test")}


@dataclass
class Sentence:
    text: str
    tokens: list[str] = field(default_factory=list)


def paragraphs(data, part) -> list[list[Sentence]]:
    found: list[list[Sentence]] = []
    for genre in WRITTEN_GENRES:
        for split in PARTS[part]:
            for line in (data / f"open/gum/{genre}.{split}.conllu").read_text(encoding="utf-8").splitlines():
                if line == "# newpar" or line.startswith("# newdoc"):
                    found.append([])
                elif line.startswith("# text = "):
                    found[-1].append(Sentence(line.removeprefix("# text = ")))
                elif re.match(r"\d+\t", line):
                    found[-1][-1].tokens.append(line.split("\t")[1])
    return [paragraph for paragraph in found if paragraph]


def squeezed(pieces) -> str:
    return "".join("".join(pieces).split())


def ends(pieces) -> list[int]:
    """Where each piece ends, counted in characters other than spaces."""
    return list(accumulate(len(squeezed([piece])) for piece in pieces))


def f1(ours: set, theirs: set) -> float:
    return 2 * len(ours & theirs) / (len(ours) + len(theirs))


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize("width", [None, 72])
def test_sentence_ends(data, part, width):
    gold = paragraphs(data, part)
    texts = [" ".join(sentence.text for sentence in paragraph) for paragraph in gold]
    typed = [textwrap.fill(text, width, break_long_words=False) if width else text for text in texts]
    found = [answer["sentence"] for answer in answers("count", "--prose", lines=["\n\n".join(typed)])]
    # These lines are wrapped only at real hyphens, so each that is lost was wrongly taken for a break in a word.
    lost = squeezed(texts).count("-") - squeezed(found).count("-")
    assert 0 <= lost <= sum(text.count("-\n") for text in typed) // 10
    assert squeezed(found).replace("-", "") == squeezed(texts).replace("-", "")

    found, texts = ([text.replace("-", "") for text in own] for own in (found, texts))
    ours = set(ends(found))
    theirs = set(ends(sentence.text.replace("-", "") for paragraph in gold for sentence in paragraph))
    given = set(ends(texts))
    overall, inside = f1(ours, theirs), f1(ours - given, theirs - given)
    print(f"\n{part}, width {width}: {len(theirs)} sentences, F1 {overall:.4f}, inside paragraphs {inside:.4f}")
    assert overall >= 0.95
    assert inside >= 0.94


def spans(tokens: list[str]) -> set[tuple[int, int]]:
    """The tokens as spans of characters, with no cut beside a hyphen, since treebanks differ on those."""
    text = squeezed(tokens)
    cuts = [0, *(end for end in ends(tokens) if end == len(text) or "-" not in text[end - 1 : end + 1])]
    return set(pairwise(cuts))


@pytest.fixture(scope="module")
def words_only(data, tmp_path_factory):
    """The words of a robust grammar from the Penn Treebank sample. Its phrases do not affect tokens, and take time."""
    lines = earley("induce", "--robust", data / "wsj.mrg").splitlines()
    words = {found[1] for line in lines if (found := re.search(r"""-> ('.*'|".*") \[""", line))}
    path = tmp_path_factory.mktemp("tokens") / "words.cfg"
    path.write_text("%shapes\n" + "".join(f"Word -> {word}\n" for word in sorted(words)), encoding="utf-8")
    return path


@pytest.mark.parametrize("part", PARTS)
def test_tokens(data, words_only, part):
    gold = [sentence for paragraph in paragraphs(data, part) for sentence in paragraph]
    found = answers("count", "-g", words_only, lines=[sentence.text for sentence in gold])
    ours, theirs, exact = set(), set(), 0
    for number, (sentence, answer) in enumerate(zip(gold, found, strict=True)):
        our_spans, their_spans = spans(answer["tokens"]), spans(sentence.tokens)
        ours |= {(number, span) for span in our_spans}
        theirs |= {(number, span) for span in their_spans}
        exact += our_spans == their_spans
    print(f"\n{part}: {len(theirs)} tokens, F1 {f1(ours, theirs):.4f}, whole sentences {exact / len(gold):.4f}")
    assert f1(ours, theirs) >= 0.996
    assert exact / len(gold) >= 0.96
