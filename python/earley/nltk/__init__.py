"""Parsers that stand in for NLTK's: change the import, and keep the rest.

They take NLTK's grammar objects and lists of tokens, and give NLTK's own trees. The trees may come in another order.
"""

from ._features import (
    FeatureBottomUpChartParser,
    FeatureBottomUpLeftCornerChartParser,
    FeatureChartParser,
    FeatureEarleyChartParser,
    FeatureIncrementalBottomUpChartParser,
    FeatureIncrementalBottomUpLeftCornerChartParser,
    FeatureIncrementalChartParser,
    FeatureIncrementalTopDownChartParser,
    FeatureTopDownChartParser,
)
from ._load import load_parser
from ._plain import (
    BottomUpChartParser,
    BottomUpLeftCornerChartParser,
    BottomUpProbabilisticChartParser,
    ChartParser,
    EarleyChartParser,
    IncrementalBottomUpChartParser,
    IncrementalBottomUpLeftCornerChartParser,
    IncrementalChartParser,
    IncrementalLeftCornerChartParser,
    IncrementalTopDownChartParser,
    InsideChartParser,
    LeftCornerChartParser,
    LongestChartParser,
    RandomChartParser,
    SteppingChartParser,
    TopDownChartParser,
    UnsortedChartParser,
    ViterbiParser,
)

__all__ = [
    "BottomUpChartParser",
    "BottomUpLeftCornerChartParser",
    "BottomUpProbabilisticChartParser",
    "ChartParser",
    "EarleyChartParser",
    "FeatureBottomUpChartParser",
    "FeatureBottomUpLeftCornerChartParser",
    "FeatureChartParser",
    "FeatureEarleyChartParser",
    "FeatureIncrementalBottomUpChartParser",
    "FeatureIncrementalBottomUpLeftCornerChartParser",
    "FeatureIncrementalChartParser",
    "FeatureIncrementalTopDownChartParser",
    "FeatureTopDownChartParser",
    "IncrementalBottomUpChartParser",
    "IncrementalBottomUpLeftCornerChartParser",
    "IncrementalChartParser",
    "IncrementalLeftCornerChartParser",
    "IncrementalTopDownChartParser",
    "InsideChartParser",
    "LeftCornerChartParser",
    "LongestChartParser",
    "RandomChartParser",
    "SteppingChartParser",
    "TopDownChartParser",
    "UnsortedChartParser",
    "ViterbiParser",
    "load_parser",
]
