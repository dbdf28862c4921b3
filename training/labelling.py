"""What a teacher says of plain text: its probabilities of tags, spans and sites, and its view of each word."""

import pickle
from pathlib import Path

import numpy as np
import sites
import torch
from loop import Network, batches, quick_numbers
from sentences import Sentence
from spans import Example, Inventory
from torch import Tensor

# The student learns to predict so many directions of the teacher's vector for each word.
DIRECTIONS = 192
LEAST_PROBABILITY = 0.003
SENTENCES_IN_A_FILE = 4000
# A teacher is too sure of itself. Its doubts teach more if its scores are first multiplied by these.
SOFTENING_OF_SPANS = 0.85
SOFTENING_OF_SITES = 0.7


class Labeller:
    def __init__(self, teacher: Network, inventory: Inventory, sample: list[Sentence]) -> None:
        self.teacher, self.inventory = teacher, inventory
        self.mean, self.projection = self.main_directions(sample)

    @torch.no_grad()
    def main_directions(self, sentences: list[Sentence]) -> tuple[Tensor, Tensor]:
        """The mean of the words' vectors, and a projection on the directions in which they vary most."""
        with quick_numbers():
            parts = [self.teacher.states([it.words for it in batch]) for batch in batches(sentences, 2000)]
        vectors = torch.cat([states[:, 1:-1].flatten(0, 1) for states in parts]).float()
        variances, directions = torch.linalg.eigh(vectors.T.cov())
        # Evening the variances out halfway keeps the few largest from drowning the rest.
        projection = directions[:, -DIRECTIONS:] / variances[-DIRECTIONS:].clamp(min=1e-6) ** 0.25
        # A direction and its opposite are equally good, and a run that is resumed must choose the same one.
        projection *= projection.gather(0, projection.abs().argmax(0, keepdim=True)).sign()
        mean = vectors.mean(0)
        return mean, projection / ((vectors - mean) @ projection).std()

    @torch.inference_mode()
    def examples(self, sentences: list[Sentence]) -> list[Example]:
        examples = []
        for batch in batches(sentences, 600):
            with quick_numbers():
                states = self.teacher.states([sentence.words for sentence in batch])
                spans, tags = self.teacher.scorer(states)
                heads = (self.teacher.sites(states) * SOFTENING_OF_SITES).softmax(-1).half().numpy()
            probabilities = self.teacher.scorer.probabilities(spans * SOFTENING_OF_SPANS).flatten(1).numpy()
            tag_probabilities = tags.softmax(-1).half().numpy()
            views = ((states[:, 1:-1].float() - self.mean) @ self.projection).half().numpy()
            for number, sentence in enumerate(batch):
                places = np.flatnonzero(probabilities[number] > LEAST_PROBABILITY).astype(np.int32)
                own = probabilities[number][places].astype(np.float16)
                best_tags = [self.inventory.tags[tag] for tag in tag_probabilities[number].argmax(-1)]
                own_heads = sites.taught_heads(sentence.words, best_tags, heads[number])
                examples.append(
                    Example(sentence.words, tag_probabilities[number], places, own, views[number], own_heads)
                )
        return examples

    def kept_examples(self, sentences: list[Sentence], work: Path) -> list[Example]:
        """The same, through files in the work folder, so that a run that is stopped loses little."""
        examples: list[Example] = []
        for first in range(0, len(sentences), SENTENCES_IN_A_FILE):
            path = work / f"teacher.{first}.pickle"
            if not path.exists():
                labelled = self.examples(sentences[first : first + SENTENCES_IN_A_FILE])
                path.with_suffix(".partial").write_bytes(pickle.dumps(labelled))
                path.with_suffix(".partial").replace(path)
                print(f"teacher: labelled {first + len(labelled)} of {len(sentences)} sentences", flush=True)
            examples += pickle.loads(path.read_bytes())
        return examples
