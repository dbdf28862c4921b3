"""Runs earley and its peers on the same grammars and sentences, and prints their figures and the ratios.

    python3 benches/compare.py DATA [PART...]

DATA is a folder with the grammars that docs/explanation/performance.md names. It needs the earley package, NLTK, Marpa::R2,
bison and GNU time.
"""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import measure
from characters import characters
from clicks import clicks
from commands import commands
from english import english, english_speed
from masks import masks
from measure import FIXTURES, HERE, Run
from package import package
from release import release
from search import search
from workloads import Workload, read_cases, write_lines


def duration(seconds: float | None) -> str:
    if seconds is None:
        return "-"
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def table(title: str, expected: list[str], *runs: Run) -> None:
    print(f"\n{title}\n  {'tool':42}{'load':>9}{'first':>10}{'fastest':>10}{'peak':>9}  answers")
    for run in runs:
        # A tool that only builds the forest says "yes" where there is one.
        right = sum(it == count or (it == "yes" and count != "0") for it, count in zip(run.answers, expected))
        times = f"{duration(run.load):>9}{duration(run.first):>10}{duration(run.parse):>10}"
        print(f"  {run.tool:42}{times}{run.megabytes:6.0f} MB  {right} of {len(expected)} right", flush=True)


def ratio(name: str, slower: float | None, faster: float | None) -> None:
    print(f"  = {name}: {(slower or 0) / (faster or 1):,.2f}x", flush=True)


