"""The grammars and sentences of the comparison, in the forms that each tool reads."""

import random
from collections import defaultdict
from pathlib import Path

import nltk


def read_cases(path: Path) -> tuple[list[str], list[str]]:
    """The counts and the sentences of a file of `COUNT : sentence` lines."""
    lines = [line for line in path.read_text("latin-1").splitlines() if line.strip() and not line.startswith("#")]
    pairs = [line.split(":", 1) for line in lines]
    return [count.strip() for count, _ in pairs], [sentence.strip() for _, sentence in pairs]


def write_lines(path: Path, lines: list[str]) -> Path:
    path.write_text("".join(line + "\n" for line in lines))
    return path


class Workload:
    """A plain grammar. gearley and Marpa get it with its symbols numbered, so they read no notation."""

    def __init__(self, grammar: Path, folder: Path) -> None:
        self.grammar, self.folder = grammar, folder
        parsed = nltk.CFG.fromstring(grammar.read_text("latin-1"))
        self.rules = [(rule.lhs(), *rule.rhs()) for rule in dict.fromkeys(parsed.productions())]
        self.numbers = {symbol: n for n, symbol in enumerate(dict.fromkeys(s for rule in self.rules for s in rule))}
        header = f"{len(self.numbers)} {self.numbers[parsed.start()]}"
        rules = [" ".join(str(self.numbers[symbol]) for symbol in rule) for rule in self.rules]
        self.numbered = write_lines(folder / f"{grammar.stem}.rules", [header, *rules])

    def sentences(self, name: str, lines: list[str]) -> tuple[Path, Path]:
        """The sentences as text and as numbers. An unknown word gets the first number that no symbol has."""
        numbered = [" ".join(str(self.numbers.get(word, len(self.numbers))) for word in it.split()) for it in lines]
        stem = f"{self.grammar.stem}-{name}"
        return write_lines(self.folder / f"{stem}.txt", lines), write_lines(self.folder / f"{stem}.numbers", numbered)

    def varied(self, lines: list[str], count: int) -> list[str]:
        """The sentences in turn, each word swapped for a random one that stands in exactly the same rules."""
        contexts = defaultdict(set)
        for rule in self.rules:
            for at, symbol in enumerate(rule):
                if isinstance(symbol, str):
                    contexts[symbol].add((rule[:at], rule[at + 1 :]))
        classes = defaultdict(list)
        for word, places in contexts.items():
            classes[frozenset(places)].append(word)
        alike = {word: words for words in classes.values() for word in words}
        pick = random.Random(1).choice
        return [" ".join(pick(alike.get(word, [word])) for word in lines[n % len(lines)].split()) for n in range(count)]
