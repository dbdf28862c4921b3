"""Word by word: how surprising each was, and what was expected."""

from __future__ import annotations

from . import _native
from ._answers import from_json
from ._options import whole_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Surprisal:
    """The surprisal of one sentence, from `Grammar.surprisal`. It prints as the command does.

    `words` has a dict for each token, with `word`, `log_prefix`, `surprisal` in bits, and `next` if that was asked for.
    From a word that no sentence goes on with, the figures are None, and `status` says why.
    """

    def __init__(self, native: _native.Surprisal, sentence: str) -> None:
        self._native = native
        self.sentence = sentence
        self.words: list[dict[str, Any]] = from_json(native.words())
        self.end_surprisal = native.end_surprisal()
        self.status = native.outcome().status()

    def __repr__(self) -> str:
        return self._native.text(self.sentence).rstrip("\n")

    def to_svg(self, *others: Surprisal) -> str:
        """A plot of its words, and of those of other sentences beside them."""
        return _native.Surprisal.plot([sentence._native for sentence in (self, *others)])

    def _repr_svg_(self) -> str:
        return self.to_svg()


class Predictor:
    """Takes a sentence a token at a time, from `Grammar.predictor`."""

    def __init__(self, study: _native.Study, is_tagged: bool) -> None:
        self._native = _native.Predictor(study)
        self._is_tagged = is_tagged

    def push(self, word: str, tag: str | None = None) -> dict[str, Any]:
        """Read a token, and give its `word`, `log_prefix` and `surprisal`."""
        before, _, after = word.rpartition("/")
        if self._is_tagged and tag is None and before and after:
            word, tag = before, after
        log_prefix, surprisal = self._native.push(word, tag)
        return {"word": word, "log_prefix": log_prefix, "surprisal": surprisal}

    def next(self, k: int = 10) -> list[dict[str, Any]]:
        """The `k` likeliest next words, each with `word` and `probability`. The word None is the end."""
        words: list[dict[str, Any]] = from_json(self._native.next_words(whole_number("k", k)))
        return words

    @property
    def end_surprisal(self) -> float | None:
        """The surprisal of the sentence's ending here, unless it cannot."""
        return self._native.end_surprisal()
