"""Tregex patterns, and their matches as rows."""

from __future__ import annotations

import os
from functools import lru_cache

from . import _native
from ._answers import from_json
from ._errors import GrammarError
from ._options import checked
from ._treebank import treebank_files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    from ._types import Path

FIELDS_OF_A_NODE = ("word", "position", "lemma", "label", "text")

# A study asks for one pattern in every sentence, so it is read and checked only once.
compiled: Callable[[str], _native.Pattern] = lru_cache(maxsize=64)(_native.Pattern)
doubts: Callable[[_native.Pattern, _native.Grammar], list[str]] = lru_cache(maxsize=8)(_native.Pattern.doubts)


def rows_of_matches(first: dict[str, Any], pattern: str, matches: str, tolerance: float) -> list[dict[str, Any]]:
    """A row for each match of the command's JSON. Each starts with the fields in `first`."""
    rows, columns = [], compiled(pattern).columns()
    for match in from_json(matches):
        row = {**first, "probability": match["probability"], "tolerance": tolerance}
        row |= {field: match[field] for field in ("label", "start", "end", "text")}
        for name, own_columns in columns:
            node = match["nodes"].get(name, {})
            row |= {column: node.get(field) for column, field in zip(own_columns, FIELDS_OF_A_NODE, strict=True)}
        rows.append(row)
    return rows


def in_tree(tree: _native.Tree, pattern: str) -> list[dict[str, Any]]:
    """What `Tree.search` gives."""
    first = {"file": None, "line": 1, "sentence": " ".join(tree.leaves())}
    return rows_of_matches(first, pattern, tree._matches(compiled(pattern)), 0.0)


def search_trees(
    pattern: str,
    treebank: Path | Iterable[Any],
    *,
    encoding: str | None = None,
    timeout: float | None = None,
    max_memory: int | str = "2G",
) -> list[dict[str, Any]]:
    """A dict for each match of a Tregex pattern in a treebank, as from `earley search --trees`.

    The treebank is a file, a list of files, or a list of trees, ours or NLTK's. The limits are for each tree.
    """
    native = compiled(pattern)
    any_grammar = _native.Grammar(b"S -> 'a'", None, None, None)
    limits = _native.Study(any_grammar, checked({"timeout": timeout, "max_memory": max_memory}))
    is_one = isinstance(treebank, (str, os.PathLike)) or hasattr(treebank, "leaves")
    items: list[Any] = [treebank] if is_one else list(treebank)  # type: ignore[arg-type]
    are_paths = all(isinstance(item, (str, os.PathLike)) for item in items)
    rows = []
    parts: list[Any] = items if are_paths else [items]
    for part in parts:
        file = os.fspath(part) if are_paths else None
        try:
            found = _native.search_trees(native, limits, treebank_files(part)[0], encoding)
        except GrammarError as error:
            raise GrammarError(f"{file}:{error}", error.line, error.column) from None
        for line, sentence, matches in found:
            rows += rows_of_matches({"file": file, "line": line, "sentence": sentence}, pattern, matches, 0.0)
    return rows
