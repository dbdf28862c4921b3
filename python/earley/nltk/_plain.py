"""The parsers for grammars without features."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from nltk.grammar import Nonterminal
from nltk.tree import ProbabilisticTree, Tree

from .. import _native
from .._from_nltk import compile_rules
from .._options import LARGEST
from ._base import Parser

MOST_PARTS_SHARED = 100_000


class _PlainParser(Parser):
    _is_weighted = False

    def _compile(self) -> _native.Grammar:
        compiled = compile_rules(self._grammar, self._phrases, self._words.__getitem__, self._is_weighted)
        self._labels = {name: symbol for symbol, name in self._phrases.items()}
        return compiled

    def _rebuilt(self, trees: Iterator[_native.Tree], make: Callable[..., Any], tokens: list[Any]) -> Iterator[Any]:
        # As in NLTK, the trees of one sentence share their common parts.
        shared: dict[bytes, Any] = {}
        for tree in trees:
            if len(shared) > MOST_PARTS_SHARED:
                shared.clear()
            yield tree._rebuilt(make, self._labels, tokens, shared)


class ChartParser(_PlainParser):
    """Gives every tree of a sentence."""

    def parse(self, tokens: Iterable[Any], tree_class: Callable[..., Any] = Tree) -> Iterator[Any]:
        """The trees, made as they are asked for. A word that the grammar lacks raises ValueError."""
        words, outcome = self._outcome(tokens)
        return self._rebuilt(outcome.trees(), tree_class, words) if outcome else iter(())


class _WeightedParser(_PlainParser):
    _is_weighted = True

    def _compile(self) -> _native.Grammar:
        if not all(hasattr(production, "prob") for production in self._grammar.productions()):
            raise ValueError("the grammar must be a PCFG")
        self._probabilities: dict[tuple[Any, ...], float] = {}
        for production in self._grammar.productions():
            rule = (production.lhs().symbol(), *production.rhs())
            self._probabilities[rule] = max(production.prob(), self._probabilities.get(rule, 0.0))
        return super()._compile()

    def _tree(self, label: Any, children: list[Any]) -> Any:
        rule = (label, *(Nonterminal(child.label()) if isinstance(child, Tree) else child for child in children))
        probability = self._probabilities[rule]
        for child in children:
            probability *= child.prob() if isinstance(child, Tree) else 1
        return ProbabilisticTree(label, children, prob=probability)

    def _best(self, tokens: Iterable[Any], most: int) -> Iterator[Any]:
        words, outcome = self._outcome(tokens, only_best=most == 1)
        return self._rebuilt(outcome.best(most), self._tree, words) if outcome else iter(())


class ViterbiParser(_WeightedParser):
    """Gives the likeliest tree of a sentence."""

    def parse(self, tokens: Iterable[Any]) -> Iterator[Any]:
        """One `ProbabilisticTree`, or none. A word that the grammar lacks raises ValueError."""
        return self._best(tokens, 1)


class InsideChartParser(_WeightedParser):
    """Gives every tree of a sentence, the likeliest first. It is exact, and has no beam."""

    def parse(self, tokens: Iterable[Any]) -> Iterator[Any]:
        """Each `ProbabilisticTree`, made as it is asked for. A word that the grammar lacks raises ValueError."""
        return self._best(tokens, LARGEST)


class BottomUpChartParser(ChartParser):
    """The same as `ChartParser`."""


class BottomUpLeftCornerChartParser(ChartParser):
    """The same as `ChartParser`."""


class EarleyChartParser(ChartParser):
    """The same as `ChartParser`."""


class IncrementalBottomUpChartParser(ChartParser):
    """The same as `ChartParser`."""


class IncrementalBottomUpLeftCornerChartParser(ChartParser):
    """The same as `ChartParser`."""


class IncrementalChartParser(ChartParser):
    """The same as `ChartParser`."""


class IncrementalLeftCornerChartParser(ChartParser):
    """The same as `ChartParser`."""


class IncrementalTopDownChartParser(ChartParser):
    """The same as `ChartParser`."""


class LeftCornerChartParser(ChartParser):
    """The same as `ChartParser`."""


class SteppingChartParser(ChartParser):
    """The same as `ChartParser`."""


class TopDownChartParser(ChartParser):
    """The same as `ChartParser`."""


class BottomUpProbabilisticChartParser(InsideChartParser):
    """The same as `InsideChartParser`."""


class LongestChartParser(InsideChartParser):
    """The same as `InsideChartParser`."""


class RandomChartParser(InsideChartParser):
    """The same as `InsideChartParser`."""


class UnsortedChartParser(InsideChartParser):
    """The same as `InsideChartParser`."""
