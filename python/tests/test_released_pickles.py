"""Pickles that a release made must open in every later one."""

import math
import pickle
from pathlib import Path

import earley
import pytest

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "checks/fixtures/pickles/cbf1556"

CHECKS = {
    "grammar": lambda grammar: grammar.parse("a a a a").count == 5,
    "weighted": lambda grammar: str(grammar.parse("x").best()[0]) == "(S (B x))",
    "english": lambda grammar: grammar.parse("I saw the man with the telescope").count == 2,
    "features": lambda grammar: grammar.count_all(["she runs", "she run"]) == [1, 0],
    "abnf": lambda grammar: grammar.notation == "abnf" and grammar.parse("2024").count == 1,
    "start": lambda grammar: grammar.count_all(["a", "a a"]) == [1, 0],
    "forest": lambda forest: forest.count == 5,
    "tokens": lambda forest: forest.tokens == ["a", "a", "a"] and forest.count == 2,
    "narrowed": lambda forest: forest.count == 2,
    "batch": lambda forests: [forest.status for forest in forests] == ["ok", "unknown-word"],
    "error": lambda error: isinstance(error, earley.GrammarError) and (error.line, error.column) == (2, 6),
    "problem": lambda problem: problem.unknown == ["b"],
    "rules": lambda rules: [rule.weight for rule in rules] == [0.25, 0.75, 1, 1],
    "explanation": lambda explanation: "2 trees" in str(explanation) and explanation.to_svg().startswith("<svg"),
    "lesson": lambda lesson: lesson.record["accepted"] and lesson.to_dot().startswith("digraph"),
    "finding": lambda finding: finding.sentence == "a a a",
    "ranking": lambda ranking: ranking.rivals[0]["example"] == "a a a",
    "parser": lambda parser: len(list(parser.parse(["a"] * 4))) == 5,
    "viterbi": lambda parser: next(iter(parser.parse(["x"]))).prob() == pytest.approx(0.75),
}


@pytest.mark.parametrize("path", sorted(FOLDER.iterdir()), ids=lambda path: path.stem)
def test_a_released_pickle_opens_whole(path):
    assert CHECKS[path.stem](pickle.loads(path.read_bytes()))


TELESCOPE = ["I", "saw", "the", "man", "with", "the", "telescope", "."]
OTTER = ["the", "otter", "saw", "a", "heron", "with", "a", "stick"]

# "otters catch fish with sticks" has two trees. They differ only in VP -> VP PP [0.4] and NP -> NP PP [0.2].
# Both have VP -> V NP [0.6], NP -> N [0.8] three times, and nouns of the weights 0.5, 0.25 and 0.25.
SHARED_WEIGHT = 0.6 * 0.8**3 * 0.5 * 0.25 * 0.25
WITH_THE_VERB = "(S (NP (N otters)) (VP (VP (V catch) (NP (N fish))) (PP (P with) (NP (N sticks)))))"


def has(tree, phrase):
    """Whether the tree has a constituent with this label, start and end."""
    subtrees = (child for child in tree.children if not isinstance(child, str))
    return (tree.label, tree.start, tree.end) == phrase or any(has(child, phrase) for child in subtrees)


def obeys(forest, tokens, phrase, is_wanted):
    return forest.tokens == tokens and {has(tree, phrase) for tree in forest.best(20)} == {is_wanted}


def weighs(forest, weight):
    return forest.log_probability == pytest.approx(math.log(weight))


def parses_as_its_grammar_says(name, parser):
    if type(parser).__name__ != name:
        return False
    if name.startswith("Feature"):
        return [len(list(parser.parse(["she", verb]))) for verb in ("runs", "run")] == [1, 0]
    if hasattr(parser.grammar().productions()[0], "prob"):
        return next(iter(parser.parse(["x"]))).prob() == pytest.approx(0.75)
    return len(list(parser.parse(["a"] * 4))) == 5


