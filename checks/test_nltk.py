"""NLTK as a second opinion, and as the reader of our output."""

import random

import nltk
import pytest
from conftest import FIXTURES, answers, earley

# NLTK's default reader rejects both. earley loads the second, and names the cause for the first.
BEYOND_NLTK = ("chat80.fcfg", "drt.fcfg")


def nltk_parser(path):
    try:
        text = path.read_text("utf-8")
    except UnicodeDecodeError:
        text = path.read_text("latin-1")
    if path.suffix == ".fcfg":
        return nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(text))
    return nltk.ChartParser((nltk.PCFG if path.suffix == ".pcfg" else nltk.CFG).fromstring(text))


def test_counts_of_generated_and_shuffled_sentences_are_nltks(data):
    compared, different, pick = 0, [], random.Random(1)
    for path in sorted([*(data / "nltk").iterdir(), *(FIXTURES / "features").glob("*.fcfg")]):
        if path.name in BEYOND_NLTK:
            earley("check", path, statuses=(0, 1, 2) if path.name == "chat80.fcfg" else (0, 1))
            continue
        earley("check", path, statuses=(0, 1))
        # A few of the files are only a lexicon, and so have no sentences.
        good = earley("generate", "-g", path, "-n", 25, "--max-words", 7, statuses=(0, 2)).splitlines()
        words = " ".join(good).split()
        spoilt = [line.replace(pick.choice(line.split()), pick.choice(words), 1) for line in good]
        parser = nltk_parser(path)
        flags = ("--tokens", "whitespace", "--case-sensitive", "-g", path)
        for ours in answers("count", *flags, lines=sorted({*good, *spoilt})):
            try:
                theirs = len(list(parser.parse(ours["tokens"])))
            except ValueError:  # NLTK knows no word of several tokens
                continue
            compared += 1
            if ours["count"] not in (str(theirs), "inf"):
                different.append((path.name, ours["sentence"], ours["count"], theirs))
    assert different == []
    assert compared > 800


def test_nltk_reads_our_trees_as_its_own():
    path, sentence = FIXTURES / "textbook/telephone.cfg", "old men and women like dogs from Denver"
    ours = earley("parse", "--all", "--format", "brackets", "-g", path, "-s", sentence).strip().splitlines()
    theirs = nltk_parser(path).parse(sentence.split())
    assert sorted(map(nltk.Tree.fromstring, ours), key=str) == sorted(theirs, key=str)


@pytest.mark.parametrize("name", ["engine/awkward-words", "engine/empty-two-ways", "notation/treebank-names"])
def test_nltk_reads_awkward_trees(name):
    cases = answers("test", "-g", FIXTURES / f"{name}.cfg", FIXTURES / f"{name}.txt")
    lines = [case["sentence"] for case in cases if case["count"] != "0"]
    for parsed in answers("parse", "-g", FIXTURES / f"{name}.cfg", lines=lines):
        words = [token.replace("(", "-LRB-").replace(")", "-RRB-") for token in parsed["tokens"]]
        assert nltk.Tree.fromstring(parsed["trees"][0]["brackets"]).leaves() == words


@pytest.mark.parametrize(
    "path", [it for it in sorted((FIXTURES / "notation").iterdir()) if it.suffix != ".txt"], ids=str
)
def test_nltk_loads_every_notation_once_transformed(tmp_path, path):
    plain = tmp_path / f"plain{path.suffix}"
    earley("transform", "--to", "nltk", path, "-o", plain)
    parser = nltk_parser(plain)
    for sentence in earley("generate", "-g", plain, "--max-words", 6).splitlines():
        assert any(
            parser.chart_parse(sentence.split()).select(
                is_complete=True, lhs=parser.grammar().start(), start=0, end=len(sentence.split())
            )
        )


@pytest.mark.parametrize("rules", ["S -> 'a' | S/NP <2> _x <E'> <a b> NP^S <-> <ǃ>", "S -> <a> <b\\>c> |"])
def test_nltk_reads_names_that_have_no_rule(tmp_path, rules):
    (tmp_path / "g.cfg").write_text(rules, encoding="utf-8")
    grammar = nltk.CFG.fromstring(earley("transform", "-q", "--to", "nltk", tmp_path / "g.cfg"))
    longest = max((rule.rhs() for rule in grammar.productions(grammar.start())), key=len)
    assert len(set(longest)) == (8 if "'a'" in rules else 2)
