"""What can go wrong."""

from __future__ import annotations

import warnings

MOST_NOTES = 3


class GrammarError(ValueError):
    """A grammar or a treebank that cannot be read or used.

    `line` and `column` give the place of the first error, from 1, or are None.
    """

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message)
        self.line = line
        self.column = column


class GrammarWarning(UserWarning):
    """Something in a grammar, a treebank or a file of sentences may not have been read as it was meant."""


class LimitError(RuntimeError):
    """A sentence passed `timeout`, `max_memory` or another limit."""


class Problem(str):
    """Why a sentence has no trees. It is the message, with the details as attributes.

    `position` is where the parse stopped, `expected` what could have stood there, and `unknown` the words that the
    grammar lacks.
    """

    message: str
    position: int | None
    expected: list[str]
    unknown: list[str]


def warn(notes: list[str]) -> None:
    """Give the first notes as one warning, at the line that called the package."""
    if notes:
        more = [f"and {len(notes) - MOST_NOTES} more"] if len(notes) > MOST_NOTES else []
        warnings.warn("; ".join(notes[:MOST_NOTES] + more), GrammarWarning, stacklevel=3)
