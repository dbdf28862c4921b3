"""The keyword arguments that say how sentences are read, and checks on other arguments."""

from __future__ import annotations

import math
import operator

# Importing `typing` would take longer than all the rest of the package.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

DEFAULTS: dict[str, Any] = {
    "start": None,
    "tokens": "grammar",
    "tagged": False,
    "unknown": (),
    "brackets": False,
    "case_sensitive": False,
    "features": True,
    "timeout": None,
    "max_memory": "2G",
}
LARGEST = 2**63 - 1


def whole_number(name: str, value: int, least: int = 0) -> int:
    """`value`, cut down to a size that no real use can reach."""
    number = operator.index(value)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return min(number, LARGEST)


def limit(name: str, value: int | None, least: int = 0) -> int:
    """A whole number, for which None means no limit."""
    return LARGEST if value is None else whole_number(name, value, least)


def thread_count(jobs: int | None, least: int = 0) -> int:
    """The number of threads, or 0 for all cores."""
    return 0 if jobs is None else whole_number("jobs", jobs, least)


def probability(value: float) -> float:
    """`value`, if it is one."""
    if not 0 <= value <= 1:
        raise ValueError(f"min_probability must be from 0 to 1, not {value}")
    return value


def size(value: float | str) -> int:
    """Bytes, from a number or from text such as `200M`."""
    number, power = value, 0
    if isinstance(value, str):
        number = value.strip().upper().removesuffix("IB").removesuffix("B")
        power = "KMGT".find(number[-1:] or "?") + 1
        number = number[:-1] if power else number
    try:
        return whole_number("max_memory", int(float(number) * 1024**power), least=1)
    except (ValueError, OverflowError):
        raise ValueError(f"max_memory must be a size such as 200_000_000 or '200M', not {value!r}") from None


def names(value: str | Iterable[str] | None) -> tuple[str, ...]:
    """Symbols, from a list or from text such as `Noun,Verb`."""
    return tuple(value.split(",") if isinstance(value, str) else () if value is None else value)


def listed(sentences: Iterable[Any]) -> Iterator[Any]:
    """The sentences of a batch, each as text or as a list. What only looks like a list of sentences is refused at once."""
    if isinstance(sentences, (str, bytes)):
        raise TypeError("sentences must be a list of sentences, not one string")
    if hasattr(sentences, "columns") or hasattr(sentences, "items") and not hasattr(sentences, "dtype"):
        raise TypeError("sentences must be a list of sentences, not a table; give one column, such as table['text']")
    # A pandas column has labels for its rows.
    rows = sentences.items() if hasattr(sentences, "items") else enumerate(sentences)
    each = (_sentence(row, sentence) for row, sentence in rows)
    # What is in memory already is checked whole, so that a slip in its last row costs no work.
    return iter(list(each)) if isinstance(sentences, (list, tuple)) or hasattr(sentences, "dtype") else each


def _sentence(row: object, sentence: Any) -> Any:
    if sentence is None or type(sentence).__name__ in ("NAType", "NaTType") or _is_nan(sentence):
        raise TypeError(
            f"row {row!r} is empty ({sentence}), and is no sentence; drop such rows first, as with dropna()"
        )
    if not hasattr(sentence, "__iter__") and not hasattr(sentence, "__getitem__"):
        raise TypeError(f"row {row!r} is {sentence!r}, and is no sentence; a sentence is a str or a list of words")
    # An iterator can be gone through only once, and a forest keeps its sentence.
    return list(sentence) if hasattr(sentence, "__next__") else sentence


def _is_nan(value: object) -> bool:
    return isinstance(value, float) and math.isnan(value)


def checked(given: dict[str, Any]) -> dict[str, Any]:
    """Every option, each in one form."""
    if "scores" in given:
        raise TypeError(
            "this works on the grammar's own weights; parse, parse_all, count_all, summary and report take scores"
        )
    for name in given.keys() - DEFAULTS.keys():
        raise TypeError(f"unexpected keyword argument {name!r}; the options are {', '.join(DEFAULTS)}")
    options = DEFAULTS | {name: value for name, value in given.items() if value is not None}
    if options["timeout"] is not None and not options["timeout"] > 0:
        raise ValueError(f"timeout must be a number of seconds above 0, not {options['timeout']}")
    return options | {"unknown": names(options["unknown"]), "max_memory": size(options["max_memory"])}
