"""Feeds sentences to the parser's threads, and takes their answers in order."""

from __future__ import annotations

import os
import sys
import time
from itertools import islice

from . import _native
from ._options import listed, thread_count

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from ._types import PackedScores, Progress, Sentence

COUNTS_AHEAD = 4096
# A forest may be large, and so may a sentence's scores, so few are made before they are asked for.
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
    study: _native.Study,
    sentences: Iterable[Sentence],
    scores: Iterator[PackedScores | None] | None,
    jobs: int | None,
    progress: Progress,
    only_counts: bool,
) -> Iterator[tuple[list[Sentence], list[PackedScores | None], list[Any]]]:
    """Some sentences at a time, with their scores, and their counts or outcomes. The arguments are checked at once."""
    each = listed(sentences)
    threads = thread_count(jobs)
    meter = Meter(progress, len(sentences) if isinstance(sentences, (list, tuple)) else None)
    return _run(study, each, scores, threads, meter, only_counts)


def _scores_for(sentences: int, wanted: int, scores: Iterator[PackedScores | None] | None) -> list[PackedScores | None]:
    """The scores of the next sentences. If those are fewer than were wanted, they are the last."""
    if scores is None:
        return [None] * sentences
    taken = list(islice(scores, wanted))
    if len(taken) != sentences:
        raise ValueError(f"there are {'fewer' if len(taken) < sentences else 'more'} scores than sentences")
    return taken


def _run(
    study: _native.Study,
    sentences: Iterator[Sentence],
    scores: Iterator[PackedScores | None] | None,
    threads: int,
    meter: Meter,
    only_counts: bool,
) -> Iterator[tuple[list[Sentence], list[PackedScores | None], list[Any]]]:
    is_light = only_counts and scores is None
    ahead = COUNTS_AHEAD if is_light else FORESTS_AHEAD_FOR_A_THREAD * min(threads or os.cpu_count() or 1, 64)
    batch = _native.Batch(study, threads, only_counts)
    pending: list[Sentence] = []
    pending_scores: list[PackedScores | None] = []
    done = 0
    try:
        while True:
            wanted = ahead - len(pending)
            more = list(islice(sentences, wanted))
            more_scores = _scores_for(len(more), wanted, scores)
            batch.push(more, more_scores)
            pending += more
            pending_scores += more_scores
            if not pending:
                break
            taken = batch.take(min(len(pending), ahead // 2) if is_light else 1)
            if taken:
                done += len(taken)
                meter.show(done, is_last=False)
                yield pending[: len(taken)], pending_scores[: len(taken)], taken
                del pending[: len(taken)], pending_scores[: len(taken)]
    finally:
        batch.close()
    if not callable(meter.progress):
        meter.show(done, is_last=True)
