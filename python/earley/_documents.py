"""The sentences of a file or a folder, with where each came from."""

from __future__ import annotations

import os

from . import _native
from ._files import read_bytes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

EXTENSIONS = (".txt", ".text", ".md", ".markdown", ".rmd", ".qmd", ".html", ".htm", ".xhtml", ".srt", ".vtt", ".conllu")


class Passage(str):
    """A sentence from `Grammar.read`. It is a string that also has `file`, `line`, `number`, `offset` and `columns`."""

    file: str
    line: int
    number: int
    offset: int
    columns: dict[str, str]
    _words: list[tuple[str, str | None]] | None
    # It knows the place of each character. A pickle holds the offsets of the tokens in its stead.
    _places: _native.Passage | None
    _study: _native.Study
    _offsets: list[tuple[int, int]]

    def __reduce__(self) -> tuple[Any, ...]:
        kept = {name: value for name, value in vars(self).items() if name != "_study"}
        return Passage, (str(self),), kept | {"_places": None, "_offsets": offsets_of(self, None)}


def offsets_of(sentence: str, study: _native.Study | None) -> list[tuple[int, int]]:
    """Where each token stands in the sentence's file, or else in the sentence."""
    if not isinstance(sentence, Passage):
        return _native.Passage(sentence).offsets(study) if study else []
    return sentence._places.offsets(study or sentence._study) if sentence._places else sentence._offsets


def files_of(path: str, notes: list[str]) -> list[str]:
    """A file, or the text files below a folder in the order of their paths."""
    if not os.path.isdir(path):
        return [path]
    found, skipped = list[str](), list[str]()
    for folder, folders, names in os.walk(path, followlinks=True):
        folders[:] = [name for name in folders if not name.startswith(".")]
        for name in (name for name in names if not name.startswith(".")):
            plain = name.lower().removesuffix(".gz")
            (found if plain.endswith(EXTENSIONS) or "." not in plain else skipped).append(os.path.join(folder, name))
    if not found:
        raise ValueError(f"the folder {path} has no text files, which end in {', '.join(EXTENSIONS)}")
    if skipped:
        notes.append(f"{path}: {len(skipped)} of its files, such as {min(skipped)}, are skipped as not text")
    return sorted(found, key=lambda file: file.split(os.sep))


def passages(
    study: _native.Study, path: str, prose: bool, format: str | None, encoding: str | None
) -> tuple[list[Passage], list[str]]:
    """The sentences, and what to tell of them."""
    found, notes = list[Passage](), list[str]()
    for file in files_of(path, notes):
        natives, own_notes = _native.read_document(study, read_bytes(file), file, prose, format, encoding)
        notes += [f"{file}: {note}" for note in own_notes]
        for number, native in enumerate(natives, 1):
            passage = Passage(native.text())
            passage.file, passage.number = file, number
            passage.line, passage.offset = native.line(), native.offset()
            passage.columns, passage._words = dict(native.columns()), native.words()
            passage._places, passage._study = native, study
            found.append(passage)
    return found, notes
