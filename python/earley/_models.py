"""The names of models, and the download of a large model's encoder."""

from __future__ import annotations

import os
import sys

from . import _native

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._types import Path

BUILT_IN = ("english", "english-large")


def full_name(model: Path) -> str:
    """The name of a built-in model, or else the absolute path of a folder."""
    return model if isinstance(model, str) and model in BUILT_IN else os.path.abspath(os.fsdecode(model))


class DownloadBar:
    """Writes a note to standard error when a download begins, and then a sign for each fiftieth of it."""

    WIDTH = 50

    def __init__(self) -> None:
        self.drawn: int | None = None

    def __call__(self, note: str, done: int, total: int) -> None:
        if self.drawn is None:
            print(f"note: {note}", file=sys.stderr)
            self.drawn = 0
        wanted = self.WIDTH * done // total
        if wanted > self.drawn:
            print("#" * (wanted - self.drawn), end="\n" * (wanted == self.WIDTH), file=sys.stderr, flush=True)
            self.drawn = wanted


def download(model: Path = "english-large") -> str:
    """Fetch a large model's encoder ahead of time, unless it is in the cache, and return the folder of its files.

    If it cannot be fetched, the `ValueError` says what to copy where.
    """
    return os.fspath(_native.Model.download(full_name(model), DownloadBar()))
