"""The network of a large model: a pretrained encoder with an adapter, and scorers of tags, spans and sites."""

import sites
import torch
from encoder import Encoder
from loop import Network, batches, quick_numbers
from sites import SiteScorer
from spans import Example, Inventory, Scorer
from torch import Tensor, nn

DROPOUT = 0.1
SPAN_WIDTH = 384
WEIGHT_OF_UNIVERSAL_HEADS = 0.5


class Large(Network):
    def __init__(self, name: str, inventory: Inventory) -> None:
        super().__init__()
        self.encoder = Encoder(name)
        self.scorer = Scorer(self.encoder.width, SPAN_WIDTH, inventory)
        self.sites = SiteScorer(self.encoder.width)
        # This scorer is only for learning, and is not exported.
        self.universal_sites = SiteScorer(self.encoder.width)

    def states(self, sentences: list[list[str]]) -> Tensor:
        return nn.functional.dropout(self.encoder(sentences), DROPOUT, self.training)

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

    @torch.no_grad()
    def progress(self, held_out: list[Example]) -> str:
        right = asked = 0
        for batch in batches(held_out, 2000):
            with quick_numbers():
                chosen = self.sites(self.states([example.words for example in batch])).argmax(-1).numpy() - 1
            for own, example in zip(chosen, batch, strict=True):
                if example.heads is not None:
                    is_asked = example.heads.weights == sites.WEIGHT_AFTER_A_NOUN
                    right += int((own == example.heads.words)[is_asked].sum())
                    asked += int(is_asked.sum())
        return f", and the sites of {right / max(1, asked):.2%} of {asked} prepositions after a noun"
