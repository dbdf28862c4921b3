"""Measures the installed Python package against NLTK and against the command."""

import gc
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import earley
import earley.nltk
import measure
import nltk
from workloads import Workload, read_cases, write_lines


def fastest(work: Callable[[], object], passes: int) -> float:
    times = []
    for _ in range(passes):
        # Otherwise this pass may pay for collecting what an earlier benchmark left.
        gc.collect()
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def package(data: Path, folder: Path) -> None:
    counts, lines = read_cases(data / "atis_sentences.txt")
    few = [line.split() for count, line in zip(counts, lines) if 0 < int(count) <= 100]
    grammar = nltk.CFG.fromstring((data / "atis.cfg").read_text("latin-1"))
    ours, theirs = earley.nltk.ChartParser(grammar), nltk.LeftCornerChartParser(grammar)
    first = fastest(lambda: [ours.parse_all(tokens) for tokens in few], 1)
    slow = fastest(lambda: [theirs.parse_all(tokens) for tokens in few], 1)
    print(f"\nPython: all trees of {len(few)} ATIS sentences, as nltk.Tree")
    print(f"  first pass {first * 1000:.0f} ms, NLTK {slow:.1f} s: {slow / first:.0f}x")

    varied = Workload(data / "atis.cfg", folder).varied(lines, 20_000)
    text = write_lines(folder / "varied.txt", varied)
    for jobs in (1, 2):

        def count_all(jobs: int = jobs) -> None:
            earley.Grammar.load(data / "atis.cfg").count_all(varied, jobs)

        inside, command = fastest(count_all, 5), measure.process("count", data / "atis.cfg", text, jobs).parse
        print(f"  count_all with loading, {jobs} threads: {inside:.2f} s, {inside / command:.2f} times the command")

    script = "import time; began = time.perf_counter(); import earley; print(time.perf_counter() - began)"
    imports = [float(subprocess.check_output([sys.executable, "-c", script])) for _ in range(5)]
    print(f"  import earley: {min(imports) * 1000:.1f} ms")
