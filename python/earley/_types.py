"""Names for type checkers. The package imports this module only for them."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

Path: TypeAlias = str | os.PathLike[str]
Sentence: TypeAlias = str | Sequence[str] | Sequence[tuple[str, str]]
Progress: TypeAlias = bool | Callable[[int], object]


class Array(Protocol):
    """NumPy's array, or whatever converts to one."""

    def __array__(self) -> Any: ...


Scores: TypeAlias = Mapping[tuple[str, int, int], float | None] | Array
# Pickles of forests hold the first two forms, so neither may change.
PackedScores: TypeAlias = tuple[float, list[tuple[str, int, int, float]]] | tuple[float, list[str], int, bytes] | str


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
