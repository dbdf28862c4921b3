"""Names for type checkers. The package imports this module only for them."""

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, TypeAlias, TypedDict

Path: TypeAlias = str | os.PathLike[str]
Sentence: TypeAlias = str | Sequence[str] | Sequence[tuple[str, str]]
Progress: TypeAlias = bool | Callable[[int], object]


class Options(TypedDict, total=False):
    """The keyword arguments of `Grammar.parse` and its kin."""

    start: str | None
    tokens: Literal["grammar", "whitespace", "chars", "exact"]
    tagged: bool
    unknown: str | Iterable[str] | None
    brackets: bool
    case_sensitive: bool
    features: bool
    timeout: float | None
    max_memory: int | str | None
