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
    trainer: _native.Trainer,
    study: _native.Study,
    sentences: list[Sentence],
    iterations: int,
    threads: int,
    progress: bool | Callable[[dict[str, Any]], object],
) -> None:
    """Go through the sentences until the likelihood settles, at most `iterations` times."""
    left_out = 0
    for number in range(1, iterations + 1):
        likelihood, left_out, has_settled = trainer.run_pass(study, sentences, threads)
        if left_out == len(sentences):
            raise ValueError("no sentence could be parsed, so there is nothing to learn from")
        if callable(progress):
            progress({"pass": number, "log_likelihood": likelihood, "left_out": left_out})
        elif progress:
            print(f"pass {number}: log likelihood {likelihood:.6f}", file=sys.stderr)
        if has_settled:
            break
    if left_out:
        warn([f"{left_out} of {len(sentences)} sentences had no parse or passed a limit, and were left out"])
