"""What all the parsers share."""

from __future__ import annotations

import time
from collections.abc import Iterable
from typing import Any

from nltk.parse.api import ParserI

from .. import _native
from .._errors import LimitError
from .._from_nltk import has_features, numbered
from .._options import checked

# These choose how NLTK searches and what it prints on the way, which changes no result here.
IGNORED = {"strategy", "trace", "trace_chart_width", "use_agenda", "chart_class", "beam_size"}
LIMITS = {"timeout", "max_time", "max_memory"}
# The attributes that follow from the grammar. They are not pickled, but made again.
DERIVED = {"_study", "_start", "_phrases", "_words", "_labels", "_probabilities"}


class TimeLimitError(LimitError, TimeoutError):
    """A sentence took too long. NLTK raises `TimeoutError` for that, and the rest of this package `LimitError`."""


class Parser(ParserI):  # type: ignore[misc]
    """A parser for one of NLTK's grammars. Besides NLTK's `max_time`, it takes `timeout` and `max_memory`."""

    def __init__(self, grammar: Any, *ignored: Any, **keywords: Any) -> None:
        has_features(grammar)
        for name in keywords.keys() - IGNORED - LIMITS:
            raise TypeError(f"unexpected keyword argument {name!r}")
        self._grammar = grammar
        self._keywords = keywords
        self._prepare()

    def _prepare(self) -> None:
        self._start = self._grammar.start()
        # Each symbol and each word goes by a number, so no spelling can make two of them one.
        self._phrases = numbered("N")
        self._words = numbered("w")
        limits = {"timeout": self._timeout, "max_memory": self._keywords.get("max_memory")}
        self._study = _native.Study(self._compile(), checked(limits))

    @property
    def _timeout(self) -> float | None:
        given = [self._keywords.get(name) for name in ("timeout", "max_time")]
        return min((seconds for seconds in given if seconds is not None), default=None)

    def _check_time(self, began: float) -> None:
        if self._timeout is not None and time.monotonic() - began > self._timeout:
            raise TimeLimitError(f"the sentence took more than {self._timeout} s; timeout= or max_time= raises that")

    def _compile(self) -> _native.Grammar:
        raise NotImplementedError

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in DERIVED}

    def __setstate__(self, state: dict[str, Any] | tuple[Any, dict[str, Any]]) -> None:
        # The first release that pickled parsers kept only these two.
        self.__dict__.update({"_grammar": state[0], "_keywords": state[1]} if isinstance(state, tuple) else state)
        self._prepare()

    def grammar(self) -> Any:
        """The grammar that the parser was given."""
        return self._grammar

    def trace(self, trace: int = 2) -> None:
        """Do nothing. `earley.Grammar.chart` shows a parser's work."""

    def _outcome(self, sentence: Iterable[Any], only_best: bool = False) -> tuple[list[Any], _native.Outcome | None]:
        """The tokens, and their outcome if they have a parse."""
        # NLTK asks the grammar for its start symbol each time, and users change it between sentences.
        if self._grammar.start() is not self._start:
            self._prepare()
        tokens = list(sentence)
        if not all(token in self._words for token in tokens):
            self._grammar.check_coverage(tokens)
            return tokens, None
        began = time.monotonic()
        outcome = self._study.parse([self._words[token] for token in tokens], "best" if only_best else "forest")
        problem = outcome.problem()
        if problem and outcome.status() == "limit":
            self._check_time(began)
            raise LimitError(problem[0])
        return tokens, None if problem else outcome
