"""Treebanks, from files or from NLTK's trees."""

from __future__ import annotations

import os

from . import _native
from ._answers import from_json
from ._errors import warn
from ._files import read_bytes
from ._options import limit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from ._types import Path


def _is_tree(thing: object) -> bool:
    return hasattr(thing, "leaves")


def _flattened(tree: Any) -> list[tuple[str, int | None]]:
    """Each label with its number of children, and each word with None. Children come before their parent."""
    nodes: list[tuple[str, int | None]] = []
    pending = [] if tree is None else [tree]
    while pending:
        node = pending.pop()
        if _is_tree(node):
            label, children = (node.label, node.children) if isinstance(node, _native.Tree) else (node.label(), node)
            if "\n" in str(label):
                raise ValueError(f"a label must be a plain name with no features, not {' '.join(str(label).split())}")
            nodes.append((str(label), len(children)))
            pending.extend(children)
        elif isinstance(node, tuple) and len(node) == 2:
            # NLTK's chunkers have (word, tag) for a leaf.
            nodes += [(str(node[1]), 1), (str(node[0]), None)]
        elif node is not None and str(node).strip():
            nodes.append((str(node), None))
        else:
            raise ValueError(f"a word of a tree cannot be blank, as {node!r} is")
    return nodes[::-1]


def treebank_files(trees: Path | Iterable[Any]) -> list[bytes | list[list[tuple[str, int | None]]]]:
    """The bytes of a path, or of a list of paths; or the nodes of a tree, or of a list of trees."""
    items = [trees] if isinstance(trees, (str, os.PathLike)) or _is_tree(trees) else list(trees)
    if any(isinstance(item, str) and item.lstrip().startswith("(") and not os.path.exists(item) for item in items):
        raise TypeError("a str is the path of a treebank; make a tree of bracketed text with nltk.Tree.fromstring")
    if all(isinstance(item, (str, os.PathLike)) for item in items):
        return [read_bytes(path) for path in items]  # type: ignore[arg-type]
    if not all(item is None or _is_tree(item) for item in items):
        raise TypeError("a treebank is a path, a list of paths, or a list of trees")
    return [[_flattened(tree) for tree in items]]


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
    most = limit("max_words", max_words)
    scores: dict[str, float] = from_json(wanted.score_trees(parses, most))
    return scores
