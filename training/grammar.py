"""The model's grammar: the rules of the treebank over tags. Which word has which tag is the network's business."""

from collections import Counter
from pathlib import Path

import earley
from features import plain
from sentences import Sentence

# A token that occurs so often for each million shows a convention of the treebank.
COMMON = 100
PLACEHOLDER = "WORD"


def conventions(trees: list[Sentence]) -> list[str]:
    """The words from which earley's tokenizer learns to cut text as the treebank does."""
    counts = Counter(plain(word).lower() for tree in trees for word in tree.words)
    least = max(2, COMMON * counts.total() // 1_000_000)
    common = [word for word, count in counts.items() if count >= least]
    clitics = [word for word in common if "'" in word and word.replace("'", "").isalpha()]
    joined = sum(count for word, count in counts.items() if "-" in word.strip("-"))
    return ["<any>", ".", *sorted(clitics), *["<lower+hyphen>"] * (joined >= least)]


def grammar_text(trees: list[Sentence], work: Path) -> str:
    treebank = work / "tags.mrg"
    treebank.write_text("".join(tree.brackets(PLACEHOLDER) + "\n" for tree in trees), encoding="utf-8")
    # These steps allow unseen rules, but only the chains of unit rules that the treebank has.
    induced = earley.Grammar.induce(treebank, markov=1, collapse_units=True, fallback=True)
    lines = [str(induced).replace(f"'{PLACEHOLDER}'", "@word"), "%shapes\n"]
    lines += [f'@word -> "{word}" [1]\n' for word in conventions(trees)]
    return "".join(lines)
