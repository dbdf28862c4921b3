"""A pretrained encoder's own vectors of words, which give the student a start on what rare words mean."""

from typing import Any

import torch
from torch import Tensor


class WordVectors:
    def __init__(self, tokenizer: Any, table: Tensor) -> None:
        self.tokenizer = tokenizer
        self.table = table.detach().float()

    def pieces(self, word: str) -> list[int]:
        pieces: list[int] = self.tokenizer.encode(" " + word, add_special_tokens=False, split_special_tokens=True)
        return pieces or [self.tokenizer.unk_token_id]

    def whole_words(self) -> list[str]:
        """The words that are a single piece, which the encoder therefore knows well."""
        spellings = (self.tokenizer.decode([piece]).strip() for piece in range(len(self.table)))
        return [word for word in spellings if word.isalpha() and len(word) > 3 and len(self.pieces(word)) == 1]

    def of_features(self, known: list[str]) -> Tensor:
        """A row for each feature. It is zero unless the feature is a word."""
        rows = torch.zeros(len(known), self.table.shape[1])
        places = [place for place, feature in enumerate(known) if feature.startswith("w:")]
        for place in places:
            word = known[place].removeprefix("w:")
            # A feature is in small letters, and the encoder may know a name only with its capital.
            pieces = min(map(self.pieces, (word, word.capitalize(), word.upper())), key=len)
            rows[place] = self.table[pieces].mean(0)
        centred = rows[places] - rows[places].mean(0)
        rows[places] = centred / centred.square().mean(1, keepdim=True).sqrt().clamp(min=1e-6)
        return rows
