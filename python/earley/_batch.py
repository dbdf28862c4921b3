"""Feeds sentences to the parser's threads, and takes their answers in order."""

from __future__ import annotations

import os
import sys
import time
from itertools import islice

from . import _native
from ._options import listed, whole_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from ._types import Progress, Sentence

COUNTS_AHEAD = 4096
# A forest may be large, so few are made before they are asked for.
FORESTS_AHEAD_FOR_A_THREAD = 4
SECONDS_BETWEEN_LINES = 0.2


class Meter:
    """Tells of a batch's progress: on one line of standard error, or to a function."""

    def __init__(self, progress: Progress, total: int | None) -> None:
        self.progress = progress
        self.of_total = "" if total is None else f" of {total:,}"
        self.shown_at = 0.0

    def show(self, done: int, is_last: bool) -> None:
        """Say that so many sentences are done."""
        if callable(self.progress):
            self.progress(done)
        elif self.progress and (is_last or time.monotonic() - self.shown_at > SECONDS_BETWEEN_LINES):
            self.shown_at = time.monotonic()
            print(f"\r{done:,}{self.of_total} sentences", end="\n" if is_last else "", file=sys.stderr, flush=True)


def answers(
    study: _native.Study, sentences: Iterable[Sentence], jobs: int | None, progress: Progress, only_counts: bool
) -> Iterator[tuple[list[Sentence], list[Any]]]:
    """Some sentences at a time, with their counts or their outcomes. The arguments are checked at once."""
    each = listed(sentences)
    threads = 0 if jobs is None else whole_number("jobs", jobs)
    meter = Meter(progress, len(sentences) if isinstance(sentences, (list, tuple)) else None)
    return _run(study, each, threads, meter, only_counts)


def _run(
    study: _native.Study, sentences: Iterator[Sentence], threads: int, meter: Meter, only_counts: bool
) -> Iterator[tuple[list[Sentence], list[Any]]]:
    ahead = COUNTS_AHEAD if only_counts else FORESTS_AHEAD_FOR_A_THREAD * min(threads or os.cpu_count() or 1, 64)
    batch = _native.Batch(study, threads, only_counts)
    pending: list[Sentence] = []
    done = 0
    try:
        while True:
            more = list(islice(sentences, ahead - len(pending)))
            batch.push(more)
            pending += more
            if not pending:
                break
            taken = batch.take(min(len(pending), ahead // 2) if only_counts else 1)
            if taken:
                done += len(taken)
                meter.show(done, is_last=False)
                yield pending[: len(taken)], taken
                del pending[: len(taken)]
    finally:
        batch.close()
    if not callable(meter.progress):
        meter.show(done, is_last=True)
