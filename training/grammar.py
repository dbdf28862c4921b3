"""The model's grammar: the rules of the treebank over tags. Which word has which tag is the network's business."""

import re
from collections import Counter
from itertools import pairwise
from pathlib import Path

import earley
from features import plain
from heads import guessed_table
from sentences import Sentence

# A token that occurs so often for each million shows a convention of the treebank.
COMMON = 100
PLACEHOLDER = "WORD"
# A phrase over a single child that is rarer than this, for each million words, is most likely a slip in the treebank.
RAREST_UNIT_RULE = 15
# So is any rule with less weight than this. It was seen once, among tens of thousands of its phrase.
LEAST_WEIGHT = 2.5e-5


def conventions(trees: list[Sentence]) -> list[str]:
    """The words from which earley's tokenizer learns to cut text as the treebank does."""
    counts = Counter(plain(word).lower() for tree in trees for word in tree.words)
    least = max(2, COMMON * counts.total() // 1_000_000)
    common = [word for word, count in counts.items() if count >= least]
    clitics = [word for word in common if "'" in word and word.replace("'", "").isalpha()]
    joined = sum(count for word, count in counts.items() if "-" in word.strip("-"))
    return ["<any>", ".", *sorted(clitics), *["<lower+hyphen>"] * (joined >= least)]


def usual_unit_rules(trees: list[Sentence]) -> set[tuple[str, str]]:
    """The labels of a phrase and of its only child, if the two are not rare. Brackets that come with dependencies may
    be a parser's, as GUM's are, so they count only where there are no others."""
    trees = [tree for tree in trees if not tree.arcs] or trees
    counts: Counter[tuple[str, str]] = Counter()
    for tree in trees:
        for (start, end), labels in tree.chains().items():
            chain = [tree.tags[start], *labels] if end == start + 1 else labels
            counts.update((parent, child) for child, parent in pairwise(chain))
    least = RAREST_UNIT_RULE * sum(len(tree.words) for tree in trees) / 1_000_000
    return {pair for pair, count in counts.items() if count >= least}


def without_odd_unit_rules(grammar: str, usual: set[tuple[str, str]]) -> str:
    """The network scores each label alone, so only the grammar can keep it from putting an NP over a WHNP."""
    kept = []
    for line in grammar.splitlines(keepends=True):
        found = re.fullmatch(r"(\S+) -> (\S+) \[.*\]\n", line)
        labels = [name.strip("<>").partition("^")[0] for name in found.groups()] if found else []
        is_unit_rule = found and labels[0] != "TOP" and not any(name.startswith("@") for name in labels)
        if not is_unit_rule or tuple(labels) in usual:
            kept.append(line)
    return "".join(kept)


def without_slips(grammar: str) -> str:
    """A network that is sure of a span would otherwise use such a rule to keep it, as in (NP flying (NP planes))."""

    def is_slip(line: str) -> bool:
        found = re.fullmatch(r"\S+ -> \S+ \S+ \[(.*)\]\n", line)
        return found is not None and float(found[1]) < LEAST_WEIGHT

    return "".join(line for line in grammar.splitlines(keepends=True) if not is_slip(line))


def grammar_text(trees: list[Sentence], work: Path, extra_trees: list[Sentence] | None = None) -> str:
    treebank = work / "tags.mrg"
    treebank.write_text("".join(tree.brackets(PLACEHOLDER) + "\n" for tree in trees), encoding="utf-8")
    # These steps allow unseen rules, but only the chains of unit rules that the treebank has.
    induced = earley.Grammar.induce(treebank, markov=1, collapse_units=True, fallback=True)
    lines = [str(induced).replace(f"'{PLACEHOLDER}'", "@word"), "%shapes\n"]
    if "\n%head " not in lines[0]:
        lines.append(guessed_table(trees))
    lines += [f'@word -> "{word}" [1]\n' for word in conventions(trees)]
    usual = usual_unit_rules(trees) | usual_unit_rules(extra_trees or [])
    return without_slips(without_odd_unit_rules("".join(lines), usual))
