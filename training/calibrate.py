"""Fits the balance between the network and the grammar, and the temperature, on held-out trees.

It asks the finished model through the `earley` package, so what is fitted is what users get.
"""

import functools
import itertools
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import earley
from export import Balance, write_balance
from grammar import PLACEHOLDER
from sentences import Sentence

MOST_WORDS = 40
# More weight on the grammar makes each phrase dearer, so the last step raises the bonus along with it.
STEPS = [
    {"span_weight": 0.12},
    {"span_bonus": 0.4},
    {"grammar_weight": 0.16},
    {"grammar_weight": 0.16, "span_bonus": 0.32},
]
HALVINGS = 2
# A smaller gain is noise. Where the trees are all got right, it would also lead on for ever.
LEAST_GAIN = 0.0001
SCORE_OF_GOLD = 100.0

# For a label, the position of its head and that of a site: the probability.
Sites = dict[tuple[str, int, int], float]


def sites(forest: earley.Forest, labels: list[str]) -> Sites:
    rows = forest.sites(labels, min_probability=0) if forest else []
    return {(row["label"], row["position"], row["site_position"]): row["probability"] for row in rows}


def gold_sites(trees: list[Sentence], labels: list[str], work: Path) -> list[Sites]:
    """earley finds heads in forests, so each tree is parsed under scores that leave only itself."""
    treebank = work / "held-out.mrg"
    treebank.write_text("".join(tree.brackets(PLACEHOLDER) + "\n" for tree in trees), encoding="utf-8")
    grammar = earley.Grammar.induce(treebank, collapse_units=True)
    found = []
    for tree in trees:
        tags = [(tag, place, place + 1) for place, tag in enumerate(tree.tags)]
        scores = dict.fromkeys([*tags, *tree.phrases, ("TOP", 0, len(tags))], SCORE_OF_GOLD)
        found.append(sites(grammar.parse([PLACEHOLDER] * len(tags), scores=scores, others=None), labels))
    return found


def error(folder: Path, trees: list[Sentence], golds: list[Sites], labels: list[str]) -> float:
    """The Brier score of the attachments, for each gold one. It is lowest where their probabilities are honest.

    A score of phrases would not do: a tree that mixes the phrases of two readings has only likely ones, and is absurd.
    """
    forests = earley.Grammar.from_model(folder).parse_all([tree.words for tree in trees])
    total = 0.0
    for gold, forest in zip(golds, forests, strict=True):
        found = sites(forest, labels)
        total += sum((found.get(site, 0) - gold.get(site, 0)) ** 2 for site in found | gold)
    return total / max(1, sum(sum(gold.values()) for gold in golds))


def moved(balance: Balance, step: dict[str, float], times: float) -> Balance:
    return replace(balance, **{name: round(getattr(balance, name) + times * size, 4) for name, size in step.items()})


def descend(start: Balance, error_of: Callable[[Balance], float]) -> Balance:
    """Takes each kind of step, forwards or backwards, for as long as that helps. Then it takes smaller ones."""
    best, least = start, error_of(start)
    for halvings in range(HALVINGS + 1):
        for step, direction in itertools.product(STEPS, (1, -1)):
            while True:
                tried = moved(best, step, direction / 2**halvings)
                is_allowed = tried.span_weight > 0 and tried.grammar_weight >= 0
                if not is_allowed or (found := error_of(tried)) > least - LEAST_GAIN:
                    break
                best, least = tried, found
    return best


def calibrate(folder: Path, held_out: list[Sentence], labels: list[str], work: Path) -> None:
    trees = [tree for tree in held_out if len(tree.words) <= MOST_WORDS]
    # Where prepositions attach is what users ask most.
    labels = ["PP"] if "PP" in labels else labels
    golds = gold_sites(trees, labels, work)

    @functools.cache
    def error_of(balance: Balance) -> float:
        write_balance(folder, balance)
        found = error(folder, trees, golds, labels)
        print(f"{balance}: Brier score {found:.4f}", flush=True)
        return found

    write_balance(folder, descend(Balance(), error_of))
