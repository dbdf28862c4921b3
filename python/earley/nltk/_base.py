"""What all the parsers share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from nltk.parse.api import ParserI

from .. import _native
from .._errors import LimitError
from .._from_nltk import has_features, numbered
from .._options import checked

# These choose how NLTK searches and what it prints on the way, which changes no result here.
IGNORED = {"strategy", "trace", "trace_chart_width", "use_agenda", "chart_class", "beam_size"}


class Parser(ParserI):  # type: ignore[misc]
    """A parser for one of NLTK's grammars. It also takes the keywords `timeout` and `max_memory`."""

    def __init__(self, grammar: Any, *ignored: Any, **keywords: Any) -> None:
        has_features(grammar)
        for name in keywords.keys() - IGNORED - {"timeout", "max_memory"}:
            raise TypeError(f"unexpected keyword argument {name!r}")
        self._grammar = grammar
        self._keywords = keywords
        # Each symbol and each word goes by a number, so no spelling can make two of them one.
        self._phrases = numbered("N")
        self._words = numbered("w")
        limits = {name: keywords.get(name) for name in ("timeout", "max_memory")}
        self._study = _native.Study(self._compile(), checked(limits))

    def _compile(self) -> _native.Grammar:
        raise NotImplementedError

    def __getstate__(self) -> tuple[Any, dict[str, Any]]:
        return self._grammar, self._keywords

    def __setstate__(self, state: tuple[Any, dict[str, Any]]) -> None:
        Parser.__init__(self, state[0], **state[1])

    def grammar(self) -> Any:
        """The grammar that the parser was given."""
        return self._grammar

    def trace(self, trace: int = 2) -> None:
        """Do nothing. `earley.Grammar.chart` shows a parser's work."""

    def _outcome(self, sentence: Iterable[Any], only_best: bool = False) -> tuple[list[Any], _native.Outcome | None]:
        """The tokens, and their outcome if they have a parse."""
        tokens = list(sentence)
        if not all(token in self._words for token in tokens):
            self._grammar.check_coverage(tokens)
            return tokens, None
        outcome = self._study.parse([self._words[token] for token in tokens], "best" if only_best else "forest")
        problem = outcome.problem()
        if problem and outcome.status() == "limit":
            raise LimitError(problem[0])
        return tokens, None if problem else outcome
