"""The student: the small network that a model folder holds. `crates/earley-model/src/lstm.rs` runs the same one."""

import functools
from dataclasses import dataclass

import numpy as np
import sites
import torch
from features import END, MOST_FEATURES, START, features
from labelling import DIRECTIONS
from loop import Network, quick_numbers
from sites import SiteScorer
from spans import Example, Inventory, Scorer
from torch import Tensor, nn

DROPOUT = 0.1
# A word that occurs n times is hidden with the probability HIDING / (HIDING + n), so that the network learns to read
# unknown words by their other features.
HIDING = 0.5
# In the same way, a word must often do with the vector that the encoder has for it, as those that the text lacks must.
HIDING_WHAT_WAS_LEARNT = 6.0
WEIGHT_OF_THE_TEACHERS_VIEW = 1.0


@dataclass
class Sizes:
    embedding: int
    # Of each direction of a layer.
    memory: int
    layers: int
    span: int
    site: int


class Student(Network):
    """A word is the sum of its features' vectors. Layers of LSTMs then read the sentence in both directions."""

    # How often each feature occurs, if it is a word. Other features are never hidden, so theirs is infinite.
    counts: Tensor
    pretrained: Tensor

    def __init__(self, sizes: Sizes, known: dict[str, int], inventory: Inventory, pretrained: Tensor | None) -> None:
        """`pretrained` has a vector for each of the `known` features."""
        super().__init__()
        self.known = list(known)
        self.rows = {feature: row for row, feature in enumerate(known)}
        self.rows_of = functools.cache(self.look_up)
        counts = [count if feature.startswith("w:") else torch.inf for feature, count in known.items()]
        self.register_buffer("counts", torch.tensor(counts), persistent=False)
        self.hiding_what_was_learnt = 0.0 if pretrained is None else HIDING_WHAT_WAS_LEARNT
        pretrained = torch.zeros(len(known), 1) if pretrained is None else pretrained
        self.register_buffer("pretrained", pretrained, persistent=False)

        # A feature's vector is a projection of the pretrained one, plus one of its own. The file holds their sum.
        self.projection = nn.Linear(pretrained.shape[1], sizes.embedding, bias=False)
        self.embeddings = nn.EmbeddingBag(len(known), sizes.embedding, mode="sum", padding_idx=0)
        self.embeddings.weight.data *= 0.1 * ~pretrained.any(1, keepdim=True)
        widths = [sizes.embedding] + [2 * sizes.memory] * (sizes.layers - 1)
        self.layers = nn.ModuleList(
            nn.LSTM(width, sizes.memory, batch_first=True, bidirectional=True) for width in widths
        )
        self.scorer = Scorer(2 * sizes.memory, sizes.span, inventory)
        self.sites = SiteScorer(2 * sizes.memory, sizes.site)
        # This layer is only for learning, and is not exported.
        self.teachers_view = nn.Linear(2 * sizes.memory, DIRECTIONS)

    def look_up(self, word: str) -> list[int]:
        rows = [self.rows.get(feature, 0) for feature in features(word)]
        return rows + [0] * (MOST_FEATURES - len(rows))

    def vectors_of_features(self) -> Tensor:
        vectors: Tensor = self.embeddings.weight + self.projection(self.pretrained)
        return vectors

    def sometimes_hidden(self, rows: Tensor, hiding: float) -> Tensor:
        if not self.training:
            return rows
        return rows.masked_fill(torch.rand(rows.shape) < hiding / (hiding + self.counts[rows].clamp(min=1)), 0)

    def states(self, sentences: list[list[str]]) -> Tensor:
        start, end = ([self.rows[marker]] + [0] * (MOST_FEATURES - 1) for marker in (START, END))
        rows = torch.from_numpy(np.array([[start, *map(self.rows_of, words), end] for words in sentences]))
        shown = self.sometimes_hidden(rows.flatten(0, 1), HIDING)
        learnt = self.embeddings(self.sometimes_hidden(shown, self.hiding_what_was_learnt))
        pretrained = nn.functional.embedding_bag(shown, self.pretrained, mode="sum")
        states: Tensor = (learnt + self.projection(pretrained)).unflatten(0, rows.shape[:2])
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
            logs = self.sites(states)
        loss = self.scorer.loss(spans, tags, batch)
        loss = loss + sites.loss(logs, [example.heads for example in batch if example.heads is not None])
        taught = [number for number, example in enumerate(batch) if example.states is not None]
        if taught:
            wanted = torch.from_numpy(np.array([batch[number].states for number in taught])).float()
            loss = loss + WEIGHT_OF_THE_TEACHERS_VIEW * (views[taught].float() - wanted).square().mean(-1).sum()
        return loss

    def optimisers(self) -> list[torch.optim.Optimizer]:
        rest = [*self.layers.parameters(), *self.scorer.parameters(), *self.sites.parameters()]
        groups = [
            {"params": [self.embeddings.weight], "lr": 8e-3},
            {"params": [self.projection.weight], "lr": 1e-3},
            {"params": [*rest, *self.teachers_view.parameters()], "lr": 3e-3},
        ]
        return [torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.02, fused=True)]
