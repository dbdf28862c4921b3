"""A parser for a grammar in a file."""

from __future__ import annotations

from typing import Any

import nltk.data
from nltk.grammar import CFG, PCFG, FeatureGrammar

from ._features import FeatureChartParser
from ._plain import ChartParser, InsideChartParser


def load_parser(
    grammar_url: str, trace: int = 0, parser: Any = None, chart_class: Any = None, beam_size: int = 0, **load_args: Any
) -> Any:
    """The parser that fits the grammar which `nltk.data.load` finds, or else `parser` for that grammar."""
    grammar = nltk.data.load(grammar_url, **load_args)
    if not isinstance(grammar, CFG):
        raise ValueError(f"{grammar_url} holds no grammar")  # noqa: TRY004 (NLTK raises this kind)
    if isinstance(grammar, PCFG):
        return (parser or InsideChartParser)(grammar, trace=trace, beam_size=beam_size)
    usual = FeatureChartParser if isinstance(grammar, FeatureGrammar) else ChartParser
    keywords = {} if chart_class is None else {"chart_class": chart_class}
    return (parser or usual)(grammar, trace=trace, **keywords)
