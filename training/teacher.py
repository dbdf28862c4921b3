"""A teacher for a treebank that has no large model: any pretrained encoder, which learns from the trees as a whole."""

import functools

import torch
from features import plain
from loop import Network
from sites import SiteScorer
from spans import Inventory, Scorer
from torch import Tensor
from vectors import WordVectors

# The middle layers of an encoder know most about syntax, so the rest are not worth their time.
LAYERS = 8
MOST_PIECES_IN_A_WORD = 6
# Each kind of encoder has its own names for its rates of dropout.
DROPOUTS = ("attention_probs_dropout_prob", "hidden_dropout_prob", "attention_dropout", "dropout")


class Teacher(Network):
    def __init__(self, name: str, inventory: Inventory) -> None:
        # Only a run with a teacher needs this package.
        import transformers

        super().__init__()
        config = transformers.AutoConfig.from_pretrained(name)
        self.tokenizer = transformers.AutoTokenizer.from_pretrained(name)
        markers = (self.tokenizer.cls_token_id, self.tokenizer.sep_token_id, self.tokenizer.pad_token_id)
        if config.is_encoder_decoder or None in markers:
            raise ValueError(
                f"{name} is a model of the kind {config.model_type}; a teacher must be an encoder like BERT"
            )
        config.num_hidden_layers = min(LAYERS, config.num_hidden_layers)
        config.update({rate: 0.0 for rate in DROPOUTS if hasattr(config, rate)})
        self.encoder = transformers.AutoModel.from_pretrained(
            name, config=config, dtype=torch.float32, attn_implementation="eager"
        )
        self.encoder.get_input_embeddings().requires_grad_(False)
        self.scorer = Scorer(config.hidden_size, 384, inventory)
        self.sites = SiteScorer(config.hidden_size, 256)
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

    def word_vectors(self) -> WordVectors:
        return WordVectors(self.tokenizer, self.encoder.get_input_embeddings().weight)

    def optimisers(self) -> list[torch.optim.Optimizer]:
        learning = [weights for weights in self.encoder.parameters() if weights.requires_grad]
        scorers = [*self.scorer.parameters(), *self.sites.parameters()]
        groups = [{"params": learning, "lr": 1e-4}, {"params": scorers, "lr": 1.5e-3}]
        return [torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)]
