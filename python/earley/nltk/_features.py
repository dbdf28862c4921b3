"""The parser for feature grammars.

Our parser finds which rules apply where. NLTK then replays only those steps on a chart of its own, so the labels, the
logic terms in them and the number of trees are NLTK's. That leaves us free to ask too little of a rule, but never too
much: a value that we cannot compare as NLTK does is taken to match anything.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import Any

from nltk.featstruct import SLASH, TYPE, FeatDict
from nltk.parse.chart import LeafEdge
from nltk.parse.featurechart import FeatureChart, FeatureFundamentalRule, FeatureTreeEdge
from nltk.sem.logic import Variable
from nltk.tree import Tree

from .. import _native
from .._from_nltk import feature_rules, has_features, numbered
from ._base import Parser

# A structure may hold itself, so deeper values match anything.
DEEPEST = 12


class _Spelling:
    """Writes NLTK's categories with a number for every feature, atom and variable."""

    def __init__(self) -> None:
        self.features, self.atoms, self.variables = numbered("f"), numbered("a"), numbered("?v")
        self.unused = count()

    def structure(self, structure: Any, depth: int = 0) -> str:
        # A structure that lacks a slash has it false.
        pairs = {SLASH: False, **structure}
        return "[" + ",".join(f"{self.features[key]}={self.value(pairs[key], depth)}" for key in pairs) + "]"

    def value(self, value: Any, depth: int) -> str:
        if isinstance(value, Variable):
            return self.variables[value]
        if isinstance(value, FeatDict) and depth < DEEPEST:
            return self.structure(value, depth + 1)
        if value is None or isinstance(value, (str, int, float)):
            return self.atoms[value]
        return f"?any{next(self.unused)}"


class _Replay:
    """NLTK's chart for one sentence, filled with the edges that a forest names."""

    def __init__(self, chart: Any, productions: list[Any], check_time: Callable[[], None]) -> None:
        self.check_time = check_time
        self.chart = chart
        self.productions = productions
        self.rule = FeatureFundamentalRule()
        # For each pair of edges, what they make and how many ways to the first have been passed on.
        self.steps: dict[tuple[Any, Any], tuple[Any, int]] = {}
        self.made: Any = None
        self.has_grown = False

    def insert_with_backpointer(self, edge: Any, previous: Any, child: Any) -> bool:
        """NLTK's rule calls this in place of the chart's method, and so tells us its edge even if that is known."""
        self.has_grown |= self.chart.insert_with_backpointer(edge, previous, child)
        self.made = edge
        return False

    def advance(self, edge: Any, child: Any) -> Any:
        self.check_time()
        ways = len(self.chart.child_pointer_lists(edge))
        made, passed_on = self.steps.get((edge, child), (None, 0))
        if passed_on < ways:
            self.made = made
            if made is not None:
                self.insert_with_backpointer(made, edge, child)
            elif not passed_on:
                list(self.rule.apply(self, None, edge, child))
            self.steps[edge, child] = self.made, ways
            return self.made
        return made

    def apply(self, rule: int, start: int, children: list[dict[Any, None]]) -> list[Any]:
        """The finished edges that a rule makes from any edge of each child."""
        edges = [FeatureTreeEdge.from_production(self.productions[rule], start)]
        self.chart.insert(edges[0], ())
        for choices in children:
            advanced = (self.advance(edge, child) for edge in edges for child in list(choices))
            edges = [edge for edge in dict.fromkeys(advanced) if edge is not None]
        return edges

    def fill(self, outcome: _native.Outcome) -> None:
        nodes = outcome.packed()
        edges: dict[int, dict[Any, None]] = {number: {} for number, _ in nodes}
        while True:
            self.has_grown = False
            for number, (start, _, analyses) in nodes:
                if not analyses:
                    word = LeafEdge(self.chart.leaf(start), start)
                    self.chart.insert(word, ())
                    edges[number][word] = None
                for rules, children in analyses:
                    for rule in rules:
                        edges[number] |= dict.fromkeys(self.apply(rule, start, [edges[child] for child in children]))
            # Only round a cycle does a child come after its parent.
            if not self.has_grown or outcome.cycle() is None:
                return


class FeatureChartParser(Parser):
    """Gives every tree of a sentence, with feature structures as labels."""

    def _compile(self) -> _native.Grammar:
        if not has_features(self._grammar):
            raise ValueError("the grammar must be a FeatureGrammar")
        spelling = _Spelling()

        def category(symbol: Any) -> str:
            if isinstance(symbol.get(TYPE), Variable):
                raise ValueError(f"the name of the category {symbol!r} is a variable")  # noqa: TRY004
            return self._phrases[symbol.get(TYPE)] + spelling.structure(symbol)

        lines = list(feature_rules(self._grammar, category, lambda word: f"'{self._words[word]}'"))
        # The start symbol may have no rule, and the grammar no word. This rule has both, and never applies.
        lines.append(f"{self._phrases[self._grammar.start().get(TYPE)]}[] -> 'none'")
        return _native.Grammar("\n".join(lines).encode(), None, "utf-8", "standard")

    def parse(self, tokens: Iterable[Any], tree_class: Callable[..., Any] = Tree) -> Iterator[Any]:
        """The trees. A word that the grammar lacks raises ValueError."""
        began = time.monotonic()
        words, outcome = self._outcome(tokens)
        if outcome is None:
            return iter(())
        chart = self._keywords.get("chart_class", FeatureChart)(words)
        _Replay(chart, self._grammar.productions(), lambda: self._check_time(began)).fill(outcome)
        return self._trees(chart, tree_class, time.monotonic() - began)

    def _trees(self, chart: Any, tree_class: Callable[..., Any], spent: float) -> Iterator[Any]:
        """NLTK makes all the trees of a root at once. The clock runs while it does, and not while the caller works."""
        began = time.monotonic() - spent

        def make(label: Any, children: Any) -> Any:
            self._check_time(began)
            return tree_class(label, children)

        for tree in chart.parses(self._grammar.start(), tree_class=make):
            spent = time.monotonic() - began
            yield tree
            began = time.monotonic() - spent


class FeatureBottomUpChartParser(FeatureChartParser):
    """The same as `FeatureChartParser`."""


class FeatureBottomUpLeftCornerChartParser(FeatureChartParser):
    """The same as `FeatureChartParser`."""


class FeatureEarleyChartParser(FeatureChartParser):
    """The same as `FeatureChartParser`."""


class FeatureIncrementalBottomUpChartParser(FeatureChartParser):
    """The same as `FeatureChartParser`."""


class FeatureIncrementalBottomUpLeftCornerChartParser(FeatureChartParser):
    """The same as `FeatureChartParser`."""


class FeatureIncrementalChartParser(FeatureChartParser):
    """The same as `FeatureChartParser`."""


class FeatureIncrementalTopDownChartParser(FeatureChartParser):
    """The same as `FeatureChartParser`."""


class FeatureTopDownChartParser(FeatureChartParser):
    """The same as `FeatureChartParser`."""
