"""The student: the small network that a model folder holds. `crates/earley-model/src/network.rs` runs the same one."""

import functools
from dataclasses import dataclass

import numpy as np
import torch
from features import END, KINDS, START, features
from loop import Network, quick_numbers
from spans import Example, Inventory, Scorer
from teacher import DIRECTIONS
from torch import Tensor, nn

DROPOUT = 0.1
# A word that occurs n times is hidden with the probability HIDING / (HIDING + n), so that the network learns to read
# unknown words by their other features.
HIDING = 1.0
WEIGHT_OF_THE_TEACHERS_VIEW = 1.0


@dataclass
class Sizes:
    embedding: int
    # Of each direction of a layer.
    memory: int
    layers: int
    span: int


class Student(Network):
    """A word is the sum of its features' vectors. Layers of LSTMs then read the sentence in both directions."""

    chances_to_hide: Tensor

    def __init__(self, sizes: Sizes, known: list[str], counts: list[int], inventory: Inventory) -> None:
        super().__init__()
        self.known = known
        self.rows = {feature: row for row, feature in enumerate(known)}
        self.rows_of = functools.cache(self.look_up)
        is_word = [feature.startswith("w:") for feature in known]
        self.register_buffer("chances_to_hide", torch.tensor(is_word) * HIDING / (HIDING + torch.tensor(counts)))

        self.embeddings = nn.EmbeddingBag(len(known), sizes.embedding, mode="sum", padding_idx=0)
        self.embeddings.weight.data *= 0.1
        widths = [sizes.embedding] + [2 * sizes.memory] * (sizes.layers - 1)
        self.layers = nn.ModuleList(
            nn.LSTM(width, sizes.memory, batch_first=True, bidirectional=True) for width in widths
        )
        self.scorer = Scorer(2 * sizes.memory, sizes.span, inventory)
        # This layer is only for learning, and is not exported.
        self.teachers_view = nn.Linear(2 * sizes.memory, DIRECTIONS)

    def look_up(self, word: str) -> list[int]:
        return [self.rows.get(feature, 0) for feature in features(word)]

    def states(self, sentences: list[list[str]]) -> Tensor:
        start, end = ([self.rows[marker]] + [0] * (KINDS - 1) for marker in (START, END))
        rows = torch.from_numpy(np.array([[start, *map(self.rows_of, words), end] for words in sentences]))
        if self.training:
            rows = rows.masked_fill(torch.rand(rows.shape) < self.chances_to_hide[rows], 0)
        states: Tensor = self.embeddings(rows.flatten(0, 1)).unflatten(0, rows.shape[:2])
        for number, layer in enumerate(self.layers):
            read, _ = layer(self.dropped_out(states))
            states = read if number == 0 else states + read
        return self.dropped_out(states)

    def dropped_out(self, states: Tensor) -> Tensor:
        """Drops the same units for all the words of a sentence, which takes far fewer random numbers."""
        if not self.training:
            return states
        return states * nn.functional.dropout(states.new_ones(len(states), 1, states.shape[2]), DROPOUT)

    def loss(self, batch: list[Example]) -> Tensor:
        with quick_numbers():
            states = self.states([example.words for example in batch])
            spans, tags = self.scorer(states)
            views = self.teachers_view(states[:, 1:-1])
        loss = self.scorer.loss(spans, tags, batch)
        taught = [number for number, example in enumerate(batch) if example.states is not None]
        if taught:
            wanted = torch.from_numpy(np.array([batch[number].states for number in taught])).float()
            loss = loss + WEIGHT_OF_THE_TEACHERS_VIEW * (views[taught].float() - wanted).square().mean(-1).sum()
        return loss

    def optimisers(self) -> list[torch.optim.Optimizer]:
        rest = [weights for weights in self.parameters() if weights is not self.embeddings.weight]
        groups = [{"params": [self.embeddings.weight], "lr": 1e-2}, {"params": rest, "lr": 3e-3}]
        return [torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.02, fused=True)]