CHECKS_OF_59F3E41 = {
    # The built-in model's answers may change, so these ask for no count and no probability.
    "english": lambda grammar: grammar.parse("Otters juggle pebbles.").status == "ok",
    "english-forest": lambda forest: forest.status == "ok" and forest.best()[0].leaves() == forest.tokens == TELESCOPE,
    "english-marks": lambda forest: obeys(forest, TELESCOPE, ("NP", 2, 7), True),
    "english-negative-marks": lambda forest: obeys(forest, TELESCOPE, ("NP", 2, 7), False),
    "english-required": lambda forest: obeys(forest, TELESCOPE, ("NP", 2, 7), True),
    "english-likely": lambda forest: obeys(forest, TELESCOPE, ("NP", 2, 7), False),
    "english-batch": lambda forests: (
        [forest.tokens for forest in forests] == [TELESCOPE, ["Otters", "swim", "."]] and all(forests)
    ),
    "english-tree": lambda tree: tree.leaves() == TELESCOPE and has(tree, ("NP", 2, 7)),
    "english-sites": lambda rows: {(row["word"], row["site"]) for row in rows} == {("with", "saw"), ("with", "man")},
    # The toy model in checks/fixtures/models/format-1.
    "folder": lambda grammar: {rule.lhs for rule in grammar.rules()} >= {"D", "N", "P", "V"} and grammar.parse(OTTER),
    "folder-forest": lambda forest: (
        forest.tokens == OTTER and sum(math.exp(tree.log_probability) for tree in forest) == pytest.approx(1)
    ),
    "folder-marks": lambda forest: obeys(forest, OTTER, ("NP", 3, 8), True),
    "folder-likely": lambda forest: forest.tokens == OTTER and forest.count == 1,
    # The weighted grammar of "otters catch fish with sticks".
    "likely": lambda forest: [str(tree) for tree in forest] == [WITH_THE_VERB],
    "sites": lambda rows: (
        {row["site"]: row["probability"] for row in rows} == pytest.approx({"catch": 2 / 3, "fish": 1 / 3})
    ),
    "explanation": lambda explanation: explanation.choices and explanation.to_svg().startswith("<svg"),
    "tree": lambda tree: str(tree) == WITH_THE_VERB and weighs(tree, SHARED_WEIGHT * 0.4),
    # The noun phrase "fish with sticks" has the score log 4.
    "scores-weighted": lambda forest: weighs(forest, SHARED_WEIGHT * (0.4 + 4 * 0.2)),
    # The grammar is S -> S S | 'a'. Of the two trees of "a a a", one has S from 0 to 2, whose score is log 3.
    "scores": lambda forest: weighs(forest, 3 + 1) and has(forest.best()[0], ("S", 0, 2)),
    "scores-array": lambda forest: weighs(forest, 3 + 1) and has(forest.best()[0], ("S", 0, 2)),
    # Each tree has five constituents, and each of those has the score log 2.
    "scores-others": lambda forest: weighs(forest, 2 * 2**5),
    # The first rules out S from 0 to 2, the second has no scores, and the third scores a span outside the sentence.
    "scores-batch": lambda forests: [forest.count for forest in forests] == [1, 2, None],
    # Of the five trees of "a a a a", two have S from 0 to 2, which is ruled out.
    "mask": lambda forest: forest.count == 3,
    "mask-array": lambda forest: forest.count == 3,
    "forest": lambda forest: forest.count == 5,
    "report": lambda report: "a a a" in report.html,
    # "a b c" is Group -> Thing Thing Other, under %head Group right Thing. So its head is "b".
    "heads": lambda grammar: grammar.parse("a b c")[0].head == 1,
    "heads-forest": lambda forest: forest[0].head == 1,
    "heads-tree": lambda tree: tree.leaves()[tree.head] == "b",
    "features-tree": lambda tree: tree.leaves() == ["she", "ran"] and "NUM=sg" in tree.children[0].label,
    "resolved-tree": lambda tree: ["NUM=sg" in child.label for child in tree.children] == [True, True],
    "parser": lambda parser: parser.note == "mine" and parses_as_its_grammar_says("ChartParser", parser),
    "parsers": lambda parsers: all(parses_as_its_grammar_says(*named) for named in parsers.items()),
    "time-limit": lambda error: isinstance(error, earley.LimitError) and isinstance(error, TimeoutError),
}


@pytest.mark.parametrize(
    "path", sorted((ROOT / "checks/fixtures/pickles/59f3e41").iterdir()), ids=lambda path: path.stem
)
def test_a_pickle_of_59f3e41_opens_whole(path, monkeypatch):
    # That release pickles a model's absolute path. These were given a relative one, so that they open in any checkout.
    # The pickles of the toy model hold its path, which starts at fixtures.
    monkeypatch.chdir(ROOT / "checks")
    assert CHECKS_OF_59F3E41[path.stem](pickle.loads(path.read_bytes()))
