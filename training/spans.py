"""The last layers of both networks, which score tags and labelled spans, and the loss that they learn by.

Each label over a span has a score. A *chain* of labels over one span, such as S over VP, scores their sum, and the empty
chain scores 0. The chains of a span compete in a softmax. A tree's weight in the chart is a sum of the same scores.
"""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import torch
from numpy.typing import NDArray
from sentences import Sentence
from torch import Tensor, nn


@dataclass
class Heads:
    """For each word, the position of its head, and how much a mistake there costs."""

    words: NDArray[np.int16]
    weights: NDArray[np.float32]
    # If a teacher gave them: for each word, the probability that the root is its head, and then that each word is.
    probabilities: NDArray[np.float16] | None = None


@dataclass
class Example:
    """What a network should say of one sentence."""

    words: list[str]
    # For each word, the probability of each tag.
    tags: NDArray[np.float16]
    # The constituents that are at all likely, as places in a flat table of spans and labels, and their probabilities.
    places: NDArray[np.int32]
    probabilities: NDArray[np.float16]
    # The teacher's view of each word, if it has labelled the sentence.
    states: NDArray[np.float16] | None = None
    heads: Heads | None = None
    # The heads by the conventions of Universal Dependencies, if the treebank has those too.
    universal_heads: Heads | None = None


def span_number(start: int, end: int) -> int:
    """The place of a span in the order of `all_spans`."""
    return end * (end - 1) // 2 + start


def all_spans(words: int) -> tuple[Tensor, Tensor]:
    """The first and the last word of every span."""
    last, first = torch.tril_indices(words, words)
    return first, last


class Inventory:
    """The tags, labels and chains of a treebank."""

    def __init__(self, trees: list[Sentence]) -> None:
        chains = Counter(frozenset(chain) for tree in trees for chain in tree.chains().values())
        self.tags = sorted({tag for tree in trees for tag in tree.tags})
        self.labels = sorted({label for chain in chains for label in chain})
        kept = {(), *((label,) for label in self.labels)}
        kept |= {tuple(sorted(chain)) for chain, count in chains.items() if count > 2}
        self.chains = torch.tensor([[float(label in chain) for chain in sorted(kept)] for label in self.labels])

    def example(self, tree: Sentence) -> Example:
        """The example of a tree. Tags and labels that the inventory lacks are left out."""
        places = [
            span_number(*span) * len(self.labels) + self.labels.index(label)
            for span, chain in tree.chains().items()
            for label in chain
            if label in self.labels
        ]
        tags = np.array(tree.tags)[:, None] == np.array(self.tags)[None, :]
        return Example(
            tree.words, tags.astype(np.float16), np.array(places, np.int32), np.ones(len(places), np.float16)
        )


class Scorer(nn.Module):
    """From a vector for each word, and for the two ends of the sentence, to the scores of its spans and tags."""

    chains: Tensor

    def __init__(self, width: int, hidden: int, inventory: Inventory) -> None:
        super().__init__()
        self.opening = nn.Linear(2 * width, hidden)
        self.closing = nn.Linear(2 * width, hidden)
        self.labels = nn.Linear(hidden, len(inventory.labels))
        self.tags = nn.Linear(width, len(inventory.tags))
        self.register_buffer("chains", inventory.chains)
        # Nearly every span has no label, so training starts from there.
        nn.init.constant_(self.labels.bias, -5.0)

    def forward(self, states: Tensor) -> tuple[Tensor, Tensor]:
        # A position is seen through the words on its two sides.
        positions = torch.cat([states[:, :-1], states[:, 1:]], dim=-1)
        opening, closing = self.opening(positions[:, :-1]), self.closing(positions[:, 1:])
        first, last = all_spans(opening.shape[1])
        spans = self.labels((opening.index_select(1, first) + closing.index_select(1, last)).relu_())
        return spans.float(), self.tags(states[:, 1:-1]).float()

    def probabilities(self, spans: Tensor) -> Tensor:
        """For each span and label, the probability of the chains that have the label."""
        return (spans @ self.chains).softmax(-1) @ self.chains.T

    def loss(self, spans: Tensor, tags: Tensor, batch: list[Example]) -> Tensor:
        """The cross-entropy of the spans and the tags, summed over the batch."""
        size = spans[0].numel()
        places = np.concatenate([example.places + number * size for number, example in enumerate(batch)])
        probabilities = np.concatenate([example.probabilities for example in batch])
        expected = spans.flatten()[torch.from_numpy(places)] @ torch.from_numpy(probabilities).float()
        wanted_tags = torch.from_numpy(np.stack([example.tags for example in batch])).float()
        return (spans @ self.chains).logsumexp(-1).sum() - expected - (wanted_tags * tags.log_softmax(-1)).sum()
