"""Paragraphs, cut into sentences as the command's `--prose` cuts them."""

from __future__ import annotations

from . import _native


def sentences(text: str) -> list[str]:
    """The sentences of a text, each on one line. Paragraphs may be wrapped, and a blank line ends one.

    >>> sentences("Dr. Vole left at 9 a.m. on Monday. Why?")
    ['Dr. Vole left at 9 a.m. on Monday.', 'Why?']
    """
    return _native.sentences(text)
