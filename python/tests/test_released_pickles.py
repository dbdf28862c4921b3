"""Pickles that release cbf1556 made must open in every later one."""

import pickle
from pathlib import Path

import earley
import pytest

FOLDER = Path(__file__).resolve().parents[2] / "fixtures/pickles/cbf1556"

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
