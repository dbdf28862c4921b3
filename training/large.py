"""The network of a large model: a pretrained encoder with an adapter, and scorers of tags, spans and sites."""

import sites
import torch
from encoder import Encoder
from loop import Network, quick_numbers
from sites import SiteScorer
from spans import Example, Inventory, Scorer
from torch import Tensor, nn
from vectors import WordVectors

DROPOUT = 0.1
SPAN_WIDTH = 384
SITE_WIDTH = 256
WEIGHT_OF_UNIVERSAL_HEADS = 0.5


class Large(Network):
    def __init__(self, name: str, inventory: Inventory) -> None:
        super().__init__()
        self.encoder = Encoder(name)
        self.scorer = Scorer(self.encoder.width, SPAN_WIDTH, inventory)
        self.sites = SiteScorer(self.encoder.width, SITE_WIDTH)
        # This scorer is only for learning, and is not exported.
        self.universal_sites = SiteScorer(self.encoder.width, SITE_WIDTH)

    def states(self, sentences: list[list[str]]) -> Tensor:
        return nn.functional.dropout(self.encoder(sentences), DROPOUT, self.training)

    def word_vectors(self) -> WordVectors:
        return WordVectors(self.encoder.tokenizer, self.encoder.embeddings[0].word_embeddings.weight)

    def loss(self, batch: list[Example]) -> Tensor:
        universal = {number: it.universal_heads for number, it in enumerate(batch) if it.universal_heads is not None}
        with quick_numbers():
            states = self.states([example.words for example in batch])
            spans, tags = self.scorer(states)
            loss = sites.loss(self.sites(states), [example.heads for example in batch if example.heads is not None])
            if universal:
                logs = self.universal_sites(states[list(universal)])
                loss = loss + WEIGHT_OF_UNIVERSAL_HEADS * sites.loss(logs, list(universal.values()))
        return loss + self.scorer.loss(spans, tags, batch)

    def optimisers(self) -> list[torch.optim.Optimizer]:
        adapter = [weights for weights in self.encoder.parameters() if weights.requires_grad and weights.numel()]
        scorers = [weights for name, weights in self.named_parameters() if not name.startswith("encoder.")]
        groups = [{"params": adapter, "lr": 7e-4}, {"params": scorers, "lr": 1.5e-3}]
        return [torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.05, fused=True)]
