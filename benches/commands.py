"""Times the commands that study a grammar or a forest: whole processes, on one thread."""

from pathlib import Path

import measure
from measure import FIXTURES
from nltk import Tree
from workloads import write_lines

PASSES = 3


def timed(title: str, *words: object) -> None:
    """Prints the fastest time and the peak memory."""
    runs = [measure.execute(measure.EARLEY, *words) for _ in range(PASSES)]
    print(f"  {title}: {min(run[1] for run in runs):.3f} s, {max(run[2] for run in runs):.0f} MB", flush=True)


def with_weights(data: Path) -> None:
    for name, commands in (
        ("wsj_short", ("count --probability", "surprisal", "surprisal --next 5", "train --iterations 1")),
        (
            "wsj_long",
            ("count --probability", "count --entropy", "explain", "attachments", "parse --consensus", "report"),
        ),
    ):
        for command in commands:
            timed(f"{command}, {name}", *command.split(), "-j", 1, "-g", data / "wsj.pcfg", data / f"{name}.txt")


def from_a_treebank(data: Path, folder: Path) -> None:
    trees = [tree.pformat(margin=10**9) for tree in Tree.fromstring(f"(ALL {(data / 'wsj.mrg').read_text()})")]
    train, test = write_lines(folder / "train.mrg", trees[:3500]), write_lines(folder / "test.mrg", trees[3500:])
    grammar = folder / "robust.pcfg"
    timed("induce --robust, 3,500 trees", "induce", "--robust", train, "-o", grammar)
    for command in ("evaluate", "evaluate --consensus"):
        timed(f"{command}, 398 sentences", *command.split(), "--max-words", 40, "-j", 1, "-g", grammar, test)


def for_grammar_writers(data: Path, folder: Path) -> None:
    for name in ("atis.cfg", "commandtalk.cfg", "wild/abnf/uri.abnf", "alvey.fcfg"):
        timed(f"check --ambiguity, {name}", "check", "--ambiguity", "-j", 1, data / name)
    arithmetic = FIXTURES / "textbook/arithmetic.cfg"
    timed("check --ambiguity, arithmetic to 15 tokens", "check", "--ambiguity", "--max-words", 15, "-j", 1, arithmetic)
    sums = write_lines(folder / "sums.cfg", ["%left '+'", "%left '*'", "E -> E '+' E | E '*' E | 'n'"])
    expression = write_lines(folder / "expression.txt", ["n + n * " * 25_000 + "n"])
    timed("count, 100,001 tokens under precedence", "count", "-j", 1, "-g", sums, expression)
    timed("generate, 100 sentences of alvey.fcfg", "generate", "-n", 100, "-g", data / "alvey.fcfg")
    phrases = write_lines(folder / "phrases.txt", ["Ada draws an owl" + " in a tree" * 6])
    timed("meanings, 429 trees", "meanings", "-j", 1, "-g", FIXTURES / "manual/meanings.fcfg", phrases)


def commands(data: Path, folder: Path) -> None:
    print("\nThe other commands")
    with_weights(data)
    from_a_treebank(data, folder)
    for_grammar_writers(data, folder)
