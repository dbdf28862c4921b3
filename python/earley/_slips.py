"""Recognises the slips that newcomers make. A model parses anything, so they would otherwise get a confident answer."""

from __future__ import annotations

from . import _native

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._types import Sentence


def _seems_marked(text: str) -> bool:
    """Whether it has a mark such as `[NP the dog ]`. A remark such as `[sic]` or `[NASA]` is none."""
    labels = [word[1:] for word in text.split() if word.startswith("[")]
    return " ]" in text and any(label.startswith("!") or (label.isalpha() and label.isupper()) for label in labels)


def hints_on_sentence(sentence: Sentence, reads_marks: bool) -> list[str]:
    """What a caller may have meant, if this looks like more than one plain sentence."""
    if not isinstance(sentence, str):
        has_sentences = any(isinstance(word, str) and " " in word and word[-1] in ".?!" for word in sentence)
        return ["each item of a list is taken for one word; parse_all takes several sentences"] if has_sentences else []
    hints = []
    if not reads_marks and _seems_marked(sentence):
        hints.append("this looks like a sentence with marked phrases; brackets=True reads those")
    if sum(" " in part for part in _native.sentences(sentence)) > 1:
        hints.append("this looks like several sentences, but is parsed as one; earley.sentences(text) splits it")
    return hints


def hint_on_grammar(text: str) -> str | None:
    """What a caller may have meant by a text that is no grammar, if it is only a name."""
    if text in ("english", "english-large"):
        return f"{text!r} is no grammar's text; for the model, use Grammar.from_model"
    _, dot, extension = text.rpartition(".")
    if dot and extension.isalnum() and not any(sign in text for sign in "\n>='\""):
        return f"{text!r} is no grammar's text; for a file, use Grammar.load"
    return None
