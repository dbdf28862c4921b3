"""Grammars of characters, against the `abnf` package."""

import importlib
import re
import time
from pathlib import Path

import measure
from workloads import write_lines


def characters(data: Path, folder: Path) -> None:
    abnf = importlib.import_module("abnf")
    print("\nABNF, 5,000 generated texts")
    for name, start in (("uri", "URI"), ("json", "JSON-text")):
        grammar = data / f"wild/abnf/{name}.abnf"
        texts = measure.execute(measure.EARLEY, "generate", "-q", "-g", grammar, "-n", 5000, "--max-words", 200)[
            0
        ].splitlines()
        ours = measure.process("count", grammar, write_lines(folder / f"{name}.txt", texts))
        rule = type("Rule", (abnf.Rule,), {})
        rule.load_grammar(re.sub(r"\bchar\b", "json-char", grammar.read_text()).replace("0<pchar>", "0pchar"))  # type: ignore[attr-defined]
        began = time.perf_counter()
        for text in texts:
            rule(start).parse_all(text)
        theirs = time.perf_counter() - began
        print(f"  {name}: our whole process {ours.parse:.3f} s, its parsing {theirs:.2f} s, {theirs / ours.parse:.0f}x")
