"""Times `search` against `count` under the model, and against two other tools on a treebank."""

import time
from collections.abc import Callable
from pathlib import Path

import measure
from english import read_gold
from nltk import ParentedTree, tgrep
from pytregex.tregex import TregexPattern
from workloads import write_lines

PASSES = 3
# All three tools read these in the same way.
PATTERNS = ("VP < (/^VB/ $. (NP $. NP))", "NP < PP", "S << (VP << VBN)")


def fastest(*words: object) -> float:
    return min(measure.execute(measure.EARLEY, *words, "-q", "-j", 1)[1] for _ in range(PASSES))


def seconds_for(work: Callable[[str, str], object], pattern: str, text: str) -> float:
    began = time.perf_counter()
    work(pattern, text)
    return time.perf_counter() - began


def with_tgrep(pattern: str, text: str) -> object:
    return list(tgrep.tgrep_positions(pattern, trees_of(text)))


def trees_of(text: str) -> list[ParentedTree]:
    return [ParentedTree.fromstring("( (" + tree) for tree in text.replace("\n((", "\n( (").split("( (")[1:]]


def with_pytregex(pattern: str, text: str) -> object:
    return TregexPattern(pattern).findall(text)


def search(data: Path, folder: Path) -> None:
    treebank = data / "wsj.mrg"
    print("\nSearch. Each tool's time includes reading the trees.")
    for pattern in PATTERNS:
        ours = fastest("search", "--trees", pattern, "--format", "csv", treebank)
        peers = [seconds_for(work, pattern, treebank.read_text()) for work in (with_tgrep, with_pytregex)]
        print(
            f"  {pattern}: {ours:.3f} s; tgrep {peers[0]:.1f} s, pytregex {peers[1]:.1f} s; {min(peers) / ours:.0f} times as fast"
        )
    text = write_lines(folder / "english.txt", [" ".join(gold.words) for gold in read_gold(treebank)])
    counting = fastest("count", "-m", "english", text)
    for pattern in ("VP < (/^VB/=verb $+ (NP $+ NP=thing))", "NP < PP=phrase"):
        searching = fastest("search", pattern, "--format", "csv", text)
        print(f"  {pattern}, with the model: {searching / counting:.2f} times as long as count")
