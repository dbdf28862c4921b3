"""Parse with any context-free grammar, and count, list, rank, explain and draw every parse.

>>> import earley
>>> forest = earley.Grammar("S -> S S | 'a'").parse("a a a a")
>>> forest.count
5

`earley.nltk` has parsers that stand in for NLTK's.
"""

from ._answers import Explanation, Finding, Lesson, Ranking, Report
from ._documents import Passage
from ._errors import GrammarError, GrammarWarning, LimitError, Problem
from ._files import read_sentences
from ._forest import Forest
from ._grammar import Grammar, Rule
from ._models import download
from ._native import VERSION as __version__
from ._native import Tree
from ._prose import sentences
from ._search import search_trees
from ._sites import Sites
from ._surprisal import Predictor, Surprisal
from ._treebank import evaluate_trees

__all__ = [
    "Explanation",
    "Finding",
    "Forest",
    "Grammar",
    "GrammarError",
    "GrammarWarning",
    "Lesson",
    "LimitError",
    "Passage",
    "Predictor",
    "Problem",
    "Ranking",
    "Report",
    "Rule",
    "Sites",
    "Surprisal",
    "Tree",
    "__version__",
    "download",
    "evaluate_trees",
    "read_sentences",
    "search_trees",
    "sentences",
]
