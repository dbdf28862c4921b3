"""Fits the balance between the network and the grammar, and the temperature, on held-out trees.

It asks the finished model through the `earley` package, so what is fitted is what users get.
"""

import functools
import itertools
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import earley
from dependencies import corrected
from export import Balance, write_balance
from heads import HeadTable
from sentences import Phrase, Sentence

MOST_WORDS = 40
# More weight on the grammar makes each phrase dearer, so the last step raises the bonus along with it.
STEPS = [
    {"site_weight": 0.16},
    {"span_weight": 0.12},
    {"span_bonus": 0.4},
    {"grammar_weight": 0.16},
    {"grammar_weight": 0.16, "span_bonus": 0.32},
]
HALVINGS = 2
# A smaller gain is noise. Where the trees are all got right, it would also lead on for ever.
LEAST_GAIN = 0.0005

# For the position of a head word and that of a site, both from 0: the probability.
Sites = dict[tuple[int, int], float]


def gold_sites(tree: Sentence, table: HeadTable, labels: list[str]) -> Sites:
    """The sites of the phrases with these labels. Of the clauses, only those that belong to a noun are asked about."""
    dependents = table.dependents(tree)
    return {
        (word, site): 1.0
        for word, (dependent, site) in enumerate(zip(dependents, corrected(tree, dependents), strict=True))
        if dependent.label in labels and site >= 0 and (dependent.label != "SBAR" or dependent.parent == "NP")
    }


def phrases(tree: earley.Tree) -> set[Phrase]:
    found, pending = set(), [child for child in tree.children if not isinstance(child, str)]
    while pending:
        part = pending.pop()
        if children := [child for child in part.children if not isinstance(child, str)]:
            found.add(Phrase(part.label, part.start, part.end))
            pending += children
    return found


def error(folder: Path, trees: list[Sentence], golds: list[Sites], labels: list[str]) -> float:
    """The Brier score of the attachments, for each gold one, plus what the best trees lack of an F1 of 1.

    The Brier score is lowest where the probabilities are honest. The F1 keeps the frames right too.
    """
    forests = earley.Grammar.from_model(folder).parse_all([tree.words for tree in trees])
    squares = 0.0
    right = all_phrases = 0
    for tree, gold, forest in zip(trees, golds, forests, strict=True):
        asked = {word for word, _ in gold}
        rows = forest.sites(labels, min_probability=0) if forest else []
        found = {(row["position"] - 1, row["site_position"] - 1): row["probability"] for row in rows}
        squares += sum((found.get(site, 0) - gold.get(site, 0)) ** 2 for site in found | gold if site[0] in asked)
        own = phrases(forest[0]) if forest else set()
        right += 2 * len(own & set(tree.phrases))
        all_phrases += len(own) + len(set(tree.phrases))
    return squares / max(1, sum(map(len, golds))) + 1 - right / max(1, all_phrases)


def moved(balance: Balance, step: dict[str, float], times: float) -> Balance:
    return replace(balance, **{name: round(getattr(balance, name) + times * size, 4) for name, size in step.items()})


def descend(start: Balance, steps: list[dict[str, float]], error_of: Callable[[Balance], float]) -> Balance:
    """Takes each kind of step, forwards or backwards, for as long as that helps. Then it takes smaller ones."""
    best, least = start, error_of(start)
    for halvings in range(HALVINGS + 1):
        for step, direction in itertools.product(steps, (1, -1)):
            while True:
                tried = moved(best, step, direction / 2**halvings)
                is_allowed = tried.span_weight > 0 and tried.grammar_weight >= 0 and 0 < tried.site_weight <= 4
                if not is_allowed or (found := error_of(tried)) > least - LEAST_GAIN:
                    break
                best, least = tried, found
    return best


def calibrate(folder: Path, held_out: list[Sentence], labels: list[str]) -> None:
    trees = [tree for tree in held_out if len(tree.words) <= MOST_WORDS]
    # Where prepositions and relative clauses attach is what users ask most.
    labels = [label for label in ("PP", "SBAR") if label in labels] or labels
    table = HeadTable((folder / "grammar.pcfg").read_text(encoding="utf-8"))
    golds = [gold_sites(tree, table, labels) for tree in trees]

    @functools.cache
    def error_of(balance: Balance) -> float:
        write_balance(folder, balance)
        found = error(folder, trees, golds, labels)
        print(f"{balance}: error {found:.4f}", flush=True)
        return found

    write_balance(folder, descend(Balance(), STEPS, error_of))
