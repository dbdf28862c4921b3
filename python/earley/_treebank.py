"""Treebanks, from files or from NLTK's trees."""

from __future__ import annotations

import os

from . import _native
from ._answers import from_json
from ._errors import warn
from ._files import read_bytes
from ._options import LARGEST, whole_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from ._types import Path


def treebank_files(trees: Path | Iterable[Any]) -> list[bytes]:
    """The bytes of a path, or of a list of paths; or a list of trees as the bytes of one file."""
    items = [trees] if isinstance(trees, (str, os.PathLike)) else list(trees)
    if all(isinstance(item, (str, os.PathLike)) for item in items):
        return [read_bytes(path) for path in items]
    if not all(item is None or hasattr(item, "leaves") for item in items):
        raise TypeError("a treebank is a path, a list of paths, or a list of trees")
    return ["\n".join("()" if tree is None else str(tree) for tree in items).encode()]


def evaluate_trees(
    parsed: Path | Iterable[Any],
    gold: Path | Iterable[Any],
    *,
    max_words: int | None = None,
    encoding: str | None = None,
) -> dict[str, float]:
    """Score any parser's trees, as `earley evaluate --trees` does.

    Each is a path, a list of paths, or a list of trees, ours or NLTK's, with None for a sentence with no parse.
    """
    parses, wanted = (_native.GoldTrees(treebank_files(trees), encoding) for trees in (parsed, gold))
    warn(parses.notes() + wanted.notes())
    most = LARGEST if max_words is None else whole_number("max_words", max_words)
    scores: dict[str, float] = from_json(wanted.score_trees(parses, most))
    return scores
