"""Learns weights from plain sentences."""

from __future__ import annotations

import sys

from . import _native
from ._errors import warn

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ._types import Sentence


def run(
    study: _native.Study,
    sentences: list[Sentence],
    plan: dict[str, float],
    progress: bool | Callable[[dict[str, Any]], object],
) -> _native.Grammar:
    """The trained grammar. Each pass is reported as `progress` says."""
    last_left_out = 0

    def report(number: int, likelihood: float, left_out: int) -> None:
        nonlocal last_left_out
        last_left_out = left_out
        if callable(progress):
            progress({"pass": number, "log_likelihood": likelihood, "left_out": left_out})
        elif progress:
            print(f"pass {number}: log likelihood {likelihood:.6f}", file=sys.stderr)

    trained = _native.train(study, sentences, plan, report)
    if last_left_out:
        warn([f"{last_left_out} of {len(sentences)} sentences had no parse or passed a limit, and were left out"])
    return trained
