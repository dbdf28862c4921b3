"""Trains the network of a large model."""

import random
from pathlib import Path

import sites
import torch
from corpus import Corpus
from heads import HeadTable
from large import Large
from loop import Plan, train
from sentences import Sentence
from spans import Example, Inventory
from variety import varied

WORDS_IN_A_BATCH = 300
TREES_FOR_ONE_EXTRA = 4


def adapt(encoder: str, corpus: Corpus, inventory: Inventory, table: HeadTable, plan: Plan, work: Path) -> Large:
    def example(tree: Sentence) -> Example:
        return sites.with_heads(inventory.example(tree), tree, table)

    def has_a_doubtful_site(extra: Example) -> bool:
        return extra.heads is not None and sites.WEIGHT_AFTER_A_NOUN in extra.heads.weights

    extras = list(filter(has_a_doubtful_site, map(example, corpus.extra_trees)))
    random.Random(plan.seed).shuffle(extras)
    count = min(len(extras), len(corpus.trees) // TREES_FOR_ONE_EXTRA)

    def examples_of_pass(number: int) -> list[Example]:
        pick = random.Random(f"variety {plan.seed} {number}")
        own = [example(varied(tree, pick)) for tree in corpus.trees]
        return own + [extras[(number * count + place) % len(extras)] for place in range(count)]

    torch.manual_seed(plan.seed)
    network = Large(encoder, inventory)
    held_out = [example(tree) for tree in corpus.held_out]
    train(network, network.optimisers(), examples_of_pass, held_out, plan, work / "adapter.pt")
    return network
