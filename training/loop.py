"""The training loop of both networks: seeded, and able to go on from its last checkpoint."""

import random
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, TypeVar

import sites
import torch
from sites import SiteScorer
from spans import Example, Scorer
from torch import Tensor, nn

SECONDS_BETWEEN_CHECKPOINTS = 120
# The share of all steps over which the learning rate rises. It then falls to 0.
WARM_UP = 0.04


class HasWords(Protocol):
    words: list[str]


Item = TypeVar("Item", bound=HasWords)


class Network(nn.Module):
    """A network that gives a vector for each word, and for the two ends of a sentence."""

    scorer: Scorer
    sites: SiteScorer

    def states(self, sentences: list[list[str]]) -> Tensor:
        raise NotImplementedError

    def loss(self, batch: list[Example]) -> Tensor:
        with quick_numbers():
            states = self.states([example.words for example in batch])
            spans, tags = self.scorer(states)
            logs = self.sites(states)
        heads = [example.heads for example in batch if example.heads is not None]
        return self.scorer.loss(spans, tags, batch) + sites.loss(logs, heads)


@dataclass
class Plan:
    name: str
    passes: int
    words_in_a_batch: int
    seed: int


def has_quick_numbers() -> bool:
    return bool(torch.cpu._is_avx512_bf16_supported())


def quick_numbers() -> torch.autocast:
    """Multiplies in 16 bits on processors that are made for it, which is several times as fast."""
    return torch.autocast("cpu", torch.bfloat16, enabled=has_quick_numbers())


def batches(items: Iterable[Item], words: int) -> list[list[Item]]:
    """Batches of about so many words. The sentences of one batch are equally long, so none needs padding."""
    by_length: dict[int, list[Item]] = defaultdict(list)
    for item in items:
        by_length[len(item.words)].append(item)
    found = []
    for length, alike in sorted(by_length.items()):
        count = max(1, round(len(alike) * length / words))
        found += [alike[first::count] for first in range(count)]
    return [batch for batch in found if batch]


def save(data: object, path: Path) -> None:
    """Writes the file whole or not at all, so that a run that is stopped leaves a checkpoint that opens."""
    partial = path.with_suffix(".partial")
    torch.save(data, partial)
    partial.replace(path)


@torch.no_grad()
def progress(network: Network, examples: Sequence[Example]) -> str:
    """The F1 of the constituents that are likelier than not, with no grammar, and how often the likeliest site is right."""
    network.eval()
    right = found = wanted = right_sites = asked = 0
    for batch in batches(examples, 2000):
        with quick_numbers():
            states = network.states([example.words for example in batch])
            spans, _ = network.scorer(states)
            heads = network.sites(states).argmax(-1).numpy() - 1
        chosen = network.scorer.probabilities(spans).flatten(1) > 0.5
        for own, own_heads, example in zip(chosen, heads, batch, strict=True):
            right += int(own[torch.from_numpy(example.places)].sum())
            found, wanted = found + int(own.sum()), wanted + len(example.places)
            if example.heads is not None:
                is_asked = example.heads.weights == sites.WEIGHT_AFTER_A_NOUN
                right_sites += int((own_heads == example.heads.words)[is_asked].sum())
                asked += int(is_asked.sum())
    figures = f"held-out F1 {2 * right / max(1, found + wanted):.2%}"
    return figures + (
        f", and the sites of {right_sites / asked:.2%} of {asked} prepositions after a noun" if asked else ""
    )


def train(
    network: Network,
    optimisers: Sequence[torch.optim.Optimizer],
    examples_of_pass: Callable[[int], Sequence[Example]],
    held_out: Sequence[Example],
    plan: Plan,
    checkpoint: Path,
) -> None:
    rates = [[group["lr"] for group in optimiser.param_groups] for optimiser in optimisers]
    reached = (0, 0)
    if checkpoint.exists():
        saved: dict[str, Any] = torch.load(checkpoint)
        network.load_state_dict(saved["network"])
        for optimiser, state in zip(optimisers, saved["optimisers"], strict=False):
            optimiser.load_state_dict(state)
        reached = saved["reached"]

    began = saved_at = time.monotonic()
    for number in range(reached[0], plan.passes):
        pick = random.Random(f"{plan.seed} {number}")
        examples = list(examples_of_pass(number))
        pick.shuffle(examples)
        order = batches(examples, plan.words_in_a_batch)
        pick.shuffle(order)
        network.train()
        for step in range(reached[1] if number == reached[0] else 0, len(order)):
            # A seed for each step makes a run that is resumed drop out the same units as one that is not.
            torch.manual_seed(hash((plan.seed, number, step)))
            done = (number + (step + 0.5) / len(order)) / plan.passes
            (network.loss(order[step]) / plan.words_in_a_batch).backward()  # type: ignore[no-untyped-call]
            nn.utils.clip_grad_norm_(network.parameters(), 1.0, foreach=True)
            for optimiser, own_rates in zip(optimisers, rates, strict=True):
                for group, rate in zip(optimiser.param_groups, own_rates, strict=True):
                    group["lr"] = rate * min(done / WARM_UP, (1 - done) / (1 - WARM_UP))
                optimiser.step()
                optimiser.zero_grad()
            if time.monotonic() - saved_at > SECONDS_BETWEEN_CHECKPOINTS:
                states = [optimiser.state_dict() for optimiser in optimisers]
                save({"network": network.state_dict(), "optimisers": states, "reached": (number, step + 1)}, checkpoint)
                saved_at = time.monotonic()
                print(f"{plan.name}: {done:.0%} after {(saved_at - began) / 60:.0f} min", flush=True)
        print(f"{plan.name}: pass {number + 1} of {plan.passes}, {progress(network, held_out)}", flush=True)
    save({"network": network.state_dict(), "optimisers": [], "reached": (plan.passes, 0)}, checkpoint)
    network.eval()