def catalan(n: int) -> str:
    return str(math.comb(2 * n, n) // (n + 1))


def real_grammar(name: str, data: Path, folder: Path) -> None:
    work = Workload(data / f"{name}.cfg", folder)
    counts, lines = read_cases(data / f"{name}_sentences.txt")
    text, numbers = work.sentences("test", lines)
    ours, gearley = measure.library(work.grammar, text, 1000, "count"), measure.gearley(work.numbered, numbers, 100)
    marpa, nltk = measure.marpa(work.numbered, numbers, 2), measure.nltk(work.grammar, text)
    explain, count = measure.process("explain", work.grammar, text), measure.process("count", work.grammar, text)
    table(f"{name}: the {len(lines)} test sentences", counts, ours, count, gearley, marpa, nltk)
    ratio("gearley's parse time to ours", gearley.parse, ours.parse)
    ratio("the same in the first pass", gearley.first, ours.first)
    ratio("gearley's load time to ours", gearley.load, ours.load)
    ratio("NLTK's parse time to our whole process", nltk.parse, count.parse)
    ratio("explain to count, whole process", explain.parse, count.parse)

    varied, expected = work.varied(lines, 20_000), [counts[n % len(counts)] for n in range(20_000)]
    some = 5 * len(lines)
    (text, numbers), (many, _) = work.sentences("some", varied[:some]), work.sentences("many", varied)
    ours, gearley = measure.library(work.grammar, text, 200, "count"), measure.gearley(work.numbered, numbers, 25)
    marpa, whole = measure.marpa(work.numbered, numbers, 1), measure.process("count", work.grammar, many)
    few = measure.process("count", work.grammar, text)
    table(f"{name}: {some} varied sentences", expected[:some], ours, few, gearley, marpa)
    ratio("gearley's parse time to ours", gearley.parse, ours.parse)
    ratio("the same in the first pass", gearley.first, ours.first)
    ratio("Marpa's parse time to our whole process", marpa.parse, few.parse)
    table(f"{name}: 20,000 varied sentences", expected, whole)


def atis(data: Path, folder: Path) -> None:
    real_grammar("atis", data, folder)


def commandtalk(data: Path, folder: Path) -> None:
    real_grammar("commandtalk", data, folder)


def dense(_: Path, folder: Path) -> None:
    work = Workload(FIXTURES / "engine/catalan.cfg", folder)
    text, numbers = work.sentences("400", [" ".join("a" * 400)])
    forest, count = (measure.library(work.grammar, text, 5, it) for it in ("forest", "count"))
    gearley, marpa = measure.gearley(work.numbered, numbers, 2), measure.marpa(work.numbered, numbers, 1)
    table("S -> S S | 'a', 400 tokens", [catalan(399)], forest, count, gearley, marpa)
    ratio("gearley's time to ours, the forest", gearley.parse, forest.parse)
    ratio("the count on top, to the forest", count.parse - forest.parse, forest.parse)


def arithmetic(_: Path, folder: Path) -> None:
    work = Workload(FIXTURES / "textbook/arithmetic.cfg", folder)
    text, numbers = work.sentences("long", ["number + number * " * 250_000 + "number"])
    ours, marpa = measure.library(work.grammar, text, 20, "forest"), measure.marpa(work.numbered, numbers, 3)
    gearley, bison = measure.gearley(work.numbered, numbers, 5), measure.bison(text, 20)
    table(
        "Arithmetic, 1,000,001 tokens", ["1"], ours, measure.process("count", work.grammar, text), gearley, marpa, bison
    )
    ratio("gearley's time to ours, the forest", gearley.parse, ours.parse)
    ratio("Marpa's time to ours, the forest", marpa.parse, ours.parse)
    ratio("our time to bison's", ours.parse, bison.parse)


def right_recursion(_: Path, folder: Path) -> None:
    grammar = write_lines(folder / "right.cfg", ["Top -> S 'a' 'b'", "S -> 'a' S | 'a'"])
    runs = [
        measure.process("count", grammar, write_lines(folder / "right.txt", ["a " * n + "b"])) for n in (10**5, 10**6)
    ]
    table("Right recursion, 100,000 and 1,000,000 tokens", ["1"], *runs)
    ratio("ten times the tokens", runs[1].parse, runs[0].parse)


def batch(data: Path, folder: Path) -> None:
    work = Workload(data / "atis.cfg", folder)
    counts, lines = read_cases(data / "atis_sentences.txt")
    varied, expected = work.varied(lines, 200_000), [counts[n % len(counts)] for n in range(200_000)]
    small, large = write_lines(folder / "small.txt", varied[:20_000]), write_lines(folder / "large.txt", varied)
    one, two = (measure.process("count", work.grammar, large, jobs, 3) for jobs in (1, 2))
    table("atis: 200,000 varied sentences", expected, one, two)
    ratio("two threads", one.parse, two.parse)
    table("atis: 20,000 varied sentences", expected[:20_000], measure.process("count", work.grammar, small, 2))

    lengths = [400, *[30] * 10_000]
    text = write_lines(folder / "uneven.txt", ["a " * n for n in lengths])
    one, two = (measure.process("count", FIXTURES / "engine/catalan.cfg", text, jobs, 3) for jobs in (1, 2))
    table("One slow sentence, then 10,000 quick ones", [catalan(n - 1) for n in lengths], one, two)
    ratio("two threads", one.parse, two.parse)


def best_trees(grammar: Path, sentences: Path) -> Run:
    run = measure.process("parse --best --format jsonl", grammar, sentences)
    run.answers = [f"{json.loads(line)['trees'][0]['log_probability']:.5f}" for line in run.answers]
    return run


def treebank(data: Path, folder: Path) -> None:
    grammar = data / "wsj.pcfg"
    cases: dict[str, str] = {}
    for name in ("wsj_short", "wsj_long"):
        rows = (data / f"{name}.expected.tsv").read_text().splitlines()[1:]
        expected = [f"{float(row.split()[0]):.5f}" for row in rows]
        table(f"{name}: the best tree", expected, best_trees(grammar, data / f"{name}.txt"))
        cases.update(zip((data / f"{name}.txt").read_text().splitlines(), expected))
    shortest = sorted(cases, key=lambda line: len(line.split()))[:8]
    text = write_lines(folder / "shortest.txt", shortest)
    ours, nltk = best_trees(grammar, text), measure.nltk(grammar, text)
    table("wsj: the 8 shortest sentences", [cases[line] for line in shortest], ours, nltk)
    ratio("NLTK's parse time to our whole process", nltk.parse, ours.parse)


def alvey(data: Path, folder: Path) -> None:
    grammar, (counts, lines) = data / "alvey.fcfg", read_cases(data / "alvey_sentences.txt")
    table("alvey: all sentences", counts, measure.process("count", grammar, write_lines(folder / "all.txt", lines)))
    text = write_lines(folder / "subset.txt", lines[::20])
    ours, nltk = measure.process("count", grammar, text), measure.nltk(grammar, text)
    table("alvey: every 20th sentence", counts[::20], ours, nltk)
    ratio("NLTK's parse time to our whole process", nltk.parse, ours.parse)


def main() -> None:
    every = (
        release,
        atis,
        commandtalk,
        dense,
        arithmetic,
        right_recursion,
        batch,
        treebank,
        alvey,
        commands,
        masks,
        english,
        english_speed,
        search,
        characters,
        package,
        clicks,
    )
    parts = {part.__name__: part for part in every}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(parts):
        sys.exit(f"{__doc__}The parts are: {' '.join(parts)}")
    for crate, profile in ((HERE.parent, "dist"), (HERE, "release")):
        subprocess.run(["cargo", "build", "--profile", profile, "--locked", "--quiet"], cwd=crate, check=True)
    subprocess.run([measure.EARLEY, "--version"], check=True)
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[2:] or parts:
            parts[name](Path(sys.argv[1]), Path(folder))


if __name__ == "__main__":
    main()
