"""Parsers that stand in for NLTK's: change the import, and keep the rest.

They take NLTK's grammar objects and lists of tokens, and give NLTK's own trees. The trees may come in another order.
"""

from ._features import FeatureChartParser, FeatureEarleyChartParser
from ._plain import (
    BottomUpChartParser,
    BottomUpLeftCornerChartParser,
    ChartParser,
    EarleyChartParser,
    InsideChartParser,
    LeftCornerChartParser,
    TopDownChartParser,
    ViterbiParser,
)

__all__ = [
    "BottomUpChartParser",
    "BottomUpLeftCornerChartParser",
    "ChartParser",
    "EarleyChartParser",
    "FeatureChartParser",
    "FeatureEarleyChartParser",
    "InsideChartParser",
    "LeftCornerChartParser",
    "TopDownChartParser",
    "ViterbiParser",
]
