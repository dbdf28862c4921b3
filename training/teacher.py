"""The teacher: a large pretrained encoder that learns from the trees, and then labels plain text for the student."""

import functools

import numpy as np
import torch
from features import plain
from loop import Network, batches, quick_numbers
from sentences import Sentence
from spans import Example, Inventory, Scorer
from torch import Tensor

# The middle layers of an encoder know most about syntax, so the rest are not worth their time.
LAYERS = 8
FROZEN_LAYERS = 1
MOST_PIECES_IN_A_WORD = 6
# The student learns to predict so many directions of the teacher's vector for each word.
DIRECTIONS = 192
LEAST_PROBABILITY = 0.003


class Teacher(Network):
    def __init__(self, name: str, inventory: Inventory) -> None:
        # Only a run with a teacher needs this package.
        import transformers

        super().__init__()
        self.tokenizer = transformers.AutoTokenizer.from_pretrained(name)
        layers = min(LAYERS, transformers.AutoConfig.from_pretrained(name).num_hidden_layers)
        self.encoder = transformers.AutoModel.from_pretrained(
            name,
            num_hidden_layers=layers,
            attention_probs_dropout_prob=0.0,
            hidden_dropout_prob=0.0,
            attn_implementation="eager",
        )
        for part in (self.encoder.embeddings, *self.encoder.encoder.layer[:FROZEN_LAYERS]):
            part.requires_grad_(False)
        self.scorer = Scorer(self.encoder.config.hidden_size, 384, inventory)
        self.pieces = functools.cache(self.cut)

    def cut(self, word: str, is_first: bool) -> list[int]:
        """A word's pieces, with a space before it where ordinary text would have one."""
        word = plain(word)
        has_space = not (is_first or word in ",.;:!?)%" or word.startswith("'") or word == "n't")
        pieces: list[int] = self.tokenizer.encode(" " * has_space + word, add_special_tokens=False)
        return pieces[-MOST_PIECES_IN_A_WORD:] or [self.tokenizer.unk_token_id]

    def states(self, sentences: list[list[str]]) -> Tensor:
        rows, lasts = [], []
        for words in sentences:
            row, last_pieces = [self.tokenizer.cls_token_id], [0]
            for place, word in enumerate(words):
                row += self.pieces(word, place == 0)
                last_pieces.append(len(row) - 1)
            rows.append(torch.tensor([*row, self.tokenizer.sep_token_id]))
            lasts.append([*last_pieces, len(row)])
        padding = self.tokenizer.pad_token_id
        pieces = torch.nn.utils.rnn.pad_sequence(rows, batch_first=True, padding_value=padding)
        states: Tensor = self.encoder(input_ids=pieces, attention_mask=pieces != padding).last_hidden_state
        return states[torch.arange(len(rows))[:, None], torch.tensor(lasts)]

    def optimisers(self) -> list[torch.optim.Optimizer]:
        learning = [weights for weights in self.encoder.parameters() if weights.requires_grad]
        groups = [{"params": learning, "lr": 1e-4}, {"params": list(self.scorer.parameters()), "lr": 1.5e-3}]
        return [torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)]

    @torch.no_grad()
    def main_directions(self, sentences: list[Sentence]) -> tuple[Tensor, Tensor]:
        """The mean of the words' vectors, and a projection on the directions in which they vary most."""
        with quick_numbers():
            parts = [
                self.states([it.words for it in batch])[:, 1:-1].flatten(0, 1) for batch in batches(sentences, 2000)
            ]
        vectors = torch.cat(parts).float()
        variances, directions = torch.linalg.eigh(vectors.T.cov())
        # Evening the variances out halfway keeps the few largest from drowning the rest.
        projection = directions[:, -DIRECTIONS:] / variances[-DIRECTIONS:].clamp(min=1e-6) ** 0.25
        mean = vectors.mean(0)
        return mean, projection / ((vectors - mean) @ projection).std()

    @torch.inference_mode()
    def labelled(self, sentences: list[Sentence], mean: Tensor, projection: Tensor) -> list[Example]:
        examples = []
        for batch in batches(sentences, 1000):
            with quick_numbers():
                states = self.states([sentence.words for sentence in batch])
                spans, tags = self.scorer(states)
            probabilities = self.scorer.probabilities(spans).flatten(1).numpy()
            tag_probabilities = tags.softmax(-1).half().numpy()
            views = ((states[:, 1:-1].float() - mean) @ projection).half().numpy()
            for number, sentence in enumerate(batch):
                places = np.flatnonzero(probabilities[number] > LEAST_PROBABILITY).astype(np.int32)
                own = probabilities[number][places].astype(np.float16)
                examples.append(Example(sentence.words, tag_probabilities[number], places, own, views[number]))
        return examples
