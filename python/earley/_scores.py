"""Scores for labelled spans, packed as plain data that the parser reads and that a pickle can hold."""

from __future__ import annotations

import math
import operator

from ._options import LARGEST

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence
    from typing import Any

    from ._types import PackedScores, Scores


def _number(score: float | None) -> float:
    # False would be the score 0, and so allow what it was meant to rule out. NumPy's own bool is no subclass of Python's.
    if isinstance(score, (str, bytes, bool)) or str(getattr(score, "dtype", "")).endswith("bool"):
        raise TypeError(f"a score is a number or None, not {score!r}")
    return -math.inf if score is None else float(score)


def _span(key: Any, score: float | None) -> tuple[str, int, int, float]:
    if not (isinstance(key, tuple) and len(key) == 3 and isinstance(key[0], str)):
        raise TypeError(f"a key of scores is (label, start, end), such as ('NP', 0, 2), not {key!r}")
    label, start, end = key[0], operator.index(key[1]), operator.index(key[2])
    if not (0 <= start <= LARGEST and 0 <= end <= LARGEST):
        raise ValueError(f"{label} from {start} to {end} is outside the sentence, whose positions run from 0")
    return label, start, end, _number(score)


def _array(scores: Any, labels: Sequence[str] | None, others: float) -> PackedScores:
    if not hasattr(scores, "__array__"):
        raise TypeError(f"scores must be a dict or a NumPy array, not {type(scores).__name__}")
    if labels is None:
        raise TypeError("an array of scores needs labels=, with a label for each place along its last axis")
    # Only someone who has NumPy can get here.
    import numpy

    array = numpy.asarray(scores)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"scores must be numbers, not {array.dtype}; for a mask, use numpy.where(mask, 0, -numpy.inf)")
    if numpy.ma.isMaskedArray(scores):
        array = numpy.where(numpy.ma.getmaskarray(scores), -math.inf, array)
    shape = array.shape
    if len(shape) != 3 or shape[0] != shape[1] or shape[2] != len(labels) or array.size == 0:
        raise ValueError(f"for n tokens, scores must have the shape (n + 1, n + 1, {len(labels)}), not {shape}")
    return others, list(labels), shape[0] - 1, array.astype("<f8", copy=False).tobytes()


def _check(scores: object, labels: Sequence[str] | None, others: float | None) -> None:
    if scores is None and (labels is not None or others != 0):
        raise TypeError("labels and others go with scores, which was not given; scores={} lists nothing")
    if labels is None:
        return
    has_no_order = isinstance(labels, (str, set, frozenset)) or hasattr(labels, "items")
    if has_no_order or not all(isinstance(label, str) for label in labels):
        raise TypeError("labels must be a list of str, in the order of the array's last axis")
    if len(set(labels)) < len(labels):
        raise ValueError("labels has a label twice")


def packed(scores: Scores | None, labels: Sequence[str] | None, others: float | None) -> PackedScores | None:
    """One sentence's scores. This is a copy, so a later change to the user's own has no effect on a forest."""
    _check(scores, labels, others)
    if scores is None:
        return None
    if hasattr(scores, "items"):
        return _number(others), [_span(key, score) for key, score in scores.items()]
    return _array(scores, labels, _number(others))


def each_packed(
    scores: Iterable[Scores] | None, labels: Sequence[str] | None, others: float | None
) -> Iterator[PackedScores | None] | None:
    """The scores of each sentence of a batch. Where one has a fault, the reason stands in its place."""
    _check(scores, labels, others)
    if scores is None:
        return None
    if isinstance(scores, dict) or getattr(scores, "ndim", None) == 3:
        raise TypeError("scores must be a list, with the scores of each sentence")

    def or_reason(own: Scores) -> PackedScores | None:
        try:
            return packed({} if own is None else own, labels, others)
        except ValueError as fault:
            return str(fault)

    return map(or_reason, scores)
