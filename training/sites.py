"""The site scorer, which chooses each word's head among the words of its sentence, and what it learns from."""

import dependencies
import numpy as np
import torch
from heads import Dependent, HeadTable
from numpy.typing import NDArray
from sentences import Sentence
from spans import Example, Heads
from torch import Tensor, nn

# Each distance up to this one, to either side, has a bias of its own.
FARTHEST = 32
# Users ask about prepositions and relative clauses, so a mistake on one costs more. It costs most after a noun.
WEIGHT_OF_A_MODIFIER = 2.0
WEIGHT_AFTER_A_NOUN = 4.0


class SiteScorer(nn.Module):
    """A biaffine scorer (Dozat and Manning, 2017). The start of the sentence stands for the root."""

    def __init__(self, width: int, length: int) -> None:
        """`width` is that of a word's state, and `length` that of the two vectors that the scorer makes of it."""
        super().__init__()
        self.dependent = nn.Linear(width, length)
        self.head = nn.Linear(width, length)
        self.wanted = nn.Linear(length, length)
        self.distances = nn.Parameter(torch.zeros(2 * FARTHEST + 1))
        nn.init.zeros_(self.wanted.weight)
        nn.init.zeros_(self.wanted.bias)

    def forward(self, states: Tensor) -> Tensor:
        """For each sentence and word, the log probability that the root is its head, and then that each word is."""
        wanted = self.wanted(self.dependent(states[:, 1:-1]).relu())
        heads = self.head(states[:, :-1]).relu()
        with torch.autocast("cpu", enabled=False):
            scores = wanted.float() @ heads.float().mT / heads.shape[2] ** 0.5
        places = torch.arange(heads.shape[1])
        distances = places[None, :] - places[1:, None]
        biases = self.distances[distances.clamp(-FARTHEST, FARTHEST) + FARTHEST] * (places > 0)
        logs: Tensor = (scores + biases).masked_fill(distances == 0, -1e4).log_softmax(-1)
        return logs


def loss(logs: Tensor, wanted: list[Heads]) -> Tensor:
    """The weighted cross-entropy of the heads, summed over a batch."""
    certain = np.eye(logs.shape[2], dtype=np.float16)
    shares = [certain[heads.words + 1] if heads.probabilities is None else heads.probabilities for heads in wanted]
    weights = torch.from_numpy(np.stack([heads.weights for heads in wanted]))
    return -((logs * torch.from_numpy(np.stack(shares))).sum(2) * weights).sum()


def weight(tree: Sentence, word: int, dependent: Dependent) -> float:
    if dependent.label == tree.tags[word] and not any(map(str.isalnum, tree.tags[word])):
        return 0.0
    if dependent.head > word or tree.words[word].lower() == "of":
        return 1.0
    if dependent.label == "PP" and tree.tags[word - 1].startswith("N"):
        return WEIGHT_AFTER_A_NOUN
    is_modifier = dependent.label == "PP" or (dependent.label, dependent.parent) == ("SBAR", "NP")
    return WEIGHT_OF_A_MODIFIER if is_modifier else 1.0


def with_heads(example: Example, tree: Sentence, table: HeadTable) -> Example:
    """The example of a tree, with each word's head. Punctuation has no weight, since it only goes along."""
    dependents = table.dependents(tree)
    weights = np.array([weight(tree, word, dependent) for word, dependent in enumerate(dependents)], np.float32)
    example.heads = Heads(np.array(dependencies.corrected(tree, dependents), np.int16), weights)
    if tree.arcs:
        example.universal_heads = Heads(np.array(dependencies.universal_heads(tree), np.int16), weights.clip(0, 1))
    return example


def taught_heads(words: list[str], tags: list[str], probabilities: NDArray[np.float16]) -> Heads:
    """A teacher's heads. There is no tree, so a word's tag must tell which kind of phrase it heads."""
    heads = probabilities.argmax(-1).astype(np.int16) - 1
    sentence, weights = Sentence(words, tags, []), []
    for word, (tag, head) in enumerate(zip(tags, heads.tolist(), strict=True)):
        label, parent = ("PP", "") if tag in ("IN", "TO") else ("SBAR", "NP") if tag in ("WDT", "WP") else (tag, "")
        weights.append(weight(sentence, word, Dependent(label, parent, head)))
    return Heads(heads, np.array(weights, np.float32), probabilities)
