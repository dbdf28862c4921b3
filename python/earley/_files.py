"""Files, read as the command reads them."""

from __future__ import annotations

import os

from . import _native
from ._errors import warn


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The bytes of a file. A number is refused, though `open` would take it for a descriptor."""
    with open(os.fspath(path), "rb") as file:
        return file.read()


def is_sentence(line: str) -> bool:
    """Whether a line is neither blank nor a comment."""
    return bool(line.strip()) and not line.lstrip().startswith("#")


def read_lines(path: str | os.PathLike[str], encoding: str | None = None) -> tuple[list[str], list[str]]:
    """All the lines of a file, and what to tell of its encoding."""
    lines, guessed = _native.read_lines(read_bytes(path), encoding)
    if guessed and not all(line.isascii() for line in lines if is_sentence(line)):
        return lines, [f"{path} is not UTF-8, so it was read as {guessed}; encoding= overrides that"]
    return lines, []


def read_sentences(path: str | os.PathLike[str], *, encoding: str | None = None) -> list[str]:
    """The lines of a file that are neither blank nor comments. Its encoding is detected, and gzip is undone."""
    lines, notes = read_lines(path, encoding)
    warn(notes)
    return [line for line in lines if is_sentence(line)]
